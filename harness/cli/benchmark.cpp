#include <limits>
#include <system_error>

#include <fmt/format.h>

#include "harness/cli/commands.hpp"
#include "harness/cli/graph_source.hpp"
#include "harness/sweep/display.hpp"
#include "harness/sweep/forecast.hpp"
#include "harness/sweep/sweep.hpp"
#include "workloads/input_error.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr const char* benchmark_introduction = R"(Usage: graphbench [OPTIONS]
       graphbench list | replay | verify | progress | simulate | analyze    (each has its own --help)

Measures concurrent graphs. JSON goes to standard output, and a summary to standard error.
Exit status: 0 done, 1 a run failed, 2 bad usage or input.

Examples:
  graphbench --impl owf-woh --threads 56 --mix update
  graphbench --impl paper --threads 1,2,4 --mix all --duration 1 --out results.json
  graphbench --impl wf-hash,tbb --graph wiki-Vote.txt --keys steady --latency
  graphbench --impl hoh,owf-woh --threads 2 --stall 10 --duration 2
)";

constexpr OptionSpec benchmark_options[] = {
    {"impl", "LIST", "names from 'graphbench list', paper or all [owf-woh]"},
    {"threads", "LIST", "thread counts [the allowed CPUs]"},
    {"mix", "LIST",
     "lookup, equal, update, all, or six percentages joined by ':' for add, remove and contains "
     "vertex, then add, remove and contains edge [equal]"},
    {"keys", "LIST", "uniform, steady, zipf or grow [uniform]"},
    {"zipf-exponent", "X", "the skew of --keys zipf [0.99]"},
    {"duration", "SECONDS", "of each run [20]"},
    {"warmup", "OPS", "operations in all before the clock starts [0]"},
    {"control", "NAME", "time this one of --impl twice, to measure the noise"},
    {"runs", "N", "of each cell [5]"},
    {"seed", "N", "of the first run; each further run adds one [1]"},
    {"vertices", "N", "of the random initial graph [1000]"},
    {"edges", "N", "[124.875 a vertex, at most an eighth of the pairs]"},
    {"graph", "FILE", "start from a graph file, which may be compressed or in an archive"},
    {"undirected", nullptr, "add the reverse of each of the file's edges"},
    {"graph-format", "NAME",
     "auto, edges, mtx, dimacs, metis, adjacency, sif, dense or tagged [auto]"},
    {"graph-header", "NAME", "whether the first row is a header: auto, yes or no [auto]"},
    {"graph-delimiter", "NAME", "auto, comma, semicolon, tab, pipe or space [auto]"},
    {"graph-columns", "A,B", "the columns of sources and targets, by label or by number from 1"},
    {"graph-comments", "NAME", "whether a row such as '#a,b' is a comment: auto, yes or no [auto]"},
    {"graph-member", "NAME", "the graph's file within a tar or zip archive"},
    {"pin", "POLICY", "cores, compact, scatter or none [cores]"},
    {"memory", "POLICY", "local or interleave: the NUMA nodes that pages go to [as inherited]"},
    {"reclaim", "POLICY", "epoch, or none as in the paper [epoch]"},
    {"max-fail", "N", "fast-path failures before the slow path [20]"},
    {"latency", nullptr, "time every operation"},
    {"stall", "MS", "keep suspending one thread for this long; implies --latency"},
    {"timeout", "SECONDS", "without progress, beyond the duration, before a run has hung [30]"},
    {"out", "FILE", "write the JSON here, after every run"},
    {"resume", nullptr, "go on from what --out holds"},
    {"overwrite", nullptr, "replace what --out holds"},
    {"shard", "K/N", "run every Nth cell, starting with the Kth"},
    {"dry-run", nullptr, "print the plan and its duration, and run nothing"},
    {"version", nullptr, "show the version"},
};

constexpr unsigned max_threads = 4096;
constexpr double max_seconds = 1e6;
constexpr std::uint64_t max_warmup = 1'000'000'000'000;

std::vector<unsigned> thread_count(std::string_view text) {
  const auto count = to_number<unsigned>(text);
  if (!count || *count < 1 || *count > max_threads) return {};
  return {*count};
}

std::vector<Mix> mixes_named(std::string_view text) {
  if (text == "all") return paper_mixes();
  const auto mix = parse_mix(text);
  return mix ? std::vector{*mix} : std::vector<Mix>{};
}

std::vector<KeyPolicy> key_policy_named(std::string_view text) {
  const auto* found = std::ranges::find(key_policy_names, text);
  if (found == key_policy_names.end()) return {};
  return {static_cast<KeyPolicy>(found - key_policy_names.begin())};
}

Shard parse_shard(const std::string& text) {
  const auto sides = split(text, '/');
  const auto index = to_number<unsigned>(sides.front());
  const auto count = to_number<unsigned>(sides.back());
  if (sides.size() == 2 && index && count && *index >= 1 && *index <= *count)
    return {*index, *count};
  Arguments::reject("shard", "K/N with K from 1 to N", text);
}

RunSettings parse_settings(const Arguments& arguments) {
  const RunSettings defaults;
  return {.duration = arguments.number("duration", defaults.duration, 0.001, max_seconds),
          .reclaim = static_cast<wfgraph::Reclaim>(arguments.choice("reclaim", reclaim_names)),
          .max_fail = static_cast<unsigned>(
              arguments.integer("max-fail", defaults.max_fail, 0, max_fail_limit)),
          .zipf_exponent = arguments.number("zipf-exponent", defaults.zipf_exponent, 0, 10),
          .latency = arguments.has("latency") || arguments.has("stall"),
          .stall_ms = arguments.number("stall", 0, 0.01, max_seconds),
          .warmup = arguments.integer("warmup", defaults.warmup, 0, max_warmup)};
}

const Implementation* parse_control(const Arguments& arguments, const Plan& plan) {
  if (!arguments.has("control")) return nullptr;
  const Implementation* control = find_implementation(arguments.text("control"));
  if (std::ranges::count(plan.implementations, control) != 0) return control;
  Arguments::reject("control", "one of the implementations in --impl", arguments.text("control"));
}

}  // namespace

Plan parse_plan(const Arguments& arguments, const Topology& topology) {
  Plan plan;
  plan.implementations = arguments.implementations("owf-woh");
  plan.threads =
      arguments.list("threads", std::to_string(topology.allowed_cpus().size()),
                     fmt::format("a comma list of counts from 1 to {}", max_threads), thread_count);
  plan.mixes = arguments.list("mix", "equal",
                              "lookup, equal, update, all, or six percentages joined by ':', with "
                              "at most two decimals, that add up to 100",
                              mixes_named);
  plan.keys = arguments.list("keys", "uniform", "uniform, steady, zipf or grow", key_policy_named);
  plan.settings = parse_settings(arguments);
  plan.pin = static_cast<PinPolicy>(arguments.choice("pin", pin_policy_names));
  if (arguments.has("memory")) {
    plan.memory = static_cast<MemoryPolicy>(arguments.choice("memory", memory_policy_names));
  }
  plan.runs = static_cast<unsigned>(arguments.integer("runs", plan.runs, 1, 100'000));
  plan.seed = arguments.integer("seed", plan.seed, 0, std::numeric_limits<std::uint64_t>::max());
  plan.shard = parse_shard(arguments.text("shard", "1/1"));
  plan.timeout = arguments.number("timeout", plan.timeout, 0.5, max_seconds);
  return plan;
}

Destination parse_destination(const Arguments& arguments) {
  Destination destination{arguments.text("out"), arguments.has("resume"),
                          arguments.has("overwrite")};
  if (destination.path == "-" || destination.path == "/dev/stdout") destination.path.clear();
  if (destination.resume && destination.overwrite) {
    throw InputError("--resume and --overwrite do not go together");
  }
  if (destination.resume && destination.path.empty()) throw InputError("--resume needs --out FILE");
  return destination;
}

namespace {

// A stall is measured by its effect on the other threads, so there must be some.
void fit_to_stalls(Plan& plan) {
  if (std::erase_if(plan.implementations, [](const auto* one) { return one->is_sequential; }) !=
      0) {
    fmt::print(stderr, "seq is left out: --stall needs a second thread.\n");
  }
  if (plan.implementations.empty() || std::ranges::min(plan.threads) < 2) {
    throw InputError("--stall needs --threads of 2 or more, and an --impl that can use them");
  }
}

// Sets the memory policy, which every run inherits, and keeps the plan from claiming a placement
// that cannot take effect.
void apply_placement(Plan& plan, const Topology& topology) {
  if (!topology.is_this_machine()) {
    fmt::print(stderr,
               "hwloc describes another machine, so no thread is pinned and no memory policy is "
               "set. Unset HWLOC_XMLFILE and HWLOC_SYNTHETIC, or set HWLOC_THISSYSTEM=1.\n");
    plan.pin = PinPolicy::none;
    return;
  }
  try {
    if (plan.memory) topology.set_memory_policy(*plan.memory);
  } catch (const std::system_error& error) {
    // Containers often forbid the call.
    if (topology.counts().numa_nodes > 1)
      throw InputError(fmt::format("--memory: {}", error.what()));
    fmt::print(stderr, "--memory: {}; with one node it makes no difference.\n", error.what());
  }
}

// Every run would otherwise fail as it loads, with no more than a wrong count of edges to say why.
void require_loadable_graph(const Plan& plan) {
  const auto printed = std::ranges::find_if(plan.implementations, &Implementation::is_printed);
  if (printed == plan.implementations.end() || !plan.graph.file) return;
  const auto is_self_loop = [](Arc edge) { return edge.source == edge.target; };
  if (std::ranges::any_of(plan.graph.file->graph.edges, is_self_loop)) {
    throw InputError(fmt::format("--graph: {} has a self-loop, which {} cannot hold",
                                 plan.graph.name, (*printed)->name));
  }
}

void print_warnings(const Plan& plan) {
  const OverheadModel model(plan);
  for (const Implementation* implementation : plan.implementations) {
    if (implementation->is_sequential && std::ranges::max(plan.threads) > 1) {
      fmt::print(stderr, "{} has no synchronisation, and always runs on one thread.\n",
                 implementation->name);
    }
    const double seconds = model.load_seconds(*implementation);
    if (implementation->family == Family::paper && seconds >= 60) {
      fmt::print(stderr,
                 "{} walks lists, and will take about {} to load this graph for each run; "
                 "--impl wf-hash is made for graphs of this size.\n",
                 implementation->name, format_duration(seconds));
    }
  }
}

int benchmark(const Arguments& arguments) {
  const Topology topology;
  Sweep sweep{parse_plan(arguments, topology), parse_destination(arguments),
              arguments.command_line(), arguments.has("dry-run")};
  Plan& plan = sweep.plan;
  if (plan.settings.stall_ms > 0) fit_to_stalls(plan);
  plan.control = parse_control(arguments, plan);
  plan.graph = choose_graph(arguments);
  if (std::ranges::count(plan.keys, KeyPolicy::steady) != 0) require_steady_pairs(plan.graph);
  require_loadable_graph(plan);
  apply_placement(plan, topology);
  print_warnings(plan);
  return run_sweep(sweep, topology);
}

}  // namespace

const Command benchmark_command = {{benchmark_introduction, benchmark_options}, benchmark};

}  // namespace graphbench

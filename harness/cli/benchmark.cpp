#include <system_error>

#include "harness/build_info.hpp"
#include "harness/cli/commands.hpp"
#include "harness/cli/graph_options.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/registry/registry.hpp"
#include "harness/sweep/sweep.hpp"
#include "harness/system/console.hpp"
#include "harness/system/isolation.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

constexpr const char* benchmark_introduction = R"(Usage: graphbench [OPTIONS]
       graphbench list | replay | verify | progress | simulate | analyze    (each has its own --help)

Measures concurrent graphs. JSON goes to standard output, and a summary to standard error.
Exit status: 0 done, 1 a run failed, 2 bad usage or input.

Examples:
  graphbench --impl owf-woh --threads 56 --mix update
  graphbench --impl paper --threads 1,2,4 --mix all --duration 1 --out results.json
  graphbench --impl nb,owf-woh --turns auto --duration 0.5 --runs 10
  graphbench --impl wf-hash,tbb --scale 10,14,18 --keys steady --duration 1 --events
  graphbench --impl wf-hash,tbb --graph wiki-Vote.txt --keys steady --latency
  graphbench --impl hoh,owf-woh --threads 2 --stall 10 --duration 2
)";

constexpr double max_seconds = 1e6;

Shard parse_shard(const std::string& text) {
  const auto sides = split(text, '/');
  const auto index = to_number<unsigned>(sides.front());
  const auto count = to_number<unsigned>(sides.back());
  if (sides.size() == 2 && index && count && *index >= 1 && *index <= *count)
    return {*index, *count};
  reject_value("shard", "K/N with K from 1 to N", text);
}

Turns parse_turns(const std::string& text) {
  if (text == "off") return {};
  if (text == "auto") return {Turns::Mode::automatic};
  const auto slice_ms = to_number<double>(text);
  if (slice_ms && *slice_ms >= 1 && *slice_ms <= 1e6) return {Turns::Mode::fixed, *slice_ms};
  reject_value("turns", "off, auto, or milliseconds from 1 to 1000000", text);
}

void add_run_options(CommandLine& line, Plan& plan) {
  RunSettings& settings = plan.settings;
  line.number({"duration", "SECONDS", "of each run"}, settings.duration, 0.001, max_seconds);
  line.number({"warmup", "OPS", "operations in all before the clock starts"}, settings.warmup, 0,
              1'000'000'000'000);
  line.number({"runs", "N", "of each cell"}, plan.runs, 1, 100'000);
  line.add({"turns", "off|auto|MS", "rivals alternate in slices this long, so that drift cancels",
            [&](const std::string& text) { plan.turns = parse_turns(text); }, "off"});
  line.add({"control", "NAME", "time this one of --impl twice, to measure the noise"});
  line.choice({"memory", "POLICY", "the NUMA nodes that pages go to: {}"}, plan.memory.emplace(),
              memory_policy_names)
      .shown_default = "as inherited";
  line.flag("latency", "time every operation", settings.latency);
  line.number({"stall", "MS", "keep suspending one thread for this long; implies --latency"},
              settings.stall_ms, 0.01, max_seconds)
      .shown_default = "";
  line.number(
      {"timeout", "SECONDS", "without progress, beyond the duration, before a run has hung"},
      plan.timeout, 0.5, max_seconds);
  line.add({"shard", "K/N", "run every Nth cell, or set of rivals with --turns, from the Kth on",
            [&](const std::string& text) { plan.shard = parse_shard(text); }});
}

void add_observation_options(CommandLine& line, RunSettings& settings) {
  line.flag("events", "count cycles, instructions, misses, page faults and context switches",
            settings.events);
  line.number({"timeline", "N", "sample throughput and memory N times in each run"},
              settings.timeline, 2, Timeline::most_intervals)
      .shown_default = "";
  line.add({"perf-control", "fifo:CTL,ACK",
            "as perf's --control: let it see only the timed part of each run"});
}

PerfControl perf_control_from(const std::string& text, bool is_dry_run) {
  constexpr std::string_view kind = "fifo:";
  const auto pipes = split(std::string_view(text).substr(std::min(kind.size(), text.size())), ',');
  if (!text.starts_with(kind) || pipes.size() != 2 || pipes[0].empty() || pipes[1].empty()) {
    reject_value("perf-control", "fifo:CTL,ACK, which names two pipes", text);
  }
  return is_dry_run ? PerfControl() : PerfControl(std::string(pipes[0]), std::string(pipes[1]));
}

const Implementation* control_named(const std::string& name, const Plan& plan) {
  const Implementation* control = find_implementation(name);
  if (std::ranges::count(plan.implementations, control) != 0) return control;
  reject_value("control", "one of the implementations in --impl", name);
}

// A stall is measured by its effect on the other threads, so there must be some.
void fit_to_stalls(Plan& plan) {
  plan.settings.latency = true;
  if (std::erase_if(plan.implementations, [](const auto* one) { return one->is_sequential; }) !=
      0) {
    say("seq is left out: --stall needs a second thread.\n");
  }
  if (plan.implementations.empty() || std::ranges::min(plan.threads) < 2) {
    throw InputError("--stall needs --threads of 2 or more, and an --impl that can use them");
  }
}

// Sets the memory policy, which every run inherits, and keeps the plan from claiming a placement
// that cannot take effect.
void apply_placement(Plan& plan, const Topology& topology) {
  if (!topology.is_this_machine()) {
    say("hwloc describes another machine, so no thread is pinned and no memory policy is "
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
    say("--memory: {}; with one node it makes no difference.\n", error.what());
  }
}

// Every run would otherwise fail as it loads, with no more than a wrong count of edges to say why.
void require_loadable(const GraphSource& graph, const Plan& plan) {
  const auto printed = std::ranges::find_if(plan.implementations, &Implementation::is_printed);
  if (printed == plan.implementations.end() || !graph.file) return;
  const auto is_self_loop = [](Arc edge) { return edge.source == edge.target; };
  if (std::ranges::any_of(graph.file->graph.edges, is_self_loop)) {
    throw InputError(fmt::format("--graph: {} has a self-loop, which {} cannot hold", graph.name,
                                 (*printed)->name));
  }
}

void print_warnings(const Plan& plan) {
  // Each vertex and edge that is loaded walks much of the list of vertices.
  const bool is_long_walk = std::ranges::any_of(plan.graphs, [](const GraphSource& graph) {
    return graph.vertices * static_cast<double>(graph.vertices + graph.edges) > 2e10;
  });
  for (const Implementation* implementation : plan.implementations) {
    if (implementation->is_sequential && std::ranges::max(plan.threads) > 1) {
      say("{} has no synchronisation, and always runs on one thread.\n", implementation->name);
    }
    if (!implementation->is_optimised) {
      say("{} was compiled without optimisation, so its speed says little.\n",
          implementation->name);
    }
    if (implementation->family == Family::paper && is_long_walk) {
      say("{} walks lists, and may take minutes or more to load this graph for each run (--dry-run "
          "times it); --impl wf-hash is made for graphs of this size.\n",
          implementation->name);
    }
  }
  const std::string shortfall = plan.settings.events ? EventMeter().shortfall() : "";
  if (!shortfall.empty()) say("--events: {}.\n", shortfall);
  if (!is_own_executable()) {
    say("Another program has loaded this one, so runs are forks, and share an address layout.\n");
  }
}

}  // namespace

int benchmark_command(CommandLine& line) {
  const Topology topology;
  Sweep sweep{.plan = {}, .destination = {.can_resume = true}, .command = line.typed()};
  Plan& plan = sweep.plan;
  add_cell_options(line, plan, static_cast<unsigned>(topology.allowed_cpus().size()))
      .shown_default = "the allowed CPUs";
  add_run_options(line, plan);
  add_observation_options(line, plan.settings);
  InitialGraphGroup graph(line);
  add_output_options(line, sweep.destination);
  line.flag("dry-run", "print the plan and its duration, and measure nothing", sweep.is_dry_run);
  line.flag("json", "with --dry-run, print JSON", sweep.prints_json);
  line.text({"referee", "SOCKET", "take turns with other sweeps; for scripts/compare"},
            sweep.referee);
  line.add({"version", "", "show the version"});
  if (!line.parse(benchmark_introduction)) return 0;
  if (line.has("version")) {
    print_output(fmt::format("graphbench {} ({})\n", build_info::version, build_info::commit));
    return 0;
  }

  check_cell_options(plan);
  if (!sweep.is_dry_run) line.forbid({"json"}, "needs --dry-run; results are always JSON");
  if (plan.turns) {
    line.forbid({"latency", "stall"},
                "does not go with --turns: an operation that is frozen between two turns would "
                "count the pause as its latency");
  } else {
    line.forbid({"referee"}, "needs --turns");
  }
  if (!line.has("memory")) plan.memory.reset();
  if (line.has("stall")) fit_to_stalls(plan);
  if (line.has("control")) plan.control = control_named(line.value_of("control"), plan);
  if (line.has("perf-control")) {
    plan.perf = perf_control_from(line.value_of("perf-control"), sweep.is_dry_run);
  }
  plan.graphs = graph.choose(plan);
  require_loadable(plan.graphs.front(), plan);
  apply_placement(plan, topology);
  print_warnings(plan);
  return run_sweep(std::move(sweep), topology);
}

}  // namespace graphbench

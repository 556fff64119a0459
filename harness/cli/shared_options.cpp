#include "harness/cli/shared_options.hpp"

#include <limits>

#include "harness/registry/registry.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

Implementations implementations_named(std::string_view name) {
  Implementations graphs = available_graphs();
  std::erase_if(graphs, [](const auto* graph) { return graph->is_by_name_only; });
  if (name == "all") return graphs;
  if (name == "paper") {
    std::erase_if(graphs, [](const auto* graph) { return graph->family != Family::paper; });
    return graphs;
  }
  const Implementation* found = find_implementation(name);
  if (found == nullptr) return {};
  if (found->make == nullptr) {
    throw InputError(fmt::format("--impl: {} is absent from this build; install {} and build again",
                                 name, found->packages));
  }
  return {found};
}

std::vector<Mix> mixes_named(std::string_view text) {
  return text == "all" ? paper_mixes() : as_list(parse_mix(text));
}

constexpr const char* max_fail_help = "fast-path failures before the slow path";
constexpr unsigned most_max_fail = 1'000'000'000;

}  // namespace

Option& add_impl_option(CommandLine& line, Implementations& chosen, const std::string& fallback) {
  std::string accepted = "a comma list of";
  for (const Implementation& known : registry()) accepted += fmt::format(" {},", known.name);
  return line.list({"impl", "LIST", "names from 'graphbench list', paper or all"}, chosen, fallback,
                   accepted + " paper or all", implementations_named);
}

void keep_qualified(const CommandLine& line, Implementations& chosen,
                    std::string_view qualification, bool (Implementation::*qualifies)() const) {
  const std::string listed = line.value_of("impl");
  std::erase_if(chosen, [&](const Implementation* one) {
    if ((one->*qualifies)()) return false;
    if (std::ranges::count(split(listed, ','), one->name) == 0) return true;
    reject_value("impl", qualification, one->name);
  });
}

void add_seed_option(CommandLine& line, std::uint64_t& seed, const char* help) {
  line.number({"seed", "N", help}, seed, 0, std::numeric_limits<std::uint64_t>::max());
}

void add_pin_option(CommandLine& line, PinPolicy& pin) {
  line.choice({"pin", "POLICY", "the order in which threads take CPUs: {}"}, pin, pin_policy_names);
}

void add_max_fail_option(CommandLine& line, unsigned& max_fail) {
  line.number({"max-fail", "N", max_fail_help}, max_fail, 0, most_max_fail);
}

Option& add_cell_options(CommandLine& line, Plan& plan, unsigned cpus) {
  add_impl_option(line, plan.implementations, "owf-woh");
  Option& threads = line.numbers({"threads", "LIST", "thread counts"}, plan.threads, cpus, 1, 4096);
  const std::string mixes = "lookup, equal, update, all, or six percentages joined by ':'";
  line.list({"mix", "LIST",
             mixes + " for add, remove and contains vertex, then add, remove and contains edge"},
            plan.mixes, "equal", mixes + ", with at most two decimals, that add up to 100",
            mixes_named);
  line.choices({"keys", "LIST", "{}"}, plan.keys, KeyPolicy::uniform, key_policy_names);
  const Parameters defaults;
  line.numbers({"zipf-exponent", "LIST", "the skew of --keys zipf"}, plan.zipf_exponents,
               defaults.zipf_exponent, 0, 10);
  add_seed_option(line, plan.seed, "of the graph and the operations; each further run adds one");
  add_pin_option(line, plan.pin);
  line.choices({"reclaim", "LIST", "{}; the paper frees nothing"}, plan.reclaims, defaults.reclaim,
               reclaim_names);
  line.numbers({"max-fail", "LIST", max_fail_help}, plan.max_fails, defaults.max_fail, 0,
               most_max_fail);
  return threads;
}

void check_cell_options(const Plan& plan) {
  if (plan.zipf_exponents.size() > 1 && std::ranges::count(plan.keys, KeyPolicy::zipf) == 0) {
    throw InputError("--zipf-exponent with several values needs --keys zipf");
  }
}

void add_output_options(CommandLine& line, Destination& destination) {
  line.add(
      {"out", "FILE", "write the JSON here, as the work goes on", [&](const std::string& path) {
         if (path != "-" && path != "/dev/stdout") destination.path = path;
       }});
  line.flag("overwrite", "replace a file that holds something", destination.overwrite);
  if (!destination.can_resume) return;
  // Options are read in the order of their declarations, so the other two are known by now.
  line.add({"resume", "", "go on from what --out holds", [&](const std::string&) {
              if (destination.overwrite)
                throw InputError("--resume and --overwrite do not go together");
              if (destination.path.empty()) throw InputError("--resume needs --out FILE");
              destination.resume = true;
            }});
}

}  // namespace graphbench

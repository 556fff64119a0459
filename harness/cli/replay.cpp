#include <array>
#include <stdexcept>

#include "harness/cli/commands.hpp"
#include "harness/system/files.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/trace_file.hpp"

namespace graphbench {
namespace {

constexpr const char* replay_introduction = R"(Usage: graphbench replay [--impl NAME] FILE

Applies a trace to an empty graph, and prints one result a line. A trace has lines such as
"add_edge 1 2". FILE may be - for standard input.
)";

constexpr std::array<OptionSpec, 2> replay_options = {{
    {"impl", "NAME", "the implementation [owf-woh]"},
    {"max-fail", "N", "fast-path failures before the slow path [20]"},
}};

int replay(const Arguments& arguments) {
  const auto chosen = arguments.implementations("owf-woh");
  if (chosen.size() != 1 || !chosen.front()->is_graph()) {
    Arguments::reject("impl", "the name of one graph here", arguments.text("impl"));
  }
  const auto max_fail = static_cast<unsigned>(
      arguments.integer("max-fail", wfgraph::Options{}.max_fail, 0, max_fail_limit));
  if (!arguments.has("file"))
    throw InputError("replay needs a trace file, or - for standard input");

  const auto graph = chosen.front()->make({.max_fail = max_fail});
  const auto handle = graph->attach();
  std::string results;
  for (const Operation& operation : read_trace_file(arguments.text("file"))) {
    try {
      results += name_of(handle->apply(operation));
    } catch (const std::invalid_argument& refusal) {
      throw InputError(arguments.text("file") + ": " + refusal.what());
    }
    results += '\n';
  }
  print_output(results);
  return 0;
}

}  // namespace

const Command replay_command = {{replay_introduction, replay_options, true}, replay};

}  // namespace graphbench

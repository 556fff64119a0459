#include <stdexcept>

#include "harness/cli/commands.hpp"
#include "harness/cli/shared_options.hpp"
#include "harness/system/console.hpp"
#include "workloads/input_error.hpp"
#include "workloads/io/trace_file.hpp"

namespace graphbench {
namespace {

constexpr const char* replay_introduction = R"(Usage: graphbench replay [--impl NAME] FILE

Applies a trace to an empty graph, and prints one result a line. A trace has lines such as
"add_edge 1 2". FILE may be - for standard input.
)";

}  // namespace

int replay_command(CommandLine& line) {
  Implementations chosen;
  wfgraph::Options options;
  std::string path;
  Option& impl = add_impl_option(line, chosen, "owf-woh");
  impl.value_name = "NAME";
  impl.help = "the implementation";
  add_max_fail_option(line, options.max_fail);
  line.operand(path);
  if (!line.parse(replay_introduction)) return 0;
  if (chosen.size() != 1 || !chosen.front()->is_graph()) {
    reject_value("impl", "the name of one graph here", line.value_of("impl"));
  }
  if (path.empty()) throw InputError("replay needs a trace file, or - for standard input");

  const auto graph = chosen.front()->make(options);
  const auto handle = graph->attach();
  std::string results;
  for (const Operation& operation : read_trace_file(path)) {
    try {
      results += name_of(handle->apply(operation));
    } catch (const std::invalid_argument& refusal) {
      throw InputError(path + ": " + refusal.what());
    }
    results += '\n';
  }
  print_output(results);
  return 0;
}

}  // namespace graphbench

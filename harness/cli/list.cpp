#include <nlohmann/json.hpp>

#include "harness/cli/commands.hpp"
#include "harness/registry/registry.hpp"
#include "harness/results/json.hpp"
#include "harness/system/console.hpp"

namespace graphbench {
namespace {

constexpr const char* list_introduction = R"(Usage: graphbench list [--json]

Lists the implementations, and says which this build lacks.
)";

const char* caveat_of(const Implementation& entry) {
  if (entry.is_printed) return "known to be wrong: ";
  return entry.is_graph() ? "" : "yardstick: ";
}

}  // namespace

int list_command(CommandLine& line) {
  line.add({"json", "", "print JSON"});
  if (!line.parse(list_introduction)) return 0;
  std::string text;
  Json records;
  for (const Implementation& entry : registry()) {
    text += fmt::format("{:<12} {}{}", entry.name, caveat_of(entry), entry.description);
    text += entry.make != nullptr ? "\n" : fmt::format(": it needs {}\n", entry.packages);
    records.push_back({{"impl", entry.name},
                       {"description", entry.description},
                       {"available", entry.make != nullptr},
                       {"yardstick", !entry.is_graph()},
                       {"known_to_be_wrong", entry.is_printed}});
  }
  print_output(line.has("json") ? to_text(records) : text);
  return 0;
}

}  // namespace graphbench

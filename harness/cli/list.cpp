#include <fmt/format.h>

#include "harness/cli/commands.hpp"
#include "harness/system/files.hpp"

namespace graphbench {
namespace {

const char* caveat_of(const Implementation& entry) {
  if (entry.is_printed) return "known to be wrong: ";
  return entry.is_graph() ? "" : "yardstick: ";
}

int list(const Arguments& /*arguments*/) {
  std::string text;
  for (const Implementation& entry : registry()) {
    text += fmt::format("{:<13}{}{}", entry.name, caveat_of(entry), entry.description);
    text += entry.make != nullptr ? "\n" : fmt::format(": it needs {}\n", entry.packages);
  }
  print_output(text);
  return 0;
}

}  // namespace

const Command list_command = {
    {"Usage: graphbench list\n\nLists the implementations, and says which this build lacks.\n", {}},
    list};

}  // namespace graphbench

#include <csignal>
#include <cstdio>
#include <exception>

#include <fmt/format.h>

#include "harness/build_info.hpp"
#include "harness/cli/commands.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/system/files.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

const Command& command_named(const std::string& name) {
  if (name == "analyze") return analyze_command;
  if (name == "simulate") return simulate_command;
  if (name == "list") return list_command;
  if (name == "replay") return replay_command;
  if (name == "verify") return verify_command;
  if (name == "progress") return progress_command;
  if (name == run_process_command_name) return run_process_command;
  throw InputError(fmt::format(
      "'{}' is no command; there are analyze, list, replay, simulate, verify and progress", name));
}

std::string shell_quoted(const std::string& word) {
  const bool is_plain = word.find_first_of(" \t\n\"'\\$`|&;<>()*?[]#~{}!") == std::string::npos;
  if (is_plain && !word.empty()) return word;
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? R"('\'')" : std::string(1, c);
  return quoted + "'";
}

int run(std::vector<std::string> words) {
  std::string command_line = "graphbench";
  for (const std::string& word : words) command_line += ' ' + shell_quoted(word);

  const bool names_command = !words.empty() && !words.front().starts_with('-');
  const Command& command = names_command ? command_named(words.front()) : benchmark_command;
  if (names_command) words.erase(words.begin());

  const Arguments arguments(command.usage, words, command_line);
  if (arguments.has("help")) {
    print_output(help_text(command.usage));
  } else if (arguments.has("version")) {
    print_output(fmt::format("graphbench {} ({})\n", build_info::version, build_info::commit));
  } else {
    return command.run(arguments);
  }
  return 0;
}

}  // namespace
}  // namespace graphbench

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
  try {
    return graphbench::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "graphbench: %s\n", error.what());
    return dynamic_cast<const graphbench::InputError*>(&error) != nullptr ? 2 : 1;
  }
}

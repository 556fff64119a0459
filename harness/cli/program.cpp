#include "harness/cli/program.hpp"

#include <cerrno>
#include <csignal>
#include <exception>
#include <system_error>

#include "harness/cli/commands.hpp"
#include "harness/registry/groups.hpp"
#include "harness/sweep/run_process.hpp"
#include "harness/system/console.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

auto command_named(const std::string& name) {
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
  std::string typed = own_program().value_or("graphbench");
  for (const std::string& word : words) typed += ' ' + shell_quoted(word);

  const bool names_command = !words.empty() && !words.front().starts_with('-');
  const auto command = names_command ? command_named(words.front()) : benchmark_command;
  if (names_command) words.erase(words.begin());
  CommandLine line(std::move(words), std::move(typed));
  return command(line);
}

int report_failure(const std::exception& error) {
  // A reader such as `head` has seen enough, and a shell expects the quiet end that SIGPIPE gives.
  const auto* system = dynamic_cast<const std::system_error*>(&error);
  if (system != nullptr && system->code() == std::errc::broken_pipe) return 128 + SIGPIPE;
  say("graphbench: {}\n", error.what());
  return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
}

}  // namespace

std::optional<std::string> own_program() {
  if (own_graphs().empty()) return std::nullopt;
  return shell_quoted(program_invocation_name);
}

int run_program(int argc, char** argv) {
  prepare_standard_streams();
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    return report_failure(error);
  }
}

}  // namespace graphbench

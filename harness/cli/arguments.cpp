#include "harness/cli/arguments.hpp"

#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/program_options.hpp>

#include "workloads/input_error.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

namespace po = boost::program_options;

po::options_description describe(const Usage& usage) {
  po::options_description description("Options", 100, 60);
  for (const auto& [name, value_name, help] : usage.options) {
    if (value_name == nullptr) {
      description.add_options()(name, help);
    } else {
      description.add_options()(name, po::value<std::string>()->value_name(value_name), help);
    }
  }
  description.add_options()("help,h", "show this text");
  return description;
}

std::vector<const Implementation*> implementations_named(std::string_view name) {
  std::vector<const Implementation*> graphs = available_graphs();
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

}  // namespace

Arguments::Arguments(const Usage& usage, const std::vector<std::string>& words,
                     std::string command_line)
    : command_line_(std::move(command_line)) {
  const po::options_description description = describe(usage);
  // No abbreviations: a later option could make one ambiguous, and break the script that uses it.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    const auto parsed = po::command_line_parser(words).options(description).style(style).run();
    for (const po::option& option : parsed.options) {
      const bool is_file = option.position_key >= 0;
      const std::string name = is_file ? "file" : option.string_key;
      const std::string value = option.value.empty() ? "" : option.value.front();
      if (is_file && (!usage.takes_file || has(name))) {
        throw InputError(fmt::format("unexpected argument '{}'; see --help", value));
      }
      if (!option.value.empty() && (value.empty() || value.starts_with("--"))) {
        throw InputError(fmt::format("--{} needs a value; see --help", name));
      }
      if (!values_.emplace(name, value).second) {
        throw InputError(fmt::format("--{} is given twice", name));
      }
    }
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
}

std::string Arguments::text(const std::string& option, const std::string& fallback) const {
  return has(option) ? values_.at(option) : fallback;
}

std::uint64_t Arguments::integer(const std::string& option, std::uint64_t fallback,
                                 std::uint64_t least, std::uint64_t most) const {
  if (!has(option)) return fallback;
  const auto value = to_number<std::uint64_t>(text(option));
  if (value && *value >= least && *value <= most) return *value;
  reject(option, fmt::format("a whole number from {} to {}", least, most), text(option));
}

double Arguments::number(const std::string& option, double fallback, double least,
                         double most) const {
  if (!has(option)) return fallback;
  const auto value = to_number<double>(text(option));
  if (value && *value >= least && *value <= most) return *value;
  reject(option, fmt::format("a number from {} to {}", least, most), text(option));
}

std::size_t Arguments::choice(const std::string& option,
                              std::span<const std::string_view> names) const {
  if (!has(option)) return 0;
  const auto found = std::ranges::find(names, text(option));
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  reject(option, fmt::format("one of {}", fmt::join(names, ", ")), text(option));
}

std::vector<const Implementation*> Arguments::implementations(const std::string& fallback) const {
  std::string accepted = "a comma list of";
  for (const Implementation& known : registry()) accepted += fmt::format(" {},", known.name);
  return list("impl", fallback, accepted + " paper or all", implementations_named);
}

std::vector<const Implementation*> Arguments::implementations_that(
    std::string_view qualification, bool (Implementation::*qualifies)() const) const {
  auto chosen = implementations("all");
  std::erase_if(chosen, [&](const Implementation* one) {
    if ((one->*qualifies)()) return false;
    if (std::ranges::count(items("impl", ""), one->name) != 0) {
      reject("impl", qualification, one->name);
    }
    return true;
  });
  return chosen;
}

void Arguments::reject(const std::string& option, std::string_view accepted,
                       std::string_view given) {
  throw InputError(fmt::format("--{} takes {}; not '{}'", option, accepted, given));
}

std::vector<std::string> Arguments::items(const std::string& option,
                                          const std::string& fallback) const {
  const std::string whole = text(option, fallback);
  const auto pieces = split(whole, ',');
  return {pieces.begin(), pieces.end()};
}

std::string help_text(const Usage& usage) {
  std::ostringstream text;
  text << usage.introduction << '\n' << describe(usage);
  return text.str();
}

}  // namespace graphbench

#include "harness/cli/command_line.hpp"

#include <sstream>

#include <boost/program_options.hpp>

#include "harness/system/console.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

namespace po = boost::program_options;

po::options_description describe_options(const std::deque<Option>& options) {
  po::options_description description("Options", 100, 60);
  for (const Option& option : options) {
    std::string help = option.help;
    if (!option.shown_default.empty()) help += " [" + option.shown_default + ']';
    if (option.value_name.empty()) {
      description.add_options()(option.name.c_str(), help.c_str());
    } else {
      description.add_options()(option.name.c_str(),
                                po::value<std::string>()->value_name(option.value_name),
                                help.c_str());
    }
  }
  description.add_options()("help,h", "show this text");
  return description;
}

std::vector<po::option> split_into_options(const std::vector<std::string>& words,
                                           const po::options_description& description) {
  // No abbreviations: a later option could make one ambiguous, and break the script that uses it.
  const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
  try {
    return po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::error& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
}

}  // namespace

void reject_value(std::string_view option, std::string_view accepted, std::string_view given) {
  throw InputError(fmt::format("--{} takes {}; not '{}'", option, accepted, given));
}

Option& CommandLine::flag(const char* name, const char* help, bool& target) {
  return add({name, "", help, [&target](const std::string&) { target = true; }});
}

Option& CommandLine::text(Option option, std::string& target) {
  option.shown_default = target;
  option.read = [&target](const std::string& text) { target = text; };
  return add(std::move(option));
}

bool CommandLine::parse(std::string_view introduction) {
  const po::options_description description = describe_options(options_);
  for (const po::option& option : split_into_options(words_, description)) {
    const std::string& name = option.string_key;
    const std::string value = option.value.empty() ? "" : option.value.front();
    if (option.position_key >= 0) {
      if (operand_ == nullptr || option.position_key > 0) {
        throw InputError(fmt::format("unexpected argument '{}'; see --help", value));
      }
      *operand_ = value;
    } else if (!option.value.empty() && (value.empty() || value.starts_with("--"))) {
      throw InputError(fmt::format("--{} needs a value; see --help", name));
    } else if (!given_.emplace(name, value).second) {
      throw InputError(fmt::format("--{} is given twice", name));
    }
  }
  if (has("help")) {
    std::ostringstream help;
    help << introduction << '\n' << description;
    print_output(help.str());
    return false;
  }
  for (const Option& option : options_) {
    if (has(option.name) && option.read) option.read(value_of(option.name));
  }
  return true;
}

std::string CommandLine::value_of(const std::string& option) const {
  return has(option) ? given_.at(option) : "";
}

void CommandLine::forbid(std::initializer_list<const char*> options,
                         std::string_view reason) const {
  for (const char* option : options) {
    if (has(option)) throw InputError(fmt::format("--{} {}", option, reason));
  }
}

}  // namespace graphbench

// A command declares each option with the variable that it sets, and then calls `parse`. What the
// variable holds beforehand is the default, and the help shows it. Every error is an InputError
// that names the option and what it accepts.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "workloads/text.hpp"

namespace graphbench {

struct Option {
  std::string name;
  std::string value_name;  // Empty for a switch.
  std::string help;
  std::function<void(const std::string&)> read = {};
  std::string shown_default = {};
};

[[noreturn]] void reject_value(std::string_view option, std::string_view accepted,
                               std::string_view given);

/// For the `expand` of a list whose items stand for one value each.
template <class Value>
std::vector<Value> as_list(const std::optional<Value>& value) {
  return value ? std::vector<Value>{*value} : std::vector<Value>{};
}

class CommandLine {
 public:
  /// `words` follow the command's name. `typed` is the whole line, as a shell would take it.
  CommandLine(std::vector<std::string> words, std::string typed)
      : words_(std::move(words)), typed_(std::move(typed)) {}

  /// These return the option, for a default that is better shown in words.
  Option& add(Option option) { return options_.emplace_back(std::move(option)); }
  Option& flag(const char* name, const char* help, bool& target);
  Option& text(Option option, std::string& target);

  template <class Number>
  Option& number(Option option, Number& target, std::type_identity_t<Number> least,
                 std::type_identity_t<Number> most) {
    constexpr bool is_whole = std::is_integral_v<Number>;
    option.shown_default = fmt::format("{}", target);
    option.read = [&target, least, most, name = option.name](const std::string& text) {
      const auto value = number_between(text, least, most);
      if (!value) {
        reject_value(name,
                     fmt::format("a {}number from {} to {}", is_whole ? "whole " : "", least, most),
                     text);
      }
      target = *value;
    };
    return add(std::move(option));
  }

  /// `names` is indexed by the enumeration, and takes the place of the {} in the option's help.
  template <class Enum>
  Option& choice(Option option, Enum& target, std::span<const std::string_view> names) {
    const std::string all = fmt::format("{}", fmt::join(names, ", "));
    option.help = fmt::format(fmt::runtime(option.help), all);
    option.shown_default = names[static_cast<std::size_t>(target)];
    option.read = [&target, names, all, name = option.name](const std::string& text) {
      const auto value = named<Enum>(names, text);
      if (!value) reject_value(name, "one of " + all, text);
      target = *value;
    };
    return add(std::move(option));
  }

  /// A comma list without its repeats. `expand` gives the values that an item stands for, or none.
  template <class Value, class Expand>
  Option& list(Option option, std::vector<Value>& target, const std::string& fallback,
               const std::string& accepted, Expand expand) {
    option.shown_default = fallback;
    option.read = [&target, accepted, expand, name = option.name](const std::string& text) {
      target.clear();
      for (const std::string_view item : split(text, ',')) {
        const std::vector<Value> values = expand(item);
        if (values.empty()) reject_value(name, accepted, item);
        for (const Value& value : values) {
          if (std::ranges::count(target, value) == 0) target.push_back(value);
        }
      }
    };
    option.read(fallback);
    return add(std::move(option));
  }

  /// A comma list of an enumeration's values. `names` is indexed by it.
  template <class Enum>
  Option& choices(Option option, std::vector<Enum>& target, Enum fallback,
                  std::span<const std::string_view> names) {
    const std::string all =
        fmt::format("{} or {}", fmt::join(names.first(names.size() - 1), ", "), names.back());
    option.help = fmt::format(fmt::runtime(option.help), all);
    return list(std::move(option), target, std::string(names[static_cast<std::size_t>(fallback)]),
                all, [names](std::string_view text) { return as_list(named<Enum>(names, text)); });
  }

  /// A comma list of numbers.
  template <class Number>
  Option& numbers(Option option, std::vector<Number>& target, std::type_identity_t<Number> fallback,
                  std::type_identity_t<Number> least, std::type_identity_t<Number> most) {
    const char* kind = std::is_integral_v<Number> ? "counts" : "numbers";
    return list(std::move(option), target, fmt::format("{}", std::min(fallback, most)),
                fmt::format("a comma list of {} from {} to {}", kind, least, most),
                [=](std::string_view text) { return as_list(number_between(text, least, most)); });
  }

  /// The one argument that is no option.
  void operand(std::string& target) { operand_ = &target; }

  /// Sets the variables. With --help it prints the help instead, and returns false.
  [[nodiscard]] bool parse(std::string_view introduction);

  bool has(const std::string& option) const { return given_.contains(option); }

  /// Empty if the option was not given.
  std::string value_of(const std::string& option) const;

  /// Throws "--OPTION REASON" if any of the options was given.
  void forbid(std::initializer_list<const char*> options, std::string_view reason) const;

  const std::string& typed() const { return typed_; }

 private:
  template <class Number>
  static std::optional<Number> number_between(std::string_view text, Number least, Number most) {
    const auto value = to_number<Number>(text);
    return value && *value >= least && *value <= most ? value : std::nullopt;
  }

  std::vector<std::string> words_;
  std::string typed_;
  std::deque<Option> options_;
  std::string* operand_ = nullptr;
  std::map<std::string, std::string> given_;
};

}  // namespace graphbench

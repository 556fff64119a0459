// A command's options as text, and their conversion to values. Every error is an InputError that
// names the option and what it accepts.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "harness/registry/registry.hpp"

namespace graphbench {

struct OptionSpec {
  const char* name;
  const char* value_name;  // Null for a switch.
  const char* help;
};

struct Usage {
  const char* introduction;
  std::span<const OptionSpec> options;
  bool takes_file = false;  // One argument that is no option; it is found under "file".
};

class Arguments {
 public:
  Arguments(const Usage& usage, const std::vector<std::string>& words, std::string command_line);

  const std::string& command_line() const { return command_line_; }
  bool has(const std::string& option) const { return values_.contains(option); }
  std::string text(const std::string& option, const std::string& fallback = "") const;

  std::uint64_t integer(const std::string& option, std::uint64_t fallback, std::uint64_t least,
                        std::uint64_t most) const;
  double number(const std::string& option, double fallback, double least, double most) const;

  /// The index of the option's value among `names`; the first is the default.
  std::size_t choice(const std::string& option, std::span<const std::string_view> names) const;

  /// A comma list without its repeats. `expand` gives the values that an item stands for, or none.
  template <class Expand>
  auto list(const std::string& option, const std::string& fallback, std::string_view accepted,
            Expand expand) const {
    decltype(expand(std::string_view())) values;
    for (const std::string& item : items(option, fallback)) {
      const auto expanded = expand(item);
      if (expanded.empty()) reject(option, accepted, item);
      for (const auto& value : expanded) {
        if (std::ranges::count(values, value) == 0) values.push_back(value);
      }
    }
    return values;
  }

  /// `--impl`, all of them present in this build.
  std::vector<const Implementation*> implementations(const std::string& fallback) const;

  /// Those of `--impl`, by default all, that qualify. Naming one that does not is an error.
  std::vector<const Implementation*> implementations_that(std::string_view qualification,
                                                          bool (Implementation::*qualifies)()
                                                              const) const;

  [[noreturn]] static void reject(const std::string& option, std::string_view accepted,
                                  std::string_view given);

 private:
  std::vector<std::string> items(const std::string& option, const std::string& fallback) const;

  std::map<std::string, std::string> values_;
  std::string command_line_;
};

std::string help_text(const Usage& usage);

}  // namespace graphbench

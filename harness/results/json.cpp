#include "harness/results/json.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "workloads/input_error.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace {

constexpr std::size_t depth_of_a_run = 4;

// Copying, comparing and printing a value all recurse, and would overflow the stack.
constexpr int max_json_depth = 32;

void append_indented(const Json& value, std::size_t depth, std::string& text) {
  const bool is_flat_list = value.is_array() && std::ranges::all_of(value, &Json::is_primitive);
  if (value.is_primitive() || value.empty() || is_flat_list || depth == depth_of_a_run) {
    text += to_line(value);
    return;
  }
  char separator = value.is_object() ? '{' : '[';
  for (const auto& item : value.items()) {
    text += std::exchange(separator, ',') + ('\n' + std::string(depth + 1, ' '));
    if (value.is_object()) text += to_line(item.key()) + ": ";
    append_indented(item.value(), depth + 1, text);
  }
  text += '\n' + std::string(depth, ' ') + (value.is_object() ? '}' : ']');
}

}  // namespace

std::string to_line(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string to_text(const Json& document) {
  std::string text;
  append_indented(document, 0, text);
  return text + '\n';
}

Json parse_json(std::string_view text) {
  std::set<std::string> top_keys;
  const auto check = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    if (depth > max_json_depth) throw InputError("it is nested too deeply");
    // The parser would keep the last of two values in silence.
    if (event == Json::parse_event_t::key && depth == 1) {
      const auto [key, is_new] = top_keys.insert(parsed.get<std::string>());
      if (!is_new) throw InputError(fmt::format("\"{}\" is given twice", io::printable(*key)));
    }
    return true;
  };
  try {
    return Json::parse(text, check);
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();  // It starts with the library's own code.
    throw InputError("it is not valid JSON: " + io::printable(what.substr(what.find(' ') + 1)));
  }
}

}  // namespace graphbench

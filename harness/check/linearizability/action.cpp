#include "harness/check/linearizability/action.hpp"

#include <array>
#include <charconv>
#include <span>

#include <fmt/format.h>

#include "harness/check/linearizability/history.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr std::array<std::string_view, 10> verb_names = {
    "",         "snapshot",  "hold",      "read",         "release",
    "vertices", "neighbors", "out_edges", "in_neighbors", "drop"};
constexpr std::array<std::string_view, member_group_count> member_group_names = {
    "lookups", "traversals", "counts", "dense", "csr", "searches"};

std::optional<Value> parse_value(std::string_view word) {
  if (!word.starts_with("0x")) return to_number<Value>(word);
  Value value = 0;
  const char* end = word.data() + word.size();
  const auto parsed = std::from_chars(word.data() + 2, end, value, 16);
  return parsed.ec == std::errc{} && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

/// `words` are its name, the two ends, and the values that it takes.
std::optional<Action> parse_with_values(ValueOp op, std::span<const std::string_view> words) {
  ValueUse use{op};
  if (words.size() != 3U + use.expects() + use.writes()) return std::nullopt;
  const auto from = to_number<Key>(words[1]);
  const auto to = to_number<Key>(words[2]);
  const auto expected = parse_value(use.expects() ? words[3] : "0");
  const auto desired = parse_value(use.writes() ? words.back() : "0");
  if (!from || !to || !expected || !desired) return std::nullopt;
  return with_values(*from, *to, {op, *expected, *desired});
}

std::string text_with_values(const Operation& operation, const ValueUse& use) {
  std::string text = fmt::format("{} {} {}", name_of(use.op), operation.u, operation.v);
  if (use.expects()) text += " " + value_text(use.expected);
  if (use.writes()) text += " " + value_text(use.desired);
  return text;
}

}  // namespace

std::string_view name_of(Verb verb) { return verb_names[static_cast<std::size_t>(verb)]; }

std::string value_text(Value value) {
  return value <= 0xffff ? std::to_string(value) : fmt::format("{:#x}", value);
}

std::string to_text(const Action& action) {
  if (action.use.op != ValueOp::none) return text_with_values(action.operation, action.use);
  if (action.verb == Verb::operate) return to_text(action.operation);
  const std::string_view verb = name_of(action.verb);
  if (traverses_edges(action.verb)) return fmt::format("{} {}", verb, action.operation.u);
  if (!action.interleaved) return std::string(verb);
  return fmt::format("{} by {}", verb,
                     member_group_names[static_cast<std::size_t>(*action.interleaved)]);
}

std::optional<Action> parse_action(std::string_view text) {
  auto words = split(text, ' ');
  std::erase(words, "");
  if (words.empty()) return std::nullopt;

  if (const auto verb = named<Verb>(verb_names, words[0])) {
    if (traverses_edges(*verb)) {
      const auto source = to_number<Key>(words.back());
      if (words.size() != 2 || !source) return std::nullopt;
      return Action{{.u = *source}, *verb};
    }
    if (words.size() == 1) return Action{.verb = *verb};
    const auto members = named<Members>(member_group_names, words.back());
    if (words.size() != 3 || words[1] != "by" || !members) return std::nullopt;
    if (verb == Verb::hold || verb >= Verb::vertices) return std::nullopt;
    return Action{.verb = *verb, .interleaved = members};
  }

  if (const auto op = named<ValueOp>(value_op_names, words[0])) {
    // An `add_edge` with no value is one of the six.
    if (const auto action = parse_with_values(*op, words)) return action;
  }

  const auto kind = named<OpKind>(op_kind_names, words[0]);
  if (!kind || words.size() != (is_edge_op(*kind) ? 3 : 2)) return std::nullopt;
  const auto u = to_number<Key>(words[1]);
  const auto v = to_number<Key>(words.back());
  if (!u || !v) return std::nullopt;
  return Action{{*kind, *u, is_edge_op(*kind) ? *v : 0}};
}

}  // namespace graphbench

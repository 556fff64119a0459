#include "harness/check/linearizability/action.hpp"

#include <array>

#include <fmt/format.h>

#include "harness/check/linearizability/history.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr std::array<std::string_view, 8> verb_names = {"",        "snapshot", "hold",      "read",
                                                        "release", "vertices", "neighbors", "drop"};
constexpr std::array<std::string_view, member_group_count> member_group_names = {
    "lookups", "traversals", "counts", "dense", "csr", "searches"};

}  // namespace

std::string to_text(const Action& action) {
  if (action.verb == Verb::operate) return to_text(action.operation);
  const std::string_view verb = verb_names[static_cast<std::size_t>(action.verb)];
  if (action.verb == Verb::neighbors) return fmt::format("{} {}", verb, action.operation.u);
  if (!action.interleaved) return std::string(verb);
  return fmt::format("{} by {}", verb,
                     member_group_names[static_cast<std::size_t>(*action.interleaved)]);
}

std::optional<Action> parse_action(std::string_view text) {
  auto words = split(text, ' ');
  std::erase(words, "");
  if (words.empty()) return std::nullopt;

  if (const auto verb = named<Verb>(verb_names, words[0])) {
    if (verb == Verb::neighbors) {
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

  const auto kind = named<OpKind>(op_kind_names, words[0]);
  if (!kind || words.size() != (is_edge_op(*kind) ? 3 : 2)) return std::nullopt;
  const auto u = to_number<Key>(words[1]);
  const auto v = to_number<Key>(words.back());
  if (!u || !v) return std::nullopt;
  return Action{{*kind, *u, is_edge_op(*kind) ? *v : 0}};
}

}  // namespace graphbench

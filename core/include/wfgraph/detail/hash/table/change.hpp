// What an update does to one key of a table. It is data, so that a helper can do it too.
#pragma once

#include <optional>

#include "../../operation.hpp"
#include "block.hpp"

namespace wfgraph::detail {

/// What a key holds. Only some tables of edges have payloads (see tables.hpp).
struct Contents {
  Word value = 0;
  Word payload = 0;

  friend bool operator==(Contents, Contents) = default;
};

enum class Edit : Word {
  swap,       // The value goes from `expected` to `desired`. The others need a payload.
  add,        // An absent edge becomes present, with the payload `desired`.
  replace,    // A present edge's payload goes from `expected` to `desired`.
  remove_if,  // An edge goes if its payload is `expected`.
  count_up,   // The payload is a count, and the edge is present while that is above zero.
  count_down,
};

struct Change {
  Rank rank;
  Word key;
  Word expected;
  Word desired;
  Edit edit = Edit::swap;

  /// Whether it applies to a key that has no slot yet.
  bool is_addition() const {
    return edit == Edit::swap ? expected == 0 : edit == Edit::add || edit == Edit::count_up;
  }

  bool is_removal() const {
    return edit == Edit::swap ? desired == 0 : edit == Edit::remove_if || edit == Edit::count_down;
  }

  /// Nothing if it does not apply. An edge that goes keeps its payload; leaf.hpp says why.
  [[gnu::always_inline]] std::optional<Contents> applied_to(Contents old) const {
    const bool is_present = old.value != 0;
    const auto only_if = [](bool applies, Word value, Word payload) {
      return applies ? std::optional(Contents{value, payload}) : std::nullopt;
    };
    switch (edit) {
      case Edit::swap: return only_if(old.value == expected, desired, old.payload);
      case Edit::add: return only_if(!is_present, edge_present, desired);
      case Edit::replace: return only_if(is_present && old.payload == expected, old.value, desired);
      case Edit::remove_if: return only_if(is_present && old.payload == expected, 0, expected);
      case Edit::count_up: return Contents{edge_present, is_present ? old.payload + 1 : 1};
      case Edit::count_down:
        return old.payload == 1 ? only_if(is_present, 0, 1)
                                : only_if(is_present, old.value, old.payload - 1);
    }
    return std::nullopt;
  }
};

}  // namespace wfgraph::detail

// A user's value of an edge, as the word that a table keeps.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "../sync.hpp"

namespace wfgraph::detail {

template <class Value>
concept EdgeValue = std::is_trivially_copyable_v<Value> && !std::is_array_v<Value> &&
                    std::is_same_v<Value, std::remove_cv_t<Value>> && sizeof(Value) <= sizeof(Word);

/// Stands in for `void` in the signatures of the members that such a graph lacks.
struct NoValue {};

template <class Value>
using ValueOrNone = std::conditional_t<std::is_void_v<Value>, NoValue, Value>;

template <EdgeValue Value>
Word to_payload(Value value) {
#ifdef __has_builtin
#if __has_builtin(__builtin_clear_padding)
  __builtin_clear_padding(&value);  // Or equal values could compare as different.
#endif
#endif
  Word payload = 0;
  if constexpr (std::is_empty_v<Value>) return payload;  // Its one byte is padding.
  std::memcpy(&payload, &value, sizeof value);  // NOLINT(bugprone-sizeof-expression): any type.
  return payload;
}

template <EdgeValue Value>
Value from_payload(Word payload) {
  std::array<std::byte, sizeof(Value)> bytes;  // NOLINT(bugprone-sizeof-expression): any type.
  std::memcpy(bytes.data(), &payload, bytes.size());
  return std::bit_cast<Value>(bytes);
}

}  // namespace wfgraph::detail

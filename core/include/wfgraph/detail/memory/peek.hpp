// To *peek* is to read a field of a node that the thread does not hold, and that may have been
// freed or reused. That is a fault in any other read, so the checks must be told which is meant. A
// Sync policy with fields of its own gives them a member `peek()`; without one, nothing is peeked
// at.
#pragma once

#include <atomic>
#include <type_traits>

#include "../../sync.hpp"

namespace wfgraph::detail {

#ifdef WFGRAPH_ASAN
#define WFGRAPH_UNCHECKED [[gnu::no_sanitize_address]]
#else
#define WFGRAPH_UNCHECKED
#endif

WFGRAPH_UNCHECKED inline Word peek(const std::atomic<Word>& word,
                                   std::memory_order order = std::memory_order_seq_cst) {
  return word.load(order);
}

#undef WFGRAPH_UNCHECKED

template <class Field>
auto peek(const Field& field) -> decltype(field.peek()) {
  return field.peek();
}

/// Stands for a plain word, whose writer would race with a peek.
class RelaxedWord {
 public:
  RelaxedWord& operator=(Word value) {
    word_.store(value, std::memory_order_relaxed);
    return *this;
  }

  operator Word() const {
#ifdef WFGRAPH_TSAN
    // A plain read, so that ThreadSanitizer reports one that races with the node's next life.
    return *reinterpret_cast<const Word*>(&word_);
#else
    return word_.load(std::memory_order_relaxed);
#endif
  }

  Word peek() const { return detail::peek(word_, std::memory_order_relaxed); }

 private:
  std::atomic<Word> word_{0};
};

/// A Plain word that may be peeked at.
template <class Sync, class Plain = typename Sync::template Plain<Word>>
using PeekableWord = std::conditional_t<std::is_same_v<Plain, Word>, RelaxedWord, Plain>;

template <class Sync>
concept can_peek = requires(AtomicWord<Sync> atomic, PeekableWord<Sync> plain) {
  peek(atomic);
  plain.peek();
};

}  // namespace wfgraph::detail

// A link is one word: where the list goes on, and the state of the node that holds the link.
// One CAS therefore checks both, which is what makes a removed node's link final.
//
//    63  62                          4        3                2            1         0
//   +---+-----------------------------+----------------+----------------+--------+---------+
//   |end| address of the next node    | mark_unclaimed | fill_unclaimed | vacant | removed |
//   +---+-----------------------------+----------------+----------------+--------+---------+
//
// A *vacant* node is in the list, but its key is not yet in the set.
//
//              fill             mark
//   vacant ----------> live ----------> removed
//      `------------------------------> removed and still vacant (withdrawn: it was never live)
//
// A node only moves to the right. Only a live node's key is in the set.
//
// Links carry no version, so there is none to wrap. A CAS that succeeds after the link went from
// A to B and back is harmless: a reservation keeps A the same node, and whatever a late CAS could
// insert is vacant (see search.hpp).
#pragma once

#include <atomic>
#include <cstdint>

#include "../../types.hpp"
#include "../memory/peek.hpp"
#include "../operation.hpp"

namespace wfgraph::detail {

// A key's rank is the key as an unsigned number, in the same order.
constexpr Rank rank_of(Key key) {
  return static_cast<Rank>(key) ^ Rank { 1 } << 63;
}
constexpr Key key_of(Rank rank) { return static_cast<Key>(rank ^ Rank{1} << 63); }

class Link {
 public:
  using Word = std::uint64_t;

  static constexpr Word removed = 1;
  static constexpr Word vacant = 2;
  // A helper filled or marked this node, and no operation has yet taken the credit.
  static constexpr Word fill_unclaimed = 4;
  static constexpr Word mark_unclaimed = 8;
  static constexpr Word flag_mask = 15;

  /// The end of a list.
  constexpr Link() = default;
  constexpr explicit Link(Word word) : word_(word) {}

  static Link to(const void* node) { return Link(reinterpret_cast<Word>(node)); }

  constexpr Word word() const { return word_; }
  constexpr Word flags() const { return word_ & flag_mask; }
  constexpr bool has(Word flag) const { return (word_ & flag) != 0; }
  constexpr bool is_live() const { return !has(removed | vacant); }

  constexpr Link with(Word flags) const { return Link(word_ | flags); }
  constexpr Link without(Word flags) const { return Link(word_ & ~flags); }
  constexpr Link target() const { return without(flag_mask); }
  constexpr Link redirected(Link other) const { return other.target().with(flags()); }

  constexpr bool leads_to_node() const { return !has(end); }

  /// From a live node to another node, which is all that most hops need to test.
  constexpr bool is_plain() const { return !has(end | flag_mask); }

  template <class Node>
  Node* node() const {
    return target().flagless_node<Node>();
  }

  /// For a link known to have no flags. Skipping the mask takes a cycle off every hop.
  template <class Node>
  Node* flagless_node() const {
    return reinterpret_cast<Node*>(word_);
  }

  friend constexpr bool operator==(Link, Link) = default;

 private:
  static constexpr Word end = Word{1} << 63;

  Word word_ = end;
};

template <class Sync>
class AtomicLink {
 public:
  Link load() const { return Link(word_.load()); }
  Link peek() const { return Link(detail::peek(word_)); }
  void store(Link link, std::memory_order order) { word_.store(link.word(), order); }

  /// For a link that is not published. Release: an approach may follow it all the same.
  void initialise(Link link) { store(link, std::memory_order_release); }

  bool replace(Link expected, Link desired) {
    Link::Word word = expected.word();
    return word_.compare_exchange_strong(word, desired.word());
  }

  /// Clears `flag`, and tells whether this call was the one that did. The flag is a constant so
  /// that compilers emit one bit-test instruction and not a CAS loop.
  template <Link::Word flag>
  bool claim() {
    return (word_.fetch_and(~flag) & flag) != 0;
  }

 private:
  typename Sync::template Atomic<Link::Word> word_{Link().word()};
};

/// What every node starts with, and all that a search touches.
template <class Sync>
struct alignas(Link::flag_mask + 1) ListNode {
  AtomicLink<Sync> next;
  PeekableWord<Sync> rank{};
};

/// A place in a list: a link, and the value that was read from it.
template <class Sync>
struct Cursor {
  AtomicLink<Sync>* holder = nullptr;
  Link link;

  static Cursor at(AtomicLink<Sync>& holder) { return {&holder, holder.load()}; }
};

}  // namespace wfgraph::detail

// A link is one word: where the list goes on, and the state of the node that holds the link.
// One CAS therefore checks both, which is what makes a removed node's link final.
//
//              fill             mark
//   vacant ----------> live ----------> removed
//      `------------------------------> removed and still vacant (withdrawn: it was never live)
//
// A node only moves to the right. Only a live node's key is in the set.
//
// Links carry no version, so there is none to wrap. A CAS that succeeds after the link went from
// A to B and back is harmless: epochs keep A the same node, and whatever a late CAS could insert
// is vacant (see survey.hpp).
#pragma once

#include <atomic>
#include <cstdint>

namespace wfgraph::detail {

static_assert(sizeof(void*) == 8, "links need 64-bit words, and addresses below 2^56");

/// A key's place in a list. Each layout maps keys to ranks one to one.
using Rank = std::uint64_t;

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

  /// Leads to the bucket that starts at `position` in a table of 2^bits. It holds the position
  /// in place of an address, so a search can stop without touching the next bucket.
  static constexpr Link to_bucket(Rank position, unsigned bits) {
    return Link(bucket_tag | position >> 1 | Word{bits} << 4);
  }

  constexpr Word word() const { return word_; }
  constexpr Word flags() const { return word_ & flag_mask; }
  constexpr bool has(Word flag) const { return (word_ & flag) != 0; }
  constexpr bool is_live() const { return !has(removed | vacant); }

  constexpr Link with(Word flags) const { return Link(word_ | flags); }
  constexpr Link without(Word flags) const { return Link(word_ & ~flags); }
  constexpr Link target() const { return without(flag_mask); }
  constexpr Link redirected(Link other) const { return other.target().with(flags()); }

  constexpr bool leads_to_node() const { return !has(bucket_tag); }
  constexpr bool is_end() const { return target() == Link(); }

  /// From a live node to another node, which is all that most hops need to test.
  constexpr bool is_plain() const { return !has(bucket_tag | flag_mask); }

  template <class Node>
  Node* node() const {
    return target().flagless_node<Node>();
  }

  /// For a link known to have no flags. Skipping the mask takes a cycle off every hop.
  template <class Node>
  Node* flagless_node() const {
    return reinterpret_cast<Node*>(word_);
  }

  constexpr Rank bucket_position() const { return word_ >> 16 << 17; }
  constexpr unsigned bucket_bits() const { return static_cast<unsigned>(word_ >> 4) & 63; }

  friend constexpr bool operator==(Link, Link) = default;

 private:
  static constexpr Word bucket_tag = Word{1} << 63;

  Word word_ = ~Word{0} << 16;  // The end reads as a bucket at the last position.
};

template <class Sync>
class AtomicLink {
 public:
  Link load() const { return Link(word_.load()); }
  void store(Link link, std::memory_order order) { word_.store(link.word(), order); }

  /// For a link that no other thread can follow. Relaxed: the CAS that publishes it releases it.
  void initialise(Link link) { store(link, std::memory_order_relaxed); }

  bool replace(Link expected, Link desired) {
    Link::Word word = expected.word();
    return word_.compare_exchange_strong(word, desired.word());
  }

  void set(Link::Word flag) { word_.fetch_or(flag); }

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
  typename Sync::template Plain<Rank> rank{};
};

/// A place in a list: a link, and the value that was read from it.
template <class Sync>
struct Cursor {
  AtomicLink<Sync>* holder = nullptr;
  Link link;

  static Cursor at(AtomicLink<Sync>& holder) { return {&holder, holder.load()}; }
};

/// Where a search ends: at the node of this rank, or at the start of this bucket. A bucket sorts
/// after coarser buckets of the same position, and before a node of that rank.
struct Goal {
  Rank rank = 0;
  unsigned bucket_bits = 64;

  constexpr bool lies_beyond(Link bucket) const {
    const Rank position = bucket.bucket_position();
    return position <= rank && (position < rank || bucket.bucket_bits() < bucket_bits);
  }
};

}  // namespace wfgraph::detail

// The paper's Figure 1, and the marked links of its pseudo-code convention.
#pragma once

#include <cstdint>
#include <limits>

#include <wfgraph/types.hpp>

namespace graphbench::printed {

using wfgraph::Key;

// The sentinels' keys.
inline constexpr Key minus_infinity = std::numeric_limits<Key>::min();
inline constexpr Key plus_infinity = std::numeric_limits<Key>::max();

/// A pointer whose lowest bit says that the node holding it is removed. The pseudo-code often
/// follows or stores a link without clearing that bit; here a `Node*` never has it.
template <class Node, class Sync>
class MarkableLink {
 public:
  struct Value {
    Node* node;
    bool is_marked;
  };

  explicit MarkableLink(Node* node = nullptr) : word_(word_of(node)) {}

  Value load() const {
    const std::uintptr_t word = word_.load();
    return {reinterpret_cast<Node*>(word & ~mark_bit), (word & mark_bit) != 0};
  }

  /// Each is one CAS, and fails on a marked link.
  bool replace(Node* expected, Node* desired) { return cas(word_of(expected), word_of(desired)); }
  bool mark(Node* expected) { return cas(word_of(expected), word_of(expected) | mark_bit); }

 private:
  static constexpr std::uintptr_t mark_bit = 1;

  static std::uintptr_t word_of(Node* node) { return reinterpret_cast<std::uintptr_t>(node); }

  bool cas(std::uintptr_t expected, std::uintptr_t desired) {
    return word_.compare_exchange_strong(expected, desired);
  }

  typename Sync::template Atomic<std::uintptr_t> word_;
};

template <class Node, class Sync>
struct ListNode {
  explicit ListNode(Key own_key, Node* first_next = nullptr) : key(own_key), next(first_next) {}

  Node* successor() const { return next.load().node; }
  bool is_marked() const { return next.load().is_marked; }  // isMrkd

  const Key key;                  // vkey, ekey
  MarkableLink<Node, Sync> next;  // vnext, enext
};

template <class Sync>
struct ENode;

template <class Sync>
struct VNode : ListNode<VNode<Sync>, Sync> {
  using ListNode<VNode, Sync>::ListNode;

  ENode<Sync>* edges = nullptr;  // enext: the EHead of its list. Set before the node is shared.
};

template <class Sync>
struct ENode : ListNode<ENode<Sync>, Sync> {
  using ListNode<ENode, Sync>::ListNode;

  typename Sync::template Atomic<VNode<Sync>*> target{nullptr};  // pointv
};

enum class OpType : std::uint8_t {
  add_vertex,
  remove_vertex,
  add_edge,
  remove_edge,
  success,
  failure,
};

/// ODA. It never changes: a result is reported by replacing it.
template <class Sync>
struct Descriptor {
  std::uint64_t phase = 0;
  OpType type = OpType::success;
  VNode<Sync>* vertex = nullptr;
  ENode<Sync>* edge = nullptr;
  VNode<Sync>* source = nullptr;
  VNode<Sync>* target = nullptr;
};

}  // namespace graphbench::printed

// Retired nodes travel in bags. Other threads may still be reading the nodes, so those cannot be
// linked themselves.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <utility>

#include "depot.hpp"
#include "eras.hpp"
#include "pool.hpp"

namespace wfgraph::detail {

/// How much memory a retired node holds, with all that hangs from it.
using Weight = std::uint32_t;

constexpr Weight weight_of(std::size_t bytes) { return static_cast<Weight>(1 + bytes / 256); }

/// For a node that would take too long to weigh. No thread keeps one of these to itself.
inline constexpr Weight unweighed = ~Weight{0};

/// Who may still be reading a retired node.
enum class Readers : bool { threads, threads_and_snapshots };

struct Retired {
  Word node;  // Its address, with any tags by which its heap tells kinds of node apart.
  Era birth;
  Era death;
  Weight weight;
  Readers readers;
};

template <class Sync>
struct Bag : DepotLinks<Bag<Sync>, Sync> {
  static constexpr unsigned slot_bytes = 15 * cache_line;
  static constexpr std::size_t capacity = 29;

  std::span<const Retired> contents() const { return std::span(nodes).first(count); }

  std::size_t weight() const {
    std::size_t sum = 0;
    for (const Retired& retired : contents()) sum += retired.weight;
    return sum;
  }

  std::size_t count = 0;
  std::array<Retired, capacity> nodes;
};

inline constexpr std::size_t spare_bags = 4;

/// One thread's queue of bags, and a few empty ones.
template <class Sync>
class Bags {
  using Bag = detail::Bag<Sync>;
  static_assert(sizeof(Bag) <= Bag::slot_bytes);

 public:
  /// `pool` has slots of Bag::slot_bytes.
  Bags(Pool<Sync>& pool, std::size_t capacity)
      : pool_(pool), capacity_(std::min(capacity, Bag::capacity)) {
    // Take spare bags now, so that retiring still works once the system has no memory left.
    while (spare_count_ < spare_bags && try_add_spare()) {
    }
  }

  std::size_t capacity() const { return capacity_; }
  std::size_t weight() const { return weight_; }
  bool is_empty() const { return first_ == nullptr; }
  bool has_room() const { return last_ != nullptr && last_->count != capacity_; }

  /// Needs `has_room()`.
  [[gnu::always_inline]] void add(const Retired& retired) {
    last_->nodes[last_->count++] = retired;
    weight_ += retired.weight;
  }

  bool try_ensure_spare() noexcept { return spare_count_ != 0 || try_add_spare(); }

  /// Whether it would still have a bag, were the oldest to go.
  bool can_spare_one() noexcept { return first_ != last_ || try_ensure_spare(); }

  /// An empty bag, or null if there is no memory for one.
  Bag* try_take_spare() noexcept {
    if (!try_ensure_spare()) return nullptr;
    --spare_count_;
    return std::exchange(spares_, spares_->next);
  }

  void push_newest(Bag* bag) {
    bag->next = nullptr;
    (last_ != nullptr ? last_->next : first_) = bag;
    last_ = bag;
    weight_ += bag->weight();
  }

  void push_oldest(Bag* bag) {
    if (first_ == nullptr) last_ = bag;
    bag->next = std::exchange(first_, bag);
    weight_ += bag->weight();
  }

  Bag* pop_oldest() {
    Bag* bag = std::exchange(first_, first_->next);
    if (first_ == nullptr) last_ = nullptr;
    weight_ -= bag->weight();
    return bag;
  }

  /// Goes from the oldest node on. It packs those that remain into the first bags, so it needs no
  /// memory.
  template <class IsGone>
  void erase_if(IsGone is_gone) {
    Bag* target = nullptr;
    weight_ = 0;
    for (Bag* bag = first_; bag != nullptr; bag = bag->next) {
      for (std::size_t index = 0, end = std::exchange(bag->count, 0); index < end; ++index) {
        const Retired retired = bag->nodes[index];
        if (is_gone(retired)) continue;
        if (target == nullptr || target->count == capacity_) {
          target = target != nullptr ? target->next : first_;
        }
        target->nodes[target->count++] = retired;
        weight_ += retired.weight;
      }
    }
    last_ = target;
    Bag* empty = std::exchange(target != nullptr ? target->next : first_, nullptr);
    while (empty != nullptr) recycle(std::exchange(empty, empty->next));
  }

 private:
  bool try_add_spare() noexcept try {
    const auto reserve = pool_.pages().open_reserve();
    recycle(new (pool_.allocate()) Bag);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  // The bag is empty.
  void recycle(Bag* bag) {
    if (spare_count_ == spare_bags) return pool_.free(bag);
    bag->next = std::exchange(spares_, bag);
    ++spare_count_;
  }

  Bag* first_ = nullptr;  // The oldest.
  Bag* last_ = nullptr;
  std::size_t weight_ = 0;
  Pool<Sync>& pool_;
  std::size_t capacity_;
  Bag* spares_ = nullptr;
  std::size_t spare_count_ = 0;
};

/// The bags whose nodes a snapshot holds up: a stack in its reservation, which it takes as it ends.
/// An empty stack is the snapshot's first era, so a late push lands on the next snapshot's only if
/// that has the same bag on top. Its nodes then just wait for that one's release.
template <class Sync>
class KeptBags {
 public:
  explicit KeptBags(Reservation<Sync>& reservation) : reservation_(reservation) {}

  /// Call before the reservation's interval is set.
  void open(Era first_era) const { reservation_.kept.store(first_era << 1 | 1); }

  /// Call after the interval is cleared. The bags are linked by `next`.
  Bag<Sync>* close() const {
    return top_in(reservation_.kept.exchange(0, std::memory_order_seq_cst));
  }

  /// One try. It fails if the snapshot of `first_era` has ended, or another thread pushes first.
  bool try_push(Bag<Sync>* bag, Era first_era) const {
    Word top = reservation_.kept.load();
    if (reservation_.lower.load() != first_era) return false;
    bag->next = top_in(top);
    return reservation_.kept.compare_exchange_strong(top, address_of(bag));
  }

 private:
  static Bag<Sync>* top_in(Word word) {
    return word % 2 == 0 ? reinterpret_cast<Bag<Sync>*>(word) : nullptr;
  }

  Reservation<Sync>& reservation_;
};

}  // namespace wfgraph::detail

// One thread's retired nodes, and the one rule for when they are freed.
//
// A collection scans the reservations, advances the era, and frees each node that no reservation
// overlaps. Because of that order, the next node at the same address is born in a later era than
// any thread can have read while it held this one. The lists' edges rely on that.
//
// A thread keeps only a little garbage to itself. The rest goes to two shared depots, so that it is
// freed even if this thread never updates again.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "depot.hpp"
#include "eras.hpp"
#include "pool.hpp"
#include "reservation_scan.hpp"

namespace wfgraph::detail {

struct Retired {
  Word node;  // Its address, with any tags by which its heap tells kinds of node apart.
  Era birth;
  Era death;
};

/// What came of trying to free an expired node, with all that hangs from it.
enum class Disposal : std::uint8_t {
  freed,
  held,        // A hazard pointer keeps it, or a part of it.
  unfinished,  // The collection has done its share of work.
};

template <class Sync>
struct Bag : DepotLinks<Bag<Sync>, Sync> {
  static constexpr unsigned slot_bytes = 15 * cache_line;
  static constexpr std::size_t capacity = 38;

  std::size_t count = 0;
  std::array<Retired, capacity> nodes;
};

template <class Sync>
struct SharedGarbage {
  Depot<Bag<Sync>, Sync> urgent;  // Large garbage, which the next collection takes on.
  Depot<Bag<Sync>, Sync> held;    // Garbage that was reserved when it was last tried.
};

template <class Sync>
class Limbo {
  using Bag = detail::Bag<Sync>;
  static_assert(sizeof(Bag) <= Bag::slot_bytes);

 public:
  /// `bag_pool` has slots of Bag::slot_bytes.
  Limbo(SharedGarbage<Sync>& shared, Eras<Sync>& eras, Pool<Sync>& bag_pool, unsigned bag_size)
      : eras_(eras),
        bag_pool_(bag_pool),
        urgent_(shared.urgent),
        held_(shared.held),
        scan_(eras),
        bag_size_(bag_size) {
    // Take spare bags now, so that retiring still works once the system has no memory left.
    while (spare_count_ < spares_kept && try_add_spare()) {
    }
  }

  const ReservationScan<Sync>& scan() const { return scan_; }

  /// A large node has more `weight`, and so brings the next collection nearer.
  ///
  /// An operation that has taken effect must not throw. So without memory for another bag this
  /// calls `make_room`, and if that fails too the node stays allocated until the graph is
  /// destroyed.
  template <class MakeRoom>
  [[gnu::always_inline]] void add(Word node, Era birth, std::size_t weight,
                                  MakeRoom make_room) noexcept {
    if (!try_reserve()) [[unlikely]] {
      make_room();
      if (!try_reserve()) return;
    }
    last_->nodes[last_->count++] = {node, birth, eras_.now()};
    ++count_;
    new_weight_ += weight;
  }

  /// Moves all of this thread's garbage to the urgent depot, unless that would leave it no bag.
  void share() noexcept {
    if (spare_count_ == 0 && !try_add_spare()) return;
    while (first_ != nullptr) pass_oldest(urgent_);
    new_weight_ = 0;
  }

  bool has_work() const { return count_ != 0 || urgent_.size() > 0 || held_.size() > 0; }

  std::int64_t held_bags() const { return held_.size(); }

  /// Call once a round of maintenance.
  bool is_collection_due() {
    if (new_weight_ >= batch() || urgent_.size() > 0) return true;
    if (count_ == 0 && held_.size() <= 0) return false;
    return is_held_expiring_ || ++idle_rounds_ >= idle_rounds_per_thread * threads_;
  }

  /// Calls `dispose(node)` for each expired node. Its work is bounded by the number of threads, and
  /// by the garbage that this thread has made since the last one. Returns whether it freed any.
  template <class Dispose>
  bool collect(Dispose dispose) noexcept {
    // Adopt twice the bags that this thread gave away, so the depots drain faster than they fill.
    const auto quota =
        static_cast<std::size_t>(2 * std::max<std::int64_t>(std::exchange(passed_, 0), 0));
    adopt(urgent_, quota + 4);
    const std::size_t retried = adopt(held_, quota + (is_held_expiring_ ? 4 : 1));
    threads_ = std::max<std::size_t>(scan_.read(eras_), 1);
    eras_.advance();

    const std::size_t before = count_;
    std::size_t position = 0;
    std::size_t freed_of_retried = 0;
    bool is_unfinished = false;
    erase_if([&](const Retired& retired) {
      const bool is_reserved = scan_.overlaps(retired.birth, retired.death);
      const Disposal disposal = is_reserved ? Disposal::held : dispose(retired.node);
      is_unfinished = is_unfinished || disposal == Disposal::unfinished;
      if (position++ < retried && disposal == Disposal::freed) ++freed_of_retried;
      return disposal == Disposal::freed;
    });
    const bool has_freed = count_ < before || is_unfinished;

    is_held_expiring_ = 2 * freed_of_retried > retried;
    new_weight_ = idle_rounds_ = 0;
    if (is_unfinished) share();
    while (first_ != last_ && count_ > batch() + bag_capacity_) pass_oldest(held_);
    return has_freed;
  }

 private:
  static constexpr std::size_t spares_kept = 4;
  static constexpr std::size_t idle_rounds_per_thread = 32;

  // How much garbage is worth a collection. It grows with the number of threads, since a collection
  // reads a cache line of each, and its new era costs each a cache miss.
  std::size_t batch() const { return bag_size_ * std::max<std::size_t>(threads_ / 4, 1); }

  bool try_add_spare() noexcept try {
    const auto reserve = bag_pool_.pages().open_reserve();
    recycle(new (bag_pool_.allocate()) Bag);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }

  void recycle(Bag* bag) {
    if (spare_count_ == spares_kept) return bag_pool_.free(bag);
    bag->next = std::exchange(spares_, bag);
    ++spare_count_;
  }

  [[gnu::always_inline]] bool try_reserve() noexcept {
    return (last_ != nullptr && last_->count != bag_capacity_) || try_open_bag();
  }

  [[gnu::noinline]] bool try_open_bag() noexcept {
    if (spare_count_ == 0 && !try_add_spare()) return false;
    Bag* bag = std::exchange(spares_, spares_->next);
    --spare_count_;
    bag->next = nullptr;
    bag->count = 0;
    (last_ != nullptr ? last_->next : first_) = bag;
    last_ = bag;
    // One operation can retire any number of nodes, so the backlog is capped here too.
    if (count_ > 4 * (batch() + Bag::capacity)) pass_oldest(urgent_);
    return true;
  }

  void pass_oldest(DepotClient<Bag, Sync>& depot) {
    Bag* bag = std::exchange(first_, first_->next);
    if (first_ == nullptr) last_ = nullptr;
    count_ -= bag->count;
    ++passed_;
    depot.put(bag);
  }

  // Puts bags in front of this thread's own, and returns how many nodes they hold.
  std::size_t adopt(DepotClient<Bag, Sync>& depot, std::size_t most_bags) {
    const std::size_t before = count_;
    for (Bag* bag = nullptr; most_bags != 0 && (bag = depot.take()) != nullptr; --most_bags) {
      if (first_ == nullptr) last_ = bag;
      bag->next = std::exchange(first_, bag);
      count_ += bag->count;
      --passed_;
    }
    return count_ - before;
  }

  // Packs the nodes that remain into the first bags, so it needs no memory.
  template <class IsGone>
  void erase_if(IsGone is_gone) {
    Bag* target = nullptr;
    count_ = 0;
    for (Bag* bag = first_; bag != nullptr; bag = bag->next) {
      for (std::size_t index = 0, end = std::exchange(bag->count, 0); index < end; ++index) {
        const Retired retired = bag->nodes[index];
        if (is_gone(retired)) continue;
        if (count_++ % bag_capacity_ == 0) target = target != nullptr ? target->next : first_;
        target->nodes[target->count++] = retired;
      }
    }
    last_ = target;
    Bag* empty = std::exchange(target != nullptr ? target->next : first_, nullptr);
    while (empty != nullptr) recycle(std::exchange(empty, empty->next));
  }

  Bag* first_ = nullptr;  // The oldest.
  Bag* last_ = nullptr;
  std::size_t count_ = 0;
  std::size_t new_weight_ = 0;
  Eras<Sync>& eras_;
  Pool<Sync>& bag_pool_;
  DepotClient<Bag, Sync> urgent_, held_;
  ReservationScan<Sync> scan_;
  std::size_t bag_size_;
  std::size_t bag_capacity_ = std::min(bag_size_, Bag::capacity);
  Bag* spares_ = nullptr;
  std::size_t spare_count_ = 0;
  std::size_t threads_ = 1;  // As of the last scan.
  std::int64_t passed_ = 0;  // Bags passed on, less those adopted, since the last collection began.
  std::size_t idle_rounds_ = 0;
  // Whether the last collection freed most of the held nodes that it tried.
  bool is_held_expiring_ = false;
};

}  // namespace wfgraph::detail

// One thread's retired nodes, and the one rule for when they are freed.
//
// A collection scans the reservations, advances the era, and frees each node that no reservation
// overlaps. Because of that order, the next node at the same address is born in a later era than
// any thread can have read while it held this one. The lists' edges rely on that.
//
// A thread keeps only a little garbage to itself, by weight, since it may never update again. The
// rest goes to whoever will next be able to free it:
//
//   what a snapshot holds up  -->  that snapshot, whose release takes it on
//   what a thread holds up    -->  the `held` depot, of which each collection tries a little
//   what is large             -->  the `urgent` depot, which the next collection takes on
//
// In `held`, garbage that has expired queues behind all that a stopped thread keeps, so the queue
// must turn as fast as memory is used. A thread therefore runs up a *debt* of one for each bag of
// new garbage that it gives away, and for each page that it takes: one hub or log fills no bag, but
// many pages. Its next collection tries two bags for each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "bags.hpp"
#include "depot.hpp"
#include "eras.hpp"
#include "pool.hpp"
#include "reservation_scan.hpp"

namespace wfgraph::detail {

/// What came of trying to free an expired node, with all that hangs from it.
enum class Disposal : std::uint8_t {
  freed,
  held,        // A hazard pointer keeps it, or a part of it.
  unfinished,  // The collection has done its share of work.
};

template <class Sync>
struct SharedGarbage {
  Depot<Bag<Sync>, Sync> urgent, held;
};

/// Each of its collections calls `dispose(node)` for the nodes that have expired.
template <class Sync>
class Limbo {
  using Bag = detail::Bag<Sync>;
  using Snapshot = typename ReservationScan<Sync>::Snapshot;

 public:
  /// `bag_pool` has slots of Bag::slot_bytes.
  Limbo(SharedGarbage<Sync>& shared, Eras<Sync>& eras, Pool<Sync>& bag_pool, unsigned bag_size)
      : bags_(bag_pool, bag_size),
        eras_(eras),
        urgent_(shared.urgent),
        held_(shared.held),
        scan_(eras),
        bag_size_(bag_size) {}

  const ReservationScan<Sync>& scan() const { return scan_; }

  /// An operation that has taken effect must not throw. So without memory for another bag this
  /// calls `make_room`, and if that fails too the node stays allocated until the graph is
  /// destroyed.
  template <class MakeRoom>
  [[gnu::always_inline]] void add(Word node, Era birth, Weight weight, Readers readers,
                                  MakeRoom make_room) noexcept {
    if (!try_reserve()) [[unlikely]] {
      make_room();
      if (!try_reserve()) return;
    }
    bags_.add({node, birth, eras_.now(), weight, readers});
    new_weight_ += weight;
  }

  /// Call after adding a node that may be heavy. Such a node must not wait for this thread's next
  /// collection, which may never come.
  [[gnu::always_inline]] void share_if_overfull() noexcept {
    if (bags_.weight() > backlog_limit()) [[unlikely]] {
      hand_over_and_share();
    }
  }

  /// Call once a round of maintenance, with the pages that this thread has taken since the last.
  bool is_collection_due(std::size_t new_pages) {
    if (new_pages != 0 && held_.size() > 0) {
      debt_ += new_pages;
      new_weight_ += weight_of(new_pages * page_bytes);
    }
    if (new_weight_ >= batch() || urgent_.size() > 0) return true;
    if (bags_.is_empty() && held_.size() <= 0) return false;
    return is_held_expiring_ || ++idle_rounds_ >= idle_rounds_per_thread * threads_;
  }

  /// Its work is bounded by the number of threads, and by the garbage that this thread has made and
  /// the pages that it has taken since the last one.
  template <class Dispose>
  void collect(Dispose dispose) noexcept {
    const std::size_t quota = 2 * std::exchange(debt_, 0);
    std::size_t adopted = adopt(urgent_, quota + 4);
    adopted += adopt(held_, quota + (is_held_expiring_ ? 4 : 1));
    const auto [freed, is_unfinished] = free_expired(dispose, adopted);
    is_held_expiring_ = 2 * freed > adopted;
    is_unfinished ? share() : pass_on_surplus();
    // What it has only handed back is not new garbage.
    debt_ -= std::min(debt_, (adopted - freed + bags_.capacity() - 1) / bags_.capacity());
  }

  /// For a snapshot that has ended: tries its own garbage and the bags that it kept, and no other.
  template <class Dispose>
  void collect_kept(Bag* kept, Dispose dispose) noexcept {
    // A running thread holds the snapshot's log through one collection, but seldom through two.
    free_expired(dispose);
    for (bool has_more = kept != nullptr || !bags_.is_empty(); has_more;) {
      for (unsigned taken = 0; taken < bags_per_scan && kept != nullptr; ++taken) {
        bags_.push_oldest(std::exchange(kept, kept->next));
      }
      free_expired(dispose);
      pass_on_surplus();
      has_more = kept != nullptr;
    }
    debt_ = 0;  // The threads that retired those nodes have paid for them.
  }

  /// For a snapshot, which has no maintenance: tries one of the bags that threads have held up, and
  /// two more for each page that it has taken.
  template <class Dispose>
  void collect_held(std::size_t new_pages, Dispose dispose) noexcept {
    if (adopt(held_, 1 + 2 * new_pages) == 0) return;
    free_expired(dispose);
    pass_on_surplus();
  }

 private:
  static constexpr std::size_t idle_rounds_per_thread = 32;
  static constexpr unsigned bags_per_scan = 16;

  // How much garbage is worth a collection. It grows with the number of threads, since a collection
  // reads a cache line of each, and its new era costs each a cache miss.
  std::size_t batch() const { return bag_size_ * std::max<std::size_t>(threads_ / 4, 1); }

  // The most that a thread keeps after a collection.
  std::size_t allowance() const { return batch() + bags_.capacity(); }

  // The most that it keeps between two, besides the bag that it is filling.
  std::size_t backlog_limit() const { return 4 * (batch() + Bag::capacity); }

  [[gnu::always_inline]] bool try_reserve() noexcept { return bags_.has_room() || try_open_bag(); }

  [[gnu::noinline]] bool try_open_bag() noexcept {
    Bag* bag = bags_.try_take_spare();
    if (bag == nullptr) return false;
    // One operation can retire any number of nodes, so the backlog is capped here too.
    while (bags_.weight() > backlog_limit()) pass_oldest(urgent_);
    bags_.push_newest(bag);
    return true;
  }

  void pass_oldest(DepotClient<Bag, Sync>& depot) {
    depot.put(bags_.pop_oldest());
    ++debt_;
  }

  [[gnu::noinline]] void hand_over_and_share() {
    if (eras_.has_snapshots()) {
      scan_.read(eras_);
      hand_over();
    }
    share();
  }

  // All of this thread's bags, but for the last if there is no memory for another.
  void share() {
    while (!bags_.is_empty() && bags_.can_spare_one()) pass_oldest(urgent_);
    new_weight_ = bags_.weight();
  }

  // Puts bags in front of this thread's own, and returns how many nodes they hold.
  std::size_t adopt(DepotClient<Bag, Sync>& depot, std::size_t most_bags) {
    std::size_t nodes = 0;
    for (Bag* bag = nullptr; most_bags != 0 && (bag = depot.take()) != nullptr; --most_bags) {
      bags_.push_oldest(bag);
      nodes += bag->count;
    }
    return nodes;
  }

  static bool keeps(const Snapshot& snapshot, const Retired& retired) {
    return retired.readers != Readers::threads && snapshot.overlaps(retired.birth, retired.death);
  }

  bool is_reserved(const Retired& retired) const {
    const auto keeps_it = [&](const Snapshot& snapshot) { return keeps(snapshot, retired); };
    return scan_.overlaps(retired.birth, retired.death) ||
           std::ranges::any_of(scan_.snapshots(), keeps_it);
  }

  struct Harvest {
    std::size_t freed = 0;  // Of the nodes that were to be counted.
    bool is_unfinished = false;
  };

  // It counts the first `counted` nodes.
  template <class Dispose>
  Harvest free_expired(Dispose& dispose, std::size_t counted = 0) {
    threads_ = std::max<std::size_t>(scan_.read(eras_), 1);
    eras_.advance();
    std::size_t position = 0;
    Harvest harvest;
    bags_.erase_if([&](const Retired& retired) {
      const Disposal disposal = is_reserved(retired) ? Disposal::held : dispose(retired.node);
      if (disposal == Disposal::unfinished) harvest.is_unfinished = true;
      if (position++ < counted && disposal == Disposal::freed) ++harvest.freed;
      return disposal == Disposal::freed;
    });
    new_weight_ = idle_rounds_ = 0;
    hand_over();
    return harvest;
  }

  // The newest snapshot first, since it is likely to be the last to end.
  void hand_over() {
    for (const Snapshot& snapshot : scan_.snapshots()) {
      if (!try_hand_over(snapshot)) return;
    }
  }

  // The nodes that the snapshot keeps go to it, but for a last few that are not worth a bag. False
  // if there was no memory for one.
  bool try_hand_over(const Snapshot& snapshot) {
    Bag* parcel = nullptr;
    bool has_memory = true;
    const auto send = [&] {
      Bag* bag = std::exchange(parcel, nullptr);
      if (!KeptBags(*snapshot.reservation).try_push(bag, snapshot.lower)) held_.put(bag);
      ++debt_;
    };
    bags_.erase_if([&](const Retired& retired) {
      if (!has_memory || !keeps(snapshot, retired)) return false;
      if (parcel == nullptr) parcel = bags_.try_take_spare();
      has_memory = parcel != nullptr;
      if (!has_memory) return false;
      parcel->nodes[parcel->count++] = retired;
      if (parcel->count == bags_.capacity()) send();
      return true;
    });
    if (parcel != nullptr)
      parcel->weight() >= bags_.capacity() ? send() : bags_.push_newest(parcel);
    return has_memory;
  }

  void pass_on_surplus() {
    while (bags_.weight() > allowance() && bags_.can_spare_one()) pass_oldest(held_);
  }

  Bags<Sync> bags_;
  std::size_t new_weight_ = 0;
  Eras<Sync>& eras_;
  DepotClient<Bag, Sync> urgent_, held_;
  ReservationScan<Sync> scan_;
  std::size_t bag_size_;
  std::size_t threads_ = 1;  // As of the last scan.
  std::size_t debt_ = 0;
  std::size_t idle_rounds_ = 0;
  // Whether the last collection freed most of the nodes that it adopted.
  bool is_held_expiring_ = false;
};

}  // namespace wfgraph::detail

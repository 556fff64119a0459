// Whole pages, which any pool of a heap can take and give back.
//
//   fresh --> in a pool <--> free --> discarded (the system has it back) --> in a pool ...
//
// A few pages are held in reserve for work that makes room. Once the system refuses memory,
// additions fail, but removals and the shrinking of tables can go on.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "../../options.hpp"
#include "depot.hpp"
#include "regions.hpp"
#include "scope_guard.hpp"

namespace wfgraph::detail {

template <class Sync>
struct PageHeap {
  PageHeap(HeapShape chosen, Footprint& total)
      : shape(chosen), footprint(total), regions(chosen, total) {}

  const HeapShape shape;
  Footprint& footprint;
  Regions<Sync> regions;
  Depot<Page<Sync>, Sync> free, discarded, reserve;
  typename Sync::template Atomic<std::int64_t> resident{0};  // Pages that are not discarded.
};

/// One thread's access to a PageHeap.
template <class Sync>
class PageSource {
 public:
  /// Once the system refuses more address space, this takes over free pages of `donor`, if any.
  PageSource(PageHeap<Sync>& heap, const Tuning& tuning, PageSource* donor = nullptr)
      : heap_(heap),
        donor_(donor),
        free_(heap.free),
        discarded_(heap.discarded),
        reserve_(heap.reserve),
        most_slots_(tuning.page_slots),
        kept_pages_(
            static_cast<std::int64_t>(tuning.kept_pages * page_bytes / heap.shape.bytes_per_page)) {
  }

  /// How many slots a pool may cut a page into.
  std::size_t most_slots() const { return most_slots_; }

  /// Until the result is destroyed, `take` may draw on the reserve.
  auto open_reserve(bool is_open = true) {
    return ScopeGuard([this, was_open = std::exchange(is_reserve_open_, is_open)] {
      is_reserve_open_ = was_open;
    });
  }

  Page<Sync>* take() {
    ++pages_taken_;
    if (Page<Sync>* page = free_.take()) return page;
    try {
      if (is_reserve_short()) reserve_.put(take_from_system());
      return take_from_system();
    } catch (const std::bad_alloc&) {
    }
    Page<Sync>* page = is_reserve_open_ ? reserve_.take() : nullptr;
    return page != nullptr ? page : take_from_donor();
  }

  /// How many pages this thread has asked for since its last call.
  std::size_t count_taken() { return std::exchange(pages_taken_, 0); }

  void put(Page<Sync>* page) {
    (is_reserve_short() ? reserve_ : free_).put(page, End::front);
    ++pages_put_;
  }

  /// Gives a few surplus pages back to the system. Returns whether there may be more.
  bool trim() {
    if (trims_to_skip_ != 0) {
      --trims_to_skip_;
      return false;
    }
    discard_again();
    for (unsigned trimmed = 0; trimmed < pages_per_trim; ++trimmed) {
      Page<Sync>* page = has_surplus() ? free_.take(End::back) : nullptr;
      if (page == nullptr) return false;
      if (!heap_.regions.try_discard(*page)) {
        // The program has locked its memory, but may unlock it, or have locked only a part.
        free_.put(page, End::front);
        trims_to_skip_ = trims_between_refusals;
        return false;
      }
      heap_.footprint.subtract(heap_.shape.bytes_per_page);
      heap_.resident.fetch_add(-1);
      discarded_.put(page);
    }
    return true;
  }

  /// Trims in proportion to the pages that this thread has freed since its last call, whatever
  /// others free. Twice as many, since a smaller heap also keeps fewer.
  void trim_own() {
    trims_to_skip_ = 0;
    for (auto left = 2 * std::exchange(pages_put_, 0); left > 0 && trim();) left -= pages_per_trim;
  }

 private:
  static constexpr unsigned pages_per_trim = 8;
  static constexpr unsigned trims_between_refusals = 256;

  // Free pages are kept up to a quarter of those in use, so that a graph of steady size makes no
  // system calls.
  bool has_surplus() const {
    const std::int64_t free = free_.size();
    return free > kept_pages_ && 5 * free > heap_.resident.load() &&
           VirtualMemory<Sync>::can_discard();
  }

  // The reserve grows with the heap, so a small graph has none.
  bool is_reserve_short() const {
    const std::int64_t most = heap_.shape.reserve_pages;
    return most != 0 && reserve_.size() < std::min(most, heap_.resident.load() / 16);
  }

  // Reading a discarded page can make it resident again, and a reader reports only that it has read
  // some page. So after a report, every discarded page is discarded once more, a few in each call.
  void discard_again() {
    if (left_to_discard_ <= 0 && heap_.regions.take_stale_reads())
      left_to_discard_ = discarded_.size();
    for (unsigned done = 0; done < pages_per_trim && left_to_discard_ > 0; ++done) {
      --left_to_discard_;
      Page<Sync>* page = discarded_.take();
      if (page == nullptr) continue;
      heap_.regions.try_discard(*page);
      discarded_.put(page);
    }
  }

  Page<Sync>* take_from_donor() {
    if (donor_ == nullptr) throw std::bad_alloc();
    Page<Sync>* page = donor_->take();
    if (!heap_.regions.try_adopt(*page, donor_->heap_.regions)) {
      donor_->put(page);
      throw std::bad_alloc();
    }
    donor_->heap_.resident.fetch_add(-1);
    heap_.resident.fetch_add(1);
    return page;
  }

  Page<Sync>* take_from_system() {
    Page<Sync>* page = discarded_.take();
    if (page != nullptr) {
      heap_.footprint.add(heap_.shape.bytes_per_page);
    } else {
      page = heap_.regions.take_fresh();
    }
    heap_.resident.fetch_add(1);
    return page;
  }

  PageHeap<Sync>& heap_;
  PageSource* donor_;
  DepotClient<Page<Sync>, Sync> free_, discarded_, reserve_;
  std::size_t most_slots_;
  std::int64_t kept_pages_;
  std::size_t pages_taken_ = 0;
  std::int64_t pages_put_ = 0;
  std::int64_t left_to_discard_ = 0;
  unsigned trims_to_skip_ = 0;
  bool is_reserve_open_ = false;
};

}  // namespace wfgraph::detail

// A slab allocator for slots of one size. Pages belong to no thread, and a bitmap records which of
// a page's slots are free.
//
// A thread claims one word of a bitmap, up to 64 neighbouring slots, and hands them out in address
// order without touching shared memory. Nodes that are born together thus lie together, whichever
// threads freed their slots. That keeps a list of a thousand vertices about the size of an L1 cache
// at any thread count.
//
// A page is offered for claims only while `refill_at` of its slots are free. The thread whose count
// crosses that threshold queues it, and the one whose claim takes it below drops it, so it has one
// owner at a time. A page that is wholly free leaves the pool, and can serve another size.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <utility>

#include "depot.hpp"
#include "eras.hpp"
#include "page_heap.hpp"

namespace wfgraph::detail {

/// The first cache line of a page that is in a pool. It does not change while any slot is taken.
template <class Sync>
struct PageHeader {
  static constexpr std::size_t usable_bytes = page_bytes - cache_line;

  static const PageHeader& of(const void* slot) {
    return *reinterpret_cast<const PageHeader*>(address_of(slot) & ~(page_bytes - 1));
  }

  Page<Sync>* page;
  Era birth;  // Nothing in the page is older.
  std::size_t slot_bytes;
};

template <class Sync>
struct SlotFormat {
  unsigned slot_bytes;
  unsigned poisoned_bytes = slot_bytes;  // How much of a free slot nobody may read.
  unsigned first_offset = cache_line;    // Of the first slot in a page.
  unsigned refill_percent = 25;
  void (*on_join)(Page<Sync>&) = nullptr;   // Called as a page enters the pool,
  void (*on_leave)(Page<Sync>&) = nullptr;  // and as it leaves.
};

/// One thread's part of a pool. The shared part is the queue of pages.
template <class Sync>
class Pool {
 public:
  struct Queue : Depot<Page<Sync>, Sync> {
    // The page that was last claimed from. Claims use it up first, so that few pages are in use.
    typename Sync::template Atomic<Page<Sync>*> latest{nullptr};
  };

  Pool(SlotFormat<Sync> format, Queue& queue, PageSource<Sync>& pages, const Eras<Sync>& eras)
      : format_(format), pages_(pages), queue_(queue), latest_(queue.latest), eras_(eras) {}

  PageSource<Sync>& pages() const { return pages_; }

  [[gnu::always_inline]] void* allocate() {
    if (claimed_ == 0) [[unlikely]] {
      claim();
    }
    const auto index = static_cast<std::size_t>(std::countr_zero(claimed_));
    void* slot = first_claimed_ + index * format_.slot_bytes;
    Sync::revive(slot, format_.poisoned_bytes);
    claimed_ &= claimed_ - 1;
    return slot;
  }

  /// For a slot that no other thread can hold. Others may not be able to reuse it until `flush`.
  void free(void* slot) noexcept {
    Sync::poison(slot, format_.poisoned_bytes);
    const auto offset = static_cast<unsigned>(address_of(slot) % page_bytes);
    const unsigned index = (offset - format_.first_offset) / format_.slot_bytes;
    const unsigned place = index % (1U << word_shift_);
    std::byte* first = static_cast<std::byte*>(slot) - std::size_t{place} * format_.slot_bytes;
    const Word bit = Word{1} << place;
    if (first == first_claimed_ && claimed_ != 0) {
      claimed_ |= bit;
      return;
    }
    // The words of a page get neighbouring entries, which `flush` counts together.
    Freed& freed =
        freed_[(address_of(first) / page_bytes * 5 + (index >> word_shift_)) % freed_.size()];
    if (freed.first != first) count_free(mark_free(std::exchange(freed, {first, 0})));
    freed.bits |= bit;
    has_freed_ = true;
  }

  void flush() noexcept {
    if (!std::exchange(has_freed_, false)) return;
    Uncounted run;
    for (Freed& freed : freed_) {
      if (freed.bits == 0) continue;
      const Uncounted marked = mark_free(std::exchange(freed, {}));
      if (marked.page != run.page) count_free(std::exchange(run, {marked.page, 0}));
      run.slots += marked.slots;
    }
    count_free(run);
  }

 private:
  // Slots under one word of a bitmap, gathered so that they cost one shared write between them.
  struct Freed {
    std::byte* first = nullptr;
    Word bits = 0;
  };

  // Slots that are in a page's bitmap, but not yet in its count. They keep the page in this pool.
  struct Uncounted {
    Page<Sync>* page = nullptr;
    std::int64_t slots = 0;
  };

  Uncounted mark_free(Freed freed) noexcept {
    if (freed.bits == 0) return {};
    Page<Sync>* page = PageHeader<Sync>::of(freed.first).page;
    const std::size_t offset = address_of(freed.first) % page_bytes - format_.first_offset;
    page->free_slots[offset / format_.slot_bytes >> word_shift_].fetch_or(freed.bits);
    return {page, std::popcount(freed.bits)};
  }

  // The count rises after the bits are set, so it never promises a slot that the bitmap lacks.
  void count_free(Uncounted marked) noexcept {
    Page<Sync>* page = marked.page;
    if (page == nullptr) return;
    const std::int64_t before = page->free_count.fetch_add(marked.slots);
    const std::int64_t after = before + marked.slots;
    if (before < refill_at_ && after == slots_per_page_) return release(page);
    if (before < refill_at_ && after >= refill_at_) queue_.put(page);
    if (after >= refill_at_) release_if_free(page);
  }

  // Another thread may have moved the page to another pool by now. So its count is read again under
  // the queue's lock, where the page is known to belong to this pool.
  void release_if_free(Page<Sync>* page) {
    const auto is_free = [&] { return page->free_count.load() == slots_per_page_; };
    if (is_free() && queue_.depot().try_remove(page, is_free)) release(page);
  }

  void release(Page<Sync>* page) {
    if (format_.on_leave != nullptr) format_.on_leave(*page);
    pages_.put(page);
  }

  [[gnu::noinline]] void claim() {
    flush();
    const bool has_several_words = slots_per_page_ > std::int64_t{1} << word_shift_;
    Page<Sync>* page = has_several_words ? latest_.load(std::memory_order_acquire) : nullptr;
    if (page == nullptr || !queue_.depot().try_remove(page, [] { return true; }))
      page = queue_.take();
    if (page == nullptr) page = format(pages_.take());
    std::size_t fullest = 0;
    for (std::size_t word = 0, most = 0; has_several_words && word < 4; ++word) {
      const auto count = static_cast<std::size_t>(std::popcount(page->free_slots[word].load()));
      if (count > std::exchange(most, std::max(most, count))) fullest = word;
    }
    first_claimed_ =
        page->start + format_.first_offset + (fullest << word_shift_) * format_.slot_bytes;
    claimed_ = page->free_slots[fullest].exchange(0, std::memory_order_seq_cst);
    const std::int64_t taken = std::popcount(claimed_);
    if (page->free_count.fetch_add(-taken) - taken < refill_at_) return;
    queue_.put(page, End::front);
    // Release: pairs with the load above, since this thread may just have constructed the Page.
    latest_.store(page, std::memory_order_release);
  }

  // Relaxed: the page is this thread's alone until it queues it, or publishes a node in it.
  Page<Sync>* format(Page<Sync>* page) {
    // Free pages stay poisoned until now, so that AddressSanitizer catches a read of one too.
    unpoison(page->start, page_bytes);
    new (page->start) PageHeader<Sync>{page, eras_.now(), format_.slot_bytes};
    if (format_.on_join != nullptr) format_.on_join(*page);
    page->is_new = false;
    std::int64_t left = slots_per_page_;
    for (auto& word : page->free_slots) {
      const std::int64_t count = std::min(left, std::int64_t{1} << word_shift_);
      word.store(count == 64 ? ~Word{0} : (Word{1} << count) - 1, std::memory_order_relaxed);
      left -= count;
    }
    page->free_count.store(slots_per_page_, std::memory_order_relaxed);
    return page;
  }

  Word claimed_ = 0;  // A bit for each slot from `first_claimed_` on that this thread may hand out.
  std::byte* first_claimed_ = nullptr;
  SlotFormat<Sync> format_;
  PageSource<Sync>& pages_;
  std::int64_t slots_per_page_ = static_cast<std::int64_t>(
      std::min((page_bytes - format_.first_offset) / format_.slot_bytes, pages_.most_slots()));
  // The slots under one word of a bitmap, as a power of two: 64, unless pages are kept small.
  int word_shift_ = std::countr_zero(std::bit_ceil((pages_.most_slots() + 3) / 4));
  std::int64_t refill_at_ = (slots_per_page_ * format_.refill_percent + 99) / 100;
  DepotClient<Page<Sync>, Sync> queue_;
  typename Sync::template Atomic<Page<Sync>*>& latest_;
  const Eras<Sync>& eras_;
  bool has_freed_ = false;
  std::array<Freed, 16> freed_;
};

}  // namespace wfgraph::detail

// A heap's address space: regions of growing size, which are cut into pages on demand.
//
//   +------------------+--------+--------+--------+--- -
//   | Page descriptors | Region | page 0 | page 1 | ...      Each page starts with a PageHeader,
//   +------------------+--------+--------+--------+--- -     which leads to its descriptor.
//                               ^ base
//
// A region is unmapped only with the graph. So a descriptor can always be read, and so can a page,
// even one that has been given back to the system.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>

#include "depot.hpp"
#include "virtual_memory.hpp"

namespace wfgraph::detail {

template <class Sync>
struct Page : DepotLinks<Page<Sync>, Sync> {
  std::array<AtomicWord<Sync>, 4> free_slots{};  // A bitmap; see pool.hpp.
  typename Sync::template Atomic<std::int64_t> free_count{0};
  std::byte* start = nullptr;
  std::uint32_t generation = 0;  // Survives a discard. Anchors keep their names unique with it.
  std::uint8_t region = 0;
  bool is_new = true;  // No object has been constructed in it.
};

struct HeapShape {
  std::size_t bytes_per_page = page_bytes;  // A multiple of page_bytes.
  std::size_t largest_region = std::numeric_limits<std::size_t>::max();
  std::int64_t reserve_pages = 0;  // See page_heap.hpp.
};

template <class Sync>
class Regions {
 public:
  static constexpr std::size_t most = 256;

  Regions(HeapShape shape, Footprint& footprint) : shape_(shape), footprint_(footprint) {}
  Regions(const Regions&) = delete;
  Regions& operator=(const Regions&) = delete;

  ~Regions() {
    for (std::size_t index = 0, end = count(); index < end; ++index) {
      if (region_at(base(index)).owner == this) unmap(base(index));
    }
  }

  std::byte* base(std::size_t index) const { return bases_[index].load(); }
  std::size_t pages_in(std::size_t index) const { return region_at(base(index)).pages; }

  std::size_t count() const {
    std::size_t index = current_.load();
    while (index < most && base(index) != nullptr) ++index;
    return index;
  }

  /// A page that has never been used.
  Page<Sync>* take_fresh() {
    for (std::size_t index = current_.load(); index < most; ++index) {
      std::byte* start = base(index) != nullptr ? base(index) : grow(index);
      Region& region = region_at(start);
      const std::size_t number = region.taken.fetch_add(1);
      if (number < region.pages) {
        auto* page = new (region.descriptors + number) Page<Sync>;
        page->start = start + number * shape_.bytes_per_page;
        page->region = static_cast<std::uint8_t>(index);
        footprint_.add(shape_.bytes_per_page + sizeof *page);
        return page;
      }
      std::size_t expected = index;
      current_.compare_exchange_strong(expected, index + 1);
    }
    throw std::bad_alloc();
  }

  /// Takes over a free page of `donor` for good, and lists its region here too. The donor has pages
  /// of the same size, and outlives this.
  bool try_adopt(Page<Sync>& page, const Regions& donor) {
    std::byte* start = donor.base(page.region);
    if (region_at(start).bytes > shape_.largest_region) return false;
    for (std::size_t index = 0; index < most; ++index) {
      std::byte* listed = nullptr;
      if (!bases_[index].compare_exchange_strong(listed, start) && listed != start) continue;
      page.region = static_cast<std::uint8_t>(index);
      page.is_new = true;
      return true;
    }
    return false;
  }

  /// Some kernels make a discarded page resident again when it is read, so readers report that.
  void note_stale_read() const {
    if (!has_stale_reads_.load(std::memory_order_relaxed)) {
      has_stale_reads_.store(true, std::memory_order_relaxed);
    }
  }

  bool take_stale_reads() {
    return has_stale_reads_.load(std::memory_order_relaxed) &&
           has_stale_reads_.exchange(false, std::memory_order_relaxed);
  }

  bool try_discard(const Page<Sync>& page) {
    Region& region = region_at(base(page.region));
    if (!region.has_shrunk.exchange(true, std::memory_order_relaxed)) {
      VirtualMemory<Sync>::forgo_huge_pages(region.descriptors, region.bytes);
    }
    return VirtualMemory<Sync>::try_discard(page.start, shape_.bytes_per_page);
  }

 private:
  static constexpr std::size_t smallest_pages = 8;

  struct alignas(cache_line) Region {
    const Regions* owner;
    Page<Sync>* descriptors;  // Also the start of the mapping.
    std::size_t bytes;
    std::size_t bytes_so_far;  // Of this region and those before it.
    std::size_t pages;
    typename Sync::template Atomic<std::size_t> taken{0};
    typename Sync::template Atomic<bool> has_shrunk{false};
  };

  static Region& region_at(std::byte* start) { return reinterpret_cast<Region*>(start)[-1]; }

  // Threads that race to grow the heap each map a region, and all but one unmap it again.
  std::byte* grow(std::size_t index) {
    const std::size_t before = index == 0 ? 0 : region_at(base(index - 1)).bytes_so_far;
    const std::size_t smallest = smallest_pages * shape_.bytes_per_page;
    std::size_t bytes = std::max(before, smallest);
    if (before >= huge_page_bytes) {
      bytes = (before / 4 + huge_page_bytes - 1) / huge_page_bytes * huge_page_bytes;
    }
    std::byte* mapping = nullptr;
    for (bytes = whole_pages(std::min(bytes, shape_.largest_region));
         (mapping = try_map(bytes)) == nullptr; bytes = whole_pages(bytes / 2)) {
      // Small regions must not use up the table, or the heap could never grow large.
      if (bytes / 2 < smallest || index >= most / 2) throw std::bad_alloc();
    }
    // Another thread may have won during the mapping. Look before writing to ours, since the first
    // write may fault in a whole huge page.
    std::byte* winner = base(index);
    if (winner == nullptr) {
      std::byte* made = lay_out(mapping, bytes, before);
      if (bases_[index].compare_exchange_strong(winner, made)) return made;
    }
    VirtualMemory<Sync>::unmap(mapping, bytes);
    return winner;
  }

  static std::size_t whole_pages(std::size_t bytes) { return bytes - bytes % page_bytes; }

  static std::byte* try_map(std::size_t bytes) try {
    auto* mapping = static_cast<std::byte*>(VirtualMemory<Sync>::map(bytes));
    if (is_plain_address(mapping + bytes)) return mapping;
    VirtualMemory<Sync>::unmap(mapping, bytes);
    return nullptr;
  } catch (const std::bad_alloc&) {
    return nullptr;
  }

  // Makes a region of a mapping, and returns its base.
  std::byte* lay_out(std::byte* mapping, std::size_t bytes, std::size_t before) const {
    const std::size_t preface = bytes / shape_.bytes_per_page * sizeof(Page<Sync>) + sizeof(Region);
    const std::size_t offset = whole_pages(preface + page_bytes - 1);
    new (&region_at(mapping + offset))
        Region{this, reinterpret_cast<Page<Sync>*>(mapping), bytes, before + bytes,
               (bytes - offset) / shape_.bytes_per_page};
    return mapping + offset;
  }

  static void unmap(std::byte* start) {
    const Region& region = region_at(start);
    unpoison(region.descriptors, region.bytes);
    VirtualMemory<Sync>::unmap(region.descriptors, region.bytes);
  }

  HeapShape shape_;
  Footprint& footprint_;
  mutable typename Sync::template Atomic<bool> has_stale_reads_{false};
  typename Sync::template Atomic<std::size_t> current_{0};  // Earlier regions are used up.
  std::array<typename Sync::template Atomic<std::byte*>, most> bases_{};
};

}  // namespace wfgraph::detail

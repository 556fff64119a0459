#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <new>
#include <span>

#include "../memory/arena.hpp"
#include "anchor.hpp"

namespace wfgraph::detail {

/// Finds an anchor by its serial. Anchors come in pages, which are listed in arrays of doubling
/// size.
template <class Sync>
class AnchorIndex {
 public:
  Anchor<Sync>& anchor_of(Word serial) const {
    const Word number = serial >> Anchor<Sync>::number_shift;
    const Word page = number / page_length;
    return arrays_[array_of(page)].load()[page - std::bit_floor(page)].load()[number % page_length];
  }

  /// A page of new anchors.
  std::span<Anchor<Sync>> carve(Arena& arena) {
    const std::span anchors = arena.create<Anchor<Sync>>(page_length);
    const Word page = next_page_.fetch_add(1);
    if (page >> array_count != 0) throw std::bad_alloc();
    for (Word index = 0; index < page_length; ++index) {
      anchors[index].set_serial((page * page_length + index) << Anchor<Sync>::number_shift);
    }
    array_for(page, arena)[page - std::bit_floor(page)].store(anchors.data());
    return anchors;
  }

 private:
  using Page = typename Sync::template Atomic<Anchor<Sync>*>;

  static constexpr Word page_length = 64;
  static constexpr unsigned array_count = 64 - Anchor<Sync>::number_shift - 6;

  static std::size_t array_of(Word page) { return std::bit_width(page / 2); }

  Page* array_for(Word page, Arena& arena) {
    auto& holder = arrays_[array_of(page)];
    Page* array = holder.load();
    if (array != nullptr) return array;
    // Zeroed, and so not touched: a large array costs no pause.
    auto* made =
        static_cast<Page*>(arena.allocate(std::bit_floor(page) * sizeof(Page), cache_line));
    return holder.compare_exchange_strong(array, made) ? made : array;
  }

  std::array<typename Sync::template Atomic<Page*>, array_count> arrays_{};
  typename Sync::template Atomic<Word> next_page_{1};
};

}  // namespace wfgraph::detail

// An eight-way cache that evicts the least recently used. It holds no data, only which version of
// which line is there. With pages for lines, it is a TLB.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "harness/simulate/model/machine.hpp"
#include "harness/simulate/model/zeroed_memory.hpp"

namespace graphbench {

/// The number of a cache line. None has 0.
using LineId = std::uint32_t;

/// It wraps. A stale copy that is next read after exactly 65536 moves is then priced as a hit; the
/// value read is right all the same.
using LineVersion = std::uint16_t;

class Cache {
 public:
  enum class Index : std::uint8_t {
    virtual_address,
    physical_address,  // The system scatters pages, so only a line's place in its page is kept.
  };

  Cache(std::uint64_t lines, Index index)
      : set_count_(static_cast<std::uint32_t>(std::max<std::uint64_t>(lines / ways, 1))),
        sets_(reserve_zeroed<Set>(set_count_)),
        index_(index) {}

  /// Whether this version is here. If so, it counts as used.
  [[gnu::always_inline]] bool use(LineId line, LineVersion version = 0) {
    Set& set = sets_[set_of(line)];
    const unsigned way = set.way_of(line);
    if (way == ways || set.versions[way] != version) return false;
    set.mark_used(way);
    return true;
  }

  bool has(LineId line, LineVersion version = 0) const {
    const Set& set = sets_[set_of(line)];
    const unsigned way = set.way_of(line);
    return way != ways && set.versions[way] == version;
  }

  bool has_any_version(LineId line) const { return sets_[set_of(line)].way_of(line) != ways; }

  void fill(LineId line, LineVersion version = 0) {
    Set& set = sets_[set_of(line)];
    unsigned way = set.way_of(line);
    if (way == ways) way = set.least_recently_used();
    set.lines[way] = line;
    set.versions[way] = version;
    set.mark_used(way);
  }

 private:
  static constexpr unsigned ways = 8;

  // Most of a simulation's time goes here. So a set fits one real line, and has no branches.
  struct alignas(64) Set {
    static constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;

    /// `ways` if it is not here. Written so that compilers compare all the ways at once.
    unsigned way_of(LineId line) const {
      static constexpr std::array<unsigned, ways> ways_left = {8, 7, 6, 5, 4, 3, 2, 1};
      unsigned left = 0;
      for (unsigned way = 0; way < ways; ++way) {
        left |= ways_left[way] & -static_cast<unsigned>(lines[way] == line);
      }
      return ways - left;
    }

    void mark_used(unsigned way) {
      used_after = (used_after | std::uint64_t{0xff} << 8 * way) & ~(each_byte << way);
    }

    /// The first byte that is zero.
    unsigned least_recently_used() const {
      const std::uint64_t zeros = (used_after - each_byte) & ~used_after & each_byte << 7;
      return static_cast<unsigned>(std::countr_zero(zeros)) / 8;
    }

    std::array<LineId, ways> lines;
    std::array<LineVersion, ways> versions;
    std::uint64_t used_after;  // Bit j of byte i: way i was last used after way j.
  };

  std::uint32_t set_of(LineId line) const {
    if (index_ == Index::physical_address) {
      const std::uint64_t page = line / lines_per_page * 0x9e37'79b9'7f4a'7c15;
      const std::uint64_t frame = (page ^ page >> 32) * 0x9e37'79b9'7f4a'7c15 >> 40;
      line = static_cast<LineId>(frame * lines_per_page + line % lines_per_page);
    }
    return line % set_count_;
  }

  std::uint32_t set_count_;
  ZeroedArray<Set> sets_;
  Index index_;
};

}  // namespace graphbench

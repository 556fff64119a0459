// An eight-way cache that evicts the least recently used. It holds no data, only which version of
// which line is there. With pages for lines, it is a TLB.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "harness/simulate/model/machine.hpp"

namespace graphbench {

/// The number of a cache line. None has 0.
using LineId = std::uint32_t;

class Cache {
 public:
  enum class Index : std::uint8_t {
    virtual_address,
    physical_address,  // The system scatters pages, so only a line's place in its page is kept.
  };

  Cache(std::uint64_t lines, Index index)
      : sets_(std::max<std::uint64_t>(lines / ways, 1)),
        set_count_(static_cast<std::uint32_t>(sets_.size())),
        index_(index) {}

  /// Whether this version is here. If so, it counts as used.
  bool use(LineId line, std::uint32_t version = 0) {
    Set& set = sets_[set_of(line)];
    const unsigned way = set.way_of(line);
    if (way == ways || set.versions[way] != version) return false;
    set.last_used[way] = ++uses_;
    return true;
  }

  bool has(LineId line, std::uint32_t version = 0) const {
    const Set& set = sets_[set_of(line)];
    const unsigned way = set.way_of(line);
    return way != ways && set.versions[way] == version;
  }

  bool has_any_version(LineId line) const { return sets_[set_of(line)].way_of(line) != ways; }

  void fill(LineId line, std::uint32_t version = 0) {
    Set& set = sets_[set_of(line)];
    unsigned way = set.way_of(line);
    if (way == ways) way = set.least_recently_used();
    set.lines[way] = line;
    set.versions[way] = version;
    set.last_used[way] = ++uses_;
  }

 private:
  static constexpr unsigned ways = 8;

  // The searches have no branches, for they would be mispredicted on most simulated accesses.
  struct Set {
    /// `ways` if it is not here.
    unsigned way_of(LineId line) const {
      static constexpr std::array<unsigned, ways> ways_left = {8, 7, 6, 5, 4, 3, 2, 1};
      unsigned left = 0;
      for (unsigned way = 0; way < ways; ++way) {
        left |= ways_left[way] & -static_cast<unsigned>(lines[way] == line);
      }
      return ways - left;
    }

    unsigned least_recently_used() const {
      std::uint64_t least = last_used[0] * ways;
      for (unsigned way = 1; way < ways; ++way)
        least = std::min(least, last_used[way] * ways + way);
      return least % ways;
    }

    std::array<LineId, ways> lines{};
    std::array<std::uint32_t, ways> versions{};
    std::array<std::uint64_t, ways> last_used{};
  };

  std::uint32_t set_of(LineId line) const {
    if (index_ == Index::physical_address) {
      const std::uint64_t page = line / lines_per_page * 0x9e37'79b9'7f4a'7c15;
      const std::uint64_t frame = (page ^ page >> 32) * 0x9e37'79b9'7f4a'7c15 >> 40;
      line = static_cast<LineId>(frame * lines_per_page + line % lines_per_page);
    }
    return line % set_count_;
  }

  std::vector<Set> sets_;
  std::uint32_t set_count_;
  Index index_;
  std::uint64_t uses_ = 0;
};

}  // namespace graphbench

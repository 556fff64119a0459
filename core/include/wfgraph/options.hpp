#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>

namespace wfgraph {

enum class Reclaim : std::uint8_t {
  epoch,  ///< Removed nodes are freed once no thread can still hold them.
  none,   ///< They are kept until the graph is destroyed, as in the paper.
};

/// Batch sizes and periods. No result depends on them.
struct Tuning {
  static constexpr unsigned max_bag_size = 61;

  unsigned bag_size = max_bag_size;  ///< Retired nodes that are worth a collection.
  unsigned chore_period = 32;        ///< Updates between two rounds of helping and freeing.
  unsigned walk_limit = 512;         ///< Hops before a walk asks for help; grows with the lists.
  unsigned first_table_bits = 9;     ///< WfHash starts with 2^bits links to leaves of vertices.
  unsigned long_chain = 5;           ///< A new key checks for crowding after this many steps.
  unsigned sweep_length = 64;        ///< Hops, or WfHash's cache lines, in one sweep for garbage.

  unsigned yield_backlog = 8;  ///< Has no effect: garbage is bounded without yielding.
  unsigned leaf_keys = 340;    ///< WfHash splits a leaf with more keys, or one too large for 4 KB.

  /// Lives of one anchor that `dense()` tells apart without reading it.
  unsigned indexed_lives = ~0U;

  unsigned page_slots = 256;  ///< The most nodes that share a page. Few make pages come and go.
  unsigned kept_pages = 256;  ///< Free pages of 4 KB that a heap keeps, however small it is.

  /// Makes every rare path common, for tests.
  static constexpr Tuning eager() {
    return {.bag_size = 1,
            .chore_period = 1,
            .walk_limit = 3,
            .first_table_bits = 1,
            .long_chain = 1,
            .sweep_length = 4,
            .leaf_keys = 1,
            .indexed_lives = 1};
  }
};

struct Options {
  std::size_t max_threads = 128;  ///< How many handles may exist at once.
  unsigned max_fail = 20;         ///< Failed attempts on the fast path before the slow path.
  Reclaim reclaim = Reclaim::epoch;
  std::optional<std::uint64_t> hash_seed = std::nullopt;  ///< For WfHash; random when unset.
  Tuning tuning = {};
};

namespace detail {

inline const Options& validated(const Options& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(message);
  };
  const Tuning& tuning = options.tuning;
  require(options.max_threads >= 1, "wfgraph: max_threads must be at least 1");
  require(tuning.bag_size >= 1 && tuning.bag_size <= Tuning::max_bag_size,
          "wfgraph: bag_size must be between 1 and Tuning::max_bag_size");
  require(tuning.first_table_bits >= 1 && tuning.first_table_bits <= 16,
          "wfgraph: first_table_bits must be between 1 and 16");
  require(tuning.chore_period >= 1 && tuning.walk_limit >= 1 && tuning.long_chain >= 1 &&
              tuning.sweep_length >= 1,
          "wfgraph: chore_period, walk_limit, long_chain and sweep_length must be at least 1");
  require(tuning.leaf_keys >= 1, "wfgraph: leaf_keys must be at least 1");
  require(tuning.page_slots >= 1 && tuning.page_slots <= 256,
          "wfgraph: page_slots must be between 1 and 256");
  return options;
}

}  // namespace detail
}  // namespace wfgraph

#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace wfgraph::detail {

/// Which slots of threads, or of snapshots, are in use. Scans go by this bitmap, so they never look
/// at a free slot.
template <class Sync>
class ThreadSlots {
 public:
  explicit ThreadSlots(std::size_t limit) : limit_(limit), words_((limit + 63) / 64) {}

  std::size_t limit() const { return limit_; }

  /// Takes the lowest free slot, so that the same few are reused along with their pools.
  std::optional<std::size_t> try_acquire() {
    for (std::size_t slot = 0; slot < limit_; ++slot) {
      auto& word = words_[slot / 64].bits;
      if ((word.load() & bit(slot)) == 0 && (word.fetch_or(bit(slot)) & bit(slot)) == 0) {
        return slot;
      }
    }
    return std::nullopt;
  }

  std::size_t acquire() {
    if (const auto slot = try_acquire()) return *slot;
    throw std::length_error("wfgraph: all " + std::to_string(limit_) +
                            " thread slots are in use; raise Options::max_threads");
  }

  void release(std::size_t slot) { words_[slot / 64].bits.fetch_and(~bit(slot)); }

  /// The first slot in use from `slot` on, or `limit()`.
  std::size_t next_in_use(std::size_t slot) const {
    for (; slot < limit_; slot = (slot | 63) + 1) {
      const std::uint64_t rest = words_[slot / 64].bits.load() >> (slot % 64);
      if (rest != 0) return slot + static_cast<std::size_t>(std::countr_zero(rest));
    }
    return limit_;
  }

  template <class Visit>
  void for_each_in_use(Visit visit) const {
    for (std::size_t word = 0; word < words_.size(); ++word) {
      for (std::uint64_t bits = words_[word].bits.load(); bits != 0; bits &= bits - 1) {
        visit(64 * word + static_cast<std::size_t>(std::countr_zero(bits)));
      }
    }
  }

 private:
  struct Bits {
    typename Sync::template Atomic<std::uint64_t> bits{0};
  };

  static constexpr std::uint64_t bit(std::size_t slot) { return std::uint64_t{1} << (slot % 64); }

  std::size_t limit_;
  std::vector<Bits> words_;
};

}  // namespace wfgraph::detail

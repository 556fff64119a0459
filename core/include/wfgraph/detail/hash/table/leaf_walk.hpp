#pragma once

#include <array>
#include <cstddef>

#include "trie.hpp"

namespace wfgraph::detail {

/// The leaves under a reference, in the order of ranks. They lie anywhere in memory, so it finds
/// and prefetches each some way before its turn, and their cache misses overlap.
template <class Sync, class Reader>
class LeafWalk {
  using Ref = BlockRef<Sync>;

 public:
  /// If `root` is a directory, it starts at that one's link `first_digit`.
  LeafWalk(Ref root, Reader& reader, unsigned first_digit = 0) : reader_(reader) {
    take(root, first_digit);
  }

  /// Null after the last.
  [[gnu::always_inline]] Ref next() {
    if (depth_ != 0) look_ahead();
    return given_ != found_ ? Ref(ahead_[given_++ % ahead_.size()]) : Ref();
  }

 private:
  /// The links of a directory that are still to be followed.
  struct Links {
    const BlockLink<Sync>* next;
    const BlockLink<Sync>* end;
  };

  void take(Ref ref, unsigned first_digit = 0) {
    if (ref.is_leaf()) {
      ahead_[found_++ % ahead_.size()] = ref.word();
    } else if (ref.is_directory()) {
      const BlockLink<Sync>* links = BlockLink<Sync>::in(ref).data();
      path_[depth_++] = {links + first_digit, links + directory_size};
    }
  }

  [[gnu::noinline]] void look_ahead() {
    while (depth_ != 0 && found_ - given_ < ahead_.size()) {
      Links& links = path_[depth_ - 1];
      const Ref child = reader_.load(*links.next++, Cell::directory_link);
      if (links.next == links.end) --depth_;
      reader_.prefetch(child);
      take(child);
    }
  }

  Reader& reader_;
  std::size_t depth_ = 0;
  std::size_t found_ = 0;
  std::size_t given_ = 0;
  // Not initialised: most walks have one leaf, and would spend their time on it.
  std::array<Links, 64 / directory_bits> path_;
  std::array<Word, 8> ahead_;  // A ring of the leaves that are found, and not yet given.
};

}  // namespace wfgraph::detail

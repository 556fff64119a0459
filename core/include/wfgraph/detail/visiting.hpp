// What traversals share. A traversal gathers keys while it is pinned, and calls its visitor only
// afterwards. So a visitor can sleep, throw or use the handle, and holds up nothing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "../sync.hpp"
#include "../types.hpp"

namespace wfgraph::detail {

/// Calls a user's visitor, and returns whether to go on.
template <class Visit, class... Arguments>
[[gnu::always_inline]] inline bool call_visitor(Visit& visit, Arguments... arguments) {
  using Result = decltype(visit(std::move(arguments)...));
  if constexpr (std::is_same_v<std::remove_cvref_t<Result>, Control>) {
    return visit(std::move(arguments)...) == Control::proceed;
  } else {
    static_cast<void>(visit(std::move(arguments)...));
    return true;
  }
}

/// A vector that allocates only when it outgrows a few words. Visitors may recurse, so it
/// takes no more of the stack than that.
class WordBuffer {
 public:
  WordBuffer() = default;  // NOLINT(cppcoreguidelines-pro-type-member-init): written before read.
  WordBuffer(const WordBuffer&) = delete;
  WordBuffer& operator=(const WordBuffer&) = delete;

  std::span<Word> words() const { return {data_, size_}; }
  std::size_t size() const { return size_; }

  /// Makes room for `count` more words, and returns where they go. Follow it with `resize`.
  Word* room_for(std::size_t count) {
    if (size_ + count > capacity_) [[unlikely]] {
      grow(size_ + count);
    }
    return data_ + size_;
  }

  void resize(std::size_t size) { size_ = size; }

  void push_back(Word word) {
    *room_for(1) = word;
    ++size_;
  }

 private:
  [[gnu::noinline]] void grow(std::size_t needed) {
    const std::size_t capacity = std::max(needed, 2 * capacity_);
    auto larger = std::make_unique_for_overwrite<Word[]>(capacity);
    std::ranges::copy(words(), larger.get());
    spilled_ = std::move(larger);
    data_ = spilled_.get();
    capacity_ = capacity;
  }

  std::array<Word, 16> local_;
  std::unique_ptr<Word[]> spilled_;
  Word* data_ = local_.data();
  std::size_t size_ = 0;
  std::size_t capacity_ = local_.size();
};

}  // namespace wfgraph::detail

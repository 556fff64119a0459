// A stage on the way from a stored file to its text: file, decompression, archive, decoding.
// Each pulls chunks from the one before it, and none seeks, so a pipe is as good as a file.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace graphbench::io {

inline constexpr std::size_t chunk_bytes = std::size_t{64} * 1024;

// A cause without a place. Sources know nothing of lines, so LineReader adds the place.
class SourceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  // The next chunk, valid until the following call. It is empty only at the end.
  std::string_view next() {
    const std::string_view chunk = peek();
    peeked_.reset();
    return chunk;
  }

  std::string_view peek() {
    if (!peeked_) peeked_ = produce();
    return *peeked_;
  }

 protected:
  // Hands over the bytes before a fault, and throws on the next call: the error then lands on the
  // line where the fault is.
  std::string_view deliver(std::string_view chunk) const {
    if (chunk.empty() && failed()) throw SourceError(fault_);
    return chunk;
  }
  void set_fault(std::string cause) { fault_ = std::move(cause); }
  bool failed() const { return !fault_.empty(); }

 private:
  virtual std::string_view produce() = 0;

  std::optional<std::string_view> peeked_;
  std::string fault_;
};

using SourcePtr = std::unique_ptr<Source>;

// What may follow the end of a compressed stream: tapes and some servers fill up the last block.
constexpr bool is_padding(char c) { return c == '\0' || c == '\n' || c == '\r' || c == ' '; }

}  // namespace graphbench::io

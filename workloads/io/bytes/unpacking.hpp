// Compressed streams and archives. Both are unpacked in memory, a chunk at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "workloads/io/bytes/source.hpp"

struct archive;

namespace graphbench::io {

enum class Packing : std::uint8_t { gzip, bzip2, xz, zstd, tar, zip };

// Stops a small file that would unpack for hours. Graphs shrink far less than this allows.
class ExpansionLimit {
 public:
  static constexpr std::uint64_t always_allowed = std::uint64_t{64} << 20;
  static constexpr std::uint64_t most_per_stored_byte = 500;

  // `stored_bytes` counts what has been read of the file so far.
  explicit ExpansionLimit(const std::uint64_t& stored_bytes) : stored_bytes_(&stored_bytes) {}

  void count(std::size_t unpacked) {
    unpacked_ += unpacked;
    if (unpacked_ <= always_allowed || unpacked_ / most_per_stored_byte <= *stored_bytes_) return;
    throw SourceError("the file expands past the limit of " + std::to_string(most_per_stored_byte) +
                      " times its size; if it is sound, unpack it first");
  }

 private:
  const std::uint64_t* stored_bytes_;
  std::uint64_t unpacked_ = 0;
};

SourcePtr gunzipped(SourcePtr input, ExpansionLimit limit);

// Reads through libarchive. A bzip2, xz or zstd stream is an archive of one member.
// After a SourceError every call throws it again, so damage is never passed over.
class Archive {
 public:
  Archive(SourcePtr input, Packing packing, ExpansionLimit limit);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;

  // Moves to the next regular file and returns its path. Returns nothing once the whole input has
  // been read and found sound.
  std::optional<std::string> next_member();

  // The next chunk of the current member, valid until the following call. Empty at its end.
  std::string_view read();

 private:
  void open();
  std::string_view pull();
  void check_end();
  [[noreturn]] void fail(std::string_view detail);
  [[noreturn]] void fail_with_library_error();

  SourcePtr input_;
  Packing packing_;
  ExpansionLimit limit_;
  std::unique_ptr<archive, int (*)(archive*)> reader_;

  std::string buffer_ = std::string(chunk_bytes, '\0');
  std::string tail_;  // The last bytes pulled from the input.
  std::uint64_t pulled_ = 0;
  std::uint64_t entries_ = 0;
  bool in_member_ = false;
  bool ended_ = false;
  std::string fault_;
};

}  // namespace graphbench::io

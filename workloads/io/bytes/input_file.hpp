// A stored file, with its compression undone. Its kind is told from its first bytes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "workloads/io/bytes/unpacking.hpp"

namespace graphbench::io {

// What has been read of the bytes as stored.
struct StoredBytes {
  std::uint64_t count = 0;
  std::uint32_t crc32 = 0;
};

class InputFile {
 public:
  // "-" is standard input. The checksum goes on from `crc32`. Throws InputError.
  explicit InputFile(const std::string& path, std::uint32_t crc32 = 0);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& name() const { return name_; }
  bool is_archive() const { return archive_.has_value(); }

  // Moves to an archive's next member and returns its path. Throws InputError.
  std::optional<std::string> next_member();

  // The bytes of the file or of the current member, once. Throws SourceError.
  SourcePtr content();

  // Complete once the content, or the members, have been read to their end.
  std::uint32_t crc32() const { return stored_.crc32; }

 private:
  SourcePtr decompressed(SourcePtr input) const;

  std::string name_;
  StoredBytes stored_;
  SourcePtr content_;
  std::optional<Archive> archive_;
};

}  // namespace graphbench::io

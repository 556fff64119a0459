#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <system_error>

#include "workloads/io/bytes/source.hpp"

namespace graphbench::io {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

class FileSource final : public Source {
 public:
  FileSource(const std::string& path, std::uint32_t& crc32)
      : crc32_(crc32),
        descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY)) {
    if (descriptor_ < 0) throw SourceError("cannot open the file: " + last_error());
  }
  ~FileSource() override { ::close(descriptor_); }

 private:
  std::string_view produce() override {
    std::size_t size = 0;
    while (size < buffer_.size() && !ended_) {
      const ssize_t count = ::read(descriptor_, &buffer_[size], buffer_.size() - size);
      if (count < 0 && errno == EINTR) continue;
      if (count < 0) throw SourceError("cannot read the file: " + last_error());
      size += static_cast<std::size_t>(count);
      ended_ = count == 0;
    }
    crc32_ = static_cast<std::uint32_t>(
        ::crc32_z(crc32_, reinterpret_cast<const Bytef*>(buffer_.data()), size));
    return {buffer_.data(), size};
  }

  std::string buffer_ = std::string(chunk_bytes, '\0');
  std::uint32_t& crc32_;
  int descriptor_;
  bool ended_ = false;  // A terminal reports its end only once.
};

}  // namespace

SourcePtr open_file(const std::string& path, std::uint32_t& crc32) {
  return std::make_unique<FileSource>(path, crc32);
}

}  // namespace graphbench::io

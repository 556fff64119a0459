#include <fmt/format.h>
#include <zlib.h>

#include <new>

#include "workloads/io/bytes/source.hpp"

namespace graphbench::io {
namespace {

using namespace std::string_view_literals;

class GzipSource final : public Source {
 public:
  explicit GzipSource(SourcePtr input) : input_(std::move(input)) {
    constexpr int gzip_wrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + gzip_wrapper) != Z_OK) throw std::bad_alloc();
  }
  ~GzipSource() override { inflateEnd(&stream_); }

 private:
  std::string_view produce() override {
    stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
    stream_.avail_out = chunk_bytes;
    while (stream_.avail_out > 0 && !failed()) {
      const bool has_input = refill();
      if (between_members_ && !has_input) break;
      if (between_members_ && *stream_.next_in == 0) {  // Padding, which gzip(1) accepts too.
        ++stream_.next_in;
        --stream_.avail_in;
      } else {
        inflate_some();
      }
    }
    return deliver({buffer_.data(), chunk_bytes - stream_.avail_out});
  }

  bool refill() {
    if (stream_.avail_in == 0) {
      const std::string_view chunk = input_->next();
      stream_.next_in = reinterpret_cast<const Bytef*>(chunk.data());
      stream_.avail_in = static_cast<uInt>(chunk.size());
    }
    return stream_.avail_in > 0;
  }

  void inflate_some() {
    const int status = inflate(&stream_, Z_NO_FLUSH);
    between_members_ = status == Z_STREAM_END;
    if (between_members_) {
      inflateReset(&stream_);  // bgzip and `cat a.gz b.gz` write several members.
    } else if (status == Z_BUF_ERROR) {
      set_fault("the gzip stream is truncated");
    } else if (status != Z_OK) {
      set_fault(fmt::format("the gzip stream is corrupt ({})",
                            stream_.msg != nullptr ? stream_.msg : zError(status)));
    }
  }

  SourcePtr input_;
  std::string buffer_ = std::string(chunk_bytes, '\0');
  z_stream stream_{};
  bool between_members_ = false;
};

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  std::string_view cause;
};

constexpr Signature archives[] = {
    {0, "PK\x03\x04", "this is a zip archive or a workbook; unpack it, or save it as CSV"},
    {4, "1AY&SY", "this is a bzip2 file; decompress it first"},
    {0, "\xFD\x37zXZ", "this is an xz file; decompress it first"},
    {0, "\x28\xB5\x2F\xFD", "this is a zstd file; decompress it first"},
    {257, "ustar\0"sv, "this is a tar archive; unpack it and name the file inside"},
    {257, "ustar  \0"sv, "this is a tar archive; unpack it and name the file inside"},
};

}  // namespace

SourcePtr decompressed(SourcePtr input) {
  // Two layers, because a web server may compress a .gz file again.
  for (int layer = 0; layer < 2 && input->peek().starts_with("\x1F\x8B"); ++layer) {
    input = std::make_unique<GzipSource>(std::move(input));
  }
  const std::string_view start = input->peek();
  for (const auto& [offset, bytes, cause] : archives) {
    if (start.size() > offset && start.substr(offset).starts_with(bytes)) {
      throw SourceError(std::string(cause));
    }
  }
  return input;
}

}  // namespace graphbench::io

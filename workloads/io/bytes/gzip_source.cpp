// gzip is read with zlib itself, because libarchive does not verify its checksum.
#include <fmt/format.h>
#include <zlib.h>

#include <new>

#include "workloads/io/bytes/unpacking.hpp"

namespace graphbench::io {
namespace {

class GzipSource final : public Source {
 public:
  GzipSource(SourcePtr input, ExpansionLimit limit) : input_(std::move(input)), limit_(limit) {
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
      if (between_members_ && is_padding(static_cast<char>(*stream_.next_in))) {
        ++stream_.next_in;
        --stream_.avail_in;
      } else {
        inflate_some();
      }
    }
    limit_.count(chunk_bytes - stream_.avail_out);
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
  ExpansionLimit limit_;
  std::string buffer_ = std::string(chunk_bytes, '\0');
  z_stream stream_{};
  bool between_members_ = false;
};

}  // namespace

SourcePtr gunzipped(SourcePtr input, ExpansionLimit limit) {
  return std::make_unique<GzipSource>(std::move(input), limit);
}

}  // namespace graphbench::io

#include "workloads/io/bytes/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <system_error>

#include "workloads/input_error.hpp"

namespace graphbench::io {
namespace {

using namespace std::string_view_literals;

std::string last_error() { return std::generic_category().message(errno); }

// Every chunk but the last is full, so the first is enough to recognise the content.
class FileSource final : public Source {
 public:
  FileSource(const std::string& path, StoredBytes& stored)
      : stored_(stored),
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
    stored_.count += size;
    stored_.crc32 = static_cast<std::uint32_t>(
        ::crc32_z(stored_.crc32, reinterpret_cast<const Bytef*>(buffer_.data()), size));
    return {buffer_.data(), size};
  }

  std::string buffer_ = std::string(chunk_bytes, '\0');
  StoredBytes& stored_;
  int descriptor_;
  bool ended_ = false;  // A terminal reports its end only once.
};

class MemberSource final : public Source {
 public:
  explicit MemberSource(Archive& archive) : archive_(archive) {}

 private:
  std::string_view produce() override { return archive_.read(); }

  Archive& archive_;
};

// A bzip2, xz or zstd stream.
class StreamSource final : public Source {
 public:
  StreamSource(SourcePtr input, Packing packing, ExpansionLimit limit)
      : stream_(std::move(input), packing, limit) {
    stream_.next_member();
  }

 private:
  std::string_view produce() override {
    const std::string_view chunk = stream_.read();
    if (chunk.empty()) stream_.next_member();  // Checks how the stream ends.
    return chunk;
  }

  Archive stream_;
};

struct Signature {
  std::size_t offset;
  std::string_view bytes;
  Packing packing;
};

constexpr Signature signatures[] = {
    {0, "\x1F\x8B", Packing::gzip},     {0, "PK\3\4", Packing::zip},
    {0, "\xFD\x37zXZ", Packing::xz},    {0, "\x28\xB5\x2F\xFD", Packing::zstd},
    {1, "\x2A\x4D\x18", Packing::zstd},  // A skippable frame, with which pzstd starts.
    {4, "1AY&SY", Packing::bzip2},      {4, "\x17rE8P\x90", Packing::bzip2},  // An empty stream.
    {257, "ustar\0"sv, Packing::tar},   {257, "ustar  \0"sv, Packing::tar},
};

constexpr std::pair<std::string_view, std::string_view> unread_signatures[] = {
    {"7z\xBC\xAF", "7z"},
    {"Rar!\x1A", "RAR"},
    {"\x04\x22\x4D\x18", "LZ4"},
    {"\x1F\x9D", "compress"}};

std::optional<Packing> packing_of(Source& input) {
  const std::string_view start = input.peek();
  for (const auto& [bytes, name] : unread_signatures) {
    if (!start.starts_with(bytes)) continue;
    throw SourceError(fmt::format("this is packed with {}; unpack it first", name));
  }
  for (const auto& [offset, bytes, packing] : signatures) {
    if (start.size() > offset && start.substr(offset).starts_with(bytes)) return packing;
  }
  return std::nullopt;
}

bool has_members(std::optional<Packing> packing) {
  return packing == Packing::tar || packing == Packing::zip;
}

}  // namespace

InputFile::InputFile(const std::string& path, std::uint32_t crc32)
    : name_(path == "-" ? "<stdin>" : path), stored_{.crc32 = crc32} {
  try {
    content_ = std::make_unique<FileSource>(path, stored_);
  } catch (const SourceError& error) {
    throw InputError(fmt::format("{}: {}", name_, error.what()));
  }
  try {
    content_ = decompressed(std::move(content_));
    if (const auto packing = packing_of(*content_); packing && has_members(packing)) {
      archive_.emplace(std::move(content_), *packing, ExpansionLimit(stored_.count));
    }
  } catch (const SourceError& error) {
    throw InputError(fmt::format("{}:1: {}", name_, error.what()));
  }
}

std::optional<std::string> InputFile::next_member() {
  try {
    return archive_ ? archive_->next_member() : std::nullopt;
  } catch (const SourceError& error) {
    throw InputError(fmt::format("{}: {}", name_, error.what()));
  }
}

SourcePtr InputFile::content() {
  if (!archive_) return std::move(content_);
  SourcePtr member = decompressed(std::make_unique<MemberSource>(*archive_));
  if (has_members(packing_of(*member))) {
    throw SourceError("this is an archive inside an archive; unpack the outer one first");
  }
  return member;
}

SourcePtr InputFile::decompressed(SourcePtr input) const {
  // Two layers, because a web server may compress a compressed file again.
  for (int layer = 0; layer < 2; ++layer) {
    const auto packing = packing_of(*input);
    if (!packing || has_members(packing)) break;
    const ExpansionLimit limit(stored_.count);
    input = *packing == Packing::gzip
                ? gunzipped(std::move(input), limit)
                : std::make_unique<StreamSource>(std::move(input), *packing, limit);
  }
  return input;
}

}  // namespace graphbench::io

#include <archive.h>
#include <archive_entry.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <new>

#include "workloads/io/bytes/unpacking.hpp"

namespace graphbench::io {
namespace {

constexpr std::array<std::string_view, 6> packing_names = {
    "gzip stream", "bzip2 stream", "xz stream", "zstd stream", "tar archive", "zip archive"};

// Enough for a zip's last record with the longest comment, and for what libarchive leaves unread.
constexpr std::size_t tail_bytes = 2 * chunk_bytes;

int enable(archive* reader, Packing packing) {
  if (packing == Packing::tar) return archive_read_support_format_tar(reader);
  if (packing == Packing::zip) return archive_read_support_format_zip_streamable(reader);
  archive_read_support_format_raw(reader);
  archive_read_support_format_empty(reader);
  return packing == Packing::bzip2 ? archive_read_support_filter_bzip2(reader)
         : packing == Packing::xz  ? archive_read_support_filter_xz(reader)
                                   : archive_read_support_filter_zstd(reader);
}

// libarchive converts names to the thread's locale, and loses those that do not fit it.
class Utf8Locale {
 public:
  Utf8Locale() = default;
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;
  ~Utf8Locale() {
    uselocale(previous_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }

 private:
  locale_t utf8_ = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  locale_t previous_ = uselocale(utf8_);
};

// The number of entries, modulo 2^16, in the record that ends a zip archive.
std::optional<unsigned> zip_entry_count(std::string_view tail) {
  constexpr std::size_t record_bytes = 22, count_offset = 10, comment_size_offset = 20;
  const std::size_t start = tail.rfind("PK\5\6");
  if (start == std::string_view::npos || tail.size() - start < record_bytes) return std::nullopt;
  const auto field = [&](std::size_t offset) {
    return static_cast<unsigned char>(tail[start + offset]) +
           256U * static_cast<unsigned char>(tail[start + offset + 1]);
  };
  if (tail.size() - start < record_bytes + field(comment_size_offset)) return std::nullopt;
  return field(count_offset);
}

}  // namespace

Archive::Archive(SourcePtr input, Packing packing, ExpansionLimit limit)
    : input_(std::move(input)),
      packing_(packing),
      limit_(limit),
      reader_(archive_read_new(), archive_read_free) {
  if (!reader_) throw std::bad_alloc();
  // A warning means that libarchive would start another program to do the work.
  if (enable(reader_.get(), packing) != ARCHIVE_OK) {
    throw SourceError(fmt::format("this system's libarchive cannot read a {}; unpack it first",
                                  packing_names.at(static_cast<std::size_t>(packing))));
  }
  open();
}

void Archive::open() {
  const auto supply = [](archive*, void* context, const void** bytes) -> la_ssize_t {
    auto& self = *static_cast<Archive*>(context);
    try {
      const std::string_view chunk = self.pull();
      *bytes = chunk.data();
      return std::ssize(chunk);
    } catch (const std::exception& error) {  // It must not unwind through C code.
      self.fault_ = error.what();
      return ARCHIVE_FATAL;
    }
  };
  if (archive_read_open(reader_.get(), this, nullptr, supply, nullptr) != ARCHIVE_OK) {
    fail_with_library_error();
  }
  // What libarchive does not recognise, it hands on as it is.
  const bool is_stream = packing_ != Packing::tar && packing_ != Packing::zip;
  if (is_stream && archive_filter_count(reader_.get()) < 2) fail("its header is not whole");
}

std::string_view Archive::pull() {
  const std::string_view chunk = input_->next();
  pulled_ += chunk.size();
  if (tail_.size() > 8 * tail_bytes) tail_.erase(0, tail_.size() - tail_bytes);
  tail_ += chunk;
  return chunk;
}

std::optional<std::string> Archive::next_member() {
  const Utf8Locale locale;
  while (!ended_) {
    while (!read().empty()) {  // Unlike skipping, reading verifies the member's checksum.
    }
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(reader_.get(), &entry);
    if (status == ARCHIVE_EOF) {
      check_end();
      ended_ = true;
    } else if (status == ARCHIVE_OK || status == ARCHIVE_WARN) {
      ++entries_;
      in_member_ = true;
      const char* path = archive_entry_pathname(entry);
      if (archive_entry_filetype(entry) == AE_IFREG) return path != nullptr ? path : "?";
    } else {
      fail_with_library_error();
    }
  }
  return std::nullopt;
}

std::string_view Archive::read() {
  if (!fault_.empty()) throw SourceError(fault_);
  if (!in_member_) return {};
  const la_ssize_t size = archive_read_data(reader_.get(), buffer_.data(), buffer_.size());
  if (size < 0) fail_with_library_error();
  limit_.count(static_cast<std::size_t>(size));
  in_member_ = size > 0;
  return {buffer_.data(), static_cast<std::size_t>(size)};
}

// libarchive takes several kinds of damage for the end: a tar cut between members, a zip cut after
// its members or with a broken member header, and a broken header between two bzip2 streams.
void Archive::check_end() {
  const la_int64_t consumed = archive_filter_bytes(reader_.get(), -1);
  const auto unread =
      std::min<std::size_t>(pulled_ - static_cast<std::uint64_t>(consumed), tail_.size());
  bool only_padding =
      std::all_of(tail_.end() - static_cast<std::ptrdiff_t>(unread), tail_.end(), is_padding);
  for (std::string_view chunk = pull(); !chunk.empty(); chunk = pull()) {
    only_padding = only_padding && std::ranges::all_of(chunk, is_padding);
  }

  if (packing_ == Packing::tar) {
    if (consumed == archive_read_header_position(reader_.get())) fail("it lacks its end marker");
  } else if (packing_ == Packing::zip) {
    constexpr unsigned count_is_elsewhere = 0xFFFF;  // In a Zip64 record.
    const auto count = zip_entry_count(tail_);
    if (!count) fail("it lacks the end of its directory");
    if (*count != count_is_elsewhere && *count != entries_ % 0x10000) fail("a member is missing");
  } else if (!only_padding) {
    fail("other data follows its end");
  }
}

void Archive::fail(std::string_view detail) {
  if (fault_.empty()) {
    fault_ = fmt::format("the {} is truncated or corrupt ({})",
                         packing_names.at(static_cast<std::size_t>(packing_)), detail);
  }
  throw SourceError(fault_);
}

void Archive::fail_with_library_error() {
  if (fault_.empty() && in_member_ && archive_read_has_encrypted_entries(reader_.get()) > 0) {
    fault_ = "the archive is encrypted; unpack it first";
  }
  const char* message = archive_error_string(reader_.get());
  std::string detail = message != nullptr ? message : "it ends too soon";
  std::erase_if(detail, [](char c) { return c < ' ' || c > '~'; });
  // libarchive tells what it lacks from what is damaged only by its words.
  constexpr std::array lacks = {"Unsupported ZIP compression", "too much memory",
                                "Dictionary mismatch"};
  if (fault_.empty() && std::ranges::any_of(lacks, [&](const char* words) {
        return detail.find(words) != std::string::npos;
      })) {
    fault_ = fmt::format("libarchive cannot unpack this kind of {} ({}); unpack it first",
                         packing_names.at(static_cast<std::size_t>(packing_)), detail);
  }
  fail(detail);
}

}  // namespace graphbench::io

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "workloads/io/text/decoding.hpp"

namespace graphbench::io {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view byte_order_mark;
  std::size_t unit_bytes;
  bool big_endian;

  char32_t unit_at(std::string_view bytes, std::size_t offset) const {
    char32_t unit = 0;
    for (std::size_t i = 0; i < unit_bytes; ++i) {
      const std::size_t position = offset + (big_endian ? i : unit_bytes - 1 - i);
      unit = unit << 8 | static_cast<unsigned char>(bytes[position]);
    }
    return unit;
  }

  // Gives away text that has no mark: most of its characters are ASCII, padded with zeros.
  bool reads_as_ascii(std::string_view bytes) const {
    const std::size_t units = std::min<std::size_t>(bytes.size() / unit_bytes, 256);
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < units; ++i) {
      const char32_t unit = unit_at(bytes, i * unit_bytes);
      if (unit >= '\t' && unit <= '~') ++ascii;
    }
    return ascii > units / 2;
  }
};

// UTF-32 comes first, because its little-endian form begins like UTF-16's.
constexpr std::array<Encoding, 4> encodings = {{{"\xFF\xFE\0\0"sv, 4, false},
                                                {"\0\0\xFE\xFF"sv, 4, true},
                                                {"\xFF\xFE", 2, false},
                                                {"\xFE\xFF", 2, true}}};

constexpr bool is_high_surrogate(char32_t unit) { return unit >= 0xD800 && unit < 0xDC00; }
constexpr bool is_low_surrogate(char32_t unit) { return unit >= 0xDC00 && unit < 0xE000; }

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> lead = {0x00, 0xC0, 0xE0, 0xF0};
  std::size_t tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead[tail] | code >> (6 * tail));
  while (tail-- > 0) text += static_cast<char>(0x80 | (code >> (6 * tail) & 0x3F));
}

class WideTextSource final : public Source {
 public:
  WideTextSource(SourcePtr input, Encoding encoding)
      : input_(std::move(input)), encoding_(encoding) {}

 private:
  std::string_view produce() override {
    text_.clear();
    while (text_.empty() && !failed()) {
      const std::string_view chunk = input_->next();
      if (chunk.empty()) {
        if (!undecoded_.empty() || high_surrogate_ != 0) fail("is truncated inside a character");
        break;
      }
      undecoded_ += chunk;
      std::size_t offset = 0;
      for (; offset + encoding_.unit_bytes <= undecoded_.size() && !failed();
           offset += encoding_.unit_bytes) {
        decode(encoding_.unit_at(undecoded_, offset));
      }
      undecoded_.erase(0, offset);
    }
    return deliver(text_);
  }

  void decode(char32_t unit) {
    const char32_t high = std::exchange(high_surrogate_, 0);
    if ((high != 0) != is_low_surrogate(unit) || unit > 0x10FFFF) {
      fail("holds an invalid character; is this a binary file?");
    } else if (is_high_surrogate(unit)) {
      high_surrogate_ = unit;
    } else {
      append_utf8(text_, high != 0 ? 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)) : unit);
    }
  }

  void fail(std::string_view what) {
    set_fault(fmt::format("the UTF-{} text {}", 8 * encoding_.unit_bytes, what));
  }

  SourcePtr input_;
  Encoding encoding_;
  std::string undecoded_;
  std::string text_;
  char32_t high_surrogate_ = 0;
};

const Encoding* recognise(std::string_view start) {
  for (const Encoding& encoding : encodings) {
    if (start.starts_with(encoding.byte_order_mark)) return &encoding;
  }
  for (const Encoding& encoding : encodings) {
    if (encoding.reads_as_ascii(start)) return &encoding;
  }
  return nullptr;
}

}  // namespace

SourcePtr narrowed(SourcePtr input) {
  const Encoding* encoding = recognise(input->peek());
  if (encoding == nullptr) return input;
  return std::make_unique<WideTextSource>(std::move(input), *encoding);
}

}  // namespace graphbench::io

#include <fmt/format.h>

#include <algorithm>

#include "workloads/io/text/decoding.hpp"

namespace graphbench::io {
namespace {

struct Replacement {
  std::string_view from;
  std::string_view to;
};

// What editors and web pages leave in a file. Left alone, each would turn a number into a name.
constexpr Replacement replacements[] = {
    {"\uFEFF", ""},      // Byte-order mark; `cat` leaves one wherever a part began.
    {"\u200B", ""},      // Zero-width space.
    {"\u200E", ""},      // Left-to-right mark.
    {"\u00A0", " "},     // No-break space.
    {"\u202F", " "},     // Narrow no-break space.
    {"\u3000", " "},     // Ideographic space.
    {"\u2212", "-"},     // Minus sign.
    {"\u201C", "\""},    // Opening quote.
    {"\u201D", "\""},    // Closing quote.
    {"\xC2\x85", "\n"},  // Next line.
    {"\u2028", "\n"},    // Line separator.
    {"\u2029", "\n"},    // Paragraph separator.
    {"\f", " "},        {"\v", " "},
};
constexpr std::size_t longest_replaced = 3;
constexpr char dos_end_of_file = '\x1A';

constexpr bool is_plain(char c) { return (c >= ' ' && c <= '~') || c == '\n' || c == '\t'; }

// Nothing to rewrite but CR LF. Each test is a byte of its own, so that the loop is vectorised.
bool is_nearly_plain(std::string_view text) {
  using Flag = unsigned char;
  Flag usual = 1;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    const Flag printable = static_cast<unsigned char>(text[i] - ' ') <= '~' - ' ';
    const Flag tab = text[i] == '\t';
    const Flag line_feed = text[i] == '\n';
    const Flag carriage_return = text[i] == '\r';
    const Flag before_line_feed = text[i + 1] == '\n';
    usual &= static_cast<Flag>(printable | tab | line_feed | (carriage_return & before_line_feed));
  }
  return usual != 0 && !text.empty() && is_plain(text.back());
}

class PlainTextSource final : public Source {
 public:
  explicit PlainTextSource(SourcePtr input) : input_(std::move(input)) {}

 private:
  std::string_view produce() override {
    text_.clear();
    while (text_.empty() && !failed() && !ended_) {
      const std::string_view chunk = input_->next();
      ended_ = chunk.empty();
      if (unread_.empty() && returns_ == 0 && is_nearly_plain(chunk)) return without_returns(chunk);
      unread_ += chunk;
      rewrite();
    }
    return deliver(text_);
  }

  std::string_view without_returns(std::string_view chunk) {
    if (chunk.find('\r') == std::string_view::npos) return chunk;
    for (std::size_t at = 0; (at = chunk.find('\r')) != std::string_view::npos;) {
      text_.append(chunk.data(), at);
      chunk.remove_prefix(at + 1);
    }
    return text_ += chunk;
  }

  // Leaves the last bytes unread until the end, as a character may continue in the next chunk.
  void rewrite() {
    const std::size_t kept = ended_ ? 0 : longest_replaced - 1;
    std::string_view rest = unread_;
    while (!rest.empty() && !failed()) {
      if (rest.front() == '\r') {
        if (++returns_ == chunk_bytes) end_lines();  // Keeps the output bounded.
        rest.remove_prefix(1);
        continue;
      }
      // Any number of CRs before an LF belong to it: each text-mode copy on Windows adds one.
      if (rest.front() == '\n') returns_ = 0;
      end_lines();
      std::size_t plain = 0;
      while (plain < rest.size() && is_plain(rest[plain])) ++plain;
      if (plain == 0 && rest.size() <= kept) break;
      text_ += rest.substr(0, plain);
      rest.remove_prefix(plain > 0 ? plain : rewrite_character(rest));
    }
    if (ended_) end_lines();
    unread_.erase(0, unread_.size() - rest.size());
  }

  void end_lines() {
    if (returns_ > 0) text_.append(std::exchange(returns_, 0), '\n');
  }

  // Returns the number of bytes that it consumed.
  std::size_t rewrite_character(std::string_view rest) {
    for (const auto& [from, to] : replacements) {
      if (rest.front() != from.front() || !rest.starts_with(from)) continue;
      text_ += to;
      return from.size();
    }
    const auto byte = static_cast<unsigned char>(rest.front());
    if (byte >= 0x80) {
      text_ += rest.front();  // Names are compared as bytes, so any code page will do.
    } else if (rest.size() > 1 || rest.front() != dos_end_of_file) {
      set_fault(fmt::format("found the byte 0x{:02x}; this is a binary or damaged file", byte));
    }
    return 1;
  }

  SourcePtr input_;
  std::string unread_;
  std::string text_;
  std::size_t returns_ = 0;  // CRs whose meaning depends on what follows them.
  bool ended_ = false;
};

}  // namespace

SourcePtr plain_text(SourcePtr input) {
  return std::make_unique<PlainTextSource>(std::move(input));
}

}  // namespace graphbench::io

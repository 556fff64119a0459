// Splits a line into fields, minding quotes and comments.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace graphbench::io {

enum class Delimiter : std::uint8_t {
  tab,
  semicolon,
  comma,
  pipe,
  space,  // Any run of spaces and tabs.
  any,    // Any of the above, for formats whose fields are only keywords and numbers.
};

// Those that an edge list may use.
inline constexpr std::array table_delimiters = {
    Delimiter::tab, Delimiter::semicolon, Delimiter::comma, Delimiter::pipe, Delimiter::space};

inline constexpr std::array<std::string_view, table_delimiters.size()> delimiter_names = {
    "tab", "semicolon", "comma", "pipe", "space"};

constexpr std::string_view name_of(Delimiter delimiter) {
  return delimiter_names.at(static_cast<std::size_t>(delimiter));
}

constexpr char character_of(Delimiter delimiter) {
  return "\t;,|  "[static_cast<std::size_t>(delimiter)];
}

// What a spreadsheet writes for a failed formula, such as #N/A. It is not a comment.
bool starts_with_cell_error(std::string_view text);

// NA, NULL and the like, as R, pandas and databases write them.
bool is_missing_value(std::string_view field);

// Starts with #, % or //, or is the "sep=;" hint that spreadsheets read.
bool is_comment(std::string_view line);

// Starts like "#tag" or "%rate": a comment by the rule above, but perhaps a row of names.
bool starts_with_marked_name(std::string_view line);

// Neither a comment, nor blank, nor a spreadsheet's empty row such as ",,".
bool has_content(std::string_view line);

// Fields are trimmed and unquoted. They point into the line, or into this object.
class Fields {
 public:
  Fields() = default;
  Fields(std::string_view line, Delimiter delimiter) { split(line, delimiter); }
  Fields(const Fields&) = delete;
  Fields& operator=(const Fields&) = delete;

  void split(std::string_view line, Delimiter delimiter);

  // Empty beyond the last field.
  std::string_view operator[](std::size_t index) const {
    return index < fields_.size() ? fields_[index] : std::string_view();
  }

  std::size_t size() const { return fields_.size(); }

  // Not counting the empty fields at the end, with which spreadsheets pad short rows.
  std::size_t filled_size() const {
    std::size_t size = fields_.size();
    while (size > 0 && fields_[size - 1].empty()) --size;
    return size;
  }

  // A field opens a double quote that the line does not close.
  bool has_open_quote() const { return has_open_quote_; }

 private:
  template <Delimiter delimiter>
  void split_at(std::string_view line);
  std::optional<std::string_view> take_quoted(std::string_view& rest, Delimiter delimiter);
  std::string_view unescape(std::string_view text, char quote);

  std::vector<std::string_view> fields_;
  std::string unescaped_;
  bool has_open_quote_ = false;
};

}  // namespace graphbench::io

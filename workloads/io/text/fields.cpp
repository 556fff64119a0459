#include "workloads/io/text/fields.hpp"

#include "workloads/io/text/ascii.hpp"

namespace graphbench::io {
namespace {

constexpr bool splits_at_blanks(Delimiter delimiter) { return delimiter >= Delimiter::space; }

constexpr bool separates(char c, Delimiter delimiter) {
  if (delimiter == Delimiter::any && (c == ',' || c == ';' || c == '|')) return true;
  return splits_at_blanks(delimiter) ? is_blank(c) : c == character_of(delimiter);
}

constexpr void skip_padding(std::string_view& rest, Delimiter delimiter) {
  while (!rest.empty() && is_blank(rest.front())) {
    if (delimiter == Delimiter::tab && rest.front() == '\t') break;
    rest.remove_prefix(1);
  }
}

std::size_t comment_mark_size(std::string_view text) {
  switch (text.empty() ? ' ' : text.front()) {
    case '#': return starts_with_cell_error(text) ? 0 : 1;
    case '%': return 1;
    case '/': return text.starts_with("//") ? 2 : 0;
    default: return 0;
  }
}

// Where names may hold spaces, the mark must stand alone: "Flat #5" and "#tag" are names.
bool starts_trailing_comment(std::string_view rest, Delimiter delimiter) {
  const std::size_t mark = comment_mark_size(rest);
  if (mark == 0 || splits_at_blanks(delimiter)) return mark > 0;
  return rest.front() == '#' && rest.size() > mark && is_blank(rest[mark]);
}

template <Delimiter delimiter>
std::string_view take_unquoted(std::string_view& rest) {
  std::size_t size = 0;
  while (size < rest.size() && is_digit(rest[size])) ++size;  // The common case, in a tight loop.
  for (; size < rest.size() && !separates(rest[size], delimiter); ++size) {
    if (is_blank(rest[size]) && starts_trailing_comment(rest.substr(size + 1), delimiter)) break;
  }
  const std::string_view field = rest.substr(0, size);
  rest.remove_prefix(size);
  return splits_at_blanks(delimiter) ? field : trim(field);
}

}  // namespace

bool starts_with_cell_error(std::string_view text) {
  constexpr std::array errors = {"#N/A",  "#DIV/0!", "#NAME?", "#NULL!",
                                 "#NUM!", "#REF!",   "#VALUE!"};
  return std::ranges::any_of(errors, [&](const char* error) { return text.starts_with(error); });
}

bool is_missing_value(std::string_view field) {
  return is_any_word(field, {"na", "n/a", "nan", "null", "none", "\\n", "-"});
}

bool is_comment(std::string_view line) {
  line = trim(line);
  if (line.starts_with('"')) {  // A comment that a spreadsheet has quoted, unlike "#tag".
    return line.starts_with("\"# ") || line.starts_with("\"% ") || line.starts_with("\"%%") ||
           line.starts_with("\"#\"") || line.starts_with("\"%\"") || line.starts_with("\"%-");
  }
  return comment_mark_size(line) > 0 || (line.size() <= 5 && is_word(line.substr(0, 4), "sep="));
}

bool starts_with_marked_name(std::string_view line) {
  return line.size() > 1 && contains("#%", line[0]) &&
         (is_letter(line[1]) || is_digit(line[1]) || line[1] == '_');
}

bool has_content(std::string_view line) {
  if (!line.empty() && is_digit(line.front())) return true;
  return !skip_any(line, " \t,;|\"").empty() && !is_comment(line);
}

void Fields::split(std::string_view line, Delimiter delimiter) {
  fields_.clear();
  unescaped_.clear();
  has_open_quote_ = false;
  // Never reallocated after this, so the fields that point into it stay valid.
  if (unescaped_.capacity() < line.size()) unescaped_.reserve(line.size());
  switch (delimiter) {
    case Delimiter::tab: return split_at<Delimiter::tab>(line);
    case Delimiter::semicolon: return split_at<Delimiter::semicolon>(line);
    case Delimiter::comma: return split_at<Delimiter::comma>(line);
    case Delimiter::pipe: return split_at<Delimiter::pipe>(line);
    case Delimiter::space: return split_at<Delimiter::space>(line);
    case Delimiter::any: return split_at<Delimiter::any>(line);
  }
}

template <Delimiter delimiter>
void Fields::split_at(std::string_view line) {
  std::string_view rest = line;
  skip_padding(rest, delimiter);
  while (true) {
    std::optional<std::string_view> quoted;
    if (rest.starts_with('"') || rest.starts_with('\'')) quoted = take_quoted(rest, delimiter);
    const std::string_view field = quoted ? *quoted : take_unquoted<delimiter>(rest);
    fields_.emplace_back(field.data(), field.size());

    // The common case: one separator, and then a number.
    if (rest.size() > 1 && separates(rest.front(), delimiter) && is_digit(rest[1])) {
      rest.remove_prefix(1);
      continue;
    }
    skip_padding(rest, delimiter);
    if (rest.empty() || starts_trailing_comment(rest, delimiter)) return;
    if (separates(rest.front(), delimiter)) rest.remove_prefix(1);
    skip_padding(rest, delimiter);
  }
}

// Takes nothing if the quotes are part of a name, as in 't Hooft or "Buzz" Aldrin.
std::optional<std::string_view> Fields::take_quoted(std::string_view& rest, Delimiter delimiter) {
  const char quote = rest.front();
  std::size_t close = rest.find(quote, 1);
  while (close < rest.size() - 1 && rest[close + 1] == quote) close = rest.find(quote, close + 2);
  if (close == std::string_view::npos) {
    has_open_quote_ |= quote == '"';
    return std::nullopt;
  }
  const std::string_view inside = rest.substr(1, close - 1);
  std::string_view after = rest.substr(close + 1);
  if (!splits_at_blanks(delimiter)) skip_padding(after, delimiter);
  if (!after.empty() && !separates(after.front(), delimiter) &&
      !starts_trailing_comment(after, delimiter)) {
    has_open_quote_ |= contains(inside, '\n');
    return std::nullopt;
  }
  rest = after;
  return trim(contains(inside, quote) ? unescape(inside, quote) : inside);
}

std::string_view Fields::unescape(std::string_view text, char quote) {
  const std::size_t start = unescaped_.size();
  for (std::size_t i = 0; i < text.size(); i += text[i] == quote ? 2U : 1U) unescaped_ += text[i];
  return std::string_view(unescaped_).substr(start);
}

}  // namespace graphbench::io

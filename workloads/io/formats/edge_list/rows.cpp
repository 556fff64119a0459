#include "workloads/io/formats/edge_list/rows.hpp"

#include <algorithm>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/integers.hpp"

namespace graphbench::io {

bool EdgeRows::next() {
  while (lines_.next()) {
    const std::string_view text = lines_.text();
    if (lines_.number() < layout_.first_edge_line || !is_row(text, options_) || text == header_) {
      skip_line();
      continue;
    }
    fields_.split(text, layout_.delimiter);
    if (fields_.has_open_quote()) join_quoted_lines();
    if (fields_.filled_size() != layout_.columns) check_width();
    narrowest_ = std::min(narrowest_, fields_.filled_size());
    ++count_;
    return true;
  }
  return false;
}

void EdgeRows::skip_line() {
  const std::string_view text = lines_.text();
  if (first_gap_.rows_above == 0) first_gap_ = {count_, lines_.number()};
  if (layout_.comments_in_doubt && lines_.number() > layout_.header_line &&
      skip_any(text, "#") != header_) {
    refuse_comment_like_an_edge(lines_, layout_, {text, lines_.number()});
  }
  if (lines_.number() == layout_.header_line) {
    header_ = text;
  } else if (is_comment(text) && count_ == 0) {
    claims_.read_comment(lines_);
  } else if (is_comment(text)) {
    if (options_.comments || layout_.integer_ids || text.size() < 2 || is_blank(text[1])) return;
    comment_note_.add(
        notes_, "line {} taken as a comment; --graph-comments no reads names that start with {}",
        lines_.number(), trim(text).front());
  } else if (!text.empty() && text == header_) {
    header_note_.add(notes_, "line {} repeats the header, and is skipped", lines_.number());
  }
}

// A cell of free text may span lines, which must not be taken for edges.
void EdgeRows::join_quoted_lines() {
  for (bool open = true; open;) {
    const std::size_t seen = lines_.text().size();
    if (!lines_.extend()) lines_.fail("a quote is never closed; is the file truncated?");
    open = std::ranges::count(lines_.text().substr(seen), '"') % 2 == 0;
  }
  fields_.split(lines_.text(), layout_.delimiter);
  if (fields_.has_open_quote() || contains(source(), '\n') || contains(target(), '\n')) {
    lines_.fail("a quote is not closed in {}", excerpt(lines_.text()));
  }
  joined_note_.add(notes_, "line {} has a quoted cell that spans several lines", lines_.number());
}

void EdgeRows::check_width() {
  if (fields_.filled_size() < 2) return;  // Left to settle_ids.
  if (!lines_.has_line_end() && count_ > 1 && fields_.size() < narrowest_) {
    lines_.fail(
        "the file looks truncated: its last row has fewer columns than any other, and no "
        "line end; add one if the row is whole");
  }
  if (layout_.delimiter != Delimiter::space || layout_.delimiter_is_given) return;

  // Where blanks separate, an empty cell or a name with a space shifts the columns unseen.
  const Fields cells(lines_.text(), Delimiter::tab);
  if (cells.filled_size() == layout_.columns) {
    fields_.split(lines_.text(), Delimiter::tab);
  } else {
    width_note_.add(notes_,
                    "line {} has {} columns and the first row {}; each row is read as one edge",
                    lines_.number(), fields_.filled_size(), layout_.columns);
  }
}

// Rows added by hand often use another delimiter. Reading them so must not shift the columns.
bool EdgeRows::split_into_integers() {
  const std::string_view text = lines_.text().substr(0, lines_.text().find('#'));
  const bool is_one_cell = fields_.filled_size() == 1;
  for (const Delimiter delimiter : table_delimiters) {
    if (layout_.delimiter_is_given && delimiter != layout_.delimiter) continue;
    const Fields other(text, delimiter);
    if (is_integer(other[layout_.ids.source]) && is_integer(other[layout_.ids.target]) &&
        (is_one_cell || other.filled_size() == layout_.columns)) {
      fields_.split(text, delimiter);
      return true;
    }
  }
  return false;
}

void EdgeRows::settle_ids() {
  if (!options_.vouches_for_rows() && count_ > 1 && is_word(source(), "source") &&
      is_word(target(), "target")) {
    lines_.fail("{} looks like a header; delete the rows above it, or this line if they are edges",
                excerpt(lines_.text()));
  }
  if (layout_.integer_ids &&
      ((is_integer(source()) && is_integer(target())) || split_into_integers())) {
    return;
  }
  if (source().empty() || target().empty()) {
    const bool may_be_delimiter = Fields(lines_.text(), Delimiter::any).size() > fields_.size();
    lines_.fail("expected two ids, found {} in {}{}",
                source().empty() && target().empty() ? "none" : "one", excerpt(lines_.text()),
                may_be_delimiter ? fmt::format("; the delimiter is {}, unless --graph-delimiter "
                                               "names another",
                                               name_of(layout_.delimiter))
                                 : "");
  }
  if (is_any_word(target(), {"->", "--", "<-", "<->", "=>", "-", "|", ":"}) &&
      layout_.delimiter == Delimiter::space && fields_.size() > 2) {
    lines_.fail("expected two ids side by side, found {} between them; pass --graph-columns 1,3",
                excerpt(target()));
  }
}

}  // namespace graphbench::io

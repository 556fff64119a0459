#include "workloads/io/text/line_reader.hpp"

#include <algorithm>

#include "workloads/input_error.hpp"
#include "workloads/io/text/decoding.hpp"

namespace graphbench::io {

LineReader::LineReader(InputFile& file, std::string name) : name_(std::move(name)) {
  try {
    source_ = plain_text(narrowed(file.content()));
  } catch (const SourceError& error) {
    throw_error(1, error.what());
  }
  if (!fill()) throw_error(1, "the file is empty");
}

bool LineReader::next() {
  begin_ = end_ = cursor_;
  if (!take_line()) return false;
  number_ = lines_taken_;
  return true;
}

bool LineReader::extend() { return take_line(); }

void LineReader::unread() {
  cursor_ = end_ = begin_;
  lines_taken_ = --number_;
}

// Moves the end of the current line to the next line end.
bool LineReader::take_line() {
  std::size_t searched = 0;
  std::size_t length = 0;
  while ((length = std::string_view(buffer_).substr(cursor_).find('\n', searched)) ==
         std::string_view::npos) {
    length = searched = buffer_.size() - cursor_;
    if (buffer_.size() - begin_ > line_limit_ || !fill()) break;
  }
  if (cursor_ == buffer_.size()) return false;
  if (cursor_ + length - begin_ > line_limit_) {
    fail_at(begin_ == cursor_ ? lines_taken_ + 1 : number_,
            "the line is longer than the limit of {} bytes", line_limit_);
  }
  end_ = cursor_ + length;
  has_line_end_ = end_ < buffer_.size();
  cursor_ = end_ + (has_line_end_ ? 1 : 0);
  ++lines_taken_;
  return true;
}

// Appends a chunk to the buffer, and drops what precedes the current line.
bool LineReader::fill() {
  buffer_.erase(0, begin_);
  cursor_ -= begin_;
  end_ -= begin_;
  begin_ = 0;
  try {
    const std::string_view chunk = source_->next();
    buffer_ += chunk;
    return !chunk.empty();
  } catch (const SourceError& error) {
    const auto whole_lines = std::ranges::count(std::string_view(buffer_).substr(cursor_), '\n');
    throw_error(lines_taken_ + static_cast<std::uint64_t>(whole_lines) + 1, error.what());
  }
}

// The window is measured in decoded text, so what is seen does not depend on the encoding.
std::vector<Line> LineReader::look_ahead() {
  while (buffer_.size() - cursor_ <= max_line_bytes && fill()) {
  }
  const bool sees_the_end = buffer_.size() - cursor_ <= max_line_bytes;
  std::string_view rest = std::string_view(buffer_).substr(cursor_, max_line_bytes + 1);
  std::vector<Line> lines;
  for (auto number = lines_taken_ + 1; !rest.empty() && lines.size() < look_ahead_lines; ++number) {
    const std::size_t length = std::min(rest.find('\n'), rest.size());
    if (length == rest.size() && !sees_the_end) break;
    if (length > 0) lines.push_back({rest.substr(0, length), number});
    rest.remove_prefix(std::min(length + 1, rest.size()));
  }
  saw_the_end_ = sees_the_end && rest.empty();
  return lines;
}

void LineReader::throw_error(std::uint64_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name_, std::max<std::uint64_t>(line, 1), cause));
}

}  // namespace graphbench::io

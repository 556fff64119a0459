// The numbered lines of a file, however it was saved, and the errors that point at them.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "workloads/io/bytes/input_file.hpp"

namespace graphbench::io {

inline constexpr std::size_t max_line_bytes = std::size_t{1} << 20;
inline constexpr std::size_t look_ahead_lines = 1000;

struct Line {
  std::string_view text;     // Without its line end.
  std::uint64_t number = 0;  // From 1.
};

class LineReader {
 public:
  // `name` stands for the file in errors.
  LineReader(InputFile& file, std::string name);
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;

  // Moves to the next line, or returns false at the end of the file.
  bool next();

  // Adds the next line to the current one, or returns false at the end of the file.
  bool extend();

  // Makes `next` return the current line again.
  void unread();

  // Raises the limit on a line's length, for a format that knows how long its lines can be.
  void allow_longer_lines(std::size_t extra_bytes) { line_limit_ += extra_bytes; }

  std::string_view text() const { return {buffer_.data() + begin_, end_ - begin_}; }
  std::uint64_t number() const { return number_; }
  bool has_line_end() const { return has_line_end_; }  // Only a file's last line may lack one.

  // The coming lines, enough of them to tell a file's layout. Valid until the reader moves.
  std::vector<Line> look_ahead();

  // Whether the last `look_ahead` reached the end of the file.
  bool saw_the_end() const { return saw_the_end_; }

  template <class... Args>
  [[noreturn]] void fail_at(std::uint64_t line, fmt::format_string<Args...> cause,
                            Args&&... args) const {
    throw_error(line, fmt::format(cause, std::forward<Args>(args)...));
  }

  template <class... Args>
  [[noreturn]] void fail(fmt::format_string<Args...> cause, Args&&... args) const {
    fail_at(number_, cause, std::forward<Args>(args)...);
  }

 private:
  [[noreturn]] void throw_error(std::uint64_t line, std::string_view cause) const;
  bool take_line();
  bool fill();

  std::string name_;
  SourcePtr source_;

  // The current line is [begin_, end_) of the buffer, and the next one starts at cursor_.
  std::string buffer_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  std::size_t cursor_ = 0;
  std::size_t line_limit_ = max_line_bytes;
  bool has_line_end_ = true;
  bool saw_the_end_ = false;
  std::uint64_t number_ = 0;
  std::uint64_t lines_taken_ = 0;  // Ahead of number_ after `extend`.
};

}  // namespace graphbench::io

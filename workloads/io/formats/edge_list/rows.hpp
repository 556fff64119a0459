// Steps through the rows of an edge list, and yields the two ids of each as text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "workloads/io/formats/edge_list/claims.hpp"
#include "workloads/io/formats/edge_list/layout.hpp"

namespace graphbench::io {

// A note that is worth making about the first line that earns it, but not about every one.
class NoteOnce {
 public:
  template <class... Args>
  void add(Notes& notes, fmt::format_string<Args...> note, Args&&... args) {
    if (!std::exchange(added_, true)) {
      notes.push_back(fmt::format(note, std::forward<Args>(args)...));
    }
  }
  bool added() const { return added_; }

 private:
  bool added_ = false;
};

class EdgeRows {
 public:
  EdgeRows(LineReader& lines, const TableOptions& options, const EdgeListLayout& layout,
           EdgeListClaims& claims, Notes& notes)
      : lines_(lines), options_(options), layout_(layout), claims_(claims), notes_(notes) {}

  // Moves to the next row of edges, or returns false at the end of the file.
  bool next();

  std::string_view source() const { return fields_[layout_.ids.source]; }
  std::string_view target() const { return fields_[layout_.ids.target]; }
  const Fields& cells() const { return fields_; }
  std::uint64_t count() const { return count_; }
  Gap first_gap() const { return first_gap_; }

  // For a row whose ids are not plain integers: gives it a second reading if that makes them so,
  // and fails unless it has two ids.
  void settle_ids();

 private:
  void skip_line();
  void join_quoted_lines();
  void check_width();
  bool split_into_integers();

  LineReader& lines_;
  const TableOptions& options_;
  const EdgeListLayout& layout_;
  EdgeListClaims& claims_;
  Notes& notes_;

  Fields fields_;
  std::string header_;
  std::uint64_t count_ = 0;
  Gap first_gap_;
  std::size_t narrowest_ = std::numeric_limits<std::size_t>::max();
  NoteOnce comment_note_, header_note_, joined_note_, width_note_;
};

}  // namespace graphbench::io

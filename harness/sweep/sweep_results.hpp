// The results document of a sweep that is under way.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "harness/json.hpp"

namespace graphbench {

/// Lists the cells in the order of the plan, whatever the order of their runs. The whole text is
/// written out after every run, so each cell's text is kept until that cell changes.
class SweepResults {
 public:
  /// `head` is the document without its cells.
  explicit SweepResults(Json head) : head_(std::move(head)) {}

  /// Cells are numbered in the order of these calls.
  void add_cell(Json record, bool is_control);

  /// Takes over the context and the runs of an earlier document of the same plan.
  /// Throws Json::exception if it is damaged, and InputError if a cell was placed differently.
  void resume_from(const Json& document);

  void add_run(std::size_t cell, Json run);
  void set_complete(bool is_complete) { head_["complete"] = is_complete; }

  const Json& head() const { return head_; }
  std::size_t run_count(std::size_t cell) const { return cells_[cell].record.at("runs").size(); }
  bool are_all_valid() const;

  /// JSON with one line for each run. A cell appears once it has a run.
  std::string text() const;

 private:
  struct CellEntry {
    Json record;
    bool is_control;
    std::string text;  // Empty until the first run.

    void refresh();
  };

  std::string array_text(bool of_controls) const;

  Json head_;
  std::vector<CellEntry> cells_;
};

}  // namespace graphbench

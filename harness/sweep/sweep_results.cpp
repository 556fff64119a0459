#include "harness/sweep/sweep_results.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "harness/document.hpp"
#include "harness/sweep/records.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

const Json::array_t& elements(const Json& array) { return array.get_ref<const Json::array_t&>(); }

bool is_same_cell(const Json& a, const Json& b) {
  return std::ranges::all_of(std::array{"impl", "mix", "keys", "threads"},
                             [&](const char* field) { return a.at(field) == b.at(field); });
}

}  // namespace

void SweepResults::CellEntry::refresh() {
  record["throughput"] = throughput_record(record.at("runs"));
  text = "  {";
  for (const auto& field : record.items()) {
    if (field.key() != "runs")
      text += fmt::format("\"{}\":{},", field.key(), to_line(field.value()));
  }
  std::vector<std::string> runs;
  for (const Json& run : record.at("runs")) runs.push_back(to_line(run));
  text += fmt::format("\"runs\":[\n   {}]}}", fmt::join(runs, ",\n   "));
}

void SweepResults::add_cell(Json record, bool is_control) {
  cells_.push_back({std::move(record), is_control, ""});
}

void SweepResults::resume_from(const Json& document) {
  head_["context"] = document.at("context");
  for (CellEntry& cell : cells_) {
    for (const Json& old : elements(document.at(cell.is_control ? "controls" : "results"))) {
      if (!is_same_cell(old, cell.record) || elements(old.at("runs")).empty()) continue;
      if (old.at("memory") != cell.record.at("memory")) {
        throw InputError(fmt::format("--resume: the earlier runs had the memory policy {}, not {}",
                                     old.at("memory").dump(), cell.record.at("memory").dump()));
      }
      cell.record = old;
      cell.refresh();
    }
  }
}

void SweepResults::add_run(std::size_t cell, Json run) {
  cells_[cell].record.at("runs").push_back(std::move(run));
  cells_[cell].refresh();
}

bool SweepResults::are_all_valid() const {
  for (const CellEntry& cell : cells_) {
    for (const Json& run : cell.record.at("runs")) {
      if (run.at("valid") != true) return false;
    }
  }
  return true;
}

std::string SweepResults::array_text(bool of_controls) const {
  std::string text = "[";
  for (const CellEntry& cell : cells_) {
    if (cell.is_control != of_controls || cell.text.empty()) continue;
    text += text.size() == 1 ? "\n" : ",\n";
    text += cell.text;
  }
  return text + "\n ]";
}

std::string SweepResults::text() const {
  std::string text = to_text(head_);
  text.resize(text.rfind("\n}"));  // The cells go inside the head's closing brace.
  text += ",\n \"results\": " + array_text(false);
  if (std::ranges::any_of(cells_, &CellEntry::is_control)) {
    text += ",\n \"controls\": " + array_text(true);
  }
  return text + "\n}\n";
}

}  // namespace graphbench

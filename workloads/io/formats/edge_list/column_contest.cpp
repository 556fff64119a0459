#include "workloads/io/formats/edge_list/column_contest.hpp"

#include "workloads/io/formats/edge_list/column_fit.hpp"
#include "workloads/io/formats/edge_list/columns.hpp"

namespace graphbench::io {
namespace {

constexpr std::size_t most_sampled_rows = 2048;
constexpr std::size_t most_sampled_columns = 32;
constexpr std::size_t longest_sampled_cell = 200;

}  // namespace

void ColumnContest::sample(const LineReader& lines, const Fields& row) {
  if (rows_seen_ == 0) first_line_ = lines.number();
  SampleRow& kept = rows_.emplace_back(SampleRow{{.text = {}, .number = rows_seen_}, {}});
  for (std::size_t column = 0; column < std::min(row.size(), most_sampled_columns); ++column) {
    if (column >= 2 && row[column].starts_with('{')) break;  // The rest is NetworkX's dictionary.
    kept.cells.emplace_back(row[column].substr(0, longest_sampled_cell));
  }
  if (rows_.size() <= most_sampled_rows) return;
  highest_hash_ /= 2;
  std::erase_if(rows_, [&](const SampleRow& old) { return !is_sampled(old.line.number); });
}

void ColumnContest::judge(const LineReader& lines) const {
  if (rows_.size() < 2) return;
  std::vector<ColumnProfile> columns;
  const auto profile_up_to = [&](std::size_t width) {
    for (std::size_t i = columns.size(); i < width; ++i) {
      columns.emplace_back(rows_, i, i < labels_.size() ? labels_[i] : "");
    }
  };
  profile_up_to(2);
  int needed = fit_to_beat(columns[0], columns[1]);
  if (needed > best_fit) return;

  profile_up_to(widest(rows_).size());
  std::optional<IdColumns> best;
  for (std::size_t target = 2; target < columns.size(); ++target) {
    for (std::size_t source = 0; source < target; ++source) {
      if (columns[source].is_property || columns[target].is_property) continue;
      if (const int fit = rival_fit(columns[source], columns[target], source >= 2); fit >= needed) {
        best = {source, target};
        const bool loses_a_tie = source == 0 && columns[0].is_counter;
        needed = loses_a_tie ? fit : fit + 1;
      }
    }
  }
  if (!best) return;
  lines.fail_at(first_line_,
                "columns {0} and {1} fit the ends of an edge better than the first two, as {2}; "
                "pass --graph-columns {0},{1}, or the two that you mean",
                best->source + 1, best->target + 1,
                describe_flaw(columns[0], columns[1], best->source));
}

}  // namespace graphbench::io

#include "workloads/io/formats/edge_list/column_fit.hpp"

#include <cmath>
#include <functional>

#include "workloads/io/formats/edge_list/column_pair.hpp"

namespace graphbench::io {
namespace {

using Column = ColumnProfile;

// Evidence that two columns draw on one set of ids.
constexpr int shared_ids = best_fit;  // More values are in both than chance would put there.
constexpr int one_range = 3;          // Integers with about the same lowest and highest.
constexpr int stray_names = 3;        // One or two in both, as in a sample of a large graph.
constexpr int one_prefix = 2;         // Names of one form, none of them in both.
constexpr int one_scale = 1;          // No more alike than two ratings or two flags are.
constexpr int two_sets = 0;
constexpr int two_kinds = -2;  // Integers beside names.

// Evidence from what the columns hold.
constexpr int no_repeats = 1;        // No pair comes twice, where chance would repeat some.
constexpr int chance_loops = -1;     // As a weight has with an id of the same range.
constexpr int two_weights = -2;      // Such loops, between two columns after the second.
constexpr int may_be_key = -2;       // A source that never repeats.
constexpr int may_be_weight = -1;    // Integers beyond the second column.
constexpr int may_be_rating = -2;    // Those, if none is above ten.
constexpr int few_pairs = -2;        // A relation, or two names for one thing.
constexpr int clock_column = -3;     // Each that holds times or row numbers.
constexpr int property_column = -5;  // Each that holds fractions or dates.

// Shapes, whose points replace those above. They earn fewer where a relation or a row number could
// give the same shape.
constexpr int tree_shape = 3;
constexpr int star_shape = 2;
constexpr int tiny_graph = 2;

constexpr int clear_lead = 2;
constexpr std::int64_t top_of_scale = 10;
constexpr std::size_t enough_for_a_range = 16;

int likeness_of_integers(const Column& one, const Column& other) {
  const auto [lowest, later_start] = std::minmax(one.values.front(), other.values.front());
  const auto [earlier_end, highest] = std::minmax(one.values.back(), other.values.back());
  // The fewer the rows, the further a column's extremes may fall from those of its set.
  const double slack = std::clamp(2.2 / std::sqrt(one.cells.size()), 0.15, 0.7);
  const std::size_t shared = shared_values(one, other);
  const bool ranges_agree = (shared > 0 || one.cells.size() >= enough_for_a_range) &&
                            static_cast<double>(earlier_end - later_start + 1) >=
                                (1 - slack) * static_cast<double>(highest - lowest + 1);
  if (highest <= top_of_scale) return ranges_agree ? one_scale : two_sets;

  // Dense integers share values by chance, and then share just as many when one is shifted.
  const std::size_t by_chance = shared_values(one, other, 1) + shared_values(one, other, -1);
  if (shared >= 2 * by_chance + 4) return shared_ids;
  return ranges_agree ? one_range : two_sets;
}

int likeness_of_names(const Column& one, const Column& other) {
  const auto [fewer, more] = std::minmax({one.values.size(), other.values.size()});
  const std::size_t shared = shared_values(one, other);
  if (shared == 0) return !one.prefix.empty() && one.prefix == other.prefix ? one_prefix : two_sets;
  if (shared < 3 && 20 * shared < fewer) return stray_names;
  const bool are_flags = more <= top_of_scale && 2 * distinct_pairs(one, other) < one.cells.size();
  return are_flags ? one_scale : shared_ids;
}

int likeness(const Column& one, const Column& other) {
  if (one.holds_integers != other.holds_integers) return two_kinds;
  return one.holds_integers ? likeness_of_integers(one, other) : likeness_of_names(one, other);
}

// Points for what the columns hold, and how their values combine. `alike` is their likeness.
int content(const Column& one, const Column& other, int alike) {
  // Ids may look like times, but only a start and an end share their values as ids do.
  const bool are_ids =
      alike == shared_ids && one.may_be_time && other.may_be_time && !is_interval(one, other);
  const auto flaw = [&](const Column& column) {
    if (column.is_property) return property_column;
    return column.is_counter || (column.may_be_time && !are_ids) ? clock_column : 0;
  };
  const bool has_relation = one.has_few_values() || other.has_few_values();
  if (const int points = flaw(one) + flaw(other)) return points + (has_relation ? few_pairs : 0);
  if (one.is_in_order && other.is_in_order) return clock_column;
  if (has_relation) {
    return few_pairs + (alike <= one_scale && avoids_repeats(one, other) ? no_repeats : 0);
  }
  if (avoids_repeats(one, other)) return no_repeats;
  if (alike > one_scale) return 0;
  if (one.never_repeats() && !other.never_repeats()) return may_be_key;
  return collapses(one, other) ? few_pairs : 0;
}

// Stars and trees have the flaws of a relation or a row number, so they are judged apart.
std::optional<int> fit_by_shape(const Column& leaves, const Column& inner) {
  if (is_star(leaves, inner)) {
    if (!inner.holds_integers) return few_pairs;
    return leaves.is_clock() ? two_sets : star_shape;
  }
  if (is_ring(leaves, inner)) return tree_shape;
  if (are_few_stars(leaves, inner)) return clock_column;
  if (!is_tree(leaves, inner)) return std::nullopt;
  return inner.has_few_values() || std::ranges::is_sorted(inner.numbers) ? two_sets : tree_shape;
}

// A poor rival is a reason to ask only if the first two can hardly be ids.
int poorest_rival(const Column& first, const Column& second) {
  if (first.is_property || second.is_property) return property_column + 1;
  return first.is_clock() || second.is_clock() ? clock_column : few_pairs;
}

}  // namespace

int fit_to_beat(const Column& first, const Column& second) {
  const int alike = likeness(first, second);
  // In a graph of ten vertices, any column has few values, and may rise by chance.
  const bool is_tiny = alike == one_scale && !has_loops(first, second);
  int points = is_tiny ? tiny_graph : alike + content(first, second, alike);
  points = std::max({points, fit_by_shape(first, second).value_or(points),
                     fit_by_shape(second, first).value_or(points)});
  return std::max(points + clear_lead, poorest_rival(first, second));
}

int rival_fit(const Column& source, const Column& target, bool are_both_later) {
  int alike = likeness(source, target);
  if (are_both_later && is_interval(source, target)) alike = std::min(alike, one_scale);
  int points = alike + content(source, target, alike);
  if (alike <= two_sets && target.holds_integers && !avoids_repeats(source, target)) {
    points += target.values.back() <= top_of_scale ? may_be_rating : may_be_weight;
  }
  if ((alike == one_range || alike == one_scale) && has_loops(source, target)) {
    points += are_both_later ? two_weights : chance_loops;
  }
  if (!is_tree(source, target) && !is_tree(target, source)) return points;
  return std::max(points, alike > two_sets ? two_sets : few_pairs);
}

std::string describe_flaw(const Column& first, const Column& second, std::size_t rival_source) {
  // A column that the rival keeps is not to blame.
  const auto blame = [&](auto has_flaw) {
    if (rival_source != 0 && std::invoke(has_flaw, first)) return 1;
    return rival_source != 1 && std::invoke(has_flaw, second) ? 2 : 0;
  };
  if (const int column = blame(&Column::is_property)) {
    return fmt::format("column {} looks like a weight or a date", column);
  }
  if (const int column = blame(&Column::is_clock)) {
    return fmt::format("column {} looks like a row or edge id, or a time", column);
  }
  if (const int column = blame(&Column::has_few_values)) {
    return fmt::format("column {} has few values, like a relation", column);
  }
  if (blame(&Column::never_repeats) == 1) return "column 1 looks like a row or edge id";
  return collapses(first, second) ? "those repeat a few pairs"
                                  : "those do not draw on one set of ids";
}

}  // namespace graphbench::io

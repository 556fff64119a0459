#include "harness/check/progress/transcript.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include <fmt/format.h>

namespace graphbench {
namespace {

constexpr std::size_t most_rows = 24;

struct Cycle {
  std::size_t start = 0;
  std::size_t length = 0;  // Zero if there is none.
};

bool are_alike(const Turn& a, const Turn& b) {
  return a.thread == b.thread && a.operation == b.operation && a.result == b.result;
}

bool are_equal(const Turn& a, const Turn& b) { return are_alike(a, b) && a.steps == b.steps; }

/// The shortest cycle that covers at least the second half of the turns.
Cycle final_cycle(std::span<const Turn> turns, bool (*match)(const Turn&, const Turn&)) {
  for (std::size_t length = 1; length <= std::min(most_rows, turns.size() / 4); ++length) {
    std::size_t start = turns.size() - length;
    while (start > 0 && match(turns[start - 1], turns[start - 1 + length])) --start;
    if (start <= turns.size() / 2) return {start, length};
  }
  return {.start = turns.size()};
}

std::string rows_of(std::span<const Turn> turns) {
  std::string text;
  for (const Turn& turn : turns.first(std::min(most_rows, turns.size()))) {
    const std::string stop = turn.is_at_cas ? "stops before a CAS" : "stops";
    text += fmt::format("{:<10} {:<28} {:>3} {:<6} {}\n", turn.thread, turn.operation, turn.steps,
                        turn.steps == 1 ? "step," : "steps,",
                        turn.result.empty() ? stop : "returns " + turn.result);
  }
  if (turns.size() > most_rows) text += fmt::format("{} more turns\n", turns.size() - most_rows);
  return text;
}

}  // namespace

void Transcript::add(Turn turn) {
  if (!turns_.empty() && turns_.back().thread == turn.thread && turns_.back().result.empty()) {
    turn.steps += turns_.back().steps;
    turns_.pop_back();
  }
  turns_.push_back(std::move(turn));
}

std::string Transcript::text() const {
  // The end of the run may have cut its last turn short.
  const auto turns = std::span(turns_).first(turns_.empty() ? 0 : turns_.size() - 1);
  const Cycle exact = final_cycle(turns, are_equal);
  const auto [start, length] = exact.length != 0 ? exact : final_cycle(turns, are_alike);
  if (length == 0) return rows_of(turns);
  return fmt::format("{}What follows happens {} times{}, until the adversary is called off:\n{}",
                     rows_of(turns.first(start)), (turns.size() - start) / length,
                     exact.length != 0 ? "" : " (the steps vary)",
                     rows_of(turns.subspan(start, length)));
}

}  // namespace graphbench

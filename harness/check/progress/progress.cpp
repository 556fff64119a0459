#include "harness/check/progress/progress.hpp"

#include <algorithm>

#include "harness/check/progress/tactics.hpp"

namespace graphbench {
namespace {

// Taking or releasing a snapshot meets updates of vertices, and then of edges.
std::vector<Setting> settings_for(GraphFactory make, Victim victim) {
  std::vector<Setting> settings;
  for (const unsigned max_fail : max_fails) {
    if (const Verb* verb = std::get_if<Verb>(&victim)) {
      settings.push_back({make, OpKind::add_vertex, max_fail, *verb});
    }
    settings.push_back(setting_for(make, victim, max_fail));
  }
  return settings;
}

std::string starving_schedule(Setting setting, Adversary adversary, std::size_t tactic) {
  constexpr std::uint64_t interference = 1000;
  Transcript transcript;
  setting.transcript = &transcript;
  tactics(setting, adversary)[tactic](interference);
  return transcript.text();
}

}  // namespace

Verdict Series::verdict() const {
  if (10 * steps.back() <= 11 * steps[steps.size() - 2]) return Verdict::bounded;
  return adversary == Adversary::freeze ? Verdict::blocked : Verdict::starved;
}

std::vector<Victim> victims_of(GraphFactory make) {
  std::vector<Victim> victims;
  victims.reserve(op_kind_count + 5);
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    victims.emplace_back(static_cast<OpKind>(kind));
  }
  if (extras(make).values) {
    victims.insert(victims.end(),
                   {ValueOp::edge_value, ValueOp::replace_edge, ValueOp::remove_edge_if});
  }
  if (has_snapshots(make)) victims.insert(victims.end(), {taking_a_snapshot, releasing_a_snapshot});
  return victims;
}

Series measure_series(GraphFactory make, Victim operation, Adversary adversary) {
  Series series{operation, adversary};
  for (const Setting& setting : settings_for(make, operation)) {
    const std::vector<Tactic> all = tactics(setting, adversary);
    std::size_t worst = 0;
    for (std::size_t tactic = 0; tactic < all.size(); ++tactic) {
      const std::uint64_t most_before = series.steps.back();
      Cost cost{.could_rise = true};
      for (std::size_t level = 0; level < interference_levels.size(); ++level) {
        if (cost.could_rise) cost = all[tactic](interference_levels[level]);
        series.steps[level] = std::max(series.steps[level], cost.steps);
      }
      if (series.steps.back() > most_before) worst = tactic;
    }
    if (adversary != Adversary::outrun && series.verdict() == Verdict::starved) {
      series.schedule = starving_schedule(setting, adversary, worst);
    }
    // A walk that is outrun takes the adversary quadratic time, and one loss settles the matter.
    if (series.verdict() != Verdict::bounded) break;
  }
  return series;
}

std::vector<Series> measure_progress(GraphFactory make, const std::function<void()>& on_progress) {
  std::vector<Series> all;
  for (const Adversary adversary :
       {Adversary::conflict, Adversary::freeze, Adversary::outrun, Adversary::snapshot}) {
    if (adversary == Adversary::snapshot && !has_snapshots(make)) continue;
    for (const Victim victim : victims_of(make)) {
      if (std::holds_alternative<Verb>(victim) && adversary == Adversary::outrun) {
        continue;  // It makes no walk.
      }
      all.push_back(measure_series(make, victim, adversary));
      on_progress();
    }
  }
  return all;
}

Verdict overall_verdict(const std::vector<Series>& series) {
  Verdict worst = Verdict::bounded;
  for (const Series& one : series) {
    if (one.adversary != Adversary::outrun) worst = std::max(worst, one.verdict());
  }
  return worst;
}

}  // namespace graphbench

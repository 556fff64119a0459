#include "harness/check/progress/tactics.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace graphbench {
namespace {

constexpr std::array nearby_places = {AdversarialRun::victim_place - 1,
                                      AdversarialRun::victim_place,
                                      AdversarialRun::victim_place + 1};

// A freeze lasts this many of the victim's steps for each operation of interference.
constexpr std::uint64_t steps_per_operation = 10;

// How many CASes into a removal `half_remove` may stop. A slow path makes a few before its mark.
constexpr unsigned latest_pause = 6;

// A neighbour comes or goes, until the link that the CAS is for has changed. The victim's own key
// is replaced by a new node. A lookup has no CAS, and is interrupted at every step.
Cost conflict(const Setting& setting, std::uint64_t place, std::uint64_t interference) {
  AdversarialRun run(setting);
  const bool is_own_key = place == AdversarialRun::victim_place;
  const bool victim_adds = setting.kind == run.adding(place).kind;
  bool adds = !is_own_key || victim_adds;
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    if (!run.is_victim_at_cas() && !is_lookup(setting.kind)) continue;
    run.aim();
    for (int turn = 0; turn < 2 && run.settle_adversary(); ++turn, ++done) {
      if (run.has_hit() && !is_own_key) break;
      run.adversary_completes(std::exchange(adds, !adds) ? run.adding(place) : run.removing(place));
    }
    // The victim may be waiting for a lock that the adversary took before it had to wait itself.
    run.settle_adversary();
  }
  return run.finish();
}

// Before each of the victim's steps a neighbour comes or goes, and a new era starts. So whatever
// link the victim has read is out of date before it can reserve the node.
Cost outdate(Setting setting, std::uint64_t interference) {
  constexpr std::uint64_t place = AdversarialRun::victim_place - 1;
  setting.frees_eagerly = true;
  AdversarialRun run(setting);
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    run.adversary_completes(done++ % 2 == 0 ? run.adding(place) : run.removing(place));
  }
  return run.finish();
}

// Before each of the victim's steps, one end of its edge is removed and comes back with that edge.
Cost replace_endpoint(const Setting& setting, bool is_source, std::uint64_t interference) {
  constexpr std::uint64_t place = AdversarialRun::victim_place;
  AdversarialRun run(setting);
  const Key source = run.vertex_at(place);
  const Key target = run.key_at(place);
  for (std::uint64_t done = 0; done < interference && !run.is_over(); done += 3) {
    run.step_victim();
    run.adversary_completes({OpKind::remove_vertex, is_source ? source : target});
    run.adversary_completes({OpKind::add_vertex, is_source ? source : target});
    run.adversary_completes({OpKind::add_edge, source, target});
  }
  return run.finish();
}

enum class Change : std::uint8_t { presence, value };

// Before each of the victim's CASes, its own edge comes or goes, or gets another value. If that
// `is_undone` right after the CAS, the victim always reads that it still has work to do.
Cost change_own_edge(const Setting& setting, Change change, bool is_undone,
                     std::uint64_t interference) {
  constexpr std::uint64_t place = AdversarialRun::victim_place;
  constexpr Value other = 2;
  AdversarialRun run(setting);
  std::uint64_t done = 0;
  const auto toggle = [&] {
    const bool is_back = done++ % 2 == 1;
    if (change == Change::value) {
      run.adversary_completes(run.removing(place),
                              {ValueOp::replace_edge, is_back ? other : 0, is_back ? 0 : other});
    } else {
      const bool adds = is_back != (setting.kind == OpKind::add_edge);
      run.adversary_completes(adds ? run.adding(place) : run.removing(place));
    }
  };
  while (done < interference && !run.is_over()) {
    const bool strikes = run.is_victim_at_cas() || is_lookup(setting.kind);
    if (strikes) toggle();
    run.step_victim();
    if (strikes && is_undone) toggle();
  }
  return run.finish();
}

// Keys that were never used come and go, until the word that the CAS is for has changed. That
// fills a hashed graph's leaf, and has it rebuilt. One failure then takes hundreds of operations,
// so the victim's limit is lowered to one that the interference can reach. If `is_inward`, the
// leaf is that of the edges into the victim's target.
Cost churn(Setting setting, bool is_inward, std::uint64_t interference) {
  constexpr int most_keys_for_one_cas = 48;
  setting.max_fail = std::min(setting.max_fail, 1U);
  AdversarialRun run(setting);
  std::uint64_t place = AdversarialRun::first_place;
  bool was_at_cas = false;
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    // A run of them is the freezing of a leaf, which is lost with the first.
    if (std::exchange(was_at_cas, run.is_victim_at_cas()) || !was_at_cas) continue;
    run.aim();
    for (int keys = 0; keys < most_keys_for_one_cas && !run.has_hit(); ++keys, done += 2) {
      const Key key = run.key_at(++place);
      run.adversary_completes({OpKind::add_vertex, key});
      if (is_edge_op(setting.kind)) {
        const Key from = is_inward ? key : run.vertex_at(AdversarialRun::victim_place);
        const Key to = is_inward ? run.key_at(AdversarialRun::victim_place) : key;
        run.adversary_completes({OpKind::add_edge, from, to});
        run.adversary_completes({OpKind::remove_edge, from, to});
        done += 2;
      }
      run.adversary_completes({OpKind::remove_vertex, key});
    }
  }
  return run.finish();
}

// The victim always finds the key before its own half removed: the adversary stops after CAS number
// `pause` of the removal. When the victim is about to tidy up, the adversary finishes the removal
// itself, adds the key again, and stops at the same point. A search that restarts never gets past.
Cost half_remove(const Setting& setting, unsigned pause, std::uint64_t interference) {
  constexpr std::uint64_t place = AdversarialRun::victim_place - 1;
  AdversarialRun run(setting);
  for (std::uint64_t done = 0; done < interference && !run.is_over(); done += 2) {
    if (!run.adversary_completes(run.adding(place))) break;
    run.adversary_stops_after_cas(run.removing(place), pause);
    do {
      run.step_victim();
    } while (!run.is_over() && !run.is_victim_at_cas() && !run.is_victim_waiting());
  }
  return run.finish();
}

Cost freeze(const Setting& setting, std::uint64_t place, bool adds, std::uint64_t interference) {
  const auto begin = [&](AdversarialRun& run, std::uint64_t steps) {
    if (!adds && place != AdversarialRun::victim_place) run.adversary_completes(run.adding(place));
    return run.adversary_begins({adds ? run.adding(place) : run.removing(place)}, steps);
  };
  return freeze_at_each_step(setting, begin, interference);
}

// From step `delay` on, a new key goes in before each of the victim's steps. An edge operation has
// two walks to lose: among the vertices, and among its source's edges.
Cost outrun(const Setting& setting, bool among_edges, std::uint64_t delay,
            std::uint64_t interference) {
  AdversarialRun run(setting);
  if (!among_edges)
    run.adversary_completes({OpKind::add_vertex, run.vertex_at(AdversarialRun::first_place)});
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    if (run.victim_steps() < delay) continue;
    const std::uint64_t place = AdversarialRun::first_place + ++done;
    run.adversary_completes(
        {OpKind::add_vertex, among_edges ? run.key_at(place) : run.vertex_at(place)});
    if (among_edges) {
      run.adversary_completes(run.adding(place));
      ++done;
    }
  }
  return run.finish();
}

Tactic worst_outrun(const Setting& setting) {
  // Long enough to tell a walk that never ends from one that gives up after its limit.
  constexpr std::uint64_t trial = 2000;
  const std::uint64_t steps_alone = AdversarialRun(setting).finish().steps;
  Tactic worst;
  std::uint64_t worst_steps = 0;
  for (const bool among_edges : {false, true}) {
    if (among_edges && !is_edge_op(setting.kind)) break;
    for (std::uint64_t delay = 0; delay < steps_alone; ++delay) {
      const std::uint64_t steps = outrun(setting, among_edges, delay, trial).steps;
      if (steps <= worst_steps) continue;
      worst_steps = steps;
      worst = std::bind_front(outrun, setting, among_edges, delay);
    }
  }
  return worst;
}

void add_tactics_for_extras(const Setting& setting, std::vector<Tactic>& all) {
  const Extras has = extras(setting.make);
  if (!has.any() || !is_edge_op(setting.kind)) return;
  for (const bool is_undone : {false, true}) {
    all.emplace_back(std::bind_front(change_own_edge, setting, Change::presence, is_undone));
    if (has.values)
      all.emplace_back(std::bind_front(change_own_edge, setting, Change::value, is_undone));
  }
  if (has.in_edges) all.emplace_back(std::bind_front(churn, setting, true));
}

}  // namespace

Cost freeze_at_each_step(const Setting& setting,
                         const std::function<bool(AdversarialRun&, std::uint64_t)>& begin,
                         std::uint64_t interference) {
  const std::uint64_t length = steps_per_operation * interference;
  Cost worst;
  for (std::uint64_t steps = 1; worst.steps < length || length < 1000; ++steps) {
    AdversarialRun run(setting);
    if (begin(run, steps)) return worst;
    while (!run.is_over() && run.victim_steps() < length) run.step_victim();
    worst.raise_to(run.finish());
  }
  return {worst.steps, true};
}

std::vector<Tactic> tactics(const Setting& setting, Adversary adversary) {
  if (adversary == Adversary::snapshot ||
      (adversary == Adversary::conflict && setting.victim_verb != Verb::operate)) {
    return snapshot_tactics(setting, adversary);
  }
  if (adversary == Adversary::outrun) return {worst_outrun(setting)};
  std::vector<Tactic> all;
  for (const std::uint64_t place : nearby_places) {
    if (adversary == Adversary::conflict) {
      all.emplace_back(std::bind_front(conflict, setting, place));
    } else {
      all.emplace_back(std::bind_front(freeze, setting, place, true));
      all.emplace_back(std::bind_front(freeze, setting, place, false));
    }
  }
  if (adversary == Adversary::conflict) {
    all.emplace_back(std::bind_front(churn, setting, false));
    for (unsigned pause = 1; pause <= latest_pause; ++pause) {
      all.emplace_back(std::bind_front(half_remove, setting, pause));
    }
    if (setting.make({.max_threads = 1})->is_from_library()) {
      all.emplace_back(std::bind_front(outdate, setting));
      if (is_edge_op(setting.kind)) {
        all.emplace_back(std::bind_front(replace_endpoint, setting, true));
        all.emplace_back(std::bind_front(replace_endpoint, setting, false));
      }
    }
    add_tactics_for_extras(setting, all);
  } else if (has_snapshots(setting.make)) {
    std::ranges::move(snapshot_tactics(setting, adversary), std::back_inserter(all));
  }
  return all;
}

}  // namespace graphbench

#include <limits>

#include "harness/check/progress/tactics.hpp"

namespace graphbench {
namespace {

constexpr std::uint64_t to_the_end = std::numeric_limits<std::uint32_t>::max();
constexpr Action taking = {.verb = Verb::hold};
constexpr Action releasing = {.verb = Verb::release};

/// The key next to the victim's comes or goes.
Action neighbor_update(const AdversarialRun& run, std::uint64_t number) {
  constexpr std::uint64_t place = AdversarialRun::victim_place - 1;
  return {number % 2 == 0 ? run.adding(place) : run.removing(place)};
}

/// Each number of steps that the adversary can make of `action` without completing it.
std::vector<std::uint64_t> pauses_in(const Setting& setting, const Action& action) {
  std::vector<std::uint64_t> pauses = {to_the_end};
  AdversarialRun run(setting);
  for (bool is_done = run.adversary_begins(action, 1); !is_done; is_done = run.step_adversary()) {
    pauses.push_back(pauses.size());
  }
  return pauses;
}

// Before each of the victim's steps, the adversary completes an update and makes `pause` steps of
// the next. So no two looks at what is in flight see the same.
Cost keep_updating(const Setting& setting, std::uint64_t pause, std::uint64_t interference) {
  AdversarialRun run(setting);
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    if (run.settle_adversary()) run.adversary_begins(neighbor_update(run, done++), pause);
  }
  return run.finish();
}

// The adversary keeps removing hubs, and leaves the victim just the time to take each one on.
Cost keep_removing_hubs(const Setting& setting, std::uint64_t interference) {
  constexpr std::uint64_t degree = 510;  // More than one leaf can hold.
  AdversarialRun run(setting);
  // Far apart: neighbouring places share a bucket, and each new edge would rebuild its leaf.
  const auto spare_vertex = [&](std::uint64_t number) {
    return run.vertex_at(AdversarialRun::last_place + 1 + (number << 23));
  };
  const Key hub = spare_vertex(degree);
  for (std::uint64_t done = 0; done < interference && !run.is_over(); ++done) {
    run.adversary_completes({OpKind::add_vertex, hub});
    for (std::uint64_t target = 0; target < degree; ++target) {
      if (done == 0) run.adversary_completes({OpKind::add_vertex, spare_vertex(target)});
      run.adversary_completes({OpKind::add_edge, hub, spare_vertex(target)});
    }
    run.adversary_completes({OpKind::remove_vertex, hub});
    for (int step = 0; step < 40 && !run.is_over(); ++step) run.step_victim();
  }
  return run.finish();
}

struct SnapshotPlan {
  std::size_t kept = 0;         // The oldest is released when more than these are held.
  bool awaits_a_write = false;  // It acts only before the victim's writes, not before every step.
  bool also_updates = false;    // It also changes the word that the victim wants.
  std::uint64_t pause = to_the_end;  // It leaves each snapshot half taken, after so many steps.
};

// The victim keeps finding a snapshot that it has not yet served or helped.
Cost keep_taking(const Setting& setting, SnapshotPlan plan, std::uint64_t interference) {
  AdversarialRun run(setting);
  std::uint64_t updates = 0;
  for (std::uint64_t done = 0; done < interference && !run.is_over(); run.step_victim()) {
    if (plan.awaits_a_write && !run.is_victim_at_write()) continue;
    if (plan.also_updates) run.adversary_completes(neighbor_update(run, updates++).operation);
    if (run.settle_adversary() && run.snapshots_held() > plan.kept) {
      run.adversary_begins(releasing, to_the_end);
    }
    if (run.settle_adversary()) run.adversary_begins(taking, plan.pause);
    ++done;
  }
  return run.finish();
}

// `action` is the taking of a snapshot, or the release of one that has something to free.
Cost freeze_in(const Setting& setting, const Action& action, std::uint64_t interference) {
  const auto begin = [&](AdversarialRun& run, std::uint64_t steps) {
    if (action == releasing) {
      run.adversary_begins(taking, to_the_end);
      run.adversary_completes(neighbor_update(run, 0).operation);
    }
    return run.adversary_begins(action, steps);
  };
  return freeze_at_each_step(setting, begin, interference);
}

}  // namespace

std::vector<Tactic> snapshot_tactics(const Setting& setting, Adversary adversary) {
  std::vector<Tactic> all;
  Setting rehearsal = setting;
  rehearsal.transcript = nullptr;
  if (adversary == Adversary::conflict) {
    const Action update = neighbor_update(AdversarialRun(rehearsal), 0);
    for (const std::uint64_t pause : pauses_in(rehearsal, update)) {
      all.emplace_back(std::bind_front(keep_updating, setting, pause));
    }
    if (setting.victim_verb == Verb::release && setting.max_fail != 0) {
      all.emplace_back(std::bind_front(keep_removing_hubs, setting));
    }
    return all;
  }
  if (adversary == Adversary::freeze) {
    return {std::bind_front(freeze_in, setting, taking),
            std::bind_front(freeze_in, setting, releasing)};
  }

  const auto add = [&](SnapshotPlan plan) {
    all.emplace_back(std::bind_front(keep_taking, setting, plan));
  };
  for (const bool awaits_a_write : {false, true}) {
    for (const std::size_t kept : {0U, 3U}) {
      for (const bool also_updates : {false, true}) add({kept, awaits_a_write, also_updates});
    }
    for (const std::uint64_t pause : pauses_in(rehearsal, taking)) {
      add({.awaits_a_write = awaits_a_write, .pause = pause});
    }
  }
  return all;
}

}  // namespace graphbench

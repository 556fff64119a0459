// The paper's sequential and locking baselines.
#include <array>

#include "baselines/coarse.hpp"
#include "baselines/hoh.hpp"
#include "baselines/lazy.hpp"
#include "baselines/seq.hpp"
#include "harness/registry/entries.hpp"

namespace graphbench {

std::span<const Implementation> locking_lists() {
  using enum Family;
  static constexpr std::array implementations = {
      simulated_as<BasicSeq>(
          sequential(opaque<Seq>("seq", paper, "no synchronisation; always one thread"))),
      schedulable<Coarse>("coarse", paper, "one lock"),
      schedulable<HandOverHand>("hoh", paper, "hand-over-hand locks"),
      schedulable<Lazy>("lazy", paper, "lazy list: lock and validate; lookups take no lock"),
  };
  return implementations;
}

}  // namespace graphbench

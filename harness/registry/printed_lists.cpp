// The paper's pseudo-code, with its faults.
#include <array>

#include "baselines/printed.hpp"
#include "harness/registry/entries.hpp"

namespace graphbench {
namespace {

constexpr Implementation as_printed(Implementation implementation) {
  implementation.is_printed = true;
  return implementation;
}

}  // namespace

std::span<const Implementation> printed_lists() {
  using enum Family;
  static constexpr std::array implementations = {
      as_printed(schedulable<PrintedWf>("printed-wf", paper, "wf-woh as the paper prints it")),
      as_printed(schedulable<PrintedOwf>("printed-owf", paper, "owf-woh as the paper prints it")),
  };
  return implementations;
}

}  // namespace graphbench

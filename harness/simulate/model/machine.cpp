#include "harness/simulate/model/machine.hpp"

namespace graphbench {

std::vector<Cpu> Machine::cpus() const {
  std::vector<Cpu> all;
  for (unsigned id = 0; id < sockets * cores_per_socket * threads_per_core; ++id) {
    const auto core = static_cast<unsigned>(id / threads_per_core);
    all.push_back({id, core, static_cast<unsigned>(core / cores_per_socket)});
  }
  return all;
}

// docs/simulation.md gives the sources. Nothing here was fitted to the paper's curves.
Machine paper_machine() {
  using enum Constant;
  Machine machine{.name = "paper",
                  .sockets = 2,
                  .cores_per_socket = 14,
                  .threads_per_core = 2,
                  .l1_bytes = 32 << 10,
                  .l2_bytes = 256 << 10,
                  .l3_bytes = 35 << 20,
                  .constants = {}};
  Constants& constants = machine.constants;

  // Published for other processors of the same generation.
  constants[l1] = 1.54;
  constants[l2] = 5.2;
  constants[l3] = 17;
  constants[memory] = 95;
  constants[sibling_transfer] = 8;
  constants[core_transfer] = 45;
  constants[socket_transfer] = 128;

  // Assumed.
  constants[fence] = 7;
  constants[pause] = 4;
  constants[tlb_miss] = 12;
  constants[system_call] = 300;
  constants[wake_call] = 1500;
  constants[wake_up] = 5000;
  constants[time_slice] = 4e6;
  constants[tlb_entries] = 1536;
  constants[sibling_slowdown] = 0.3;

  constants[operation] = operation_in_l1_hits * constants[l1];
  return machine;
}

}  // namespace graphbench

#include "harness/system/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <set>
#include <string>
#include <system_error>
#include <tuple>

namespace graphbench {
namespace {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

Bitmap new_bitmap() { return {hwloc_bitmap_alloc(), hwloc_bitmap_free}; }

void check(int status, const std::string& what) {
  if (status != 0) throw std::system_error(errno, std::generic_category(), what);
}

}  // namespace

std::vector<unsigned> assign_cpus(std::vector<Cpu> cpus, PinPolicy policy, unsigned threads) {
  if (policy == PinPolicy::none) return {};
  std::ranges::sort(cpus, {}, [](Cpu cpu) { return std::tuple(cpu.package, cpu.core, cpu.id); });

  std::map<unsigned, unsigned> cpus_in_core;
  std::map<unsigned, unsigned> cores_in_package;
  std::multimap<std::array<unsigned, 3>, unsigned> order;
  for (const Cpu cpu : cpus) {
    const unsigned sibling = cpus_in_core[cpu.core]++;
    if (sibling == 0) ++cores_in_package[cpu.package];
    const unsigned core = cores_in_package[cpu.package];
    if (policy == PinPolicy::cores) order.insert({{sibling, cpu.package, core}, cpu.id});
    if (policy == PinPolicy::compact) order.insert({{cpu.package, core, sibling}, cpu.id});
    if (policy == PinPolicy::scatter) order.insert({{sibling, core, cpu.package}, cpu.id});
  }

  std::vector<unsigned> assigned;
  for (auto next = order.begin(); assigned.size() < threads; ++next) {
    if (next == order.end()) next = order.begin();
    assigned.push_back(next->second);
  }
  return assigned;
}

Topology::Topology() {
  hwloc_topology_t topology = nullptr;
  check(hwloc_topology_init(&topology), "cannot read the CPU topology");
  topology_ = {topology, hwloc_topology_destroy};
  check(hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED) |
            hwloc_topology_load(topology),
        "cannot read the CPU topology");

  // The cpuset gives the first of these, and taskset the second.
  const Bitmap usable = new_bitmap();
  const Bitmap bound = new_bitmap();
  hwloc_bitmap_copy(usable.get(), hwloc_topology_get_allowed_cpuset(topology));
  if (hwloc_get_cpubind(topology, bound.get(), HWLOC_CPUBIND_THREAD) == 0) {
    hwloc_bitmap_and(usable.get(), usable.get(), bound.get());
  }

  const unsigned real_cores = counts().cores;
  for (hwloc_obj_t unit = nullptr;
       (unit = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_PU, unit)) != nullptr;) {
    if (hwloc_bitmap_isset(usable.get(), unit->os_index) == 0) continue;
    const hwloc_obj* core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, unit);
    const hwloc_obj* package = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_PACKAGE, unit);
    allowed_.push_back({unit->os_index,
                        core != nullptr ? core->logical_index : real_cores + unit->logical_index,
                        package != nullptr ? package->logical_index : 0});
  }
  if (allowed_.empty()) throw std::runtime_error("hwloc shows no CPU that this process may use");
}

unsigned Topology::allowed_cores() const {
  std::set<unsigned> cores;
  for (const Cpu cpu : allowed_) cores.insert(cpu.core);
  return static_cast<unsigned>(cores.size());
}

Topology::Counts Topology::counts() const {
  const auto count = [&](hwloc_obj_type_t type) {
    return static_cast<unsigned>(std::max(0, hwloc_get_nbobjs_by_type(topology_.get(), type)));
  };
  return {count(HWLOC_OBJ_PACKAGE), count(HWLOC_OBJ_NUMANODE), count(HWLOC_OBJ_CORE),
          count(HWLOC_OBJ_PU)};
}

void Topology::pin_this_thread(unsigned cpu) const {
  const Bitmap only = new_bitmap();
  hwloc_bitmap_only(only.get(), cpu);
  check(hwloc_set_cpubind(topology_.get(), only.get(), HWLOC_CPUBIND_THREAD),
        "cannot pin a thread to CPU " + std::to_string(cpu) + " (--pin none runs without)");
}

}  // namespace graphbench

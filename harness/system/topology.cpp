#include "harness/system/topology.hpp"

#include <hwloc.h>
#include <linux/mempolicy.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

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

// hwloc calls these CPU kinds, knows them from version 2.4 on, and lists the slowest first.
unsigned speed_class_of([[maybe_unused]] hwloc_topology_t topology,
                        [[maybe_unused]] hwloc_const_cpuset_t cpu) {
#if HWLOC_API_VERSION >= 0x00020400
  const int kind = hwloc_cpukinds_get_by_cpuset(topology, cpu, 0);
  int rank = -1;  // Stays so if hwloc could not rank the kinds.
  if (kind >= 0) {
    hwloc_cpukinds_get_info(topology, static_cast<unsigned>(kind), nullptr, &rank, nullptr, nullptr,
                            0);
  }
  if (rank >= 0) return static_cast<unsigned>(hwloc_cpukinds_get_nr(topology, 0) - 1 - rank);
#endif
  return 0;
}

std::vector<Cpu> cpus_from_hwloc(hwloc_topology_t topology, unsigned core_count) {
  // A cgroup's cpuset limits the allowed CPUs, and taskset the bound ones.
  const Bitmap usable = new_bitmap();
  const Bitmap bound = new_bitmap();
  hwloc_bitmap_copy(usable.get(), hwloc_topology_get_allowed_cpuset(topology));
  if (hwloc_get_cpubind(topology, bound.get(), HWLOC_CPUBIND_THREAD) == 0) {
    hwloc_bitmap_and(usable.get(), usable.get(), bound.get());
  }

  std::vector<Cpu> cpus;
  for (hwloc_obj_t unit = nullptr;
       (unit = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_PU, unit)) != nullptr;) {
    if (hwloc_bitmap_isset(usable.get(), unit->os_index) == 0) continue;
    const hwloc_obj* core = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_CORE, unit);
    const hwloc_obj* package = hwloc_get_ancestor_obj_by_type(topology, HWLOC_OBJ_PACKAGE, unit);
    cpus.push_back(
        {unit->os_index, core != nullptr ? core->logical_index : core_count + unit->logical_index,
         package != nullptr ? package->logical_index : 0, speed_class_of(topology, unit->cpuset)});
  }
  return cpus;
}

// For when hwloc describes another machine: results must not credit a run with CPUs it never had.
std::vector<Cpu> cpus_from_kernel() {
  cpu_set_t set{};
  check(sched_getaffinity(0, sizeof set, &set), "cannot read the allowed CPUs");
  std::vector<Cpu> cpus;
  for (unsigned id = 0; id < CPU_SETSIZE; ++id) {
    if (CPU_ISSET(id, &set)) cpus.push_back({.id = id, .core = id});
  }
  return cpus;
}

}  // namespace

std::vector<unsigned> assign_cpus(std::vector<Cpu> cpus, PinPolicy policy, unsigned threads) {
  if (policy == PinPolicy::none) return {};
  std::ranges::sort(
      cpus, {}, [](Cpu cpu) { return std::tuple(cpu.speed_class, cpu.package, cpu.core, cpu.id); });

  // Each policy sorts by the same four numbers, in an order of its own.
  std::map<unsigned, unsigned> cpus_in_core;
  std::map<std::pair<unsigned, unsigned>, unsigned> cores_in_package;
  std::multimap<std::array<unsigned, 4>, unsigned> order;
  for (const auto [id, core_id, package, speed] : cpus) {
    const unsigned sibling = cpus_in_core[core_id]++;  // 0 for a core's first hardware thread.
    unsigned& core = cores_in_package[{speed, package}];
    if (sibling == 0) ++core;
    if (policy == PinPolicy::cores) order.insert({{sibling, speed, package, core}, id});
    if (policy == PinPolicy::compact) order.insert({{speed, package, core, sibling}, id});
    if (policy == PinPolicy::scatter) order.insert({{sibling, speed, core, package}, id});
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
  check(hwloc_topology_set_flags(topology, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED),
        "cannot read the CPU topology");
  check(hwloc_topology_load(topology), "cannot read the CPU topology");
  allowed_ = is_this_machine() ? cpus_from_hwloc(topology, counts().cores) : cpus_from_kernel();
  if (allowed_.empty()) throw std::runtime_error("hwloc shows no CPU that this process may use");
}

bool Topology::is_this_machine() const {
  return hwloc_topology_is_thissystem(topology_.get()) != 0;
}

unsigned Topology::allowed_cores() const {
  std::set<unsigned> cores;
  for (const Cpu cpu : allowed_) cores.insert(cpu.core);
  return static_cast<unsigned>(cores.size());
}

Topology::Counts Topology::counts() const {
  if (!is_this_machine()) return {};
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

void Topology::unpin_this_thread() const {
  const Bitmap all = new_bitmap();
  for (const Cpu cpu : allowed_) hwloc_bitmap_set(all.get(), cpu.id);
  check(hwloc_set_cpubind(topology_.get(), all.get(), HWLOC_CPUBIND_THREAD),
        "cannot unpin a thread");
}

void Topology::set_memory_policy(MemoryPolicy policy) const {
  // All nodes, as hwloc demands for first touch. The kernel drops those that a cpuset forbids.
  check(hwloc_set_membind(
            topology_.get(), hwloc_topology_get_topology_nodeset(topology_.get()),
            policy == MemoryPolicy::local ? HWLOC_MEMBIND_FIRSTTOUCH : HWLOC_MEMBIND_INTERLEAVE,
            HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET),
        "cannot set the memory policy");
}

std::optional<MemoryPlacement> Topology::memory_placement() const {
  const Bitmap nodes = new_bitmap();
  hwloc_membind_policy_t policy{};
  if (!is_this_machine() ||
      hwloc_get_membind(topology_.get(), nodes.get(), &policy,
                        HWLOC_MEMBIND_THREAD | HWLOC_MEMBIND_BYNODESET) != 0) {
    return std::nullopt;
  }
  MemoryPlacement placement{"other", {}};
  if (policy == HWLOC_MEMBIND_FIRSTTOUCH) placement.policy = "local";
  if (policy == HWLOC_MEMBIND_INTERLEAVE) placement.policy = "interleave";
  if (policy == HWLOC_MEMBIND_BIND) placement.policy = "bind";
  // hwloc reports the default as `local`, and a preference as `bind`.
  if (int mode = 0; syscall(SYS_get_mempolicy, &mode, nullptr, 0, nullptr, 0) == 0) {
    // The last two constants are newer than some of the headers that this builds with.
    constexpr int preferred_many = 5, balancing_flag = 1 << 13;
    const int kind = mode & ~(MPOL_MODE_FLAGS | balancing_flag);
    const bool is_preference = kind == MPOL_PREFERRED || kind == preferred_many;
    if (is_preference && policy == HWLOC_MEMBIND_BIND) placement.policy = "preferred";
    placement.is_default = kind == MPOL_DEFAULT;
    placement.allows_balancing = placement.is_default || (mode & balancing_flag) != 0;
  }
  hwloc_bitmap_and(nodes.get(), nodes.get(), hwloc_topology_get_allowed_nodeset(topology_.get()));
  for (int node = -1; (node = hwloc_bitmap_next(nodes.get(), node)) >= 0;) {
    placement.nodes.push_back(static_cast<unsigned>(node));
  }
  return placement;
}

}  // namespace graphbench

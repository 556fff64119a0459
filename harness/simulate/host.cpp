#include "harness/simulate/host.hpp"

#include <hwloc.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <stdexcept>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/simulate/calibration.hpp"
#include "harness/simulate/machine_file.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

struct HostShape {
  Machine machine;
  CalibrationCpus cpus;
};

// Whatever hwloc does not show, and whatever is not measured, is as in the paper's machine.
HostShape host_shape(const Topology& topology) {
  hwloc_topology_t tree = nullptr;
  if (hwloc_topology_init(&tree) != 0) throw std::runtime_error("cannot read the CPUs' caches");
  const std::unique_ptr<hwloc_topology, void (*)(hwloc_topology_t)> owner(tree,
                                                                          hwloc_topology_destroy);
  if (hwloc_topology_load(tree) != 0) throw std::runtime_error("cannot read the CPUs' caches");
  const auto cache_of = [&](Cpu cpu, hwloc_obj_type_t type) -> const hwloc_obj* {
    hwloc_obj* unit = hwloc_get_pu_obj_by_os_index(tree, cpu.id);
    return unit != nullptr ? hwloc_get_ancestor_obj_by_type(tree, type, unit) : nullptr;
  };
  // To the model a socket is the cores that share an L3, and some packages have several of those.
  const auto socket_of = [&](Cpu cpu) {
    const hwloc_obj* l3 = cache_of(cpu, HWLOC_OBJ_L3CACHE);
    return l3 != nullptr ? l3->logical_index : cpu.package;
  };

  const Cpu first = topology.allowed_cpus().front();
  HostShape shape{paper_machine(),
                  {.first = first.id, .sibling = {}, .same_socket = {}, .other_socket = {}}};
  std::set<unsigned> sockets;
  for (const Cpu cpu : topology.allowed_cpus()) {
    sockets.insert(socket_of(cpu));
    if (cpu.id == first.id) continue;
    (cpu.core == first.core               ? shape.cpus.sibling
     : socket_of(cpu) == socket_of(first) ? shape.cpus.same_socket
                                          : shape.cpus.other_socket) = cpu.id;
  }

  Machine& machine = shape.machine;
  machine.name = cpu_model();
  machine.sockets = std::min<std::uint64_t>(sockets.size(), Machine::max_sockets);
  machine.cores_per_socket = topology.allowed_cores() / machine.sockets;
  machine.threads_per_core = topology.allowed_cpus().size() / topology.allowed_cores();
  for (const auto& [type, bytes] : {std::pair(HWLOC_OBJ_L1CACHE, &machine.l1_bytes),
                                    std::pair(HWLOC_OBJ_L2CACHE, &machine.l2_bytes),
                                    std::pair(HWLOC_OBJ_L3CACHE, &machine.l3_bytes)}) {
    const hwloc_obj* cache = cache_of(first, type);
    if (cache != nullptr && cache->attr->cache.size != 0) *bytes = cache->attr->cache.size;
  }
  return shape;
}

// Empty if the user has no cache directory. Machines that share a home get a file each.
std::filesystem::path calibration_path(const Machine& shape) {
  // NOLINTBEGIN(concurrency-mt-unsafe): nothing sets the environment.
  const char* cache = std::getenv("XDG_CACHE_HOME");
  const char* home = std::getenv("HOME");
  // NOLINTEND(concurrency-mt-unsafe)
  const bool has_cache = cache != nullptr && *cache != '\0';
  if (!has_cache && (home == nullptr || *home == '\0')) return {};
  const auto directory = has_cache ? cache : std::filesystem::path(home) / ".cache";
  const std::size_t digest = std::hash<std::string>()(to_text(machine_record(shape)));
  return directory / "graphbench" / fmt::format("host-{:016x}.json", digest);
}

}  // namespace

Machine host_machine(const Topology& topology, bool measures_again) {
  auto [machine, cpus] = host_shape(topology);
  const std::filesystem::path path = calibration_path(machine);
  if (!measures_again && holds_data(path)) {
    try {
      return read_machine_file(path);
    } catch (const InputError&) {
      say("{} is damaged.\n", path.string());
    }
  }

  say("Measuring this machine's latencies; it should be idle.\n");
  calibrate(machine, topology, cpus);
  machine.constants[Constant::operation] = operation_in_l1_hits * machine.constants[Constant::l1];
  try {
    if (path.empty()) throw std::runtime_error("HOME is not set");
    std::filesystem::create_directories(path.parent_path());
    replace_file(path, to_text(machine_record(machine)));
    say("They are kept in {}; --calibrate measures them again.\n", path.string());
  } catch (const std::runtime_error& error) {
    say("They cannot be kept, so the next command's will differ: {}\n", error.what());
  }
  return machine;
}

}  // namespace graphbench

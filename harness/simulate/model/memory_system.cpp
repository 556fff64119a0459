#include "harness/simulate/model/memory_system.hpp"

#include <algorithm>

namespace graphbench {
namespace {

Cache new_tlb(const Constants& constants) {
  return {static_cast<std::uint64_t>(constants[Constant::tlb_entries]),
          Cache::Index::virtual_address};
}

}  // namespace

MemorySystem::MemorySystem(const Machine& machine, const SimulatedHeap& heap)
    : heap_(heap),
      constants_(machine.constants),
      lines_(reserve_zeroed<Line>(heap.line_capacity())) {
  while (cores_.size() < machine.sockets * machine.cores_per_socket) {
    cores_.push_back({new_tlb(constants_),
                      {machine.l1_bytes / line_bytes, Cache::Index::virtual_address},
                      {machine.l2_bytes / line_bytes, Cache::Index::physical_address}});
  }
  while (l3_.size() < machine.sockets) {
    l3_.emplace_back(machine.l3_bytes / line_bytes, Cache::Index::physical_address);
  }
}

void MemorySystem::set_constants(const Constants& constants) {
  if (constants[Constant::tlb_entries] != constants_[Constant::tlb_entries]) {
    for (Core& core : cores_) core.tlb = new_tlb(constants);
  }
  constants_ = constants;
}

std::optional<MemorySystem::Price> MemorySystem::try_l2(Cpu cpu, LineId id, const Write* write) {
  Line& line = lines_[id];
  Core& core = cores_[cpu.core];
  if (!needs_no_move(cpu, line, write) || !core.l2.use(id, line.version)) return std::nullopt;
  core.l1.fill(id, line.version);
  if (write != nullptr) note_write(cpu, line, *write);
  Price price = price_of(Constant::l2);
  price.misses_tlb = core.misses_tlb(id);
  return price;
}

MemorySystem::Price MemorySystem::access(Cpu cpu, LineId id, const Write* write, double now) {
  Line& line = lines_[id];
  Core& core = cores_[cpu.core];

  // Evictions tell nobody, so they are noticed here.
  if (line.holder != nobody && line.holder != several &&
      !cores_[line.holder - 1].has(id, line.version)) {
    line.holder = line.writer = nobody;
    line.is_dirty = false;
  }

  const bool is_in_l1 = core.l1.use(id, line.version);
  const bool is_in_core = is_in_l1 || core.l2.use(id, line.version);
  Price price = is_in_core ? price_of(is_in_l1 ? Constant::l1 : Constant::l2) : fetch(cpu, id);
  if (line.writer != nobody && line.writer != cpu.id + 1) {
    if (is_in_core) price = price_of(Constant::sibling_transfer, true);
    line.writer = nobody;
  }
  const LineVersion version = line.version;
  if (write != nullptr) {
    invalidate_others(cpu, line, price);
    note_write(cpu, line, *write);
  }
  if (!is_in_core || line.version != version) core.l2.fill(id, line.version);
  if (!is_in_l1 || line.version != version) core.l1.fill(id, line.version);

  if (!is_in_core || price.is_transfer) {
    price.queued_ns = std::max(0.0, line.busy_until - now);
    // An L3 serves any number of readers at once.
    if (price.source != Constant::l3) line.busy_until = now + price.queued_ns + price.ns;
  }
  if (price.is_transfer) line.contended_ns += price.queued_ns + price.ns;
  price.misses_tlb = !is_in_l1 && core.misses_tlb(id);
  return price;
}

// Brings a copy to a core that has none.
MemorySystem::Price MemorySystem::fetch(Cpu cpu, LineId id) {
  using enum Constant;
  Line& line = lines_[id];
  std::uint64_t in_l3 = 0;
  for (unsigned socket = 0; socket < l3_.size(); ++socket) {
    const std::uint64_t bit = std::uint64_t{1} << socket;
    if ((line.sockets & bit) != 0 && l3_[socket].has(id)) in_l3 |= bit;
  }
  if (line.holder == nobody) line.sockets = in_l3;

  Price price;
  if (line.is_dirty) {
    price = price_of(line.sockets == socket_bit(cpu) ? core_transfer : socket_transfer, true);
  } else if (in_l3 != 0) {
    const bool was_invalidated = cores_[cpu.core].l2.has_any_version(id);
    price = price_of((in_l3 & socket_bit(cpu)) != 0 ? l3 : socket_transfer, was_invalidated);
  } else {
    price = price_of(memory);
    // Another socket's memory is as much further away as its cores are.
    if (heap_.page_of(id).socket != cpu.package) {
      price.ns += std::max(0.0, constants_[socket_transfer] - constants_[core_transfer]);
    }
  }

  l3_[cpu.package].fill(id);
  line.sockets |= socket_bit(cpu);
  line.holder = line.holder == nobody ? cpu.core + 1 : several;
  line.is_dirty = false;
  return price;
}

// The data and the invalidations travel together, so a write waits for the slower of them.
void MemorySystem::invalidate_others(Cpu cpu, Line& line, Price& price) const {
  const bool is_in_other_socket = line.sockets != socket_bit(cpu);
  if (!is_in_other_socket && line.holder == cpu.core + 1) return;
  const Constant distance =
      is_in_other_socket ? Constant::socket_transfer : Constant::core_transfer;
  if (constants_[distance] >= price.ns || price.source == Constant::l3) price = price_of(distance);
  price.is_transfer = true;
  ++line.version;
  line.holder = cpu.core + 1;
  line.sockets = socket_bit(cpu);
}

MemorySystem::Price MemorySystem::price_of(Constant source, bool is_transfer) const {
  return {.source = source, .ns = constants_[source], .is_transfer = is_transfer};
}

}  // namespace graphbench

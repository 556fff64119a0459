// The half of the simulator that runs inside a thread: what each thing that it does costs.
#include <algorithm>
#include <utility>

#include "baselines/thread_sync.hpp"
#include "harness/simulate/model/simulator.hpp"

namespace graphbench {

void Simulator::repeat_operations(Thread& thread) {
  Scheduler::wait();  // Until its first turn.
  while (!is_stopping_) {
    charge_core(Activity::work, Constant::operation);
    recent_ = {};
    if (thread.clock > limit_) pause(Pause::gives_way);
    book(thread, operation_(thread.id));
    ++interval_.operations;
    ++steps_;
  }
}

void Simulator::read(const void* address) {
  if (!std::exchange(current_->has_waited, false)) ++interval_.reads;
  if (recent_.overlaps(address)) return;
  access(address, nullptr);
}

void Simulator::write(const void* address, Write details) {
  if (details.is_fence && current_->stores_done_at > current_->clock) {
    current_->unbooked[Activity::waiting] += current_->stores_done_at - current_->clock;
    current_->clock = current_->stores_done_at;
  }
  access(address, &details);
}

[[gnu::always_inline]] inline void Simulator::access(const void* address, const Write* write) {
  ++steps_;
  const LineId line = heap_.line_of(address);
  if (current_->clock > limit_) [[unlikely]] {
    pause(Pause::gives_way);
  }
  if (memory_.try_l1(current_->cpu, line, write)) [[likely]] {
    if (write == nullptr) charge_core(Activity::hits, Constant::l1);
    if (write != nullptr && write->is_fence) charge_core(Activity::hits, Constant::fence);
  } else {
    pay(price_in_turn(line, write), write);
  }
  recent_.add(address);
}

MemorySystem::Price Simulator::price_in_turn(LineId line, const Write* write) {
  constexpr std::uint64_t steps_per_l2_hit = 2;
  constexpr std::uint64_t steps_per_miss = 8;
  const Thread& thread = *current_;
  steps_ += steps_per_l2_hit;
  if (const auto price = memory_.try_l2(thread.cpu, line, write)) return *price;
  steps_ += steps_per_miss;
  if (thread.clock > horizon_) pause(Pause::gives_way);
  const MemorySystem::Price price = memory_.access(thread.cpu, line, write, thread.clock);
  // Others may ask for the line while it is on its way, and they come before its next use.
  if (price.is_transfer) limit_ = horizon_;
  return price;
}

void Simulator::pay(const MemorySystem::Price& price, const Write* write) {
  Thread& thread = *current_;
  if (price.misses_tlb)
    charge(Activity::misses, Constant::tlb_miss, constants_[Constant::tlb_miss]);

  if (write != nullptr && !write->is_fence) {
    // It waits in the store buffer, and only the next fence waits for it.
    thread.stores_done_at =
        std::max(thread.stores_done_at, thread.clock + price.queued_ns + price.ns);
    interval_.charged[price.source] += price.ns;
  } else if (price.source == Constant::l1 || price.source == Constant::l2) {
    if (write == nullptr || price.source == Constant::l2) charge_core(Activity::hits, price.source);
    if (write != nullptr) charge_core(Activity::hits, Constant::fence);
  } else {
    // Transfers are measured with atomic instructions, so their prices include the fence.
    charge(Activity::waiting, price.source, price.queued_ns);
    charge(price.is_transfer ? Activity::transfers : Activity::misses, price.source, price.ns);
  }
}

void Simulator::spin(unsigned tries) {
  if (tries >= ThreadSync::spins_before_yield) return yield();
  charge(Activity::waiting, Constant::pause, constants_[Constant::pause]);
  current_->has_waited = true;
  recent_ = {};
}

void Simulator::yield() {
  enter_kernel();
  pause(Pause::yields);
}

void Simulator::enter_kernel() {
  charge(Activity::waiting, Constant::system_call, constants_[Constant::system_call]);
  current_->has_waited = true;
  recent_ = {};
}

void Simulator::park(const void* address) {
  parked_.emplace_back(address, current_);
  pause(Pause::parks);
}

void Simulator::wake_one(const void* address) {
  enter_kernel();
  pause(Pause::gives_way);
  const auto sleeper = std::ranges::find(parked_, address, &decltype(parked_)::value_type::first);
  if (sleeper == parked_.end()) return;
  const double wakes_at = current_->clock + constants_[Constant::wake_up];
  make_ready(*sleeper->second, wakes_at);
  parked_.erase(sleeper);
  interval_.charged[Constant::wake_up] += constants_[Constant::wake_up];
  charge(Activity::waiting, Constant::wake_call, constants_[Constant::wake_call]);
  pause(Pause::gives_way);  // The sleeper may now be the next that is due.
}

inline void Simulator::charge(Activity activity, Constant constant, double ns) {
  current_->clock += ns;
  current_->unbooked[activity] += ns;
  interval_.charged[constant] += ns;
}

// For time spent within the core, which a busy sibling stretches.
inline void Simulator::charge_core(Activity activity, Constant constant) {
  const double stretch = constants_[constant] * sibling_slowdown_;
  interval_.charged[Constant::sibling_slowdown] += stretch;
  charge(activity, constant, constants_[constant] + stretch);
}

void Simulator::pause(Pause reason) {
  current_->pause = reason;
  Scheduler::wait();
}

// A graph counts its retries and helps, but does not say when they begin and end. So an operation's
// time is shared equally among its attempts: its own, those that failed, and those for others.
void Simulator::book(Thread& thread, Detours detours) {
  const auto retries = static_cast<double>(detours.retries);
  const auto helps = static_cast<double>(detours.helps);
  for (std::size_t activity = 0; activity < activity_names.size(); ++activity) {
    const double share = std::exchange(thread.unbooked.values[activity], 0) / (1 + retries + helps);
    interval_.time.values[activity] += share;
    interval_.time[Activity::retries] += share * retries;
    interval_.time[Activity::helping] += share * helps;
  }
}

}  // namespace graphbench

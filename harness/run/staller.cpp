#include "harness/run/staller.hpp"

#include <algorithm>
#include <csignal>
#include <thread>

namespace graphbench {

void Staller::stall_until(pthread_t worker, Clock::time_point end, const std::atomic<bool>& stop) {
  using namespace std::chrono_literals;
  end_ = end;
  struct sigaction action {};
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  action.sa_sigaction = [](int, siginfo_t* info, void*) {
    static_cast<Staller*>(info->si_value.sival_ptr)->on_signal();
  };
  sigaction(SIGUSR1, &action, nullptr);

  const Clock::duration poll = std::max<Clock::duration>(length_ / 20, 50us);
  const auto is_over = [&] { return stop.load() || Clock::now() >= end; };
  for (std::uint64_t sent = 1; !is_over(); ++sent) {
    const std::uint64_t stalls_before = count_;
    if (pthread_sigqueue(worker, SIGUSR1, {.sival_ptr = this}) != 0) break;
    while (signals_handled_.load() != sent) {
      if (is_over()) return;
      std::this_thread::sleep_until(std::min(Clock::now() + poll, end));
    }
    if (count_ != stalls_before) std::this_thread::sleep_until(std::min(Clock::now() + poll, end));
  }
}

// On the worker. Reading the clock and sleeping are safe in a handler.
void Staller::on_signal() {
  const auto start = Clock::now();
  if (is_in_operation_.load() && start < end_) {
    std::this_thread::sleep_until(std::min(start + length_, end_));
    stalled_ += Clock::now() - start;
    ++count_;
  }
  signals_handled_.fetch_add(1);
}

}  // namespace graphbench

#include "harness/run/staller.hpp"

#include <algorithm>
#include <csignal>
#include <thread>

namespace graphbench {
namespace {

// How the handler finds its Staller. A pointer sent with the signal would not do: the kernel drops
// it when the user's queue of signals is full, as it always is under `ulimit -i 0`.
thread_local Staller* this_threads_staller = nullptr;

}  // namespace

void Staller::accept_stalls() {
  this_threads_staller = this;
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int) {
    if (this_threads_staller != nullptr) this_threads_staller->on_signal();
  };
  sigaction(SIGUSR1, &action, nullptr);

  // Whatever started the program may have left the signal blocked.
  sigset_t signals{};
  sigemptyset(&signals);
  sigaddset(&signals, SIGUSR1);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
}

void Staller::stall_until(pthread_t worker, Clock::time_point end, const std::atomic<bool>& stop,
                          const std::function<void(Clock::time_point)>& sleep_until) {
  using namespace std::chrono_literals;
  end_.store(end);
  const Clock::duration interval = std::max<Clock::duration>(length_ / 20, 50us);
  const auto wait = [&] { sleep_until(std::min(Clock::now() + interval, end)); };
  const auto is_over = [&] { return stop.load() || Clock::now() >= end; };

  while (!is_over()) {
    const std::uint64_t handled_before = signals_handled_.load();
    const std::uint64_t stalls_before = count_.load();
    if (pthread_kill(worker, SIGUSR1) != 0) return;  // The worker has failed and ended.
    while (signals_handled_.load() == handled_before && !is_over()) wait();
    // A signal that fell between two operations is followed by another at once.
    if (count_.load() != stalls_before) wait();
  }
}

// Runs on the worker. Reading the clock and sleeping are safe in a signal handler.
void Staller::on_signal() {
  const auto start = Clock::now();
  const auto end = end_.load();
  if (is_in_operation_.load() && start < end) {
    std::this_thread::sleep_until(std::min(start + length_, end));
    stalled_ += Clock::now() - start;
    count_.fetch_add(1);
  }
  signals_handled_.fetch_add(1);
}

}  // namespace graphbench

#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace graphbench {

/// A function that takes turns with its creator: one of the two runs at a time, so a test is
/// deterministic. It has a thread of its own, because the sanitizers follow those.
class Fiber {
 public:
  /// Returns when `body` first pauses, or ends.
  explicit Fiber(const std::function<void(Fiber&)>& body)
      : thread_([this, body] {
          wait_for(Turn::fiber);
          body(*this);
          is_done_ = true;
          pass_to(Turn::creator);
        }) {
    resume();
  }

  ~Fiber() { finish(); }

  /// For the body.
  void pause() {
    pass_to(Turn::creator);
    wait_for(Turn::fiber);
  }

  void resume() {
    if (is_done_) return;
    pass_to(Turn::fiber);
    wait_for(Turn::creator);
  }

  void finish() {
    while (!is_done_) resume();
  }

  bool is_done() const { return is_done_; }

 private:
  enum class Turn : bool { creator, fiber };

  void pass_to(Turn next) {
    const std::scoped_lock lock(mutex_);
    turn_ = next;
    passed_.notify_one();
  }

  void wait_for(Turn own) {
    std::unique_lock lock(mutex_);
    passed_.wait(lock, [&] { return turn_ == own; });
  }

  std::mutex mutex_;
  std::condition_variable passed_;
  Turn turn_ = Turn::creator;
  bool is_done_ = false;
  std::jthread thread_;
};

}  // namespace graphbench

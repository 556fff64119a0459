#pragma once

#include <utility>

namespace wfgraph::detail {

/// Runs an action as its scope ends, by return or by exception, unless it was cancelled.
template <class Action>
class Undo {
 public:
  explicit Undo(Action action) : action_(std::move(action)) {}
  Undo(const Undo&) = delete;
  Undo& operator=(const Undo&) = delete;

  ~Undo() {
    if (is_due_) action_();
  }

  void cancel() { is_due_ = false; }

 private:
  Action action_;
  bool is_due_ = true;
};

}  // namespace wfgraph::detail

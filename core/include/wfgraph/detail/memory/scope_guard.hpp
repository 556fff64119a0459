#pragma once

#include <utility>

namespace wfgraph::detail {

/// Runs an action as its scope ends, by return or by exception, unless it was cancelled.
template <class Action>
class ScopeGuard {
 public:
  explicit ScopeGuard(Action action) : action_(std::move(action)) {}
  ScopeGuard(const ScopeGuard&) = delete;
  ScopeGuard& operator=(const ScopeGuard&) = delete;

  ~ScopeGuard() {
    if (is_due_) action_();
  }

  void cancel() { is_due_ = false; }

 private:
  Action action_;
  bool is_due_ = true;
};

}  // namespace wfgraph::detail

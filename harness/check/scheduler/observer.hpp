// How a model of a machine follows the code under test. While an observer is installed, the
// scheduled policy reports to it and not to the scheduler, and it decides when a thread stops.
#pragma once

#include "baselines/emulated_atomic.hpp"

namespace graphbench {

class Observer {
 public:
  virtual ~Observer() = default;

  // Each is called just before the access, which takes place as soon as the call returns.
  virtual void read(const void* address) = 0;
  virtual void write(const void* address, Write details) = 0;

  /// A spin lock has been found taken `tries` times.
  virtual void spin(unsigned tries) = 0;

  /// Offers the CPU to another thread.
  virtual void yield() = 0;

  // The parts of a futex. No other thread runs between a read and a `park` that follows it.
  virtual void enter_kernel() = 0;
  virtual void park(const void* address) = 0;
  virtual void wake_one(const void* address) = 0;

  // An atomic has no other way to find it.
  static inline thread_local constinit Observer* installed = nullptr;
};

}  // namespace graphbench

// Runs isolated jobs side by side. A projection does not depend on what else the machine is doing,
// so unlike timed runs they can share it.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <string>

#include "harness/system/files.hpp"
#include "harness/system/isolation.hpp"

namespace graphbench {

class JobPool {
 public:
  using Job = std::function<std::string(std::size_t index, Heartbeat&)>;

  /// There are `count` jobs, of which `width` may run at once. Each is run as by `run_isolated`.
  JobPool(std::size_t count, std::size_t width, Job job, double timeout_seconds)
      : count_(count), width_(width), job_(std::move(job)), timeout_seconds_(timeout_seconds) {}
  JobPool(const JobPool&) = delete;
  JobPool& operator=(const JobPool&) = delete;

  /// Kills the jobs that are still running.
  ~JobPool();

  /// Waits for the end of job 0, then of job 1, and so on. Throws std::system_error.
  JobEnd next(const std::function<bool()>& keep_going);

 private:
  /// The process that waits for one job, and leaves its end in a file in memory.
  struct Supervisor {
    explicit Supervisor(int file) : report(file) {}

    pid_t process = 0;
    Descriptor report;
  };

  void start(std::size_t index);
  void collect_ended();

  std::size_t count_;
  std::size_t width_;
  Job job_;
  double timeout_seconds_;
  std::size_t started_ = 0;
  std::size_t delivered_ = 0;
  std::map<std::size_t, std::unique_ptr<Supervisor>> running_;
  std::map<std::size_t, JobEnd> ended_;
};

}  // namespace graphbench

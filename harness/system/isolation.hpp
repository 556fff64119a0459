// Runs a job in a child process, so that its heap, its crashes and its hangs stay there.
//
//   parent  -- input -------------------------->  child     over a socket
//           <-- the job's text, or its error --             over the same socket
//           <-- heartbeat ---------------------             in shared memory
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace graphbench {

/// A counter by which a job shows that it has not hung. The parent can read it even after a crash.
class Heartbeat {
 public:
  // Relaxed, and no read-modify-write: only one thread writes it, and it orders nothing.
  void beat() { beats_.store(beats() + 1, std::memory_order_relaxed); }
  std::uint64_t beats() const { return beats_.load(std::memory_order_relaxed); }

 private:
  std::atomic<std::uint64_t> beats_{0};
};

struct JobEnd {
  enum class Kind : std::uint8_t { returned, failed, cancelled };

  Kind kind = Kind::returned;
  std::string text;  // What the job returned, or why it failed.
  std::uint64_t beats = 0;
};

using IsolatedJob = std::function<std::string(Heartbeat&)>;

/// Runs `job` in a fork of this process, which must have no other threads. The job fails if it
/// throws, dies, or goes `timeout_seconds` without a beat. `keep_going` is called a few times a
/// second, and cancels the job by returning false. The child never outlives this process.
JobEnd run_isolated(
    const IsolatedJob& job, double timeout_seconds,
    const std::function<bool()>& keep_going = [] { return true; });

/// Blocks of bytes, which a child reads one after the other from its socket.
using JobInput = std::vector<std::span<const std::byte>>;

/// As `run_isolated`, but the child executes this program afresh, and so has an address layout of
/// its own and none of this process's memory. Its arguments are `words`, then "--socket FD
/// --heartbeat FD". It must give those two descriptors to `serve_parent`.
JobEnd run_executed(std::vector<std::string> words, JobInput input, double timeout_seconds,
                    const std::function<bool()>& keep_going);

/// The child's side of `run_executed`. `job` reads its input from `socket`.
[[noreturn]] void serve_parent(int socket, int heartbeat_file, const IsolatedJob& job);

}  // namespace graphbench

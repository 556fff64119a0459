// Runs a job in a child process, so that its heap, its crashes and its hangs stay there.
//
//   parent  -- input -------------------------->  child     over a socket
//           <-- the job's text, or its error --             over the same socket
//           <-- heartbeat ---------------------             in shared memory
#pragma once

#include <sys/types.h>

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "harness/system/files.hpp"
#include "harness/system/stopwatch.hpp"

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

/// What a child has of its parent. The two descriptors survive exec.
struct ParentLink {
  int socket;
  int heartbeat_file;
  Heartbeat& heartbeat;
};

using ChildJob = std::function<std::string(const ParentLink&)>;

/// Blocks of bytes, which a child reads one after the other from its socket.
using JobInput = std::vector<std::span<const std::byte>>;

struct JobEnd {
  enum class Kind : std::uint8_t { returned, failed };

  Kind kind = Kind::returned;
  std::string text;  // What the job returned, or why it failed.
  std::uint64_t beats = 0;

  bool lacked_memory() const;
};

/// A job in a fork of this process, which must have no other threads. The job fails if it throws,
/// dies, or goes `timeout_seconds` without a beat. The child never outlives this object.
class ChildProcess {
 public:
  ChildProcess(const ChildJob& job, double timeout_seconds, JobInput input = {});
  ~ChildProcess() { stop(); }

  /// Waits for the end for up to `milliseconds`. Call it until it gives one. Throws Interrupted.
  std::optional<JobEnd> watch(int milliseconds);

  /// Waits for the end, and calls `meanwhile` a few times a second. Throws Interrupted.
  JobEnd wait(const std::function<void()>& meanwhile = [] {});

  std::uint64_t beats() const { return heartbeat_->beats(); }

  enum class State : std::uint8_t { running, frozen, ended };

  State state() const;

  /// Stops each of the child's threads wherever it is, and waits until all have stopped or the
  /// child has ended. Returns when they ceased to work. Throws Interrupted.
  std::chrono::steady_clock::time_point freeze();
  void thaw();

  /// Not counting the main thread.
  std::size_t sleeping_threads();
  std::uint64_t resident_bytes() const;

 private:
  const std::vector<pid_t>& threads();
  void send_some();
  bool receive_some();
  bool has_hung();
  JobEnd reap();
  void stop();

  double timeout_seconds_;
  JobInput input_;
  std::string text_;
  std::shared_ptr<Heartbeat> heartbeat_;
  std::unique_ptr<Descriptor> socket_;
  pid_t process_ = 0;           // Zero once it has been waited for.
  std::vector<pid_t> threads_;  // As they were when first asked for.
  std::uint64_t last_beats_ = 0;
  double silent_seconds_ = 0;
  Stopwatch since_last_look_;
};

/// Runs `job` in a ChildProcess to its end.
JobEnd run_isolated(const std::function<std::string(Heartbeat&)>& job, double timeout_seconds);

/// False if the kernel started some other program that then loaded this one, as valgrind and ld.so
/// do. /proc/self/exe is then that program.
bool is_own_executable();

/// For a job: replaces its process with a fresh copy of this program, whose arguments are `words`
/// and then "--socket FD --heartbeat FD". The copy must give those two to `serve_parent`.
[[noreturn]] void execute_this_program(std::vector<std::string> words, const ParentLink& parent);

/// Goes on with a job after `execute_this_program`.
[[noreturn]] void serve_parent(int socket, int heartbeat_file, const ChildJob& job);

}  // namespace graphbench

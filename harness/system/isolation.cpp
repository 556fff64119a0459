#include "harness/system/isolation.hpp"

#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <memory>
#include <system_error>
#include <utility>

#include <fmt/format.h>

#include "harness/system/files.hpp"

namespace graphbench {
namespace {

constexpr std::array interrupts = {SIGINT, SIGTERM, SIGHUP};
constexpr int tick_ms = 200;
constexpr int job_threw = 3;

// A handler has nowhere else to put it.
volatile std::sig_atomic_t caught_signal = 0;

[[noreturn]] void fail(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::shared_ptr<Heartbeat> shared_heartbeat() {
  void* memory =
      mmap(nullptr, sizeof(Heartbeat), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) fail("cannot map memory");
  return {new (memory) Heartbeat,
          [](Heartbeat* heartbeat) { munmap(heartbeat, sizeof(Heartbeat)); }};
}

[[noreturn]] void be_child(const std::function<std::string(Heartbeat&)>& job, Heartbeat& heartbeat,
                           int output, pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(job_threw);
  // Ctrl-C reaches the whole group. It is the parent's to deal with, and no failure of the job.
  for (const int signal : interrupts) std::signal(signal, SIG_IGN);
  std::ofstream("/proc/self/oom_score_adj") << 1000;  // If memory runs out, this is what should go.

  std::string text;
  int status = job_threw;
  try {
    text = job(heartbeat);
    status = 0;
  } catch (const std::bad_alloc&) {
    text = "out of memory";
  } catch (const std::exception& error) {
    text = error.what();
  }
  _exit(write_all(output, text) ? status : job_threw);
}

JobEnd collect(int input, const Heartbeat& heartbeat, double timeout_seconds,
               const std::function<bool()>& keep_going) {
  std::string text;
  std::uint64_t beats = 0;
  // Counted in ticks and not by the clock, so that time spent suspended is not taken for a hang.
  for (double silent_seconds = 0; silent_seconds <= timeout_seconds;) {
    if (!keep_going()) return {JobEnd::Kind::cancelled, ""};
    pollfd watched{input, POLLIN, 0};
    const int ready = poll(&watched, 1, tick_ms);
    if (ready > 0) {
      std::array<char, 4096> buffer{};
      const ssize_t count = read(input, buffer.data(), buffer.size());
      if (count == 0) return {JobEnd::Kind::returned, text};
      if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    } else if (ready == 0) {
      const bool has_beaten = std::exchange(beats, heartbeat.beats()) != heartbeat.beats();
      silent_seconds = has_beaten ? 0 : silent_seconds + tick_ms / 1000.0;
    }
  }
  return {JobEnd::Kind::failed, fmt::format("hung: no progress for {:g} s", timeout_seconds)};
}

std::string describe_death(int status) {
  if (WIFEXITED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  if (WTERMSIG(status) == SIGKILL) return "killed (SIGKILL), most likely for lack of memory";
  // NOLINTNEXTLINE(concurrency-mt-unsafe): this process has one thread.
  return fmt::format("crashed: {}", strsignal(WTERMSIG(status)));
}

}  // namespace

JobEnd run_isolated(const std::function<std::string(Heartbeat&)>& job, double timeout_seconds,
                    const std::function<bool()>& keep_going) {
  const auto heartbeat = shared_heartbeat();
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) fail("cannot open a pipe");
  const Descriptor input(ends[0]);
  Descriptor output(ends[1]);

  std::fflush(nullptr);
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, the child's status would be lost.
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) fail("cannot start a process");
  if (child == 0) be_child(job, *heartbeat, output.get(), parent);
  output.close();

  JobEnd end = collect(input.get(), *heartbeat, timeout_seconds, keep_going);
  if (end.kind != JobEnd::Kind::returned) kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  end.beats = heartbeat->beats();
  if (end.kind == JobEnd::Kind::returned && status != 0) {
    end.kind = JobEnd::Kind::failed;
    const bool has_explained = WIFEXITED(status) && WEXITSTATUS(status) == job_threw;
    if (!has_explained) end.text = describe_death(status);
  }
  return end;
}

void catch_interrupts() {
  for (const int signal : interrupts) {
    // One that came ignored, as under nohup, stays so.
    if (std::signal(signal, [](int number) { caught_signal = number; }) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

int interrupt_signal() { return caught_signal; }

}  // namespace graphbench

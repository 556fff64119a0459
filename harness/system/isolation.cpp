#include "harness/system/isolation.hpp"

#include <poll.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/socket.h>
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
#include "harness/system/interrupts.hpp"

namespace graphbench {
namespace {

constexpr int tick_ms = 200;
constexpr int job_threw = 3;  // The exit status of a child whose text is an error message.

[[noreturn]] void fail_with_errno(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

/// Held in `file`, or with -1 in memory that only a fork shares.
std::shared_ptr<Heartbeat> map_heartbeat(int file) {
  void* memory = mmap(nullptr, sizeof(Heartbeat), PROT_READ | PROT_WRITE,
                      MAP_SHARED | (file < 0 ? MAP_ANONYMOUS : 0), file, 0);
  if (memory == MAP_FAILED) fail_with_errno("cannot map a heartbeat");
  return {new (memory) Heartbeat,
          [](Heartbeat* heartbeat) { munmap(heartbeat, sizeof(Heartbeat)); }};
}

/// In the child: sends what `job` returns or throws to the parent, and ends the process.
[[noreturn]] void report_and_exit(int socket, const std::function<std::string()>& job) {
  std::string text;
  int status = job_threw;
  try {
    text = job();
    status = 0;
  } catch (const std::bad_alloc&) {
    text = "out of memory";
  } catch (const std::exception& error) {
    text = error.what();
  }
  _exit(write_all(socket, text) ? status : job_threw);
}

/// In the child. All of these settings survive exec.
void bind_to_parent(pid_t parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(job_threw);  // The parent died before that took effect.
  ignore_interrupts();
  // If memory runs out, the kernel should kill the child, and not the holder of the results.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

[[noreturn]] void execute_this_program(std::vector<std::string> words) {
  words.insert(words.begin(), "graphbench");
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  // By way of /proc it is the same build, even if the file has been replaced since the start.
  execv("/proc/self/exe", arguments.data());
  execv(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments.data());
  fail_with_errno("cannot execute this program again");
}

/// Sends as much as the socket takes without blocking, and drops that from `input`.
void send_some(int socket, JobInput& input) {
  auto& block = input.front();
  const ssize_t count = send(socket, block.data(), block.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  if (count >= 0) {
    block = block.subspan(static_cast<std::size_t>(count));
    if (block.empty()) input.erase(input.begin());
  } else if (errno == EPIPE || errno == ECONNRESET) {
    input.clear();  // The child has ended, and its exit status will say why.
  }
}

/// In the parent: feeds the child and gathers its text, until it ends, hangs or is cancelled.
JobEnd watch_child(int socket, JobInput input, const Heartbeat& heartbeat, double timeout_seconds,
                   const std::function<bool()>& keep_going) {
  std::string text;
  std::uint64_t beats = 0;
  // Counted in ticks and not by the clock, so that time spent suspended is not taken for a hang.
  for (double silent_seconds = 0; silent_seconds <= timeout_seconds;) {
    if (!keep_going()) return {JobEnd::Kind::cancelled, ""};
    pollfd watched{socket, static_cast<short>(input.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    if (poll(&watched, 1, tick_ms) == 0) {
      const bool has_beaten = std::exchange(beats, heartbeat.beats()) != heartbeat.beats();
      silent_seconds = has_beaten ? 0 : silent_seconds + tick_ms / 1000.0;
    } else if (watched.revents == POLLOUT) {
      send_some(socket, input);
    } else if (watched.revents != 0) {
      std::array<char, 4096> buffer{};
      const ssize_t count = read(socket, buffer.data(), buffer.size());
      if (count == 0 || (count < 0 && errno != EINTR)) return {JobEnd::Kind::returned, text};
      if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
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

JobEnd run_child(const std::function<std::string(int socket)>& job, JobInput input,
                 const Heartbeat& heartbeat, double timeout_seconds,
                 const std::function<bool()>& keep_going) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
    fail_with_errno("cannot make a socket");
  Descriptor parent_end(ends[0]);
  Descriptor child_end(ends[1]);

  std::fflush(nullptr);
  std::signal(SIGCHLD, SIG_DFL);  // Were it ignored, the child's exit status would be lost.
  const pid_t parent = getpid();
  const pid_t child = fork();
  if (child < 0) fail_with_errno("cannot start a process");
  if (child == 0) {
    parent_end.close();
    bind_to_parent(parent);
    report_and_exit(child_end.get(), [&] { return job(child_end.get()); });
  }
  child_end.close();

  JobEnd end =
      watch_child(parent_end.get(), std::move(input), heartbeat, timeout_seconds, keep_going);
  if (end.kind != JobEnd::Kind::returned) kill(child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  end.beats = heartbeat.beats();
  if (end.kind == JobEnd::Kind::returned && status != 0) {
    end.kind = JobEnd::Kind::failed;
    const bool has_explained = WIFEXITED(status) && WEXITSTATUS(status) == job_threw;
    if (!has_explained) end.text = describe_death(status);
  }
  return end;
}

}  // namespace

JobEnd run_isolated(const IsolatedJob& job, double timeout_seconds,
                    const std::function<bool()>& keep_going) {
  const auto heartbeat = map_heartbeat(-1);
  return run_child([&](int /*socket*/) { return job(*heartbeat); }, {}, *heartbeat, timeout_seconds,
                   keep_going);
}

JobEnd run_executed(std::vector<std::string> words, JobInput input, double timeout_seconds,
                    const std::function<bool()>& keep_going) {
  const Descriptor file(memfd_create("heartbeat", 0));
  if (file.get() < 0 || ftruncate(file.get(), sizeof(Heartbeat)) != 0) {
    fail_with_errno("cannot share memory with a run");
  }
  const auto execute = [&](int socket) -> std::string {
    words.insert(words.end(),
                 {"--socket", std::to_string(socket), "--heartbeat", std::to_string(file.get())});
    execute_this_program(words);
  };
  return run_child(execute, std::move(input), *map_heartbeat(file.get()), timeout_seconds,
                   keep_going);
}

void serve_parent(int socket, int heartbeat_file, const IsolatedJob& job) {
  prctl(PR_SET_NAME, "graphbench");  // `top` would otherwise show it as "exe".
  const auto heartbeat = map_heartbeat(heartbeat_file);
  report_and_exit(socket, [&] { return job(*heartbeat); });
}

}  // namespace graphbench

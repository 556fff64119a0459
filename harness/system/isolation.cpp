#include "harness/system/isolation.hpp"

#include <poll.h>
#include <sys/auxv.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <thread>
#include <utility>

#include <fmt/format.h>

#include "harness/system/interrupts.hpp"
#include "harness/system/resident_size.hpp"
#include "harness/system/shared_memory.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

constexpr int job_threw = 3;  // The exit status of a child whose text is an error message.
constexpr const char* out_of_memory = "out of memory";
constexpr const char* killed = "killed (SIGKILL), most likely for lack of memory";

[[noreturn]] void fail_with_errno(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

/// In the child: sends what `job` returns or throws to the parent, and ends the process. Nothing
/// may unwind past here, where the stack is a copy of the parent's.
[[noreturn]] void report_and_exit(const ChildJob& job, const ParentLink& parent) noexcept {
  std::string text;
  int status = job_threw;
  try {
    text = job(parent);
    status = 0;
  } catch (const std::bad_alloc&) {
    text = out_of_memory;
  } catch (const std::exception& error) {
    text = error.what();
  }
  _exit(write_all(parent.socket, text) ? status : job_threw);
}

/// In the child. All of these settings survive exec.
void bind_to_parent(pid_t parent) noexcept {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(job_threw);  // The parent died before that took effect.
  ignore_interrupts();
  // If memory runs out, the kernel should kill the child, and not the holder of the results.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
}

std::string describe_death(int status) {
  // A user's graph may have called exit(0).
  if (status == 0) return "exited without a result";
  if (WIFEXITED(status)) return fmt::format("exited with status {}", WEXITSTATUS(status));
  if (WTERMSIG(status) == SIGKILL) return killed;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): this process has one thread.
  return fmt::format("crashed: {}", strsignal(WTERMSIG(status)));
}

/// The fields of a `stat` file in /proc from the third on. The second is a name, which may hold
/// spaces.
std::string stat_after_name(const std::string& path) {
  const std::string text = read_file(path).value_or("");
  return text.substr(text.rfind(')') + 1);
}

int exit_status_of(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace

bool JobEnd::lacked_memory() const {
  return kind == Kind::failed && (text == out_of_memory || text == killed);
}

ChildProcess::ChildProcess(const ChildJob& job, double timeout_seconds, JobInput input)
    : timeout_seconds_(timeout_seconds), input_(std::move(input)) {
  const Descriptor heartbeat_file(new_shared_file());
  heartbeat_ = share<Heartbeat>(heartbeat_file.get());
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
    fail_with_errno("cannot make a socket");
  }
  const Descriptor child_end(ends[1]);
  socket_ = std::make_unique<Descriptor>(ends[0]);

  std::fflush(nullptr);
  std::signal(SIGCHLD, SIG_DFL);  // Were it ignored, the child's exit status would be lost.
  const pid_t parent = getpid();
  process_ = fork();
  if (process_ < 0) fail_with_errno("cannot start a process");
  if (process_ > 0) return;
  socket_->close();
  bind_to_parent(parent);
  report_and_exit(job, {child_end.get(), heartbeat_file.get(), *heartbeat_});
}

std::optional<JobEnd> ChildProcess::watch(int milliseconds) {
  throw_if_interrupted();
  for (;;) {
    const auto events = static_cast<short>(input_.empty() ? POLLIN : POLLIN | POLLOUT);
    pollfd watched{socket_->get(), events, 0};
    if (poll(&watched, 1, milliseconds) <= 0) break;
    if (watched.revents == POLLOUT) {
      send_some();
    } else if (!receive_some()) {
      return reap();
    }
  }
  if (!has_hung()) return std::nullopt;
  stop();
  return JobEnd{JobEnd::Kind::failed, fmt::format("hung: no progress for {:g} s", timeout_seconds_),
                beats()};
}

JobEnd ChildProcess::wait(const std::function<void()>& meanwhile) {
  for (;;) {
    meanwhile();
    if (auto end = watch(200)) return std::move(*end);
  }
}

ChildProcess::State ChildProcess::state() const {
  if (process_ == 0) return State::ended;
  // WNOWAIT leaves the news for the next call, so this reads a state and not an event.
  siginfo_t news{};
  waitid(P_PID, static_cast<id_t>(process_), &news, WEXITED | WSTOPPED | WNOHANG | WNOWAIT);
  if (news.si_pid == 0) return State::running;
  return news.si_code == CLD_STOPPED ? State::frozen : State::ended;
}

std::chrono::steady_clock::time_point ChildProcess::freeze() {
  // Nothing stops until one thread has taken the signal. `kill` would give it to the main thread,
  // which can wait milliseconds for a CPU while the others run on.
  for (const pid_t thread : threads()) syscall(SYS_tgkill, process_, thread, SIGSTOP);
  const auto stopped_at = std::chrono::steady_clock::now();

  // A blocking wait would never end if someone continued the child before it had quite stopped.
  while (state() == State::running) {
    std::this_thread::sleep_for(std::chrono::microseconds(10));
    throw_if_interrupted();
    kill(process_, SIGSTOP);
  }
  return stopped_at;
}

void ChildProcess::thaw() {
  if (process_ != 0) kill(process_, SIGCONT);
}

const std::vector<pid_t>& ChildProcess::threads() {
  if (!threads_.empty()) return threads_;
  std::error_code ignored;  // `freeze` stops the child even without the list.
  for (const auto& task :
       std::filesystem::directory_iterator(fmt::format("/proc/{}/task", process_), ignored)) {
    threads_.push_back(to_number<pid_t>(task.path().filename().string()).value_or(process_));
  }
  return threads_;
}

std::size_t ChildProcess::sleeping_threads() {
  return static_cast<std::size_t>(std::ranges::count_if(threads(), [&](pid_t thread) {
    return thread != process_ &&
           stat_after_name(fmt::format("/proc/{}/task/{}/stat", process_, thread))
               .starts_with(" S");
  }));
}

std::uint64_t ChildProcess::resident_bytes() const { return resident_bytes_of(process_); }

// As much as the socket takes without blocking.
void ChildProcess::send_some() {
  auto& block = input_.front();
  const ssize_t count =
      send(socket_->get(), block.data(), block.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
  if (count >= 0) {
    block = block.subspan(static_cast<std::size_t>(count));
    if (block.empty()) input_.erase(input_.begin());
  } else if (errno == EPIPE || errno == ECONNRESET) {
    input_.clear();  // The child has ended, and its exit status will say why.
  }
}

// False once the child has closed its end.
bool ChildProcess::receive_some() {
  std::array<char, 4096> buffer{};
  const ssize_t count = read(socket_->get(), buffer.data(), buffer.size());
  if (count > 0) text_.append(buffer.data(), static_cast<std::size_t>(count));
  return count > 0 || (count < 0 && errno == EINTR);
}

bool ChildProcess::has_hung() {
  // A longer gap between two looks means that this process was suspended, and the child with it.
  constexpr double longest_gap = 0.25;
  const double gap = std::min(std::exchange(since_last_look_, {}).seconds(), longest_gap);
  const std::uint64_t now = beats();
  silent_seconds_ = std::exchange(last_beats_, now) == now ? silent_seconds_ + gap : 0;
  return silent_seconds_ > timeout_seconds_;
}

JobEnd ChildProcess::reap() {
  const int status = exit_status_of(std::exchange(process_, 0));
  if (status == 0 && !text_.empty()) return {JobEnd::Kind::returned, text_, beats()};
  const bool has_explained = WIFEXITED(status) && WEXITSTATUS(status) == job_threw;
  return {JobEnd::Kind::failed, has_explained && !text_.empty() ? text_ : describe_death(status),
          beats()};
}

void ChildProcess::stop() {
  if (process_ == 0) return;
  kill(process_, SIGKILL);
  exit_status_of(std::exchange(process_, 0));
}

JobEnd run_isolated(const std::function<std::string(Heartbeat&)>& job, double timeout_seconds) {
  const auto with_link = [&](const ParentLink& parent) { return job(parent.heartbeat); };
  return ChildProcess(with_link, timeout_seconds).wait();
}

bool is_own_executable() {
  // The 26th and 27th fields bound the code that the kernel loaded.
  const std::string fields = stat_after_name("/proc/self/stat");
  const auto after_name = split(fields, ' ');
  if (after_name.size() < 26) return true;
  const auto start = to_number<std::uintptr_t>(after_name[24]).value_or(0);
  const auto end = to_number<std::uintptr_t>(after_name[25]).value_or(0);
  const auto here = reinterpret_cast<std::uintptr_t>(&is_own_executable);
  return start == 0 || (start <= here && here < end);  // An emulator may not say.
}

void execute_this_program(std::vector<std::string> words, const ParentLink& parent) {
  words.insert(words.begin(), "graphbench");
  words.insert(words.end(), {"--socket", std::to_string(parent.socket), "--heartbeat",
                             std::to_string(parent.heartbeat_file)});
  std::vector<char*> arguments(words.size() + 1, nullptr);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  // By way of /proc it is the same build, even if the file has been replaced since the start.
  execv("/proc/self/exe", arguments.data());
  execv(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments.data());
  fail_with_errno("cannot execute this program again");
}

void serve_parent(int socket, int heartbeat_file, const ChildJob& job) {
  prctl(PR_SET_NAME, "graphbench");  // `top` would otherwise show it as "exe".
  report_and_exit(job, {socket, heartbeat_file, *map_shared<Heartbeat>(heartbeat_file)});
}

}  // namespace graphbench

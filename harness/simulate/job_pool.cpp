#include "harness/simulate/job_pool.hpp"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

namespace graphbench {
namespace {

constexpr int job_returned = 0;
constexpr int job_failed = 1;

std::string contents_of(const Descriptor& file) {
  std::string text(static_cast<std::size_t>(std::max<off_t>(lseek(file.get(), 0, SEEK_END), 0)), 0);
  const bool is_whole =
      pread(file.get(), text.data(), text.size(), 0) == static_cast<ssize_t>(text.size());
  return is_whole ? text : "";
}

}  // namespace

JobPool::~JobPool() {
  for (const auto& [index, supervisor] : running_) {
    kill(supervisor->process, SIGKILL);
    waitpid(supervisor->process, nullptr, 0);
  }
}

JobEnd JobPool::next(const std::function<bool()>& keep_going) {
  for (;;) {
    collect_ended();
    while (started_ < count_ && running_.size() < width_) start(started_++);
    if (auto ended = ended_.extract(delivered_)) {
      ++delivered_;
      return std::move(ended.mapped());
    }
    if (!keep_going()) return {JobEnd::Kind::cancelled, ""};
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
}

void JobPool::start(std::size_t index) {
  const int report = memfd_create("job", 0);
  if (report < 0) throw std::system_error(errno, std::generic_category(), "cannot start a job");
  auto supervisor = std::make_unique<Supervisor>(report);
  std::signal(SIGCHLD, SIG_DFL);  // If it came ignored, the status would be lost.
  const pid_t parent = getpid();
  supervisor->process = fork();
  if (supervisor->process < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start a process");
  }
  if (supervisor->process > 0) {
    running_.emplace(index, std::move(supervisor));
    return;
  }

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  JobEnd end{JobEnd::Kind::failed, ""};
  try {
    const auto job = [&](Heartbeat& heartbeat) { return job_(index, heartbeat); };
    if (getppid() == parent) end = run_isolated(job, timeout_seconds_);
  } catch (const std::exception& error) {
    end.text = error.what();
  }
  const bool is_written = write_all(report, end.text);
  _exit(is_written && end.kind == JobEnd::Kind::returned ? job_returned : job_failed);
}

void JobPool::collect_ended() {
  std::erase_if(running_, [&](const auto& entry) {
    const auto& [index, supervisor] = entry;
    int status = 0;
    if (waitpid(supervisor->process, &status, WNOHANG) != supervisor->process) return false;
    const std::string text = contents_of(supervisor->report);
    const bool has_returned = status == job_returned && !text.empty();
    ended_[index] = {has_returned ? JobEnd::Kind::returned : JobEnd::Kind::failed,
                     text.empty() ? "its process ended without a result" : text};
    return true;
  });
}

}  // namespace graphbench

#include "harness/system/perf_control.hpp"

#include <fcntl.h>
#include <link.h>
#include <poll.h>
#include <sys/mman.h>

#include <array>
#include <cerrno>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <system_error>

#include <fmt/format.h>

#include "harness/system/files.hpp"
#include "harness/system/interrupts.hpp"
#include "harness/system/stopwatch.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

constexpr double perf_patience_seconds = 20;

int open_pipe(const std::string& path, int mode) {
  std::error_code ignored;
  if (!std::filesystem::is_fifo(path, ignored)) {
    throw InputError(fmt::format("--perf-control: {} is no named pipe; make it with mkfifo", path));
  }
  const int pipe = open(path.c_str(), mode | O_NONBLOCK);
  if (pipe >= 0) return pipe;
  throw InputError(fmt::format("--perf-control: cannot open {}: {}", path,
                               errno == ENXIO
                                   ? "no perf is reading it; give perf the same --control"
                                   : std::generic_category().message(errno)));
}

/// The kernel reports a mapping again when its protection changes. The code stays executable.
int report_code_of(dl_phdr_info* object, std::size_t /*size*/, void* /*data*/) {
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (segment.p_type != PT_LOAD || segment.p_flags != (PF_R | PF_X)) continue;
    const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
    void* first_page = reinterpret_cast<void*>(start - start % page);
    const std::size_t bytes = start % page + segment.p_memsz;
    mprotect(first_page, bytes, PROT_EXEC);
    mprotect(first_page, bytes, PROT_READ | PROT_EXEC);
  }
  return 0;
}

}  // namespace

PerfControl::PerfControl(const std::string& control_path, const std::string& ack_path)
    : control_(open_pipe(control_path, O_WRONLY)), ack_(open_pipe(ack_path, O_RDONLY)) {
  if (std::filesystem::canonical(control_path) == std::filesystem::canonical(ack_path)) {
    throw InputError("--perf-control needs two different pipes");
  }
  try {
    set_enabled(false);
  } catch (const Interrupted&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw InputError(fmt::format("{}; give it the same --control", error.what()));
  }
}

void PerfControl::introduce_this_process() const {
  if (control_ < 0) return;
  set_enabled(true);
  dl_iterate_phdr(report_code_of, nullptr);
  set_enabled(false);
}

void PerfControl::set_enabled(bool is_enabled) const {
  if (control_ < 0) return;
  std::array<char, 64> answer{};
  const auto take_answer = [&] { return read(ack_, answer.data(), answer.size()); };
  take_answer();  // A run that crashed may have left one there.
  if (write_all(control_, is_enabled ? "enable\n" : "disable\n")) {
    for (const Stopwatch waited; waited.seconds() < perf_patience_seconds;) {
      pollfd watched{ack_, POLLIN, 0};
      poll(&watched, 1, 200);
      const ssize_t length = take_answer();
      if (length > 0) return;
      if (length == 0) break;  // Nobody has the other end.
      throw_if_interrupted();
    }
  }
  throw_if_interrupted();  // Ctrl-C ends perf too.
  throw std::runtime_error("--perf-control: perf does not answer");
}

}  // namespace graphbench

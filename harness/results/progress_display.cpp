#include "harness/results/progress_display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "harness/system/console.hpp"

namespace graphbench {
namespace {

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0 ? size.ws_col : 80;
}

}  // namespace

std::string format_duration(double seconds) {
  const auto whole = static_cast<std::uint64_t>(std::ceil(std::min(seconds, 1e15)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string format_rate(double rate) {
  return rate >= 1e5 ? fmt::format("{:.3f} M", rate / 1e6) : fmt::format("{:.3f} k", rate / 1e3);
}

ProgressDisplay::ProgressDisplay(std::size_t steps, double least_seconds)
    : steps_(steps), least_seconds_(least_seconds), is_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressDisplay::show(std::string_view label) const {
  if (!is_terminal_) return;
  constexpr std::size_t width = 20;
  const double left = seconds_left() - (stopwatch_.seconds() - seconds_at_last_end_);
  const std::string line = fmt::format(
      "[{:-<{}}] {}/{}  {}{}", std::string(width * steps_done_ / steps_, '#'), width,
      steps_done_ + 1, steps_, left > 0 ? format_duration(left) + " left  " : "", label);
  say("\r\x1b[K{}", line.substr(0, terminal_width() - 1));
}

void ProgressDisplay::end_step(std::string_view label, bool has_passed, std::string_view outcome) {
  ++steps_done_;
  seconds_at_last_end_ = stopwatch_.seconds();
  if (is_terminal_ && has_passed) return;
  clear();
  say("[{}/{}] {}: {}{} ({} left)\n", steps_done_, steps_, label,
      has_passed ? "" : "FAILED: ", outcome, format_duration(seconds_left()));
}

double ProgressDisplay::seconds_left() const {
  const double mean = steps_done_ > 0 ? seconds_at_last_end_ / static_cast<double>(steps_done_) : 0;
  return static_cast<double>(steps_ - steps_done_) * std::max(mean, least_seconds_);
}

void ProgressDisplay::clear() const {
  if (is_terminal_) say("\r\x1b[K");
}

}  // namespace graphbench

#include "harness/sweep/display.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/system/files.hpp"

namespace graphbench {
namespace {

std::string format_rate(double rate) {
  return rate >= 1e5 ? fmt::format("{:.3f} M", rate / 1e6) : fmt::format("{:.3f} k", rate / 1e3);
}

double seconds_between(std::chrono::steady_clock::time_point from,
                       std::chrono::steady_clock::time_point to) {
  return std::chrono::duration<double>(to - from).count();
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0 ? size.ws_col : 80;
}

// A closed terminal or a full log must not end the sweep.
void show(const std::string& text) { write_all(STDERR_FILENO, text); }

std::string run_details(const Json& run) {
  std::string text = fmt::format("{:>9} {:>8.1f}", run.at("end").at("edges").get<std::uint64_t>(),
                                 run.at("peak_rss_bytes").get<double>() / (1 << 20));
  if (const Json latency = run.value("latency_ns", Json()); !latency.is_null()) {
    text += fmt::format("  p50 {} p99.9 {} max {} ns", latency.at("p50").dump(),
                        latency.at("p99.9").dump(), latency.at("max").dump());
  }
  if (run.contains("stall")) {
    text += "; others " + format_rate(run.at("stall").at("others_ops_per_second").get<double>());
  }
  return text;
}

/// In place of the figures of a cell with no valid run. One that only failed its check has a rate.
std::string failure_details(const Json& runs) {
  double total = 0;
  unsigned timed = 0;
  for (const Json& run : runs) {
    if (run.at("ops_per_second").is_null()) continue;
    total += run.at("ops_per_second").get<double>();
    ++timed;
  }
  if (timed == 0) return "     failed";
  return fmt::format("{:>11}  failed its check", format_rate(total / timed));
}

std::string summary_row(const Json& cell, std::set<std::string>& notes) {
  const Json& runs = cell.at("runs");
  const Json* last_valid = nullptr;
  std::size_t valid = 0;
  for (const Json& run : runs) {
    if (!run.at("valid").get<bool>()) continue;
    ++valid;
    last_valid = &run;
    const Json& initial = cell.at("warmup") == 0 ? run.at("start") : cell.at("graph");
    if (2 * run.at("end").at("edges").get<double>() < initial.at("edges").get<double>()) {
      notes.insert(
          cell.at("keys") == "steady"
              ? "A run lost over half of its edges: its mix removes more than it adds."
              : "A run ended with under half of its initial edges; --keys steady keeps them.");
    }
  }
  const bool is_crowded = cell.at("oversubscribed") == true || cell.at("quota_limited") == true;
  if (is_crowded) notes.insert("* More threads than the CPUs, or the CPU quota, can run at once.");

  std::string row = fmt::format(
      "{:<11} {:>7}{} {:<8} {:<8} {:>5} ", cell.at("impl").get<std::string>(),
      cell.at("threads").get<unsigned>(), is_crowded ? '*' : ' ', cell.at("mix").get<std::string>(),
      cell.at("keys").get<std::string>(), fmt::format("{}/{}", valid, runs.size()));
  if (last_valid == nullptr) return row + failure_details(runs) + '\n';

  const Json& throughput = cell.at("throughput");
  const double mean = throughput.at("mean").get<double>();
  const Json& interval = throughput.at("ci95");
  const std::string spread =
      interval.is_null() || mean == 0
          ? "-"
          : fmt::format("{:.1f}%", 100 * (interval.at(1).get<double>() / mean - 1));
  return row +
         fmt::format("{:>11} {:>7} {}\n", format_rate(mean), spread, run_details(*last_valid));
}

}  // namespace

std::string format_duration(double seconds) {
  const auto whole = static_cast<std::uint64_t>(std::ceil(std::min(seconds, 1e15)));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string describe(const Cell& cell) {
  return fmt::format("{}, {} thread{}, {}, {}{}", cell.implementation->name, cell.threads,
                     cell.threads == 1 ? "" : "s", cell.mix.name, name_of(cell.keys),
                     cell.is_control ? ", control" : "");
}

std::string summary_table(const Json& document) {
  std::string table =
      "impl        threads  mix      keys     valid       ops/s  ±95%   end edges peak MiB\n";
  std::set<std::string> notes;
  for (const Json& cell : document.at("results")) table += summary_row(cell, notes);
  if (document.contains("controls")) {
    table += "The control, timed again:\n";
    for (const Json& cell : document.at("controls")) table += summary_row(cell, notes);
  }
  for (const std::string& note : notes) table += note + '\n';
  return table;
}

ProgressDisplay::ProgressDisplay(const Forecast& forecast)
    : forecast_(forecast), runs_(forecast.runs_left()), is_terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressDisplay::begin_run(std::string label, double overhead) {
  label_ = std::move(label);
  run_overhead_ = overhead;
}

void ProgressDisplay::refresh() const {
  if (!is_terminal_) return;
  constexpr std::size_t width = 20;
  const double spent = seconds_between(start_, Clock::now());
  const double in_run = seconds_between(last_run_end_, Clock::now());
  const double left = std::max(0.0, forecast_.seconds_left() - in_run);
  const auto filled = static_cast<std::size_t>(width * spent / (spent + left + 1e-9));
  const std::string line = fmt::format("[{:-<{}}] {}/{}  {} left  {}", std::string(filled, '#'),
                                       width, runs_done_ + 1, runs_, format_duration(left), label_);
  show("\r\x1b[K" + line.substr(0, terminal_width() - 1));
}

void ProgressDisplay::end_run(const Json& run) {
  ++runs_done_;
  const auto now = Clock::now();
  forecast_.finish_run(run_overhead_, seconds_between(std::exchange(last_run_end_, now), now));
  const bool is_valid = run.at("valid").get<bool>();
  if (is_terminal_ && is_valid) return;
  clear();
  show(fmt::format("[{}/{}] {}: {} ({} left)\n", runs_done_, runs_, label_,
                   is_valid ? format_rate(run.at("ops_per_second").get<double>()) + " ops/s"
                            : "FAILED: " + run.at("error").get<std::string>(),
                   format_duration(forecast_.seconds_left())));
}

void ProgressDisplay::clear() const {
  if (is_terminal_) show("\r\x1b[K");
}

}  // namespace graphbench

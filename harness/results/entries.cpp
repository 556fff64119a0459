#include "harness/results/entries.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "harness/results/conversions.hpp"
#include "harness/results/progress_display.hpp"

namespace graphbench {
namespace {

constexpr double entry_timeout_seconds = 60;  // Without a sign of life.

class Entries final : public Findings {
 public:
  explicit Entries(const EntryJobs& plan) : plan_(plan) {}

  void work_out(const std::function<void()>& checkpoint) {
    ProgressDisplay display(plan_.jobs.size(), 0);
    std::map<std::size_t, ChildProcess> running;
    for (std::size_t started = 0; entries_.size() < plan_.jobs.size();) {
      for (; started < plan_.jobs.size() && running.size() < plan_.at_once; ++started) {
        running.try_emplace(started, in_child(plan_.jobs[started]), entry_timeout_seconds);
      }
      const std::size_t oldest = running.begin()->first;
      display.show(plan_.jobs[oldest].label);
      for (auto& [index, child] : running) {
        const auto end = child.watch(index == oldest ? 50 : 0);
        if (!end) continue;
        const Entry& entry =
            entries_.emplace(index, entry_of(plan_.jobs[index], *end)).first->second;
        checkpoint();
        display.end_step(plan_.jobs[index].label, entry.has_passed, entry.outcome);
      }
      std::erase_if(running, [&](const auto& one) { return entries_.contains(one.first); });
    }
  }

  Json record() const override {
    Json lists = {{"results", Json::array()}};
    for (const auto& [index, entry] : entries_) lists[entry.list].push_back(entry.record);
    return lists;
  }

  std::string summary() const override {
    std::string text = '\n' + plan_.table_heading;
    for (const auto& [index, entry] : entries_) text += entry.row + '\n';
    for (const auto& [index, entry] : entries_) text += entry.details;
    return text;
  }

  bool has_passed() const override {
    return std::ranges::all_of(entries_, [](const auto& one) { return one.second.has_passed; });
  }

 private:
  // The child sends an entry, or else a string that says how the machine failed.
  static ChildJob in_child(const EntryJob& job) {
    return [&job](const ParentLink& parent) {
      try {
        return to_line(job.work(parent.heartbeat));
      } catch (const std::system_error& error) {
        return to_line(error.what());
      }
    };
  }

  static Entry entry_of(const EntryJob& job, const JobEnd& end) {
    if (end.kind == JobEnd::Kind::failed) return job.on_failure(end);
    const Json sent = Json::parse(end.text);
    if (sent.is_string()) throw std::runtime_error(sent.get<std::string>());
    return sent.get<Entry>();
  }

  const EntryJobs& plan_;
  std::map<std::size_t, Entry> entries_;  // By job.
};

}  // namespace

int record_entries(ResultsFile& file, const Json& head, const EntryJobs& plan) {
  Entries entries(plan);
  return file.record(head, entries, [&](const auto& checkpoint) { entries.work_out(checkpoint); });
}

}  // namespace graphbench

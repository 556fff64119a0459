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
    std::map<std::size_t, JobEnd> ended;
    std::size_t started = 0;
    while (entries_.size() < plan_.jobs.size()) {
      for (; started < plan_.jobs.size() && running.size() < plan_.at_once; ++started) {
        running.try_emplace(started, in_child(plan_.jobs[started]), entry_timeout_seconds);
      }
      display.show(plan_.jobs[entries_.size()].label);
      for (auto& [index, child] : running) {
        const int patience_ms = index == running.begin()->first ? 50 : 0;
        if (auto end = child.watch(patience_ms)) ended.emplace(index, std::move(*end));
      }
      std::erase_if(running, [&](const auto& one) { return ended.contains(one.first); });

      while (const auto next = ended.extract(entries_.size())) {
        const EntryJob& job = plan_.jobs[next.key()];
        entries_.push_back(entry_of(job, next.mapped()));
        checkpoint();
        display.end_step(job.label, entries_.back().has_passed, entries_.back().outcome);
      }
    }
  }

  Json record() const override {
    Json lists = {{"results", Json::array()}};
    for (const Entry& entry : entries_) lists[entry.list].push_back(entry.record);
    return lists;
  }

  std::string summary() const override {
    std::string text = '\n' + plan_.table_heading;
    for (const Entry& entry : entries_) text += entry.row + '\n';
    for (const Entry& entry : entries_) text += entry.details;
    return text;
  }

  bool has_passed() const override { return std::ranges::all_of(entries_, &Entry::has_passed); }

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
  std::vector<Entry> entries_;
};

}  // namespace

int record_entries(ResultsFile& file, const Json& head, const EntryJobs& plan) {
  Entries entries(plan);
  return file.record(head, entries, [&](const auto& checkpoint) { entries.work_out(checkpoint); });
}

}  // namespace graphbench

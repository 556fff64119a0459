// How every command writes its results: claim the file, write it before the work and after each
// step, and deliver what there is however the work ends.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "harness/results/json.hpp"
#include "harness/system/files.hpp"
#include "harness/system/stopwatch.hpp"

namespace graphbench {

struct Destination {
  std::string path = {};  // Empty for standard output.
  bool overwrite = false;
  bool resume = false;
  bool can_resume = false;  // Whether the command has --resume, for the sake of advice.
};

/// Throws InputError if writing there would destroy something unasked.
void require_permission(const Destination& destination);

/// What a command has found so far.
class Findings {
 public:
  virtual ~Findings() = default;

  /// The fields of the document that follow `complete`.
  virtual Json record() const = 0;

  /// For a person, once the work has ended.
  virtual std::string summary() const = 0;

  virtual bool has_passed() const = 0;
};

class ResultsFile {
 public:
  /// Adds to the findings, and calls its argument after each step that is worth keeping.
  using Work = std::function<void(const std::function<void()>& checkpoint)>;

  /// Keeps other commands from the file, and does not change it yet. Throws InputError.
  explicit ResultsFile(Destination destination);

  /// Does the work, writes `head`, `complete` and the findings, prints the summary, and returns the
  /// exit status. If the work throws, it does all that first and then rethrows.
  int record(const Json& head, const Findings& findings, const Work& work);

  /// For a document that takes no work. Throws InputError if the file cannot be written.
  void write(const Json& document) const;

 private:
  void checkpoint(const std::function<std::string()>& text);
  bool deliver(const std::string& text) const;

  Destination destination_;
  bool is_replaceable_;  // Not a stream, which is written once.
  std::optional<WriterLock> lock_;
  double checkpoint_cpu_seconds_ = 0;
  Stopwatch since_checkpoint_;
};

}  // namespace graphbench

// Drives a command whose results are a list of independent entries. Each is worked out in a
// process of its own, so that a crash or a hang is a finding like any other.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "harness/results/fields.hpp"
#include "harness/results/results_file.hpp"
#include "harness/system/isolation.hpp"

namespace graphbench {

/// One typed result, in each of the forms in which it is written.
struct Entry {
  Json record;
  bool has_passed = false;
  std::string outcome;           // A few words, for the progress line.
  std::string row;               // Of the summary's table.
  std::string details = {};      // To follow the table.
  std::string list = "results";  // The document's field that holds the record.

  GRAPHBENCH_FIELDS(record, has_passed, outcome, row, details, list)
};

struct EntryJob {
  std::string label;

  /// Runs in the child. A std::system_error is the machine's failure, and ends the command.
  std::function<Entry(Heartbeat&)> work;

  /// Runs in the parent, if the child threw anything else, crashed or hung.
  std::function<Entry(const JobEnd&)> on_failure;
};

struct EntryJobs {
  std::vector<EntryJob> jobs;
  std::string table_heading = {};
  std::size_t at_once = 1;
};

/// Lists the entries in the order of their jobs, and returns the exit status.
int record_entries(ResultsFile& file, const Json& head, const EntryJobs& plan);

}  // namespace graphbench

#include "harness/results/results_file.hpp"

#include <cstdlib>
#include <ctime>
#include <exception>
#include <filesystem>
#include <system_error>
#include <utility>

#include <nlohmann/json.hpp>

#include "harness/system/console.hpp"
#include "harness/system/interrupts.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

[[noreturn]] void refuse_file(const std::string& path, const std::system_error& error) {
  if (error.code() == std::errc::device_or_resource_busy) {
    throw InputError(fmt::format("--out: another graphbench is writing {}", path));
  }
  throw InputError(fmt::format("--out takes a file that can be written: {}", error.what()));
}

/// The last resort. Returns the rest of a sentence that says where the text is.
std::string save_in_temporary_file(const std::string& text) {
  std::error_code ignored;
  std::string path = std::filesystem::temp_directory_path(ignored) / "graphbench-XXXXXX.json";
  const Descriptor file(mkstemps(path.data(), sizeof(".json") - 1));
  if (file.get() < 0) return "are lost";
  if (write_all(file.get(), text)) return "are in " + path;
  unlink(path.c_str());
  return "are lost";
}

}  // namespace

void require_permission(const Destination& destination) {
  if (!holds_data(destination.path) || destination.overwrite || destination.resume) return;
  throw InputError(fmt::format("--out: {} exists; add {}--overwrite to replace it",
                               destination.path,
                               destination.can_resume ? "--resume to go on with it, or " : ""));
}

ResultsFile::ResultsFile(Destination destination)
    : destination_(std::move(destination)),
      is_replaceable_(!destination_.path.empty() && !is_stream(destination_.path)) {
  if (!is_replaceable_) return;
  try {
    // Once only: after the first write, a link such as /dev/fd/3 leads to the replaced file.
    destination_.path = follow_links(destination_.path);
    // Before looking at the file, or two commands could both find it empty.
    lock_.emplace(destination_.path);
  } catch (const std::system_error& error) {
    refuse_file(destination_.path, error);
  }
  require_permission(destination_);
}

void ResultsFile::write(const Json& document) const {
  if (destination_.path.empty()) return print_output(to_text(document));
  try {
    replace_file(destination_.path, to_text(document));
  } catch (const std::system_error& error) {
    refuse_file(destination_.path, error);
  }
}

int ResultsFile::record(const Json& head, const Findings& findings, const Work& work) {
  bool is_complete = false;
  const auto document = [&] {
    Json whole = head;
    whole["complete"] = is_complete;
    whole.update(findings.record());
    return whole;
  };
  catch_interrupts();
  if (is_replaceable_) write(document());  // So that a bad file shows before any work is done.

  int signal = 0;
  std::exception_ptr failure;
  try {
    work([&] { checkpoint([&] { return to_text(document()); }); });
    is_complete = true;
  } catch (const Interrupted& interrupt) {
    signal = interrupt.signal;
  } catch (...) {
    failure = std::current_exception();
  }

  const bool is_delivered = deliver(to_text(document()));
  say("{}", findings.summary());
  if (failure) std::rethrow_exception(failure);
  if (signal == 0) return is_delivered && findings.has_passed() ? 0 : 1;
  const bool can_go_on = destination_.can_resume && is_replaceable_ && is_delivered;
  say("Interrupted. What was finished is kept{}.\n", can_go_on ? "; add --resume to go on" : "");
  return 128 + signal;
}

void ResultsFile::checkpoint(const std::function<std::string()>& text) {
  // Thousands of short runs would otherwise spend most of their time here.
  const bool is_too_soon =
      checkpoint_cpu_seconds_ > 0.05 && since_checkpoint_.seconds() < 20 * checkpoint_cpu_seconds_;
  if (!is_replaceable_ || is_too_soon) return;
  const std::clock_t start = std::clock();
  replace_file(destination_.path, text());
  checkpoint_cpu_seconds_ = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  since_checkpoint_ = {};
}

// To the first place that takes it: the file, standard output, a temporary file.
bool ResultsFile::deliver(const std::string& text) const {
  const bool has_path = !destination_.path.empty();
  try {
    has_path ? replace_file(destination_.path, text) : print_output(text);
    return true;
  } catch (const std::system_error& error) {
    const bool is_printed = has_path && write_all(STDOUT_FILENO, text);
    say("graphbench: {}; the results {}\n", error.what(),
        is_printed ? "are on standard output" : save_in_temporary_file(text));
    return false;
  }
}

}  // namespace graphbench

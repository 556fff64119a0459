#include "harness/sweep/results_file.hpp"

#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/document.hpp"
#include "harness/sweep/display.hpp"
#include "harness/sweep/records.hpp"
#include "harness/system/files.hpp"
#include "harness/system/machine.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {
namespace {

void require_same(const Json& old, const Json& fresh, const std::string& field,
                  std::string_view another, const std::string& path) {
  if (old.contains(field) && old.at(field) == fresh.at(field)) return;
  throw InputError(fmt::format("--resume: {} is from another {}: its {} is {}, not {}", path,
                               another, field, old.value(field, Json()).dump(),
                               fresh.at(field).dump()));
}

// Reads all that the sweep will read later, so that damage shows before any run and not after.
void require_readable_cells(const Json& document) {
  for (const Json& cell : document.at("results").get_ref<const Json::array_t&>()) {
    Json rebuilt = {{"runs", Json::array()}};
    for (const Json& run : cell.at("runs").get_ref<const Json::array_t&>()) add_run(rebuilt, run);
  }
  summary_table(document);
}

Json resumed_document(const std::string& path, const Json& fresh) {
  const auto text = read_file(path);
  if (!text) throw InputError("--resume: cannot read " + path);
  try {
    Json old = Json::parse(*text);
    for (const char* field : {"schema_version", "kind"}) {
      require_same(old, fresh, field, "format", path);
    }
    for (const auto& option : fresh.at("plan").items()) {
      require_same(old.at("plan"), fresh.at("plan"), option.key(), "plan", path);
    }
    require_same(old.at("context"), fresh.at("context"), "build_id", "build", path);
    for (const char* field : {"cpu", "cores", "cpus", "cpu_quota"}) {
      require_same(old.at("context"), fresh.at("context"), field, "machine", path);
    }
    require_readable_cells(old);
    return old;
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("--resume: {} is damaged, or not a graphbench results file: {}",
                                 path, error.what()));
  }
}

}  // namespace

Json starting_document(const Destination& destination, Json fresh) {
  if (!holds_data(destination.path) || destination.overwrite) return fresh;
  // By way of text, so that both sides have had the same bytes replaced.
  if (destination.resume) return resumed_document(destination.path, Json::parse(to_text(fresh)));
  throw InputError(
      fmt::format("--out: {} exists; add --resume to go on with it, or --overwrite to replace it",
                  destination.path));
}

void reserve(const Destination& destination, const Json& document) {
  try {
    checkpoint(destination, document);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("--out takes a file that can be written: {}", error.what()));
  }
}

void checkpoint(const Destination& destination, const Json& document) {
  if (!destination.path.empty() && !is_stream(destination.path)) deliver(destination, document);
}

void deliver(const Destination& destination, const Json& document) {
  if (destination.path.empty()) return print_output(to_text(document));
  replace_file(destination.path, to_text(document));
}

}  // namespace graphbench

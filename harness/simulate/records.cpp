#include "harness/simulate/records.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "harness/sweep/records.hpp"

namespace graphbench {
namespace {

double rounded_share(double part, double whole) { return std::round(1e4 * part / whole) / 1e4; }

std::string projection_row(const Json& entry) {
  std::string row =
      fmt::format("{:<8} {:>7}  {:<8} {:<8}", entry.at("impl").get<std::string>(),
                  entry.at("threads").get<unsigned>(), entry.at("mix").get<std::string>(),
                  entry.at("keys").get<std::string>());
  if (!entry.at("valid").get<bool>()) {
    return row + "FAILED: " + entry.at("error").get<std::string>() + '\n';
  }
  const auto millions = [](const Json& rate) {
    return fmt::format("{:.4g}", rate.get<double>() / 1e6);
  };
  const Json& range = entry.at("range");
  row +=
      fmt::format("{:>8} {:>17}", millions(entry.at("ops_per_second")),
                  range.is_null() ? "-" : millions(range.at(0)) + " to " + millions(range.at(1)));
  for (const Json& share : entry.at("time"))
    row += fmt::format(" {:>4.0f}", 100 * share.get<double>());
  const Json& contended = entry.at("contended_lines");
  return row + "  " + (contended.empty() ? "-" : contended.at(0).at("holds").get<std::string>()) +
         '\n';
}

}  // namespace

Json simulated_cell_record(const Cell& cell, const Plan& plan) {
  Json record = {{"impl", cell.implementation->name},
                 {"threads", cell.threads},
                 {"mix", cell.mix.name},
                 {"keys", name_of(cell.keys)},
                 {"projected", true}};
  const Json conditions = plan_record(plan);
  for (const char* field : {"graph", "pin", "reclaim", "max_fail", "zipf_exponent", "seed"}) {
    record[field] = conditions.at(field);
  }
  if (cell.keys != KeyPolicy::zipf) record["zipf_exponent"] = nullptr;
  record["valid"] = false;
  record["error"] = nullptr;
  record["ops_per_second"] = nullptr;
  return record;
}

Json projection_record(const Projection& projection) {
  const Interval& interval = projection.interval;
  const double rate = interval.ops_per_second();
  Json record = {{"valid", true},
                 {"ops_per_second", rate},
                 {"range", nullptr},
                 {"sensitivity", nullptr},
                 {"simulated_ops", interval.operations},
                 {"simulated_seconds", interval.ns / 1e9},
                 {"settling_updates", projection.settling_updates},
                 {"end", {{"vertices", projection.end.vertices}, {"edges", projection.end.edges}}},
                 {"cpus", projection.cpus}};

  double least = rate;
  double most = rate;
  for (const auto& [constant, halved, doubled] : projection.sensitivities) {
    const std::string name(constant_names.at(static_cast<std::size_t>(constant)));
    record["sensitivity"][name] = {{"halved", halved}, {"doubled", doubled}};
    least = std::min({least, halved, doubled});
    most = std::max({most, halved, doubled});
    record["range"] = {least, most};
  }

  const auto& time = interval.time.values;
  const double total = interval.thread_ns();
  for (std::size_t activity = 0; activity < time.size(); ++activity) {
    record["time"][std::string(activity_names[activity])] = rounded_share(time[activity], total);
  }
  record["contended_lines"] = Json::array();
  for (const ContendedLines& kind : projection.contended) {
    record["contended_lines"].push_back(
        {{"holds", kind.holds},
         {"written_by", kind.written_by},
         {"lines", kind.lines},
         {"share", rounded_share(kind.ns, total)},
         {"hottest_line_share", rounded_share(kind.hottest_line_ns, total)}});
  }
  return record;
}

std::string projection_table(const Json& document) {
  std::string table = fmt::format(
      "Projected for the machine '{}', not measured. Times are in percent.\n"
      "impl     threads  mix      keys     M ops/s             range work  hit miss move wait redo "
      "help  most contended\n",
      document.at("machine").at("name").get<std::string>());
  for (const Json& entry : document.at("results")) table += projection_row(entry);
  return table;
}

}  // namespace graphbench

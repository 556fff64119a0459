#include "harness/sweep/forecast.hpp"

#include <algorithm>

#include "harness/run/machine_speed.hpp"

namespace graphbench {
namespace {

// Rough costs, fitted to runs of the paper's graph. All but the first two are in cached hops.
constexpr double process_seconds = 0.015;
constexpr double thread_seconds = 0.0007;
constexpr double hashed_operation = 100;
constexpr double drawing_an_edge = 170;
constexpr double checking_an_edge = 100;

}  // namespace

OverheadModel::OverheadModel(const Plan& plan)
    : vertices_(plan.graph.vertices),
      edges_(static_cast<double>(plan.graph.edges)),
      warmup_(static_cast<double>(plan.settings.warmup)),
      draws_graph_(!plan.graph.file),
      cached_hop_(measure_hop_seconds(100)),
      list_hop_(measure_hop_seconds(plan.graph.vertices)),
      lock_(measure_lock_seconds()) {}

double OverheadModel::hop_seconds(const Implementation& list) const {
  return list_hop_ + (list.name == "hoh" ? lock_ : 0);
}

double OverheadModel::operation_seconds(const Implementation& implementation) const {
  if (implementation.family != Family::paper) return hashed_operation * cached_hop_;
  // The further of two endpoints lies two thirds of the way along the vertices, on average.
  return (2 * vertices_ / 3 + edges_ / vertices_) * hop_seconds(implementation);
}

double OverheadModel::load_seconds(const Implementation& implementation) const {
  if (!implementation.is_graph()) return 0;
  // An added vertex walks half of a list that is half built.
  return (0.4 * vertices_ + edges_) * operation_seconds(implementation);
}

double OverheadModel::overhead_seconds(const Cell& cell) const {
  const Implementation& implementation = *cell.implementation;
  const double operation = operation_seconds(implementation);
  const bool is_steady = cell.keys == KeyPolicy::steady;

  // `steady` draws as many absent pairs as there are edges.
  const double draws = (draws_graph_ ? edges_ : 0) + (is_steady ? edges_ : 0);
  // There is a census after the loading, the warm-up and the run, and each looks up every vertex.
  // Unless the keys are steady, only the first has many edges to check.
  const double censuses = warmup_ > 0 ? 3 : 2;
  const double checking = 0.75 * censuses * vertices_ * operation +
                          (is_steady ? censuses : 1) * edges_ * checking_an_edge * cached_hop_;
  return process_seconds + cell.threads * thread_seconds + draws * drawing_an_edge * cached_hop_ +
         load_seconds(implementation) + 0.75 * warmup_ * operation +
         (implementation.is_graph() ? checking : 0);
}

void Forecast::finish_run(double overhead, double seconds) {
  --runs_left_;
  overhead_left_ -= overhead;
  overhead_expected_ += overhead;
  overhead_taken_ += std::max(0.0, seconds - duration_);
}

double Forecast::seconds_left() const {
  const double correction = overhead_expected_ > 0 ? overhead_taken_ / overhead_expected_ : 1;
  const double overhead = runs_left_ > 0 ? correction * overhead_left_ : 0;
  return static_cast<double>(runs_left_) * duration_ + overhead;
}

}  // namespace graphbench

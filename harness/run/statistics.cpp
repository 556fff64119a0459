#include "harness/run/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/math/distributions/students_t.hpp>

namespace graphbench {

std::optional<Summary> summarise(std::vector<double> samples) {
  if (samples.empty()) return std::nullopt;
  std::ranges::sort(samples);
  const std::size_t size = samples.size();
  const auto count = static_cast<double>(size);
  Summary summary;
  summary.mean = std::accumulate(samples.begin(), samples.end(), 0.0) / count;
  summary.median = std::midpoint(samples[(size - 1) / 2], samples[size / 2]);
  if (size == 1) return summary;

  double squares = 0;
  for (const double sample : samples) squares += std::pow(sample - summary.mean, 2);
  const double stddev = std::sqrt(squares / (count - 1));
  const double t = quantile(boost::math::students_t(count - 1), 0.975);
  summary.spread = {stddev, t * stddev / std::sqrt(count)};
  return summary;
}

std::optional<Ratio> summarise_ratios(const std::vector<RatePair>& pairs) {
  // Zero has no logarithm, and to leave out a run that starved would flatter it.
  const auto log_rate = [](double rate) { return std::log(std::max(rate, 1e-3)); };
  std::vector<double> ratios;
  ratios.reserve(pairs.size());
  for (const auto [above, below] : pairs) ratios.push_back(log_rate(above) - log_rate(below));
  if (ratios.empty()) return std::nullopt;
  if (ratios.size() == 1) return Ratio{std::exp(ratios[0]), std::nullopt};
  std::ranges::sort(ratios);
  const std::size_t cut = ratios.size() >= 10 ? ratios.size() / 5 : 0;
  const std::vector<double> kept(ratios.begin() + static_cast<std::ptrdiff_t>(cut),
                                 ratios.end() - static_cast<std::ptrdiff_t>(cut));
  for (double& ratio : ratios) ratio = std::clamp(ratio, kept.front(), kept.back());

  const auto all = static_cast<double>(ratios.size());
  const auto count = static_cast<double>(kept.size());
  const double mean = summarise(kept)->mean;
  const double margin = quantile(boost::math::students_t(count - 1), 0.975) *
                        summarise(ratios)->spread->stddev *
                        std::sqrt((all - 1) / (count * (count - 1)));
  return Ratio{std::exp(mean), std::pair(std::exp(mean - margin), std::exp(mean + margin))};
}

std::optional<Fairness> fairness(std::span<const std::uint64_t> thread_ops) {
  double sum = 0;
  double squares = 0;
  for (const std::uint64_t operations : thread_ops) {
    sum += static_cast<double>(operations);
    squares += std::pow(static_cast<double>(operations), 2);
  }
  if (sum == 0) return std::nullopt;
  const auto [least, most] = std::ranges::minmax(thread_ops);
  return Fairness{sum * sum / (static_cast<double>(thread_ops.size()) * squares),
                  static_cast<double>(least) / static_cast<double>(most)};
}

}  // namespace graphbench

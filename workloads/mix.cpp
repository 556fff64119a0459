#include "workloads/mix.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "workloads/text.hpp"

namespace graphbench {

std::vector<OpKind> Mix::kinds_in_proportion() const {
  const auto hundredths = [](double share) {
    return static_cast<std::size_t>(std::lround(100 * share));
  };
  std::size_t unit = 0;
  for (const double share : percent) unit = std::gcd(unit, hundredths(share));
  std::vector<OpKind> kinds;
  if (unit == 0) return kinds;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    kinds.insert(kinds.end(), hundredths(percent[kind]) / unit, static_cast<OpKind>(kind));
  }
  return kinds;
}

std::vector<Mix> paper_mixes() {
  return {{"lookup", {2.5, 2.5, 45, 2.5, 2.5, 45}},
          {"equal", {12.5, 12.5, 25, 12.5, 12.5, 25}},
          {"update", {22.5, 22.5, 5, 22.5, 22.5, 5}}};
}

std::optional<Mix> parse_mix(std::string_view text) {
  for (const Mix& mix : paper_mixes()) {
    if (mix.name == text) return mix;
  }
  const auto shares = split(text, ':');
  if (shares.size() != op_kind_count) return std::nullopt;

  Mix mix;
  double total = 0;
  for (std::size_t kind = 0; kind < op_kind_count; ++kind) {
    const auto share = to_number<double>(shares[kind]);
    if (!share || std::signbit(*share) || !std::isfinite(*share)) return std::nullopt;
    if (std::abs(std::remainder(100 * *share, 1)) > 1e-6) return std::nullopt;
    total += mix.percent[kind] = *share;
  }
  if (std::abs(total - 100) > 1e-6) return std::nullopt;
  mix.name = fmt::format("{}", fmt::join(mix.percent, ":"));
  return mix;
}

}  // namespace graphbench

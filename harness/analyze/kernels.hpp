// What `analyze` can time. docs/analysis.md describes each kernel.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace graphbench {

class Trial;

struct Kernel {
  enum class Reads : std::uint8_t {
    live_graph,  // Only while nobody writes, for there is no right answer otherwise.
    snapshot,
    index,  // A snapshot whose dense index is built.
  };

  std::string_view name;
  Reads reads;
  void (*run)(Trial&);  // Times both sides, and throws WrongAnswer if they differ.
};

std::span<const Kernel> all_kernels();

/// One run of a kernel. A step that the kernel does not have is left empty.
struct KernelRun {
  std::string error;  // Empty if the answer was right.
  double seconds = 0;
  std::optional<double> csr_seconds;
  std::optional<double> take_seconds;
  std::optional<double> index_seconds;
  std::optional<double> release_seconds;
  std::optional<std::uint64_t> edges;  // Those that the kernel read, or looked up.

  double seconds_in_all() const {
    return take_seconds.value_or(0) + index_seconds.value_or(0) + seconds +
           release_seconds.value_or(0);
  }
};

}  // namespace graphbench

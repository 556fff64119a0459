#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "workloads/key_space.hpp"
#include "workloads/mix.hpp"
#include "workloads/operation.hpp"
#include "workloads/random.hpp"

namespace graphbench {

/// One thread's operations. They depend on the arguments alone, never on the graph's answers.
///
/// They come in batches, which keeps the key policy out of the measuring loop and lets the misses
/// on a policy's tables overlap.
class OperationStream {
 public:
  OperationStream(const KeySpace& keys, const Mix& mix, std::uint64_t seed, unsigned thread,
                  unsigned threads);

  /// Valid until the next call.
  std::span<const Operation> next_batch();

 private:
  static constexpr std::size_t batch_size = 32;

  struct Foreseen {
    OpKind kind;
    std::uint64_t bits;
    const Arc* pair;
  };

  template <class Draw>
  void fill(Draw draw);

  void foresee_steady();
  Operation steady_operation(const Foreseen& draw) const;
  Operation draw_growing(OpKind kind, Random& random);

  const KeySpace& keys_;
  std::vector<OpKind> kinds_;
  Random random_;
  unsigned thread_;
  unsigned threads_;
  std::uint64_t keys_so_far_;  // Under `grow`, supposing that the others keep pace.
  std::array<Operation, batch_size> batch_;
  std::array<Foreseen, batch_size> foreseen_{};  // Under `steady`, the draws of the next batch.
};

}  // namespace graphbench

#include "workloads/operation_stream.hpp"

#include <algorithm>
#include <utility>

namespace graphbench {
namespace {

// Without a branch, which on the kind of operation would be mispredicted.
constexpr std::uint64_t select(bool condition, std::uint64_t yes, std::uint64_t no) {
  return no ^ ((yes ^ no) & -static_cast<std::uint64_t>(condition));
}

}  // namespace

OperationStream::OperationStream(const KeySpace& keys, const Mix& mix, std::uint64_t seed,
                                 unsigned thread, unsigned threads)
    : keys_(keys),
      kinds_(mix.kinds_in_proportion()),
      random_(seed, thread),
      thread_(thread),
      threads_(threads),
      keys_so_far_(keys.vertices) {
  if (keys.policy == KeyPolicy::steady) foresee_steady();
}

template <class Draw>
void OperationStream::fill(Draw draw) {
  // Copies, which the compiler can keep in registers.
  Random random = random_;
  const std::span<const OpKind> kinds = kinds_;
  for (Operation& operation : batch_) operation = draw(kinds[random.below(kinds.size())], random);
  random_ = random;
}

std::span<const Operation> OperationStream::next_batch() {
  switch (keys_.policy) {
    case KeyPolicy::uniform:
      fill([range = 2 * std::uint64_t{keys_.vertices}](OpKind kind, Random& random) {
        // The second key comes from the bits that the first leaves over.
        const std::uint64_t bits = random.next();
        return Operation{kind, static_cast<Key>(Random::scale(bits, range)),
                         static_cast<Key>(Random::scale(bits * range, range))};
      });
      break;
    case KeyPolicy::steady:
      std::ranges::transform(foreseen_, batch_.begin(),
                             [this](const Foreseen& draw) { return steady_operation(draw); });
      foresee_steady();
      break;
    case KeyPolicy::zipf:
      fill([&zipf = keys_.zipf](OpKind kind, Random& random) {
        return Operation{kind, zipf.draw(random), zipf.draw(random)};
      });
      break;
    case KeyPolicy::grow:
      fill([this](OpKind kind, Random& random) { return draw_growing(kind, random); });
      break;
  }
  return batch_;
}

// The table of pairs is as large as a compact graph. Fetching from it a batch ahead, and as data
// that is not worth keeping, spares the graph under test both its misses and its share of the
// cache.
void OperationStream::foresee_steady() {
  Random random = random_;
  const std::span<const OpKind> kinds = kinds_;
  const std::span<const Arc> pairs = keys_.steady_pairs;
  for (auto& [kind, bits, pair] : foreseen_) {
    kind = kinds[random.below(kinds.size())];
    bits = random.next();
    pair = &pairs[select(is_edge_op(kind), Random::scale(bits, pairs.size()), 0)];
    __builtin_prefetch(pair, 0, 0);
  }
  random_ = random;
}

inline Operation OperationStream::steady_operation(const Foreseen& draw) const {
  const auto [kind, bits, pair] = draw;
  const std::uint64_t lasting = keys_.vertices;
  const std::uint64_t passing = std::max<std::uint64_t>(lasting / 5, 1);

  // Passing keys are numbered first; they are odd, one after every fifth lasting key.
  const std::uint64_t index =
      Random::scale(bits, passing + select(kind == OpKind::contains_vertex, lasting, 0));
  const std::uint64_t vertex = select(index < passing, 10 * index + 5, 2 * (index - passing));

  const std::uint64_t u = select(is_edge_op(kind), 2 * std::uint64_t{pair->source}, vertex);
  return {kind, static_cast<Key>(u), 2 * Key{pair->target}};
}

inline Operation OperationStream::draw_growing(OpKind kind, Random& random) {
  if (kind == OpKind::add_vertex) {
    return {kind, static_cast<Key>(std::exchange(keys_so_far_, keys_so_far_ + threads_) + thread_)};
  }
  return {kind, static_cast<Key>(random.below(keys_so_far_)),
          static_cast<Key>(random.below(keys_so_far_))};
}

}  // namespace graphbench

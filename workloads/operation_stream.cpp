#include "workloads/operation_stream.hpp"

#include <algorithm>
#include <utility>

namespace graphbench {

OperationStream::OperationStream(const KeySpace& keys, const Mix& mix, std::uint64_t seed,
                                 unsigned thread, unsigned threads)
    : keys_(keys),
      kinds_(mix.kinds_in_proportion()),
      random_(seed, thread),
      thread_(thread),
      threads_(threads),
      keys_so_far_(keys.vertices) {}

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
      fill([this](OpKind kind, Random& random) { return draw_steady(kind, random); });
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

// Works out every case and then selects, since a branch on the kind would be mispredicted.
inline Operation OperationStream::draw_steady(OpKind kind, Random& random) const {
  const auto select = [](bool condition, std::uint64_t yes, std::uint64_t no) {
    return no ^ ((yes ^ no) & -static_cast<std::uint64_t>(condition));
  };
  const std::uint64_t bits = random.next();
  const std::uint64_t lasting = keys_.vertices;
  const std::uint64_t passing = std::max<std::uint64_t>(lasting / 5, 1);

  // Passing keys are numbered first; they are odd, one after every fifth lasting key.
  const std::uint64_t index =
      Random::scale(bits, passing + select(kind == OpKind::contains_vertex, lasting, 0));
  const std::uint64_t vertex = select(index < passing, 10 * index + 5, 2 * (index - passing));

  const bool on_edge = is_edge_op(kind);
  const Arc pair =
      keys_.steady_pairs[select(on_edge, Random::scale(bits, keys_.steady_pairs.size()), 0)];
  return {kind, static_cast<Key>(select(on_edge, 2 * std::uint64_t{pair.source}, vertex)),
          2 * Key{pair.target}};
}

inline Operation OperationStream::draw_growing(OpKind kind, Random& random) {
  if (kind == OpKind::add_vertex) {
    return {kind, static_cast<Key>(std::exchange(keys_so_far_, keys_so_far_ + threads_) + thread_)};
  }
  return {kind, static_cast<Key>(random.below(keys_so_far_)),
          static_cast<Key>(random.below(keys_so_far_))};
}

}  // namespace graphbench

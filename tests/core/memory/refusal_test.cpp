// WfHash's last resorts, for a thread that is refused even the reserve.
#include <vector>

#include <wfgraph/detail/hash/engine.hpp>

#include "tests/core/memory/fiber.hpp"
#include "tests/core/memory/support.hpp"
#include "tests/core/process_memory.hpp"

namespace graphbench {
namespace {

namespace detail = wfgraph::detail;

class RefusalTest : public testing::Test {
 protected:
  // It limits the blocks that one thread has in use, and tells it when it waits.
  struct Sync : HookedSync {
    static constexpr std::int64_t plenty = 1'000'000;
    static inline thread_local std::int64_t blocks_left = plenty;
    static inline thread_local std::function<void()> on_wait;

    static void poison(void* /*block*/, std::size_t /*bytes*/) { ++blocks_left; }

    static void revive(void* /*block*/, std::size_t /*bytes*/) {
      if (blocks_left == 0) throw std::bad_alloc();
      --blocks_left;
    }

    static void wait(unsigned /*tries*/) { on_wait(); }
  };

  using Engine = detail::HashEngine<Sync>;

  ~RefusalTest() override {
    Sync::blocks_left = Sync::plenty;
    Sync::on_wait = nullptr;
  }

  /// Rebuilds the leaf of `key`, and pauses after `accesses` of that. False if it made no more.
  static bool rebuild_with_pause(Engine& engine, Engine::Thread& thread, Key key, int accesses,
                                 Fiber& fiber) {
    const detail::Rank rank = engine.store.hash.rank(key);
    const auto guard = thread.pin.enter();
    const auto place = locate(engine.store.vertices, rank, thread);
    return interrupt([&] { try_tidy(engine.store.vertices, place, rank, thread); }, accesses,
                     [&] { fiber.pause(); });
  }
};

// Whenever the removal waits, the builder goes on to the same point of its next rebuild.
TEST_F(RefusalTest, ARemovalOutwaitsEveryRebuildOfItsLeaf) {
  constexpr Key key = 1;
  constexpr int rebuilds = 10;
  int most_waits = 0;
  bool is_paused = true;
  for (int accesses = 0; is_paused; ++accesses) {
    Sync::blocks_left = Sync::plenty;
    Engine engine({.max_threads = 2, .hash_seed = 1});
    const auto builder = engine.store.attach();
    engine.run<detail::Op::add_vertex>(*builder, key);
    Fiber building([&](Fiber& fiber) {
      for (int done = 0; done < rebuilds; ++done) {
        is_paused = rebuild_with_pause(engine, *builder, key, accesses, fiber) && is_paused;
      }
    });

    Sync::blocks_left = 0;
    const auto remover = engine.store.attach();
    int waits = 0;
    Sync::on_wait = [&] {
      most_waits = std::max(most_waits, ++waits);
      building.resume();
    };
    auto outcome = detail::Outcome::undecided;
    const auto remove = [&] { outcome = engine.run<detail::Op::remove_vertex>(*remover, key); };
    SCOPED_TRACE(testing::Message() << "after " << accesses << " accesses");
    EXPECT_FALSE(is_refused(remove));
    EXPECT_EQ(outcome, detail::Outcome::yes);
    building.finish();
    engine.audit();
  }
  EXPECT_EQ(most_waits, rebuilds);
}

// There is no maintenance, so only the want of a bag can start a collection.
TEST_F(RefusalTest, RetiringMakesRoomToNoteMoreGarbage) {
  constexpr std::size_t leaves = 1000;
  Engine engine({.max_threads = 1});
  const auto thread = engine.store.attach();
  std::vector<detail::BlockRef<Sync>> garbage(leaves);
  for (auto& leaf : garbage) leaf = thread->heap.create_leaf(detail::first_leaf_words);

  Sync::blocks_left = 0;
  for (const auto leaf : garbage) thread->heap.retire(leaf);
  for (std::size_t round = 0; round < leaves; ++round) thread->heap.collect();
  EXPECT_GE(Sync::blocks_left, std::ssize(garbage) - 2);  // It may keep two more spare bags.
}

}  // namespace
}  // namespace graphbench

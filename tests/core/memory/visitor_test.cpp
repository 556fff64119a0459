// Whatever a visitor does to its handle, no traversal reads memory that has been reused.
#include <vector>

#include "tests/core/memory/fiber.hpp"
#include "tests/core/memory/support.hpp"

namespace graphbench {
namespace {

using testing::Each;
using testing::Le;

class VisitorTest : public SubjectTest {
 protected:
  static constexpr Key hub = 0;
  static constexpr Key degree = 59;

  VisitorTest() { add_fan(*other_, hub, 1, degree + 1); }

  /// Removes the hub and its neighbours, and gives their memory to a clique of higher keys. A
  /// traversal that follows a stale pointer then finds those.
  void replace_with_strangers(SubjectHandle& g) {
    const Key first = next_stranger_;
    next_stranger_ += 1000;
    g.remove_keys(hub, degree + 1);
    for (Key from = first; from < first + 2 * degree; ++from) {
      g.add_vertex(from);
      for (Key to = first; to < from; ++to) {
        g.add_edge(from, to);
        g.add_edge(to, from);
      }
    }
  }

  /// The keys that `g` visits around the hub, if the first visit calls `interrupt`.
  static std::vector<Key> neighbors_with(SubjectHandle& g, const std::function<void()>& interrupt) {
    std::vector<Key> visited;
    g.for_each_neighbor(hub, [&](Key key) {
      visited.push_back(key);
      if (visited.size() == 1) interrupt();
    });
    EXPECT_FALSE(visited.empty());
    return visited;
  }

  /// Starts two traversals on one handle, as two generators would, and ends the older one first.
  void interleave_traversals(const std::function<void()>& before_the_second_ends) {
    const auto traverse = [&](Fiber& fiber) {
      EXPECT_THAT(neighbors_with(*g_, [&] { fiber.pause(); }), Each(Le(degree)));
    };
    Fiber first(traverse);
    const Fiber second(traverse);
    first.finish();
    before_the_second_ends();
  }

  const std::unique_ptr<SubjectGraph> graph_ =
      GetParam().make({.max_threads = 3, .tuning = {.bag_size = 1, .chore_period = 1}});
  std::unique_ptr<SubjectHandle> g_ = graph_->attach();
  const std::unique_ptr<SubjectHandle> other_ = graph_->attach();
  Key next_stranger_ = 1000;
};

TEST_P(VisitorTest, TheSecondOfTwoInterleavedTraversalsOutlastsTheFirst) {
  interleave_traversals([&] { replace_with_strangers(*other_); });
}

// WfHash keeps a list of the traversals that have more than one leaf left to gather.
TEST_P(VisitorTest, InterleavedTraversalsOfAHubEndInAnyOrder) {
  constexpr Key wide = 1000;
  add_fan(*other_, hub, 1, wide + 1);
  const auto traverse = [&](Fiber& fiber) {
    EXPECT_EQ(std::ssize(neighbors_with(*g_, [&] { fiber.pause(); })), wide);
  };
  Fiber first(traverse);
  const Fiber second(traverse);
  first.finish();
  add_fan(*g_, hub, wide + 1, 2 * wide);
}

TEST_P(VisitorTest, InterleavedTraversalsLeaveTheHandleProtected) {
  interleave_traversals([] {});
  EXPECT_THAT(neighbors_with(*g_, [&] { replace_with_strangers(*other_); }), Each(Le(degree)));
}

TEST_P(VisitorTest, AVisitorMayDestroyItsHandle) {
  const auto destroy = [&] {
    g_.reset();
    replace_with_strangers(*other_);
    replace_with_strangers(*graph_->attach());  // Perhaps in the slot that was just given up.
  };
  EXPECT_THAT(neighbors_with(*g_, destroy), Each(Le(degree)));

  // By now the slot is free again, and fit for use.
  const auto second = graph_->attach();
  const auto third = graph_->attach();
  for (SubjectHandle* g : {second.get(), third.get()}) {
    add_fan(*g, hub, 1, degree + 1);
    EXPECT_THAT(neighbors_with(*g, [&] { replace_with_strangers(*other_); }), Each(Le(degree)));
  }
  graph_->audit();
}

TEST_P(VisitorTest, ATraversalGoesOnWithoutItsHandle) {
  EXPECT_THAT(neighbors_with(*g_, [&] { g_.reset(); }), testing::SizeIs(degree));
  g_ = graph_->attach();
  Key vertices = 0;
  g_->for_each_vertex([&](Key /*key*/) {
    g_.reset();
    ++vertices;
  });
  EXPECT_EQ(vertices, degree + 1);
}

TEST_P(VisitorTest, AVisitorMayMoveFromItsHandle) {
  std::unique_ptr<SubjectHandle> moved;
  EXPECT_THAT(neighbors_with(*g_, [&] { moved = g_->move_out(); }), testing::SizeIs(degree));
  const auto move_and_drop = [&] {
    moved->move_out().reset();
    replace_with_strangers(*other_);
  };
  EXPECT_THAT(neighbors_with(*moved, move_and_drop), Each(Le(degree)));
  graph_->audit();
}

// WfHash gathers its vertices a leaf at a time, and so meets some of the new ones. With k of them
// for each visit, the graph grows by a factor of about e^k.
TEST_P(VisitorTest, AVisitorThatAddsKeysCannotKeepItsTraversalGoing) {
  constexpr Key endless = 10'000;
  Key next = degree + 1;
  const auto add_two = [&](Key /*key*/) {
    for (int added = 0; added < 2 && next < endless; ++added, ++next) {
      g_->add_vertex(next);
      g_->add_edge(hub, next);
    }
  };
  g_->for_each_neighbor(hub, add_two);
  EXPECT_EQ(next, 1 + 3 * degree);
  g_->for_each_vertex(add_two);
  EXPECT_LT(recorded("keys", next), endless);
}

// A recursive depth-first search. It turns back before it overflows the usual 8 MiB of stack.
TEST_P(VisitorTest, VisitorsNestDeeply) {
  const Key length = scaled(by_layout(10'000, 3000));
  const auto graph = GetParam().make({});
  const auto g = graph->attach();
  g->add_band(length, 1);
  Key visits = 0;
  std::int64_t stack_bytes = 0;
  const auto top = reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
  const SubjectHandle::Visitor descend = [&](Key key) {
    stack_bytes = top - reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
    if (stack_bytes > 7 * mib + 768 * kib) return;
    ++visits;
    g->for_each_neighbor(key, descend);
    g->remove_vertex(key);  // Under the traversals that are still open.
  };
  descend(0);
  ASSERT_EQ(visits, length) << stack_bytes / visits << " bytes of stack a level";
  recorded("stack_per_level", stack_bytes / visits);
  g->for_each_vertex([](Key key) { ADD_FAILURE() << key << " is left"; });
  graph->audit();
}

TEST_P(VisitorTest, NestedTraversalsDoNotDisturbEachOther) {
  Key triples = 0;
  g_->for_each_neighbor(hub, [&](Key first) {
    if (first > 3) return;
    g_->for_each_vertex([&](Key second) {
      g_->for_each_neighbor(hub, [&](Key third) { triples += first * second * third; });
    });
  });
  constexpr Key sum = degree * (degree + 1) / 2;
  EXPECT_EQ(triples, (1 + 2 + 3) * sum * sum);
}

INSTANTIATE_TEST_SUITE_P(, VisitorTest, testing::ValuesIn(subjects()),
                         testing::PrintToStringParamName());

}  // namespace
}  // namespace graphbench

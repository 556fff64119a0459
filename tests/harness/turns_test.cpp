#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "harness/run/disturbance.hpp"
#include "harness/run/statistics.hpp"
#include "harness/run/turn_order.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

TEST(TurnOrder, EachPairOfPassesIsAPalindrome) {
  std::vector<TurnAccount> accounts(3, {.slice = 1});
  std::string order;
  while (const auto turn = next_turn(accounts, 200, 7)) {
    accounts[turn->rival].had += turn->seconds;
    order += static_cast<char>('A' + turn->rival);
  }
  ASSERT_EQ(order.size(), 600);
  std::set<std::string> passes;
  for (std::size_t start = 0; start < order.size(); start += 6) {
    const std::string two = order.substr(start, 6);
    EXPECT_EQ(two, std::string(two.rbegin(), two.rend()));
    passes.insert(two);
  }
  EXPECT_EQ(passes.size(), 6);  // Every order of three.
}

TEST(TurnOrder, RivalsKeepPaceWhateverTheirSlicesAndOverruns) {
  std::vector<TurnAccount> accounts = {{.slice = 1}, {.slice = 1}, {.slice = 10}};
  while (const auto turn = next_turn(accounts, 103, 1)) {
    EXPECT_GE(turn->seconds, 0);
    accounts[turn->rival].had += turn->seconds + (turn->rival == 0 ? 2.3 : 0);
    EXPECT_NEAR(accounts[0].had, accounts[1].had, 4);
    EXPECT_NEAR(accounts[2].had, accounts[1].had, 8);
  }
  for (const TurnAccount& account : accounts) EXPECT_NEAR(account.had, 104.5, 1.5);
}

TEST(TurnOrder, ASliceBeyondTheDurationIsOneTurn) {
  const std::vector<TurnAccount> accounts = {{.slice = 50}};
  EXPECT_EQ(next_turn(accounts, 2, 1).value().seconds, 2);
}

/// Of a run of one second on two CPUs.
std::string disturbance_with(double capacity, ThreadTimes workers, CpuTimes cpus = {}) {
  return disturbance({{0, 1}, capacity}, {.seconds = 1, .cpus = cpus}, workers).value_or("none");
}

TEST(Disturbance, NamesWhoTookTheCpus) {
  EXPECT_EQ(disturbance_with(2, {.running = 1.5, .waiting = 0.5}),
            "other work took 25% of its CPU time");
  EXPECT_EQ(disturbance_with(2, {.running = 1.5, .waiting = 54}),
            "other work took 25% of its CPU time");
  EXPECT_EQ(disturbance_with(2, {.running = 1.4}, {.stolen = 0.6}),
            "the hypervisor took 30% of its CPU time");
}

TEST(Disturbance, OfOneThreadAmongManyCounts) {
  const CpuClaim claim{{0, 1, 2, 3, 4, 5, 6, 7}, 8};
  EXPECT_EQ(disturbance(claim, {.seconds = 1, .cpus = {}}, {7.5, 0.5, 0.5}),
            "other work took 50% of one thread's CPU time");
  EXPECT_EQ(disturbance(claim, {.seconds = 1, .cpus = {}}, {7.5, 0.5, 0.07}), std::nullopt);
}

TEST(Disturbance, IsNotWhatARunDoesToItself) {
  const char* none = "none";
  EXPECT_EQ(disturbance_with(2, {.running = 1.9, .waiting = 0.1}), none) << "a little noise";
  EXPECT_EQ(disturbance_with(2, {.running = 1, .waiting = 0.3}, {.idle = 1}), none) << "a mutex";
  EXPECT_EQ(disturbance_with(2, {.running = 2, .waiting = 54}), none) << "oversubscription";
  EXPECT_EQ(disturbance_with(2, {.running = 1, .waiting = 9}, {.idle = 1}), none) << "both";
  EXPECT_EQ(disturbance_with(0.5, {.running = 0.5, .waiting = 1.5}), none) << "a quota";
  EXPECT_EQ(disturbance_with(2, {.running = 1}), none) << "other work, while it slept";
}

TEST(Ratios, AreTrimmedFromTenPairsOn) {
  std::vector<RatePair> pairs(8, {6, 3});
  pairs.push_back({1024, 1});
  EXPECT_NEAR(summarise_ratios(pairs).value().value, 4, 1e-9);
  pairs.push_back({2, 1});
  EXPECT_NEAR(summarise_ratios(pairs).value().ci95.value().second, 2, 1e-9);
  EXPECT_EQ(summarise_ratios({{3, 1}}).value().ci95, std::nullopt);
}

TEST(Ratios, CountARunThatDidNothing) {
  EXPECT_NEAR(summarise_ratios({{0, 1000}, {1000, 1000}}).value().value, 1e-3, 1e-9);
}

}  // namespace
}  // namespace graphbench

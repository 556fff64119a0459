// A scan finds a node however its protection passes from one holder to the next meanwhile.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <gtest/gtest.h>

#include <wfgraph/detail/memory/reservation_scan.hpp>

#include "tests/core/memory/hooked_sync.hpp"

namespace graphbench {
namespace {

namespace detail = wfgraph::detail;

class ReservationScanTest : public testing::Test {
 protected:
  enum class By : std::uint8_t { interval, handed, hazard, snapshots_hazard };

  struct Holder {
    std::size_t thread;
    By by;
  };

  using Chain = std::vector<Holder>;

  ReservationScanTest() {
    for (std::size_t& slot : slot_of_) slot = slots_.acquire();
    eras_.claim_snapshot();
  }

  /// Tries every order of the threads' slots, and every timing of the handovers.
  void expect_never_missed(const Chain& chain) {
    do {
      expect_never_missed(chain, {});
    } while (!HasFailure() && std::ranges::next_permutation(slot_of_).found);
  }

 private:
  static constexpr std::size_t threads = 3;
  static constexpr detail::Era node_era = 2;

  /// `times` says before which access of the scan each of the first handovers comes.
  void expect_never_missed(const Chain& chain, std::vector<int> times) {
    const int accesses = scan_during(chain, times);
    EXPECT_TRUE(scan_.overlaps(node_era, node_era) || scan_.points_into(&node_, sizeof node_))
        << "slots " << testing::PrintToString(slot_of_) << ", handovers at "
        << testing::PrintToString(times);
    if (times.size() + 1 == chain.size()) return;
    times.push_back(times.empty() ? 0 : times.back());
    for (; times.back() < accesses && !HasFailure(); ++times.back()) {
      expect_never_missed(chain, times);
    }
  }

  int scan_during(const Chain& chain, const std::vector<int>& times) {
    std::size_t passed = 0;
    int accesses = 0;
    const std::function<void()> hook = [&] {
      access_hook = nullptr;
      for (; passed < times.size() && times[passed] == accesses; ++passed) {
        set(chain[passed + 1], true);
        set(chain[passed], false);
      }
      ++accesses;
      access_hook = &hook;
    };
    set(chain.front(), true);
    access_hook = &hook;
    scan_.read(eras_);
    access_hook = nullptr;
    set(chain[passed], false);
    return accesses;
  }

  void set(Holder holder, bool is_holding) {
    const bool is_snapshot = holder.by == By::snapshots_hazard;
    auto& reservation = eras_.reservation(is_snapshot ? threads : slot_of_.at(holder.thread));
    if (holder.by == By::interval) return reservation.lower.store(is_holding ? node_era : 0);
    auto& pointer = holder.by == By::handed ? reservation.handed : reservation.hazard;
    pointer.store(is_holding ? detail::address_of(&node_) : 0);
  }

  detail::Word node_ = 0;
  detail::Footprint footprint_;
  detail::ThreadSlots<HookedSync> slots_{threads};
  detail::Eras<HookedSync> eras_{slots_, 1, footprint_};
  detail::ReservationScan<HookedSync> scan_{eras_};
  std::array<std::size_t, threads> slot_of_{};
};

TEST_F(ReservationScanTest, AListNodeIsChosenAndThenHelped) {
  expect_never_missed({{0, By::interval}, {1, By::handed}, {2, By::hazard}});
}

TEST_F(ReservationScanTest, AWriterTakesUpABlockAndASettlerReadsIt) {
  for (const By settler : {By::hazard, By::snapshots_hazard}) {
    expect_never_missed({{0, By::hazard}, {0, By::interval}, {1, settler}});
  }
}

TEST_F(ReservationScanTest, AWriterIsHandedABlockAndASettlerReadsIt) {
  for (const By settler : {By::hazard, By::snapshots_hazard}) {
    expect_never_missed({{0, By::interval}, {1, By::handed}, {1, By::interval}, {2, settler}});
  }
}

// The locking baselines rely on this, and creating a node extends the interval.
TEST(Reservation, AnOpenIntervalStaysOpenWhenExtended) {
  detail::Footprint footprint;
  detail::ThreadSlots<HookedSync> slots(1);
  detail::Eras<HookedSync> eras(slots, 0, footprint);
  detail::Pin<HookedSync> pin(eras, slots.acquire(), true);
  pin.leave_open();
  const auto guard = pin.enter();
  pin.extend();
  eras.advance();

  detail::ReservationScan<HookedSync> scan(eras);
  scan.read(eras);
  EXPECT_TRUE(scan.overlaps(eras.now(), eras.now()));
}

}  // namespace
}  // namespace graphbench

#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <fstream>

#include "harness/system/isolation.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/topology.hpp"
#include "tests/graphs/support.hpp"

namespace graphbench {
namespace {

using testing::ElementsAre;

TEST(Pinning, PoliciesOnTwoSocketsWithSiblings) {
  const std::vector<Cpu> cpus = {{0, 0, 0}, {1, 1, 0}, {2, 2, 1}, {3, 3, 1},
                                 {4, 0, 0}, {5, 1, 0}, {6, 2, 1}, {7, 3, 1}};
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::cores, 9), ElementsAre(0, 1, 2, 3, 4, 5, 6, 7, 0));
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::compact, 5), ElementsAre(0, 4, 1, 5, 2));
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::scatter, 5), ElementsAre(0, 2, 1, 3, 4));
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::none, 5), testing::IsEmpty());
}

TEST(Pinning, UnequalCores) {
  const std::vector<Cpu> cpus = {{0, 0, 0}, {1, 0, 0}, {8, 4, 0}, {9, 5, 0}};
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::cores, 4), ElementsAre(0, 8, 9, 1));
}

TEST(Pinning, FastCoresComeFirst) {
  // Two slow cores, then two fast ones with two hardware threads each.
  const std::vector<Cpu> cpus = {{0, 0, 0, 1}, {1, 1, 0, 1}, {2, 2, 0, 0},
                                 {3, 2, 0, 0}, {4, 3, 0, 0}, {5, 3, 0, 0}};
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::cores, 6), ElementsAre(2, 4, 0, 1, 3, 5));
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::scatter, 6), ElementsAre(2, 4, 0, 1, 3, 5));
  EXPECT_THAT(assign_cpus(cpus, PinPolicy::compact, 6), ElementsAre(2, 3, 4, 5, 0, 1));
}

using Files = std::map<std::string, std::string>;

/// What `read` makes of a root that holds these files.
auto read_from(const Files& files, auto read) {
  const std::string root = testing::TempDir() + "/root-" + std::to_string(getpid());
  for (const auto& [path, text] : files) {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text << '\n';
  }
  auto result = read(root);
  std::filesystem::remove_all(root);
  return result;
}

std::optional<double> quota_with(const Files& files) { return read_from(files, cpu_quota); }

TEST(CpuModel, TellsArmProcessorsApart) {
  const auto core = [](const std::string& part) {
    return "processor\t: 0\nCPU implementer\t: 0x41\nCPU architecture: 8\nCPU variant\t: 0x3\n"
           "CPU part\t: " +
           part + "\nCPU revision\t: 1\n\n";
  };
  EXPECT_EQ(read_from({{"/proc/cpuinfo", core("0xd0c") + core("0xd0c")}}, cpu_model),
            "ARM implementer 0x41 variant 0x3 part 0xd0c revision 1");
  EXPECT_THAT(read_from({{"/proc/cpuinfo", core("0xd05") + core("0xd41")}}, cpu_model),
              testing::ContainsRegex("0xd05.* \\+ .*0xd41"));
}

TEST(CpuQuota, IsTheTightestOnTheWayUp) {
  EXPECT_EQ(quota_with({{"/proc/self/cgroup", "0::/a/b"},
                        {"/sys/fs/cgroup/a/b/cpu.max", "max 100000"},
                        {"/sys/fs/cgroup/a/cpu.max", "150000 100000"},
                        {"/sys/fs/cgroup/cpu.max", "400000 100000"}}),
            1.5);
}

TEST(CpuQuota, VersionOneInAContainer) {
  EXPECT_EQ(quota_with({{"/proc/self/cgroup", "5:memory:/x\n4:cpu,cpuacct:/docker/abc"},
                        {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000"},
                        {"/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000"}}),
            0.5);
  EXPECT_EQ(quota_with({{"/proc/self/cgroup", "0::/"}}), std::nullopt);
}

std::string failure_of(const std::function<void()>& job, double timeout = 600) {
  const JobEnd end = run_isolated([&](Heartbeat&) { return job(), "finished"; }, timeout);
  EXPECT_EQ(end.kind, JobEnd::Kind::failed);
  return end.text;
}

TEST(Isolation, ReturnsMoreThanAPipeHolds) {
  EXPECT_EQ(run_isolated([](Heartbeat&) { return std::string(1 << 20, 'x'); }, 600).text.size(),
            1 << 20);
}

TEST(Isolation, NamesEachWayToFail) {
  using testing::StartsWith;
  EXPECT_THAT(failure_of([] { std::raise(SIGSEGV); }), StartsWith("crashed"));
  EXPECT_THAT(failure_of([] { std::raise(SIGKILL); }), StartsWith("killed"));
  EXPECT_THAT(failure_of([] { pause(); }, 0.2), StartsWith("hung"));
  EXPECT_EQ(failure_of([] { throw std::bad_alloc(); }), "out of memory");
  EXPECT_EQ(failure_of([] { throw std::runtime_error("why"); }), "why");
}

}  // namespace
}  // namespace graphbench

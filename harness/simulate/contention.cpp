#include "harness/simulate/contention.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string_view>
#include <tuple>

#include <fmt/format.h>

namespace graphbench {
namespace {

constexpr std::size_t kinds_to_name = 5;

// By Region.
constexpr std::array<std::string_view, 5> region_contents = {
    "a field of the graph", "an array of the graph", "a thread's record", "nodes",
    "memory that is not from operator new"};

/// Plainer words for what some functions write. They are only labels: without one, a line is still
/// named by its region and its writer.
struct Label {
  std::string_view writer;  // The start of its name.
  std::optional<Region> region;
  std::string_view holds;
};

constexpr Label labels[] = {
    {"ScheduledSync::Mutex", {}, "a mutex"},
    {"Eras", Region::graph, "the era clock"},
    {"Pin", {}, "threads' reservations"},
    {"SlowPath::run", Region::graph, "the phase counter"},
    {"SlowPath", Region::arrays, "announcements"},
    {"SlowPath", {}, "operation descriptors"},
    {"AtomicLink", Region::graph, "the head of the vertex list"},
    {"AtomicLink", {}, "links of list nodes"},
    {"Leaf", {}, "slots of hash leaves"},
    {"guarded_cas", {}, "slots of hash leaves"},
    {"BlockLink", {}, "links to hash leaves"},
    {"Anchor", {}, "vertices' anchors"},
    {"Depot", {}, "the depot of shared garbage"},
};

// "void wfgraph::detail::Eras<Sync>::advance() [with ...]" gives "Eras::advance".
std::string plain_name(std::string_view signature) {
  std::string name;
  int depth = 0;
  for (const char c : signature) {
    if (c == '(' && depth == 0) break;
    if (c == '<') ++depth;
    if (depth == 0) name += c;
    if (c == '>' && depth > 0) --depth;
  }
  name.erase(0, name.find_last_of(" *&") + 1);
  for (const std::string_view scope : {"wfgraph::", "detail::", "graphbench::"}) {
    if (name.starts_with(scope)) name.erase(0, scope.size());
  }
  return name;
}

ContendedLines describe_lines(Region region, const std::source_location& site) {
  const std::string_view contents = region_contents.at(static_cast<std::size_t>(region));
  if (site.line() == 0) return {std::string(contents), "plain stores"};
  const std::string writer = plain_name(site.function_name());
  const auto* label = std::ranges::find_if(labels, [&](const Label& known) {
    return writer.starts_with(known.writer) && known.region.value_or(region) == region;
  });
  return {label != std::end(labels) ? std::string(label->holds)
                                    : fmt::format("{}, written by {}", contents, writer),
          fmt::format("{} ({}:{})", writer,
                      std::filesystem::path(site.file_name()).filename().string(), site.line())};
}

void add_lines(ContendedLines& sum, const ContendedLines& more) {
  sum.lines += more.lines;
  sum.ns += more.ns;
  sum.hottest_line_ns = std::max(sum.hottest_line_ns, more.hottest_line_ns);
}

}  // namespace

void forget_contention(MemorySystem& memory) {
  for (MemorySystem::Line& line : memory.lines()) {
    if (line.contended_ns != 0) line.contended_ns = 0;  // An untouched page takes no memory.
  }
}

std::vector<ContendedLines> most_contended(MemorySystem& memory, const SimulatedHeap& heap) {
  std::map<std::tuple<Region, std::string_view, unsigned>, ContendedLines> by_site;
  const auto lines = memory.lines();
  for (LineId id = 0; id < lines.size(); ++id) {
    const MemorySystem::Line& line = lines[id];
    if (line.contended_ns == 0) continue;
    const Region region = heap.page_of(id).region;
    ContendedLines& group = by_site[{region, line.last_write.file_name(), line.last_write.line()}];
    if (group.lines == 0) group = describe_lines(region, line.last_write);
    add_lines(group, {{}, {}, 1, line.contended_ns, line.contended_ns});
  }

  // Sites that write the same kind of thing go together, under the worst of them.
  std::vector<ContendedLines> sites;
  sites.reserve(by_site.size());
  for (auto& entry : by_site) sites.push_back(std::move(entry.second));
  std::ranges::stable_sort(sites, std::greater(), &ContendedLines::ns);
  std::vector<ContendedLines> kinds;
  for (const ContendedLines& site : sites) {
    const auto kind = std::ranges::find(kinds, site.holds, &ContendedLines::holds);
    kind == kinds.end() ? kinds.push_back(site) : add_lines(*kind, site);
  }
  std::ranges::stable_sort(kinds, std::greater(), &ContendedLines::ns);
  kinds.resize(std::min(kinds.size(), kinds_to_name));
  return kinds;
}

}  // namespace graphbench

#include "harness/check/linearizability/history.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace graphbench {
namespace {

std::string call_text(const Event& event) {
  if (event.visited) {
    const auto [kind, source, unused] = event.operation;
    return is_edge_op(kind) ? fmt::format("neighbors {}", source) : "vertices";
  }
  return event.is_snapshot ? "snapshot" : to_text(event.operation);
}

std::string result_text(const Event& event) {
  if (event.visited) return fmt::format("{{{}}}", fmt::join(*event.visited, ", "));
  if (!event.is_snapshot) return std::string(name_of(event.result));
  return event.contents ? to_text(*event.contents) : "unread";
}

/// The fields from "op" to "result".
std::string json_fields(const Event& event) {
  if (event.visited) {
    const bool has_source = is_edge_op(event.operation.kind);
    return fmt::format(
        R"("op":"{}","u":{},"v":null,"result":[{}])", has_source ? "neighbors" : "vertices",
        has_source ? std::to_string(event.operation.u) : "null", fmt::join(*event.visited, ","));
  }
  if (!event.is_snapshot) {
    const auto [kind, u, v] = event.operation;
    return fmt::format(R"("op":"{}","u":{},"v":{},"result":"{}")", name_of(kind), u,
                       is_edge_op(kind) ? std::to_string(v) : "null", name_of(event.result));
  }
  const std::string fields = R"("op":"snapshot","u":null,"v":null,"result":)";
  if (!event.contents) return fields + "null";
  std::vector<std::string> edges;
  for (const auto& [from, to] : event.contents->edges) {
    edges.push_back(fmt::format("[{},{}]", from, to));
  }
  return fmt::format(R"({}{{"vertices":[{}],"edges":[{}]}})", fields,
                     fmt::join(event.contents->vertices, ","), fmt::join(edges, ","));
}

}  // namespace

std::string to_text(const Operation& operation) {
  const auto [kind, u, v] = operation;
  return is_edge_op(kind) ? fmt::format("{} {} {}", name_of(kind), u, v)
                          : fmt::format("{} {}", name_of(kind), u);
}

std::string to_text(const Contents& contents) {
  std::string text = fmt::format("{{{}", fmt::join(contents.vertices, ", "));
  for (const auto& [from, to] : contents.edges) text += fmt::format(", {}->{}", from, to);
  return text + "}";
}

std::string timeline(const History& history) {
  std::map<std::uint64_t, const Event*> moments;
  std::size_t threads = 0;
  std::size_t width = 0;
  for (const Event& event : history) {
    moments[event.call] = moments[event.response] = &event;
    threads = std::max<std::size_t>(threads, event.thread + 1);
    width = std::max(width, call_text(event).size() + result_text(event).size() + 7);
  }

  std::string text;
  std::vector<std::string> cells(threads);
  const auto add_row = [&] {
    for (const std::string& cell : cells) text += fmt::format("{:<{}}", cell, width);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  };
  for (std::size_t thread = 0; thread < threads; ++thread) {
    cells[thread] = fmt::format("thread {}", thread);
  }
  add_row();
  std::ranges::fill(cells, "");

  for (auto moment = moments.begin(); moment != moments.end(); ++moment) {
    const Event& event = *moment->second;
    const bool is_call = moment->first == event.call;
    const bool is_uninterrupted = is_call && std::next(moment)->second == &event;
    const bool stays_open = is_call && !is_uninterrupted;
    if (is_uninterrupted) ++moment;

    std::string& cell = cells[event.thread];
    cell = is_call ? call_text(event) : std::string("`");
    if (!stays_open) cell += fmt::format("{}-> {}", is_call ? " " : "", result_text(event));
    add_row();
    cell = stays_open ? "|" : "";
  }
  return text;
}

std::string to_json_line(std::string_view implementation, const History& history) {
  // Traversals stand apart, since they are not atomic and readers of "ops" do not know them.
  std::string operations;
  std::string traversals;
  for (const Event& event : history) {
    std::string& list = event.visited ? traversals : operations;
    fmt::format_to(std::back_inserter(list), R"({}{{"thread":{},{},"call":{},"return":{}}})",
                   list.empty() ? "" : ",", event.thread, json_fields(event), event.call,
                   event.response);
  }
  if (!traversals.empty()) traversals = fmt::format(R"(,"traversals":[{}])", traversals);
  return fmt::format(R"({{"impl":"{}","ops":[{}]{}}})", implementation, operations, traversals) +
         '\n';
}

}  // namespace graphbench

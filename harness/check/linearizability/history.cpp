#include "harness/check/linearizability/history.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace graphbench {
namespace {

std::string call_text(const Event& event) {
  if (event.is_snapshot) return "snapshot";
  return to_text(Action{.operation = event.operation, .verb = event.verb, .use = event.use});
}

std::string result_text(const Event& event) {
  if (event.is_snapshot) return event.contents ? to_text(*event.contents) : "unread";
  if (!event.visited) {
    return event.values.empty() ? std::string(name_of(event.result)) : value_text(event.values[0]);
  }
  std::vector<std::string> visits;
  for (const Key key : *event.visited) visits.push_back(std::to_string(key));
  for (std::size_t index = 0; index < event.values.size(); ++index) {
    visits[index] += "=" + value_text(event.values[index]);
  }
  return fmt::format("{{{}}}", fmt::join(visits, ", "));
}

std::string json_values(const std::vector<Value>& values) {
  return fmt::format(R"(,"values":[{}])", fmt::join(values, ","));
}

std::string json_of(const Contents& contents) {
  std::vector<std::string> edges;
  std::vector<Value> values;
  for (const auto& [from, to, value] : contents.edges) {
    edges.push_back(fmt::format("[{},{}]", from, to));
    if (value) values.push_back(*value);
  }
  return fmt::format(R"({{"vertices":[{}],"edges":[{}]{}}})", fmt::join(contents.vertices, ","),
                     fmt::join(edges, ","), values.empty() ? "" : json_values(values));
}

/// The fields from "op" up to the times.
std::string json_fields(const Event& event) {
  const auto [kind, u, v] = event.operation;
  if (event.is_snapshot) {
    return R"("op":"snapshot","u":null,"v":null,"result":)" +
           (event.contents ? json_of(*event.contents) : "null");
  }
  if (event.visited) {
    return fmt::format(R"("op":"{}","u":{},"v":null,"result":[{}]{})", name_of(event.verb),
                       traverses_edges(event.verb) ? std::to_string(u) : "null",
                       fmt::join(*event.visited, ","),
                       event.verb == Verb::out_edges ? json_values(event.values) : "");
  }
  const ValueUse& use = event.use;
  std::string fields =
      fmt::format(R"("op":"{}","u":{},"v":{},"result":"{}")",
                  use.op == ValueOp::none ? name_of(kind) : name_of(use.op), u,
                  is_edge_op(kind) ? std::to_string(v) : "null", name_of(event.result));
  if (use.expects()) fields += fmt::format(R"(,"expected":{})", use.expected);
  if (use.writes() || !event.values.empty()) {
    fields += fmt::format(R"(,"value":{})", use.writes() ? use.desired : event.values[0]);
  }
  return fields;
}

}  // namespace

std::string to_text(const Operation& operation) {
  const auto [kind, u, v] = operation;
  return is_edge_op(kind) ? fmt::format("{} {} {}", name_of(kind), u, v)
                          : fmt::format("{} {}", name_of(kind), u);
}

std::string to_text(const Contents& contents) {
  std::string text = fmt::format("{{{}", fmt::join(contents.vertices, ", "));
  for (const auto& [from, to, value] : contents.edges) {
    text += fmt::format(", {}->{}{}", from, to, value ? "=" + value_text(*value) : "");
  }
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

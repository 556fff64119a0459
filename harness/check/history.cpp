#include "harness/check/history.hpp"

#include <algorithm>
#include <iterator>
#include <map>

#include <fmt/format.h>

namespace graphbench {

std::string to_text(const Operation& operation) {
  const auto [kind, u, v] = operation;
  return is_edge_op(kind) ? fmt::format("{} {} {}", name_of(kind), u, v)
                          : fmt::format("{} {}", name_of(kind), u);
}

std::string timeline(const History& history) {
  std::map<std::uint64_t, const Event*> moments;
  std::size_t threads = 0;
  std::size_t width = 0;
  for (const Event& event : history) {
    moments[event.call] = moments[event.response] = &event;
    threads = std::max<std::size_t>(threads, event.thread + 1);
    width = std::max(width, to_text(event.operation).size() + name_of(event.result).size() + 7);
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
    cell = is_call ? to_text(event.operation) : std::string("`");
    if (!stays_open) cell += fmt::format("{}-> {}", is_call ? " " : "", name_of(event.result));
    add_row();
    cell = stays_open ? "|" : "";
  }
  return text;
}

std::string to_json_line(std::string_view implementation, const History& history) {
  std::string line = fmt::format(R"({{"impl":"{}","ops":[)", implementation);
  for (const Event& event : history) {
    const auto [kind, u, v] = event.operation;
    fmt::format_to(
        std::back_inserter(line),
        R"({}{{"thread":{},"op":"{}","u":{},"v":{},"result":"{}","call":{},"return":{}}})",
        &event == history.data() ? "" : ",", event.thread, name_of(kind), u,
        is_edge_op(kind) ? std::to_string(v) : "null", name_of(event.result), event.call,
        event.response);
  }
  return line + "]}\n";
}

}  // namespace graphbench

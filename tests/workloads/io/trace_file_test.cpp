#include "workloads/io/trace_file.hpp"

#include <fcntl.h>

#include <limits>
#include <random>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

std::string trace_text(const std::vector<Operation>& trace) {
  std::string text;
  for (const auto& [kind, u, v] : trace) {
    text += is_edge_op(kind) ? fmt::format("{} {} {}\n", name_of(kind), u, v)
                             : fmt::format("{} {}\n", name_of(kind), u);
  }
  return text;
}

std::string trace_outcome(std::string_view bytes) {
  return outcome_of(bytes, [](const auto& path) { return trace_text(read_trace_file(path)); });
}

TEST(Trace, ReadsBackRandomOperationsOnKeysOfEverySize) {
  std::mt19937_64 random(1);
  const auto key = [&] {
    const auto bits = static_cast<Key>(random());
    return bits >> random() % 64;
  };
  std::vector<Operation> trace = {
      {OpKind::add_edge, std::numeric_limits<Key>::min(), std::numeric_limits<Key>::max()}};
  while (trace.size() < 10'000) {
    const auto kind = static_cast<OpKind>(random() % op_kind_count);
    trace.push_back({kind, key(), is_edge_op(kind) ? key() : 0});
  }
  EXPECT_TRUE(read_trace_file(ScratchFile(trace_text(trace)).path()) == trace);
}

TEST(Trace, ToleratesTheWaysItIsSaved) {
  const std::string clean = "add_vertex 1\nadd_edge 1 -2\n";
  for (const std::string& file : std::initializer_list<std::string>{
           gzipped(clean), utf16(clean), "\uFEFFADD_VERTEX\t+1\r\nAdd_Edge  1.0  -2",
           "# start\n\nadd_vertex 1 # one\nadd_edge;1;-2\n",
           "My trace\nop,u,v\n\"add_vertex\",\"1\",\"\"\n,,\nadd_edge, 1, -2\n"}) {
    EXPECT_EQ(trace_outcome(file), clean) << file;
  }
}

TEST(Trace, RefusesBadLines) {
  for (const auto& [file, line, cause] : std::initializer_list<Refusal>{
           {"add_vertx 1\nadd_vertex 1\n", 1, "unknown operation 'add_vertx'"},
           {"add_vertex 1\nop 1 2\n", 2, "unknown operation 'op'"},
           {"add_vertex 1\n\nadd_edge 1\n", 3, "add_edge takes two keys, found 1"},
           {"add_vertex 1 2\n", 1, "add_vertex takes one key, found 2"},
           {"add_edge,,2\n", 1, "expected an integer key"},
           {"add_vertex 1.5\n", 1, "found '1.5'"},
           {"add_vertex 1.000\n", 1, "found '1.000'"},
           {"add_vertex 9223372036854775808\n", 1, "outside the range"},
           {"add_vertex -9223372036854775809\n", 1, "outside the range"},
           {"# nothing\n", 1, "no operations"},
           {"", 1, "empty"},
           {"add_vertex 1\n\1", 2, "binary"}}) {
    EXPECT_THAT(trace_outcome(file), is_error(line, cause)) << file;
  }
}

TEST(Trace, ReadsStandardInputForADash) {
  const ScratchFile file("remove_vertex 7\n");
  const int saved = dup(STDIN_FILENO);
  const int input = open(file.path().c_str(), O_RDONLY);
  dup2(input, STDIN_FILENO);
  EXPECT_EQ(trace_text(read_trace_file("-")), "remove_vertex 7\n");
  dup2(saved, STDIN_FILENO);
  close(input);
  close(saved);
}

}  // namespace
}  // namespace graphbench::io_test

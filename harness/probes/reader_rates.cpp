// Measures how fast graph files are read, and prints a table.
// Usage: reader_rates [ROWS [RUNS]]. The files are made in memory.
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness/system/stopwatch.hpp"
#include "workloads/io/graph_file.hpp"
#include "workloads/random.hpp"
#include "workloads/text.hpp"

namespace graphbench {
namespace {

struct FileKind {
  std::string_view name;
  std::string_view row = "{}\t{}\n";  // Takes the source and the target.
  std::string_view header{};          // Takes the numbers of vertices and rows.
  std::uint64_t rows_per_vertex = 10;
  unsigned id_shift = 0;
  bool is_gzipped = false;
};

constexpr FileKind kinds[] = {
    {.name = "Tab-separated", .rows_per_vertex = 1000},
    {.name = "Tab-separated"},
    {.name = "Ids multiplied by 2^32", .id_shift = 32},
    {.name = "CSV, three columns, CR LF", .row = "{},{},0.5\r\n", .header = "from,to,weight\r\n"},
    {.name = "Three columns, no header", .row = "{} {} 5\n"},
    {.name = "Tab-separated, gzipped", .is_gzipped = true},
    {.name = "Matrix Market",
     .row = "{} {}\n",
     .header = "%%MatrixMarket matrix coordinate pattern general\n{0} {0} {1}\n"},
    {.name = "DIMACS", .row = "a {} {} 1\n", .header = "p sp {} {}\n"},
    {.name = "Names such as `user123`", .row = "user{}\tuser{}\n", .header = "from\tto\n"},
};

// Both ends of each edge are drawn uniformly.
void write_file(const std::string& path, const FileKind& kind, std::uint64_t vertices,
                std::uint64_t rows) {
  gzFile file = gzopen(path.c_str(), kind.is_gzipped ? "wb1" : "wbT");
  const auto put = [&](const std::string& text) { gzputs(file, text.c_str()); };
  put(fmt::format(fmt::runtime(kind.header), vertices, rows));
  Random random(1);
  const auto id = [&] { return (1 + random.below(vertices)) << kind.id_shift; };
  for (std::uint64_t row = 0; row < rows; ++row) {
    const std::uint64_t source = id();
    put(fmt::format(fmt::runtime(kind.row), source, id()));
  }
  if (gzclose(file) != Z_OK) throw std::runtime_error("cannot write a file in memory");
}

void measure(const FileKind& kind, std::uint64_t rows, std::uint64_t runs) {
  const int descriptor = memfd_create("graph", 0);
  const std::string path = fmt::format("/proc/self/fd/{}", descriptor);
  const std::uint64_t vertices = rows / kind.rows_per_vertex;
  write_file(path, kind, vertices, rows);
  std::vector<double> rates;
  for (std::uint64_t run = 0; run < runs; ++run) {
    const Stopwatch stopwatch;
    const GraphFile file = read_graph_file(path);
    rates.push_back(static_cast<double>(rows) / 1e6 / stopwatch.seconds());
    if (file.graph.edges.size() + file.repeats != rows) throw std::runtime_error("rows were lost");
  }
  close(descriptor);
  std::ranges::sort(rates);
  fmt::print("| {} | {} | {:.1f} ({:.1f}–{:.1f}) |\n", kind.name, vertices, rates[runs / 2],
             rates.front(), rates.back());
}

}  // namespace
}  // namespace graphbench

int main(int argc, char** argv) try {
  using namespace graphbench;
  const std::uint64_t rows = argc > 1 ? to_number<std::uint64_t>(argv[1]).value_or(0) : 4'000'000;
  const std::uint64_t runs = argc > 2 ? to_number<std::uint64_t>(argv[2]).value_or(0) : 5;
  if (argc > 3 || rows < 10'000 || runs == 0) {
    throw std::invalid_argument("usage: reader_rates [ROWS [RUNS]], with at least 10000 rows");
  }
  fmt::print("| File | Vertices | Million rows a second: median (range) |\n|---|---|---|\n");
  for (const FileKind& kind : kinds) measure(kind, rows, runs);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}

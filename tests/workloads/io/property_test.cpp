// Random graphs, saved in random ways, against a model that never sees the text.
#include <algorithm>
#include <random>
#include <set>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

using Row = std::vector<std::string>;

enum class Kind { integers, names, snap, konect, matrix_market, dimacs };
constexpr int kind_count = 6;

// A file as rows of cells, and the graph that it stands for.
class RandomFile {
 public:
  RandomFile(Kind kind, std::uint64_t seed, std::size_t most_vertices)
      : random_(seed), kind_(kind), vertices_(2 + below(most_vertices)) {
    symmetric_ = (kind == Kind::konect || kind == Kind::matrix_market) && below(2) == 0;
    stride_bits_ = below(48);
    entries_.resize(1 + below(4 * vertices_));
    for (Arc& arc : entries_) arc = {vertex(), vertex()};
  }

  InitialGraph expected() const {
    std::set<std::uint32_t> used;
    for (const Arc arc : entries_) used.insert({arc.source, arc.target});
    const std::vector order(used.begin(), used.end());
    const bool keeps_all = kind_ >= Kind::matrix_market;
    const auto number = [&](std::uint32_t v) {
      return keeps_all
                 ? v
                 : static_cast<std::uint32_t>(std::ranges::lower_bound(order, v) - order.begin());
    };
    std::set<Arc> edges;
    for (const auto [source, target] : entries_) {
      edges.insert({number(source), number(target)});
      if (symmetric_) edges.insert({number(target), number(source)});
    }
    return {static_cast<std::uint32_t>(keeps_all ? vertices_ : used.size()),
            {edges.begin(), edges.end()}};
  }

  std::string clean_text() const {
    std::string text;
    for (const Row& row : rows()) text += join(row, " ", "") + "\n";
    return text;
  }

  // Every call saves it another way.
  std::string saved() {
    std::ranges::shuffle(entries_, random_);
    const std::string_view delimiter = pick({" ", "   ", "\t", ",", ", ", ";", "|"});
    const std::string_view quote = pick({"", "", "\""});
    const std::string_view end = pick({"\n", "\r\n", "\r", "\r\r\n"});
    std::string text(pick({"", "", "The network as of last May\n"}));
    for (const Row& row : rows()) {
      if (below(8) == 0) text.append(pick({"", " \t", "# a, b; c", "% \"d"})).append(end);
      text.append(join(row, delimiter, row.size() > 1 ? quote : "")).append(end);
    }
    if (below(2) == 0) text.resize(text.size() - end.size());
    switch (below(4)) {
      case 0: text = utf16(text, below(2) == 0 ? Endian::little : Endian::big); break;
      case 1: text.insert(0, "\uFEFF"); break;
      default: break;
    }
    return below(3) == 0 ? gzipped(text) : text;
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::uint32_t vertex() { return static_cast<std::uint32_t>(below(vertices_)); }
  std::string_view pick(std::initializer_list<std::string_view> choices) {
    return choices.begin()[below(choices.size())];
  }

  // Increasing in `v`, as the reader's numbering is.
  std::string id(std::int64_t v) const {
    if (kind_ == Kind::names) return fmt::format("user{:05}", v);
    return std::to_string(kind_ <= Kind::snap ? (v - 5) * (std::int64_t{1} << stride_bits_)
                                              : v + 1);
  }

  std::vector<Row> header() const {
    const std::string n = std::to_string(vertices_);
    const std::string m = std::to_string(entries_.size());
    switch (kind_) {
      case Kind::names: return {{"Source", "Target", "Weight"}};
      case Kind::snap: return {{"# Nodes: " + n + " Edges: " + m}};
      case Kind::konect: return {{symmetric_ ? "% sym" : "% asym"}, {"%", m, n, n}};
      case Kind::matrix_market:
        return {{"%%MatrixMarket", "matrix", "coordinate", "real",
                 symmetric_ ? "symmetric" : "general"},
                {n, n, m}};
      case Kind::dimacs: return {{"c", "roads"}, {"p", "sp", n, m}};
      default: return {};
    }
  }

  std::vector<Row> rows() const {
    std::vector<Row> all = header();
    for (const auto [source, target] : entries_) {
      all.push_back({id(source), id(target), "0.5"});
      if (kind_ == Kind::dimacs) all.back().insert(all.back().begin(), "a");
    }
    return all;
  }

  static std::string join(const Row& row, std::string_view delimiter, std::string_view quote) {
    std::string text;
    for (const std::string& cell : row) {
      text.append(text.empty() ? "" : delimiter).append(quote).append(cell).append(quote);
    }
    return text;
  }

  std::mt19937_64 random_;
  Kind kind_;
  std::size_t vertices_;
  std::size_t stride_bits_ = 0;
  bool symmetric_ = false;
  std::vector<Arc> entries_;
};

TEST(Property, HowAFileIsSavedDoesNotChangeItsGraph) {
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    // The first few span several chunks, and make the id tables grow.
    RandomFile file(static_cast<Kind>(seed % kind_count), seed, seed < 12 ? 5000 : 12);
    const std::string expected = describe(file.expected());
    ASSERT_EQ(outcome(file.clean_text()), expected) << "seed " << seed;
    ASSERT_EQ(outcome(file.saved()), expected) << "seed " << seed;
  }
}

TEST(Property, AFileWithCountsIsNeverReadInPart) {
  for (const Kind kind : {Kind::snap, Kind::konect, Kind::matrix_market, Kind::dimacs}) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
      const std::string text = RandomFile(kind, seed, 5).clean_text();
      // Before its problem line, the DIMACS file is the edge from "c" to "roads".
      const std::size_t first_cut = kind == Kind::dimacs ? text.find("\np sp") + 7 : 0;
      const std::size_t last_line = text.rfind('\n', text.size() - 2) + 1;
      for (std::size_t size = first_cut; size <= last_line; ++size) {
        ASSERT_THAT(outcome(text.substr(0, size)), StartsWith("FILE:")) << text.substr(0, size);
      }
    }
  }
}

TEST(Property, ACutGzipStreamIsNeverRead) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const std::string bytes = gzipped(RandomFile(Kind::integers, seed, 12).clean_text());
    for (std::size_t size = 2; size < bytes.size(); ++size) {
      ASSERT_THAT(outcome(bytes.substr(0, size)), HasSubstr("truncated")) << seed << " " << size;
    }
  }
}

TEST(Property, DamageGivesAWellFormedGraphOrAnErrorWithALine) {
  std::mt19937_64 random(1);
  for (std::uint64_t seed = 0; seed < 900; ++seed) {
    std::string text = RandomFile(static_cast<Kind>(seed % kind_count), seed, 6).clean_text();
    constexpr std::string_view damage = "09-.e\"#%,; \t\r\n\xC2";
    for (int i = 0; i < 3; ++i) {
      const std::size_t position = random() % text.size();
      text[position] = damage[random() % damage.size()];
    }
    const std::string result = outcome_of(text, [](const std::string& path) {
      const InitialGraph graph = read_graph_file(path).graph;
      const bool in_range = std::ranges::all_of(
          graph.edges, [&](Arc arc) { return std::max(arc.source, arc.target) < graph.vertices; });
      return std::string(in_range && std::ranges::is_sorted(graph.edges) ? "graph" : "malformed");
    });
    ASSERT_THAT(result, testing::MatchesRegex("graph|FILE:[1-9][0-9]*: [^\n]+")) << text;
  }
}

}  // namespace
}  // namespace graphbench::io_test

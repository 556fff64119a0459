// Random graphs as tables without known labels, with the ends in any two columns.
#include <algorithm>
#include <random>
#include <set>
#include <span>

#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

enum class Ids { from_zero, from_one, sparse, prefixed, words };
enum class Extra { row_id, unix_time, tick, date, fraction, word, relation, rating, weight };

// It stays clear of the ambiguities that docs/graph-files.md lists. The graph has more than ten
// vertices and twenty edges. No two columns but the ends are of one kind. No integer ranges as the
// ids do. With two sets of ids, no weight or relation is among the first two columns, and the row
// ids do not make a tree with the sources.
class RandomTable {
 public:
  explicit RandomTable(std::uint64_t seed) : random_(seed) {
    const std::size_t vertices = pick({25, 40, 200, 200, 1000, 3000});
    has_two_sets_ = below(4) == 0;
    ids_ = static_cast<Ids>(below(5));
    draw_edges(vertices, vertices * pick({3, 5}));

    std::vector<Extra> extras = {Extra::row_id, Extra::unix_time, Extra::date, Extra::fraction,
                                 Extra::word};
    const std::size_t width = 3 + below(3);
    if (below(3) > 0) {
      source_ = below(width - 1);
      target_ = source_ + 1 + below(width - 1 - source_);
    }
    if (!has_two_sets_ || ends_come_first()) {
      extras.insert(extras.end(), {below(2) == 0 ? Extra::relation : Extra::rating, Extra::weight});
    }
    if (!has_two_sets_) extras.push_back(Extra::tick);
    std::ranges::shuffle(extras, random_);
    write(std::span(extras).first(width));
  }

  const std::string& text() const { return text_; }
  bool ends_come_first() const { return target_ == 1; }
  std::string columns() const { return fmt::format("{},{}", source_ + 1, target_ + 1); }
  std::size_t edges() const { return edges_.size(); }

  std::size_t vertices() const {
    std::set<std::string> ids;
    for (const auto& [source, target] : edges_) ids.insert({id(source), id(target)});
    return ids.size();
  }

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::size_t pick(std::initializer_list<std::size_t> choices) {
    return choices.begin()[below(choices.size())];
  }

  // Targets of a second set are numbered from 10000.
  void draw_edges(std::size_t vertices, std::size_t count) {
    const bool is_skewed = below(2) == 0;
    std::set<std::pair<std::size_t, std::size_t>> edges;
    while (edges.size() < count) {
      const std::size_t source = below(vertices);
      const std::size_t target = below(is_skewed && below(2) == 0 ? vertices / 8 : vertices);
      if (source != target) edges.emplace(source, has_two_sets_ ? 10'000 + target : target);
    }
    edges_.assign(edges.begin(), edges.end());
    if (below(2) == 0) std::ranges::shuffle(edges_, random_);
  }

  std::string id(std::size_t vertex) const {
    const std::uint64_t scrambled = (vertex + 1) * 2'654'435'761 % 99'999'989;
    switch (ids_) {
      case Ids::from_zero: return std::to_string(vertex);
      case Ids::from_one: return std::to_string(vertex + 1);
      case Ids::sparse: return std::to_string(scrambled);
      case Ids::prefixed: return fmt::format("{}{}", vertex < 10'000 ? "user" : "item", vertex);
      case Ids::words: break;
    }
    std::string word = std::to_string(scrambled);
    for (char& digit : word) digit = static_cast<char>(digit - '0' + 'a');
    return word;
  }

  std::string cell(Extra extra, std::size_t row) {
    switch (extra) {
      case Extra::row_id: return std::to_string(has_two_sets_ ? row : row + 1);
      case Extra::unix_time: return std::to_string(1'600'000'000 + below(10'000'000));
      case Extra::tick: return std::to_string(200'000 + 20 * (row / 3));
      case Extra::date: return fmt::format("2021-{:02}-{:02}", 1 + below(12), 1 + below(28));
      case Extra::fraction: return fmt::format("{}.{:02}", below(5), below(100));
      case Extra::word: return std::array{"likes", "knows", "owes"}[below(3)];
      case Extra::relation: return std::to_string(below(3));
      case Extra::rating: return std::to_string(1 + below(5));
      case Extra::weight: break;
    }
    return std::to_string(1 + below(100'000));
  }

  void write(std::span<const Extra> extras) {
    const char delimiter = " \t,|"[below(4)];
    for (std::size_t row = 0; row < edges_.size(); ++row) {
      for (std::size_t column = 0; column < extras.size(); ++column) {
        text_ += column == source_   ? id(edges_[row].first)
                 : column == target_ ? id(edges_[row].second)
                                     : cell(extras[column], row);
        text_ += column + 1 < extras.size() ? delimiter : '\n';
      }
    }
  }

  std::mt19937_64 random_;
  bool has_two_sets_ = false;
  Ids ids_ = Ids::from_zero;
  std::vector<std::pair<std::size_t, std::size_t>> edges_;
  std::size_t source_ = 0;
  std::size_t target_ = 1;
  std::string text_;
};

TEST(Property, ATableIsReadByItsFirstTwoColumnsOrElseItsEndsAreNamed) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const RandomTable table(seed);
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, table.text().substr(0, 200)));
    GraphFileOptions options;
    if (!table.ends_come_first()) {
      options.columns = advised_columns(outcome(table.text()));
      ASSERT_EQ(options.columns, table.columns());
    }
    const std::string counts = outcome_of(table.text(), [&](const std::string& path) {
      const InitialGraph graph = read_graph_file(path, options).graph;
      return fmt::format("{} {}", graph.vertices, graph.edges.size());
    });
    ASSERT_EQ(counts, fmt::format("{} {}", table.vertices(), table.edges()));
  }
}

}  // namespace
}  // namespace graphbench::io_test

// Tables without known labels, whose first two columns are held against every other pair.
#include "tests/workloads/io/support.hpp"

namespace graphbench::io_test {
namespace {

// One row for each number below `rows`.
template <class Row>
std::string table_of(int rows, Row row) {
  std::string text;
  for (int i = 0; i < rows; ++i) text += row(i) + '\n';
  return text;
}

int scattered(int i, int limit) {
  const std::uint64_t product = static_cast<std::uint64_t>(i + 1) * 0x9E3779B97F4A7C15;
  return static_cast<int>((product ^ product >> 29) * 0xBF58476D1CE4E5B9 >> 40) % limit;
}

// A name for each number, with nothing in common but letters.
std::string word_for(int number) {
  std::string word = std::to_string(scattered(number, 9'999'999));
  for (char& digit : word) digit = static_cast<char>(digit - '0' + 'a');
  return word;
}

template <class Row>
std::optional<std::string> advice_for(int rows, Row row) {
  return advised_columns(outcome(table_of(rows, row)));
}

template <class Row>
void expect_first_two(int rows, Row row) {
  const std::string file = table_of(rows, row);
  EXPECT_EQ(outcome(file), outcome(file, {.columns = "1,2"})) << file.substr(0, 200);
}

TEST(Contest, NamesThePairThatFitsBetterAndWhy) {
  const auto source = [](int i) { return 100 + scattered(i, 40); };
  const auto target = [](int i) { return 100 + scattered(i + 999, 40); };
  const auto expect = [](const char* columns, const char* why, auto row) {
    const std::string error = outcome(table_of(90, row));
    EXPECT_THAT(error, is_error(1, why));
    EXPECT_EQ(advised_columns(error), columns) << error;
  };
  expect("1,3", "column 2 has few values",
         [&](int i) { return fmt::format("{} {} {}", source(i), i % 3, target(i)); });
  expect("1,3", "column 2 looks like a weight",
         [&](int i) { return fmt::format("{} {}.5 {}", source(i), i % 9, target(i)); });
  expect("2,3", "column 1 looks like a row or edge id, or a time",
         [&](int i) { return fmt::format("{} {} {}", 20 * i, source(i), target(i)); });
  expect("2,3", "do not draw on one set",
         [&](int i) { return fmt::format("{} {} {}", 9000 + i / 3, source(i), target(i)); });
  expect("3,4", "repeat a few pairs",
         [&](int i) { return fmt::format("X{0},Air{0},P{1},P{2}", i % 15, source(i), target(i)); });
  EXPECT_EQ(advised_columns(outcome("col1,col2,col3\na,is,b\nb,is,c\n", {.header = "yes"})), "1,3");
}

// A thousand rows show ten sources, and weights that range as the targets do.
TEST(Contest, JudgesTheWholeOfASortedFile) {
  const std::string file = table_of(50'000, [](int i) {
    return fmt::format("{} {} {}", i / 100, scattered(i, 500), scattered(i + 99'999, 500));
  });
  EXPECT_THAT(outcome(file), StartsWith("500: "));
}

// No name in the sample stands at both ends.
TEST(Contest, FindsTheEndsAmongNamesOfOneForm) {
  const std::string file = table_of(3000, [](int i) {
    return fmt::format("Q{}\tP{}\tQ{}", 2 * scattered(i, 900), scattered(i, 301),
                       2 * scattered(i + 5, 900) + 1);
  });
  EXPECT_EQ(advised_columns(outcome(file)), "1,3");
}

TEST(Contest, StaysWithRatingsWhoseScoresRangeAsTheUsersDo) {
  const std::string file = table_of(1000, [](int i) {
    return fmt::format("{} {} {}", 1 + i / 10, 1000 + (i / 10 * 37 + i % 10 * 29) % 300,
                       1 + scattered(i, 100));
  });
  EXPECT_EQ(load(file).graph.edges.size(), 1000);
}

// The sample holds hundreds of relations, and hardly a name at both ends.
TEST(Contest, FindsTheEndsOfALargeKnowledgeGraph) {
  for (const std::string site : {"", "http://example.org/"}) {
    const int entities = site.empty() ? 100'000 : 9'000'000;
    const auto row = [&](int i) {
      const auto entity = [&](int draw) {
        return (site.empty() ? "" : site + "thing/") + word_for(scattered(draw, entities) / 2);
      };
      return fmt::format("{}\t{}{}\t{}", entity(i / 2), site, word_for(-2 - scattered(i, 500)),
                         entity(i + 50'000));
    };
    EXPECT_EQ(advice_for(site.empty() ? 20'000 : 300, row), "1,3") << site;
  }
}

TEST(Contest, FindsAClockBeforeTwoSetsOfIds) {
  const auto after = [](auto clock, int users) {
    return advice_for(300, [&](int i) {
      return fmt::format("{} {} {}", clock(i), scattered(i, users), 1000 + scattered(i + 999, 90));
    });
  };
  EXPECT_EQ(after([](int i) { return i; }, 6), "2,3");
  EXPECT_EQ(after([](int i) { return 1'400'000'000 + 7 * i; }, 6), "2,3");
  EXPECT_EQ(after([](int i) { return 20 * (i / 4); }, 50), "2,3");
}

// Its sources rise almost as its row numbers do.
TEST(Contest, FindsTheEndsOfANumberedRoadNetwork) {
  const auto road = [](int i) {
    const int source = i / 20 * 18 + std::min(i % 20, 18);
    const int step = i % 20 == 19 ? 4 : 1;
    return fmt::format("{} {} {}", i, source, source + step);
  };
  EXPECT_EQ(advice_for(1000, road), "2,3");
}

TEST(Contest, StaysWithIdsThatLookLikeTimes) {
  const auto with_two_counts = [](auto id) {
    expect_first_two(600, [&](int i) {
      return fmt::format("{} {} {} {}", id(scattered(i, 60)), id(scattered(i + 999, 60)), i % 40,
                         (i + 1) % 40);
    });
  };
  with_two_counts([](int v) { return 1'000'000'000 + scattered(v, 9'999'999); });
  with_two_counts([](int v) { return 5000 * v; });
  with_two_counts([](int v) { return fmt::format("00:16:3e:00:00:{:02x}", v); });
}

TEST(Contest, StaysWithTwoSetsOfIdsBeforeAnIntervalOrTwoWeights) {
  const auto ids = [](int i) { return fmt::format("{} {}", i / 10, 1000 + scattered(i, 300)); };
  expect_first_two(1000, [&](int i) {
    const int start = 7 * scattered(i + 999, 50'000);
    return fmt::format("{} {} {}", ids(i), start, start + i % 3 * 70);
  });
  expect_first_two(1000, [&](int i) {
    return fmt::format("{} {} {}", ids(i), scattered(i + 999, 40), scattered(i + 9999, 40));
  });
}

TEST(Contest, StaysWithAWeightedRingOrAFewStars) {
  expect_first_two(
      100, [](int i) { return fmt::format("{} {} {}", i, (i + 1) % 100, (i * 37 + 8) % 100); });
  expect_first_two(999,
                   [](int i) { return fmt::format("{} {} {}", i % 3, i + 3, scattered(i, 99)); });
}

}  // namespace
}  // namespace graphbench::io_test

#include "workloads/io/formats/edge_list/columns.hpp"

#include <algorithm>
#include <functional>
#include <string>

#include "workloads/io/text/ascii.hpp"

namespace graphbench::io {
namespace {

using Choices = std::initializer_list<std::string_view>;
using Words = std::vector<std::string>;

// Labels further right are not compared in pairs, which would take quadratic time.
constexpr std::size_t widest_paired = 256;

// "fromNodeID", "from_node_id" and "From node id" all become "from", "node", "id".
Words words_of(std::string_view label) {
  Words words;
  char previous = ' ';
  for (const char c : label) {
    if (is_letter(c) || is_digit(c)) {
      const bool continues = is_digit(c)
                                 ? is_digit(previous)
                                 : is_letter(previous) && !(is_upper(c) && is_lower(previous));
      if (!continues) words.emplace_back();
      words.back() += to_lower(c);
    }
    previous = c;
  }
  return words;
}

bool has_any_word(std::string_view label, Choices choices) {
  return std::ranges::any_of(words_of(label),
                             [&](const auto& word) { return is_any_word(word, choices); });
}

// "FromNodeId", "from_id" and "~from" all become "from".
std::string label_stem(std::string_view label) {
  std::string stem = lowercase(label);
  std::erase_if(stem, [](char c) { return contains(" _-.:~", c); });
  for (const std::string_view noun : {"node", "vertex", "name", "id"}) {
    if (const auto at = stem.find(noun); at != std::string::npos) stem.erase(at, noun.size());
  }
  return stem;
}

// Neo4j's import format writes [NAME]:START_ID[(SPACE)], and its APOC exports write _start.
bool is_neo4j_label(std::string_view label, std::string_view end) {
  const std::string lower = lowercase(label.substr(0, label.find('(')));
  return lower.ends_with(std::string(":").append(end).append("_id")) ||
         (lower.starts_with('_') && std::string_view(lower).substr(1) == end);
}

template <class Matches>
std::optional<std::size_t> find_column(const Fields& header, Matches matches) {
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (matches(header[column])) return column;
  }
  return std::nullopt;
}

std::optional<IdColumns> find_stems(const Fields& header, Choices sources, Choices targets) {
  const auto find = [&](Choices stems) {
    return find_column(header, [&](auto label) { return is_any_word(label_stem(label), stems); });
  };
  const auto source = find(sources);
  const auto target = source ? find(targets) : std::nullopt;
  return source && target ? std::optional(IdColumns{*source, *target}) : std::nullopt;
}

// The label's other words, if one of its words is among `directions`.
std::optional<Words> without_direction(std::string_view label, Choices directions) {
  Words words = words_of(label);
  const auto is_direction = [&](const std::string& word) { return is_any_word(word, directions); };
  if (std::erase_if(words, is_direction) != 1 || is_property_label(label)) return std::nullopt;
  return words;
}

bool is_ldbc_kind(std::string_view kind) {
  return is_any_word(kind, {"person", "forum", "post", "comment", "message", "tag", "tagclass",
                            "place", "city", "country", "organisation", "company", "university"});
}

// LDBC labels an id by its kind of vertex: "Person.id", "Person2.id", or lately "PersonId". Any
// table may have labels of that last form, so there only LDBC's own kinds count.
std::optional<std::string_view> ldbc_kind(std::string_view label) {
  const bool has_point = lowercase(label).ends_with(".id");
  if ((!has_point && !label.ends_with("Id")) || !is_upper(label.front())) return std::nullopt;
  std::string_view kind = label.substr(0, label.size() - (has_point ? 3 : 2));
  if (kind.ends_with('1') || kind.ends_with('2')) kind.remove_suffix(1);
  return has_point || is_ldbc_kind(kind) ? std::optional(kind) : std::nullopt;
}

// Two roles, such as "Citing" and "Cited" or "NodeA" and "NodeB", are played by one set of
// vertices.
bool are_of_one_kind(std::string_view source, std::string_view target) {
  const auto is_role = [](std::string_view name) {
    return is_any_word(
        name, {"source", "src", "from", "origin", "start", "head", "subject", "parent", "sender",
               "ego", "manager", "follower", "follows", "friend"});
  };
  return is_role(source) || is_role(target) || source == target ||
         are_twin_labels(source, target) || (source.ends_with("ing") && target.ends_with("ed"));
}

std::optional<IdColumns> find_ldbc_columns(const Fields& header) {
  std::vector<std::size_t> ids;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (ldbc_kind(header[column])) ids.push_back(column);
  }
  // Only an edge's own properties, such as its dates, come before its ends.
  if (ids.size() != 2 || ids[1] != ids[0] + 1) return std::nullopt;
  for (std::size_t column = 0; column < ids[0]; ++column) {
    if (!is_property_label(header[column]) && !has_any_word(header[column], {"deleted"})) {
      return std::nullopt;
    }
  }
  return IdColumns{ids[0], ids[1]};
}

}  // namespace

std::optional<IdColumns> find_labelled_columns(const Fields& header) {
  const auto start = find_column(header, [](auto label) { return is_neo4j_label(label, "start"); });
  const auto end = find_column(header, [](auto label) { return is_neo4j_label(label, "end"); });
  if (start && end) return IdColumns{*start, *end};

  // In "source,from,to" the source is where the data came from.
  const auto from_to = find_stems(header, {"from"}, {"to"});
  const auto any = find_stems(header, {"source", "src", "from", "origin"},
                              {"target", "tgt", "dst", "dest", "destination", "to"});
  if (from_to && any && from_to->target == any->target) return from_to;
  if (any) return any;
  const auto tinkerpop = find_stems(header, {"outv"}, {"inv"});
  return tinkerpop ? tinkerpop : find_ldbc_columns(header);
}

std::vector<IdColumns> find_paired_columns(const Fields& header) {
  const std::size_t width = std::min(header.size(), widest_paired);
  std::vector<IdColumns> pairs;
  const auto add_pairs = [&](Choices sources, Choices targets) {
    for (std::size_t source = 0; source < width; ++source) {
      const auto rest = without_direction(header[source], sources);
      for (std::size_t target = 0; rest && target < width; ++target) {
        // A bare "start" and "end" after two other columns are most often times.
        if (rest->empty() && std::min(source, target) > 1) continue;
        if (rest == without_direction(header[target], targets)) pairs.push_back({source, target});
      }
    }
  };
  // A triple leads from its head to its tail, but graph theory's arrow from its tail to its head.
  // Without a relation to mark a triple, the column on the left is taken for the source.
  add_pairs({"head"}, {"tail"});
  const auto is_relation = [](std::string_view label) {
    return has_any_word(label, {"relation"}) || label_stem(label) == "rel";
  };
  if (!find_column(header, is_relation)) {
    for (IdColumns& pair : pairs) {
      if (pair.source > pair.target) std::swap(pair.source, pair.target);
    }
  }
  add_pairs({"subject"}, {"object"});
  add_pairs({"source", "src", "from", "origin", "start"},
            {"target", "tgt", "dst", "dest", "destination", "to", "end"});
  std::ranges::stable_sort(pairs, {}, &IdColumns::source);
  const auto names_ids = [&](IdColumns pair) {
    return pair == IdColumns{} || is_id_label(header[pair.source]);
  };
  if (std::ranges::any_of(pairs, names_ids)) std::erase_if(pairs, std::not_fn(names_ids));
  return pairs;
}

bool are_twin_labels(std::string_view first, std::string_view second) {
  if (is_word(first, "u") && is_word(second, "v")) return true;
  return first.size() > 1 && !is_digit(first.front()) && first.size() == second.size() &&
         second.starts_with(first.substr(0, first.size() - 1));
}

bool is_row_id_label(std::string_view label) {
  std::string joined;
  for (const std::string& word : words_of(label)) joined += word;
  return is_any_word(
      joined,
      {"id",     "eid", "edge",  "edgeid",  "edgeno",    "edgeindex", "relid", "relationshipid",
       "linkid", "row", "rowid", "rownum",  "rownumber", "index",     "idx",   "no",
       "nr",     "key", "uuid",  "unnamed0"});
}

bool is_property_label(std::string_view label) {
  return has_any_word(label,
                      {"weight",   "rating", "score", "cost",     "length",    "distance", "count",
                       "amount",   "value",  "date",  "time",     "timestamp", "datetime", "ts",
                       "year",     "month",  "day",   "valid",    "type",      "label",    "lat",
                       "latitude", "lon",    "lng",   "longitude"});
}

bool is_id_label(std::string_view label) { return has_any_word(label, {"id", "node", "vertex"}); }

bool have_separate_id_spaces(std::string_view source_label, std::string_view target_label) {
  const auto source_kind = ldbc_kind(source_label);
  const auto target_kind = ldbc_kind(target_label);
  if (source_kind && target_kind) return !are_of_one_kind(*source_kind, *target_kind);

  const auto is_endpoint = [](std::string_view label) {
    const std::string_view name = label.substr(0, label.find('('));
    return has_any_word(name, {"start", "end"}) && has_any_word(name, {"id"});
  };
  const auto space_of = [](std::string_view label) {
    const std::string_view rest = label.substr(std::min(label.find('('), label.size()));
    return rest.substr(0, rest.find(')'));
  };
  return is_endpoint(source_label) && is_endpoint(target_label) &&
         space_of(source_label) != space_of(target_label);
}

}  // namespace graphbench::io

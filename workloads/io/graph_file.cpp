#include "workloads/io/graph_file.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <span>
#include <stdexcept>

#include "workloads/input_error.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/formats/members.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace io {
namespace {

// `names` is indexed by the values of Choice. "auto" chooses none.
template <class Choice>
std::optional<Choice> parse_choice(std::string_view option, std::string_view value,
                                   std::span<const std::string_view> names) {
  if (value == "auto") return std::nullopt;
  std::string choices = "auto";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (value == names[i]) return static_cast<Choice>(i);
    choices.append(i + 1 < names.size() ? ", " : " or ").append(names[i]);
  }
  throw InputError(fmt::format("{} must be {}, not {}", option, choices, excerpt(value)));
}

std::optional<std::array<std::string, 2>> parse_columns(const std::optional<std::string>& value) {
  if (!value) return std::nullopt;
  const Fields columns(*value, Delimiter::comma);
  if (columns.size() != 2 || columns[0].empty() || columns[1].empty()) {
    throw InputError(
        fmt::format("--graph-columns takes two names or numbers, such as from,to or 2,3, not {}",
                    excerpt(*value)));
  }
  return std::array{std::string(columns[0]), std::string(columns[1])};
}

TableOptions parse_options(const GraphFileOptions& options) {
  constexpr std::array<std::string_view, 2> no_yes = {"no", "yes"};
  const std::string delimiter = options.delimiter == "|" ? "pipe" : options.delimiter;
  return {parse_choice<Format>("--graph-format", options.format, format_names),
          parse_choice<bool>("--graph-header", options.header, no_yes),
          parse_choice<Delimiter>("--graph-delimiter", delimiter, delimiter_names),
          parse_choice<bool>("--graph-comments", options.comments, no_yes),
          parse_columns(options.columns),
          options.undirected};
}

StoredGraph read_format(LineReader& lines, Format format, const TableOptions& options,
                        Notes& notes) {
  switch (format) {
    case Format::mtx: return read_matrix_market(lines, notes);
    case Format::dimacs: return read_dimacs(lines, notes);
    case Format::metis: return read_metis(lines);
    case Format::adjacency: return read_adjacency_list(lines, options);
    case Format::sif: return read_sif(lines, options);
    case Format::dense: return read_dense_matrix(lines, options);
    case Format::tagged: return read_tagged(lines, options, notes);
    case Format::edges: break;
  }
  return read_edge_list(lines, options, notes);
}

GraphFile read_graph(LineReader& lines, const TableOptions& options) try {
  const Format format = options.format ? *options.format : detect_format(lines, options);
  GraphFile file;
  file.format = format_names[static_cast<std::size_t>(format)];
  if (options.columns && format != Format::edges) {
    lines.fail("--graph-columns is for edge lists, and this file's format is {}", file.format);
  }
  StoredGraph stored = read_format(lines, format, options, file.notes);
  if (!lines.has_line_end()) {  // A cut inside the last id leaves no other trace.
    file.notes.push_back(
        fmt::format("line {} has no line end; taken as whole, not cut short", lines.number()));
  }
  file.graph = std::move(stored.graph);
  file.repeats = make_edge_set(file.graph.edges, stored.symmetric || options.undirected);
  file.reading = stored.columns;
  if (!stored.first_edge.empty()) file.reading += "; first edge " + stored.first_edge;
  return file;
} catch (const std::bad_alloc&) {
  lines.fail("the graph is larger than memory can hold");
} catch (const std::length_error&) {
  lines.fail("the graph has more vertices than the limit of {}", max_initial_vertices);
}

// The input may be a pipe, so a member is read as soon as it is the only candidate. Its graph, or
// its error, counts only if it is still the only one at the end of a sound archive.
class ArchiveReader {
 public:
  ArchiveReader(InputFile& input, const TableOptions& options, std::optional<std::string> wanted)
      : input_(input), options_(options), wanted_(std::move(wanted)) {}

  GraphFile read() && {
    while (const auto path = input_.next_member()) {
      if (*path == "[Content_Types].xml" || *path == "META-INF/manifest.xml") {
        fail("this is a workbook or a document; save it as CSV");
      }
      members_.push_back(*path);
      if (wanted_ ? is_member_named(*path, *wanted_) : !is_auxiliary_member(*path)) consider(*path);
      if (constexpr std::size_t max_candidates = 200; candidates_.size() > max_candidates)
        fail_to_choose();
    }
    if (candidates_.empty() || best_candidates() != std::vector{file_.member}) fail_to_choose();
    if (!error_.empty()) throw InputError(error_);
    file_.reading = fmt::format("member {}; {}", printable(file_.member), file_.reading);
    std::erase(members_, file_.member);
    if (!wanted_ && !members_.empty())
      file_.notes.push_back("passed over " + list_members(members_));
    return std::move(file_);
  }

 private:
  void consider(const std::string& path) {
    bool is_text = false;
    bool is_candidate = false;
    const auto takes_the_lead = [&] {
      if (!std::exchange(is_candidate, true)) candidates_.push_back(path);
      if (best_candidates() != std::vector{path}) return false;
      file_ = {};
      error_.clear();
      return true;
    };
    try {
      LineReader lines(input_, fmt::format("{}:{}", input_.name(), printable(path)));
      is_text = lines.next();
      lines.unread();
      if ((!wanted_ && holds_no_graph(lines)) || !takes_the_lead()) return;
      file_ = read_graph(lines, options_);
    } catch (const InputError& error) {
      if ((!wanted_ && !is_text) || !takes_the_lead()) return;
      error_ = error.what();
    }
    file_.member = path;
  }

  std::vector<std::string> best_candidates() const {
    if (!wanted_) return without_companions(candidates_);
    return std::ranges::count(candidates_, *wanted_) == 1 ? std::vector{*wanted_} : candidates_;
  }

  [[noreturn]] void fail_to_choose() const {
    if (!candidates_.empty()) {
      fail(fmt::format("several members could be the graph: {}; pass --graph-member NAME",
                       list_members(best_candidates())));
    }
    fail(fmt::format("no member {}; the archive holds {}; pass --graph-member NAME",
                     wanted_ ? "is named " + printable(*wanted_) : "looks like a graph",
                     list_members(members_)));
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", input_.name(), cause));
  }

  InputFile& input_;
  const TableOptions& options_;
  std::optional<std::string> wanted_;
  std::vector<std::string> members_;
  std::vector<std::string> candidates_;
  GraphFile file_;
  std::string error_;
};

}  // namespace
}  // namespace io

GraphFile read_graph_file(const std::string& path, const GraphFileOptions& options) {
  const io::TableOptions table = io::parse_options(options);
  io::InputFile input(path);
  GraphFile file;
  if (input.is_archive()) {
    file = io::ArchiveReader(input, table, options.member).read();
  } else if (options.member) {
    throw InputError(input.name() +
                     ": --graph-member is for tar and zip archives, and this is none");
  } else {
    io::LineReader lines(input, input.name());
    file = io::read_graph(lines, table);
  }
  file.checksum = fmt::format("crc32:{:08x}", input.crc32());
  return file;
}

}  // namespace graphbench

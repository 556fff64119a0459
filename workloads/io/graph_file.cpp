#include "workloads/io/graph_file.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <new>
#include <span>
#include <stdexcept>

#include "workloads/input_error.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/formats/graphalytics.hpp"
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
    case Format::ligra: return read_ligra(lines);
    case Format::adjacency: return read_adjacency_list(lines, options);
    case Format::sif: return read_sif(lines, options);
    case Format::dense: return read_dense_matrix(lines, options);
    case Format::tagged: return read_tagged(lines, options, notes);
    case Format::edges: break;
  }
  return read_edge_list(lines, options, notes);
}

GraphFile read_graph(LineReader& lines, const TableOptions& options,
                     std::vector<std::int64_t>& integer_ids) try {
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
  integer_ids = std::move(stored.integer_ids);
  file.repeats = make_edge_set(file.graph.edges, stored.symmetric || options.undirected);
  file.reading = stored.columns;
  if (!stored.first_edge.empty()) file.reading += "; first edge " + stored.first_edge;
  return file;
} catch (const std::bad_alloc&) {
  lines.fail("the graph is larger than memory can hold");
} catch (const std::length_error&) {
  lines.fail("the graph has more vertices than the limit of {}", max_initial_vertices);
}

std::string with_extension(const std::string& path, const char* extension) {
  return std::filesystem::path(path).replace_extension(extension);
}

std::string checksum_of(std::uint32_t crc32) { return fmt::format("crc32:{:08x}", crc32); }

GraphFile read_lone_file(InputFile& input, const TableOptions& options) {
  LineReader lines(input, input.name());
  std::vector<std::int64_t> ids;
  GraphFile file = read_graph(lines, options, ids);
  file.checksum = checksum_of(input.crc32());
  if (!input.name().ends_with(".e")) return file;

  Sidecars sidecars;
  std::uint32_t crc32 = input.crc32();
  for (const char* extension : Sidecars::extensions) {
    const std::string path = with_extension(input.name(), extension);
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) continue;
    InputFile sidecar(path, crc32);
    sidecars.read(sidecar, path);
    if (path.ends_with(".v")) crc32 = sidecar.crc32();
  }
  if (sidecars.complete(file.graph, ids, options.undirected, file.notes)) {
    file.checksum = checksum_of(crc32);
  }
  return file;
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
      const bool is_sidecar = std::ranges::any_of(
          Sidecars::extensions, [&](const char* end) { return path->ends_with(end); });
      if (wanted_ ? is_member_named(*path, *wanted_) : !is_sidecar && !is_auxiliary_member(*path)) {
        consider(*path);
      } else if (is_sidecar) {
        sidecars_[with_extension(*path, ".e")].read(input_, name_of_member(*path));
      }
      if (constexpr std::size_t max_candidates = 200; candidates_.size() > max_candidates)
        fail_to_choose();
    }
    if (candidates_.empty() || best_candidates() != std::vector{file_.member}) fail_to_choose();
    if (!error_.empty()) throw InputError(error_);
    file_.reading = fmt::format("member {}; {}", printable(file_.member), file_.reading);
    file_.checksum = checksum_of(input_.crc32());
    sidecars_[file_.member].complete(file_.graph, ids_, options_.undirected, file_.notes);
    std::erase(members_, file_.member);
    if (file_.member.ends_with(".e")) std::erase(members_, with_extension(file_.member, ".v"));
    if (!wanted_ && !members_.empty())
      file_.notes.push_back("passed over " + list_members(members_));
    return std::move(file_);
  }

 private:
  std::string name_of_member(const std::string& path) const {
    return fmt::format("{}:{}", input_.name(), printable(path));
  }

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
      LineReader lines(input_, name_of_member(path));
      is_text = lines.next();
      lines.unread();
      if ((!wanted_ && holds_no_graph(lines)) || !takes_the_lead()) return;
      file_ = read_graph(lines, options_, ids_);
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
  std::map<std::string, Sidecars> sidecars_;  // By the path of their NAME.e.
  GraphFile file_;
  std::vector<std::int64_t> ids_;
  std::string error_;
};

}  // namespace
}  // namespace io

GraphFile read_graph_file(const std::string& path, const GraphFileOptions& options) {
  const io::TableOptions table = io::parse_options(options);
  io::InputFile input(path);
  if (input.is_archive()) return io::ArchiveReader(input, table, options.member).read();
  if (options.member) {
    throw InputError(input.name() +
                     ": --graph-member is for tar and zip archives, and this is none");
  }
  return io::read_lone_file(input, table);
}

}  // namespace graphbench

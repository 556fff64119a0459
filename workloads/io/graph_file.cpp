#include "workloads/io/graph_file.hpp"

#include <array>
#include <new>
#include <span>
#include <stdexcept>

#include "workloads/input_error.hpp"
#include "workloads/io/building/graph_builder.hpp"
#include "workloads/io/formats/formats.hpp"
#include "workloads/io/text/ascii.hpp"

namespace graphbench {
namespace io {
namespace {

constexpr std::array<std::string_view, 3> format_names = {"edges", "mtx", "dimacs"};
constexpr std::array<std::string_view, 2> header_names = {"no", "yes"};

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

GraphFile read(LineReader& lines, Format format, const TableOptions& table, bool undirected) {
  GraphFile file;
  StoredGraph stored = format == Format::mtx      ? read_matrix_market(lines, file.notes)
                       : format == Format::dimacs ? read_dimacs(lines, file.notes)
                                                  : read_edge_list(lines, table, file.notes);
  if (!lines.has_line_end()) {  // A cut inside the last id leaves no other trace.
    file.notes.push_back(
        fmt::format("line {} has no line end; taken as whole, not cut short", lines.number()));
  }
  file.graph = std::move(stored.graph);
  file.repeats = make_edge_set(file.graph.edges, stored.symmetric || undirected);
  file.format = format_names[static_cast<std::size_t>(format)];
  file.checksum = fmt::format("crc32:{:08x}", lines.crc32());
  return file;
}

}  // namespace
}  // namespace io

GraphFile read_graph_file(const std::string& path, const GraphFileOptions& options) {
  using namespace io;
  const auto format = parse_choice<Format>("--graph-format", options.format, format_names);
  const TableOptions table{
      parse_choice<bool>("--graph-header", options.header, header_names),
      parse_choice<Delimiter>("--graph-delimiter", options.delimiter, delimiter_names)};

  LineReader lines(path);
  try {
    return read(lines, format ? *format : detect_format(lines), table, options.undirected);
  } catch (const std::bad_alloc&) {
    lines.fail("the graph is larger than memory can hold");
  } catch (const std::length_error&) {
    lines.fail("the graph has more vertices than the limit of {}", max_initial_vertices);
  }
}

}  // namespace graphbench

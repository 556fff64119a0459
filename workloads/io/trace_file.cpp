#include "workloads/io/trace_file.hpp"
#include "workloads/input_error.hpp"

#include <limits>
#include <new>
#include <optional>

#include "workloads/io/text/ascii.hpp"
#include "workloads/io/text/fields.hpp"
#include "workloads/io/text/integers.hpp"
#include "workloads/io/text/line_reader.hpp"

namespace graphbench {
namespace io {
namespace {

std::optional<OpKind> find_kind(std::string_view word) {
  for (std::size_t i = 0; i < op_kind_count; ++i) {
    if (is_word(word, op_kind_names[i])) return static_cast<OpKind>(i);
  }
  return std::nullopt;
}

// The line of a header such as "op,u,v", or 0. Only above a header is a title safe to skip:
// anywhere else it could be a misspelt operation.
std::uint64_t find_header(LineReader& lines) {
  for (const Line& line : lines.look_ahead()) {
    if (!has_content(line.text)) continue;
    const Fields fields(line.text, Delimiter::any);
    if (find_kind(fields[0]) || (is_integer(fields[1]) && contains(fields[0], '_'))) break;
    if (is_any_word(fields[0], {"op", "operation", "kind", "type", "action", "command"}) &&
        !is_number(fields[1])) {
      return line.number;
    }
  }
  return 0;
}

Key parse_key(const LineReader& lines, std::string_view field) {
  if (const auto key = parse_integer(field)) return *key;
  if (!is_integer(field)) lines.fail("expected an integer key, found {}", excerpt(field));
  lines.fail("the key {} is outside the range {} to {}", excerpt(field),
             std::numeric_limits<Key>::min(), std::numeric_limits<Key>::max());
}

Operation parse_operation(const LineReader& lines, const Fields& fields) {
  const std::optional<OpKind> kind = find_kind(fields[0]);
  if (!kind) {
    std::string known;
    for (const std::string_view name : op_kind_names) known.append(", ").append(name);
    lines.fail("unknown operation {}; expected one of {}", excerpt(fields[0]), known.substr(2));
  }
  const bool on_edge = is_edge_op(*kind);
  if (const std::size_t keys = fields.filled_size() - 1; keys != (on_edge ? 2 : 1)) {
    lines.fail("{} takes {}, found {}", name_of(*kind), on_edge ? "two keys" : "one key", keys);
  }
  return {*kind, parse_key(lines, fields[1]), on_edge ? parse_key(lines, fields[2]) : 0};
}

std::vector<Operation> read_operations(LineReader& lines) {
  const std::uint64_t header_line = find_header(lines);
  std::vector<Operation> trace;
  Fields fields;
  while (lines.next()) {
    if (lines.number() <= header_line || !has_content(lines.text())) continue;
    fields.split(lines.text(), Delimiter::any);
    trace.push_back(parse_operation(lines, fields));
  }
  if (trace.empty()) lines.fail("the file holds no operations");
  return trace;
}

}  // namespace
}  // namespace io

std::vector<Operation> read_trace_file(const std::string& path) {
  io::InputFile file(path);
  if (file.is_archive()) {
    throw InputError(file.name() + ": this is an archive; unpack it and name the trace inside");
  }
  io::LineReader lines(file, file.name());
  try {
    return io::read_operations(lines);
  } catch (const std::bad_alloc&) {
    lines.fail("the trace is larger than memory can hold");
  }
}

}  // namespace graphbench

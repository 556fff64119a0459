// JSON as text. Bytes that are not UTF-8, as in a file's name, are replaced as it is written.
#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

namespace graphbench {

/// Keeps its keys in the order in which they were added.
using Json = nlohmann::ordered_json;

std::string to_line(const Json& value);

/// Indented, but with one line for what is as deep as a benchmark's run.
std::string to_text(const Json& document);

/// For a user's file. Throws InputError with the cause, to which the caller adds the file's name.
Json parse_json(std::string_view text);

}  // namespace graphbench

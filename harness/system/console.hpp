// The standard streams. Output must arrive; messages need not, for a closed terminal or a full log
// is no reason to end hours of work.
#pragma once

#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "harness/system/files.hpp"

namespace graphbench {

/// Call first. A write that would have killed the process then fails instead, and no file that is
/// opened later can take the place of a closed stream.
void prepare_standard_streams();

/// Throws std::system_error if standard output does not take all of it.
void print_output(std::string_view text);

/// Writes to standard error, if it can.
template <class... Values>
void say(fmt::format_string<Values...> format, Values&&... values) {
  write_all(STDERR_FILENO, fmt::format(format, std::forward<Values>(values)...));
}

}  // namespace graphbench

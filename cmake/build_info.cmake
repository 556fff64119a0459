# Run as a script. Leaves `output` untouched if nothing in it would change.
set(commit unknown)
if(EXISTS "${source}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=40 --exclude=*
    WORKING_DIRECTORY "${source}" RESULT_VARIABLE failed OUTPUT_VARIABLE described
    OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(NOT failed)
    set(commit "${described}")
  endif()
endif()
string(STRIP "${flags}" flags)

file(CONFIGURE OUTPUT "${output}" ESCAPE_QUOTES @ONLY CONTENT [[
#include "harness/build_info.hpp"

const char* const graphbench::build_info::version = "@version@";
const char* const graphbench::build_info::commit = "@commit@";
const char* const graphbench::build_info::compiler = "@compiler@";
const char* const graphbench::build_info::flags = "@flags@";
]])

// Defined in a source file that the build generates.
#pragma once

namespace graphbench::build_info {

extern const char* const version;
extern const char* const commit;
extern const char* const compiler;
extern const char* const flags;

}  // namespace graphbench::build_info

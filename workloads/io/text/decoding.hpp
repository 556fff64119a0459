// The stages that turn a file's bytes into plain text.
#pragma once

#include "workloads/io/bytes/source.hpp"

namespace graphbench::io {

// Turns UTF-16 and UTF-32 into UTF-8. Anything else is returned as it came.
SourcePtr narrowed(SourcePtr input);

// Ends every line with one '\n', gives spaces and quotes their ASCII form, drops invisible marks,
// and refuses binary data.
SourcePtr plain_text(SourcePtr input);

}  // namespace graphbench::io

#pragma once

namespace graphbench {

/// The whole of `main`, for graphbench and for the programs that other projects build on it.
int run_program(int argc, char** argv);

}  // namespace graphbench

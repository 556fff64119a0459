#include "harness/cli/program.hpp"

int main(int argc, char** argv) { return graphbench::run_program(argc, argv); }

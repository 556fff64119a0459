#include "tests/simulate/gate.hpp"

int main() { graphbench::record_speed_ups(); }

// Every implementation, by name.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "harness/graph/implementation.hpp"

namespace graphbench {

std::span<const Implementation> registry();

/// Null if there is none of that name.
const Implementation* find_implementation(std::string_view name);

/// The graphs in this build but the printed ones. `all` stands for those not chosen by name only.
std::vector<const Implementation*> available_graphs();

}  // namespace graphbench

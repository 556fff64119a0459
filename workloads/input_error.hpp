#pragma once

#include <stdexcept>

namespace graphbench {

// Bad usage or a bad file. The message is for the user and names the cause; the exit status is 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace graphbench

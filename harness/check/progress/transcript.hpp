// The schedule of an adversarial run, written down for a person to read.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace graphbench {

/// Steps that one thread makes in one operation, with no other thread's between them.
struct Turn {
  std::string thread;
  std::string operation;
  std::uint64_t steps = 0;
  std::string result;  // Empty if the operation has not returned.
  bool is_at_cas = false;
};

class Transcript {
 public:
  /// Joins it to the last turn, if it goes on from there.
  void add(Turn turn);

  /// A row for each turn. A cycle that lasts to the end is shown once, with its count.
  std::string text() const;

 private:
  std::vector<Turn> turns_;
};

}  // namespace graphbench

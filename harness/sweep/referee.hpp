// --referee: lets sweeps of different builds take turns with each other.
//
// A sweep connects to a Unix socket, and works only between receiving a byte and sending one back.
// It sends one before each turn, and once after the last. Its exit ends its part. Later releases
// must keep to this, or scripts/compare could not hold them against this one.
#pragma once

#include <optional>
#include <string>

#include "harness/system/files.hpp"

namespace graphbench {

class Referee {
 public:
  /// Waits for leave to begin. With an empty path there is no referee, and nothing ever waits.
  /// Throws InputError if nobody listens there.
  explicit Referee(const std::string& socket_path);

  bool is_present() const { return socket_.has_value(); }

  /// Lets the other sweeps have a turn. Throws Interrupted.
  void give_way();

 private:
  void wait();

  std::optional<Descriptor> socket_;
};

}  // namespace graphbench

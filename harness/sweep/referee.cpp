#include "harness/sweep/referee.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <cerrno>
#include <system_error>

#include <fmt/format.h>

#include "harness/system/interrupts.hpp"
#include "workloads/input_error.hpp"

namespace graphbench {

Referee::Referee(const std::string& socket_path) {
  if (socket_path.empty()) return;
  sockaddr_un address{.sun_family = AF_UNIX, .sun_path = {}};
  const bool fits =
      socket_path.copy(address.sun_path, sizeof address.sun_path - 1) == socket_path.size();
  const int link = socket_.emplace(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0)).get();
  if (!fits || connect(link, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    throw InputError(fmt::format("--referee: cannot connect to {}: {}", socket_path,
                                 std::generic_category().message(fits ? errno : ENAMETOOLONG)));
  }
  wait();
}

void Referee::give_way() {
  if (!socket_) return;
  send(socket_->get(), ".", 1, MSG_NOSIGNAL);  // If the referee has gone, `wait` finds that out.
  wait();
}

void Referee::wait() {
  for (pollfd watched{socket_->get(), POLLIN, 0}; poll(&watched, 1, 200) <= 0;) {
    throw_if_interrupted();
  }
  if (char byte = 0; read(socket_->get(), &byte, 1) != 1) {
    throw_if_interrupted();
    throw std::runtime_error("--referee: the referee has gone");
  }
}

}  // namespace graphbench

#include "harness/system/console.hpp"

#include <fcntl.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace graphbench {

void prepare_standard_streams() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // `open` takes the lowest free number. It is opened the wrong way, so that using it still
    // fails.
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

void print_output(std::string_view text) {
  if (write_all(STDOUT_FILENO, text)) return;
  throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

}  // namespace graphbench

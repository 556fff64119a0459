#pragma once

#include <sys/mman.h>

#include <cerrno>
#include <cstddef>
#include <memory>
#include <system_error>

namespace graphbench {

struct Unmap {
  void operator()(void* memory) const { munmap(memory, bytes); }

  std::size_t bytes;
};

template <class T>
using ZeroedArray = std::unique_ptr<T[], Unmap>;

/// An array that costs nothing until it is touched, as most of a large cache never is. All zeros
/// must be a valid T. Throws std::system_error.
template <class T>
ZeroedArray<T> reserve_zeroed(std::size_t count) {
  void* memory = mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory != MAP_FAILED) return {static_cast<T*>(memory), Unmap{count * sizeof(T)}};
  throw std::system_error(errno, std::generic_category(),
                          "cannot reserve address space for the simulator (see ulimit -v)");
}

}  // namespace graphbench

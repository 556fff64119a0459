#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <memory>
#include <system_error>

namespace graphbench {

/// The T in a file that another process has made with `share`.
template <class T>
std::shared_ptr<T> map_shared(int file) {
  void* memory = mmap(nullptr, sizeof(T), PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (memory == MAP_FAILED) {
    throw std::system_error(errno, std::generic_category(), "cannot map shared memory");
  }
  return {static_cast<T*>(memory), [](T* value) { munmap(value, sizeof(T)); }};
}

/// A new T in `file`, which comes from `new_shared_file`. Its atomics work across processes.
template <class T>
std::shared_ptr<T> share(int file, const auto&... arguments) {
  if (file < 0 || ftruncate(file, sizeof(T)) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot share memory with a process");
  }
  std::shared_ptr<T> value = map_shared<T>(file);
  std::construct_at(value.get(), arguments...);
  return value;
}

/// A descriptor that a child inherits, even across exec.
inline int new_shared_file() { return memfd_create("graphbench", 0); }

}  // namespace graphbench

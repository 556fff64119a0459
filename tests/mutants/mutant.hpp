// Included ahead of a copy of the headers that scripts/dev/mutate has filled with faults.
//
// $MUTANT is the number of the fault to switch on. $MUTANTS_REACHED names a file with a byte for
// each, which is set when the program comes to its place.
#pragma once

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <type_traits>

namespace mutant {

inline constinit int selected = -1;
inline constinit char* reached = nullptr;

[[gnu::constructor(101)]] inline void read_environment() {
  if (const char* number = std::getenv("MUTANT")) selected = std::atoi(number);
  if (const char* path = std::getenv("MUTANTS_REACHED")) {
    const int file = open(path, O_RDWR);
    const auto bytes = static_cast<std::size_t>(lseek(file, 0, SEEK_END));
    reached = static_cast<char*>(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0));
    close(file);
  }
}

[[gnu::always_inline]] constexpr bool is(int fault) {
  if (std::is_constant_evaluated()) return false;
  if (reached != nullptr && reached[fault] == 0) [[unlikely]] {
    reached[fault] = 1;
  }
  return fault == selected;
}

}  // namespace mutant

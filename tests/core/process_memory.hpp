// This process's memory as the system sees it. Neither tool means anything under a sanitizer.
#pragma once

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <new>
#include <utility>

namespace graphbench {

struct ProcessMemory {
  static ProcessMemory now() {
    ProcessMemory pages{};
    std::ifstream("/proc/self/statm") >> pages.mapped >> pages.resident;
    return {pages.mapped * getpagesize(), pages.resident * getpagesize()};
  }

  std::int64_t mapped;
  std::int64_t resident;
};

/// While it lives, the process can get `headroom` more bytes, whether it maps them or asks malloc.
/// GoogleTest allocates, so a test counts what goes wrong and asserts afterwards.
class AddressSpaceLimit {
 public:
  explicit AddressSpaceLimit(std::int64_t headroom) {
    const std::int64_t mapped = ProcessMemory::now().mapped;
    getrlimit(RLIMIT_AS, &original_);
    limit_to(0);
    if (is_mapping_refused()) use_up_the_heap();
    limit_to(mapped + headroom);
  }

  AddressSpaceLimit(const AddressSpaceLimit&) = delete;
  AddressSpaceLimit& operator=(const AddressSpaceLimit&) = delete;

  ~AddressSpaceLimit() {
    setrlimit(RLIMIT_AS, &original_);
    while (ballast_ != nullptr) std::free(std::exchange(ballast_, ballast_->next));
  }

  /// False under the sanitizers, which die of the limit, and under qemu-user, which ignores it.
  static bool is_available() {
#ifdef GRAPHBENCH_SANITIZED
    return false;
#else
    const AddressSpaceLimit limit(0);
    return is_mapping_refused();
#endif
  }

 private:
  struct Ballast {
    Ballast* next;
  };

  static bool is_mapping_refused() {
    constexpr std::size_t bytes = 1 << 26;
    void* pages = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages != MAP_FAILED) munmap(pages, bytes);
    return pages == MAP_FAILED;
  }

  void limit_to(std::int64_t bytes) const {
    const rlimit limit{static_cast<rlim_t>(bytes), original_.rlim_max};
    setrlimit(RLIMIT_AS, &limit);
  }

  // Small blocks are cached by size, so each of those sizes is asked for.
  void use_up_the_heap() {
    for (std::size_t bytes = 1 << 20; bytes != 0; bytes = bytes > 1024 ? bytes / 2 : bytes - 16) {
      while (void* block = std::malloc(bytes)) ballast_ = new (block) Ballast{ballast_};
    }
  }

  rlimit original_{};
  Ballast* ballast_ = nullptr;
};

/// Whether `action` ran out of memory.
template <class Action>
bool is_refused(const Action& action) {
  try {
    action();
    return false;
  } catch (const std::bad_alloc&) {
    return true;
  }
}

}  // namespace graphbench

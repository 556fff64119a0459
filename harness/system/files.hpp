// Reading and writing that either completes or says that it did not.
#pragma once

#include <unistd.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace graphbench {

/// Owns a file descriptor, or holds the negative number of a failed `open`.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  int get() const { return number_; }
  bool close() { return number_ >= 0 && ::close(std::exchange(number_, -1)) == 0; }

 private:
  int number_;
};

/// On failure, errno says why.
bool write_all(int descriptor, std::string_view text);

/// False if the input ends or fails before `bytes` is full.
bool read_all(int descriptor, std::span<std::byte> bytes);

/// The file's first `limit` bytes, or nothing if it cannot be read.
std::optional<std::string> read_file(const std::string& path, std::size_t limit = SIZE_MAX);

/// Whether writing to `path` would destroy something.
bool holds_data(const std::string& path);

/// A device or a pipe, which can be written once but not replaced.
bool is_stream(const std::string& path);

/// Where the symbolic links at `path` lead, whether or not a file is there yet.
/// Throws std::system_error.
std::string follow_links(const std::string& path);

/// Whatever happens, even a power cut, a file at `path` has either its old contents or the new.
/// A symbolic link is written through. Throws std::system_error.
void replace_file(const std::string& path, std::string_view text);

/// Keeps other processes from writing a file. The lock is on a second file beside it, since
/// `replace_file` would leave a lock on the file itself behind with the old contents.
class WriterLock {
 public:
  /// Throws std::system_error, with `device_or_resource_busy` if another process has the lock.
  explicit WriterLock(const std::string& path);
  ~WriterLock() { unlink(lock_path_.c_str()); }

 private:
  std::string lock_path_;
  std::optional<Descriptor> lock_;
};

}  // namespace graphbench

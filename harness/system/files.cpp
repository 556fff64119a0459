#include "harness/system/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace graphbench {
namespace {

[[noreturn]] void fail(int error, const std::string& path) {
  throw std::system_error(error, std::generic_category(), "cannot write " + path);
}

bool is_still_at(const Descriptor& file, const std::string& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file.get(), &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

bool write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = write(descriptor, text.data(), text.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
  return true;
}

bool read_all(int descriptor, std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = read(descriptor, bytes.data(), bytes.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

std::optional<std::string> read_file(const std::string& path, std::size_t limit) {
  std::ifstream file(path, std::ios::binary);
  std::string text;
  std::array<char, 1 << 16> block{};
  while (file && text.size() < limit) {
    const std::size_t wanted = std::min(block.size(), limit - text.size());
    file.read(block.data(), static_cast<std::streamsize>(wanted));
    text.append(block.data(), static_cast<std::size_t>(file.gcount()));
  }
  if (!file.is_open() || file.bad()) return std::nullopt;
  return text;
}

bool holds_data(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) && status.st_size != 0;
}

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_other(path, ignored);
}

std::string follow_links(const std::string& path) {
  constexpr int most_links = 40;  // As in the kernel.
  std::filesystem::path target = path;
  std::error_code ignored;
  // Unlike the loop, this throws for /dev/fd/N of a file that has no name any more.
  if (std::filesystem::is_symlink(path, ignored) && std::filesystem::exists(path, ignored)) {
    return std::filesystem::canonical(path);
  }
  for (int links = 0; std::filesystem::is_symlink(target, ignored); ++links) {
    if (links == most_links) fail(ELOOP, path);
    target = target.parent_path() / std::filesystem::read_symlink(target);
  }
  return target;
}

void replace_file(const std::string& path, std::string_view text) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && access(path.c_str(), W_OK) != 0) fail(errno, path);
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor stream(open(path.c_str(), O_WRONLY));
    if (stream.get() < 0 || !write_all(stream.get(), text)) fail(errno, path);
    return;
  }

  const std::string target = follow_links(path);
  const std::string draft = target + ".draft-" + std::to_string(getpid());
  Descriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, 0666));
  if (file.get() < 0) fail(errno, path);
  if (exists) fchmod(file.get(), old.st_mode);
  if (!write_all(file.get(), text) || fsync(file.get()) != 0 || !file.close() ||
      std::rename(draft.c_str(), target.c_str()) != 0) {
    const int error = errno;
    unlink(draft.c_str());
    fail(error, path);
  }
}

WriterLock::WriterLock(const std::string& path) : lock_path_(path + ".graphbench-lock") {
  // The last holder removes the file as it leaves, and a lock on a removed file keeps nobody out.
  do {
    lock_.emplace(open(lock_path_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (lock_->get() < 0) fail(errno, path);
    if (lockf(lock_->get(), F_TLOCK, 0) == 0) continue;
    if (errno == EACCES || errno == EAGAIN) fail(EBUSY, path);
    return;  // A file system without locks must still take results.
  } while (!is_still_at(*lock_, lock_path_));
}

}  // namespace graphbench

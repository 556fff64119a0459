#include "harness/system/huge_pages.hpp"

#include <cstdlib>
#include <string>

namespace graphbench {

bool pass_on_huge_pages_for_malloc() {
  // Without the padding, a thread's arena grows a few pages at a time, and never gets a huge one.
  const std::string ours = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864";
  // NOLINTBEGIN(concurrency-mt-unsafe): the process has one thread.
  const char* inherited = std::getenv("GLIBC_TUNABLES");
  const std::string theirs = inherited != nullptr ? inherited : "";
  if (theirs.starts_with(ours)) return false;
  // The user's come last, and so prevail.
  setenv("GLIBC_TUNABLES", (theirs.empty() ? ours : ours + ":" + theirs).c_str(), 1);
  // NOLINTEND(concurrency-mt-unsafe)
  return true;
}

}  // namespace graphbench

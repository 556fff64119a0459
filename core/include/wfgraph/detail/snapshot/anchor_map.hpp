#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

#include "../hash/table/anchor.hpp"
#include "../memory/regions.hpp"

namespace wfgraph::detail {

/// How many elements an AnchorMap would have.
template <class Sync>
std::size_t anchor_lines(const Regions<Sync>& anchors) {
  std::size_t pages = 0;
  for (std::size_t region = anchors.count(); region-- > 0;) pages += anchors.pages_in(region);
  return pages * (page_bytes / cache_line);
}

/// An array with an element for each anchor that there is room for now, found by its name without
/// touching the anchor. Elements start as zeros.
template <class T>
class AnchorMap {
 public:
  template <class Sync>
  explicit AnchorMap(const Regions<Sync>& anchors) : regions_(anchors.count()) {
    for (std::size_t region = 0; region < regions_; ++region) {
      first_[region + 1] = first_[region] + anchors.pages_in(region) * (page_bytes / cache_line);
    }
    elements_.reset(static_cast<T*>(std::calloc(first_[regions_] + 1, sizeof(T))));
    if (!elements_) throw std::bad_alloc();
  }

  T& operator[](Name name) const { return elements_[first_[region_of(name)] + line_of(name)]; }

  /// Calls `visit(name without its generation, element)` in the order of the anchors' addresses.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t region = 0; region < regions_; ++region) {
      for (std::size_t line = 0; line < first_[region + 1] - first_[region]; ++line) {
        visit(name_at(region, line), elements_[first_[region] + line]);
      }
    }
  }

 private:
  struct Free {
    void operator()(T* elements) const { std::free(elements); }
  };

  std::size_t regions_;
  std::array<std::size_t, 257> first_{};
  std::unique_ptr<T[], Free> elements_;
};

}  // namespace wfgraph::detail

// Included ahead of the copy of the headers, whose edits ask it which fault is switched on.
#pragma once

#include <string_view>

namespace planted {

#ifdef FREES_EARLY
inline std::string_view selected = "early_free";
#else
inline std::string_view selected;
#endif

inline bool is(std::string_view fault) { return fault == selected; }

}  // namespace planted

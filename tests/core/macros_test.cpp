// The library compiles after headers that define common words as macros, as Qt's and Windows' do,
// and leaves those macros defined. Compiling this file is the test.
//
// Qt defines `slots` and `emit` as nothing, which could change the meaning of code and still
// compile. Here each macro is an error wherever it is expanded.
#define signals static_assert(false, "the macro `signals` was expanded")
#define slots static_assert(false, "the macro `slots` was expanded")
#define emit static_assert(false, "the macro `emit` was expanded")
#define min(a, b) static_assert(false, "the macro `min` was expanded")
#define max(a, b) static_assert(false, "the macro `max` was expanded")

#include <wfgraph/wfgraph.hpp>

#if !defined(signals) || !defined(slots) || !defined(emit) || !defined(min) || !defined(max)
#error "wfgraph has undefined one of its user's macros"
#endif

static_assert(sizeof(wfgraph::WfHash) != 0 && sizeof(wfgraph::OwfWh) != 0);

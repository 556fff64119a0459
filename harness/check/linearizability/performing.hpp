// Makes the calls that actions stand for.
#pragma once

#include <span>
#include <vector>

#include "harness/check/linearizability/action.hpp"
#include "harness/check/linearizability/history.hpp"
#include "harness/graph/any_graph.hpp"

namespace graphbench {

/// For an action with `Verb::operate`.
Reply reply_to(const Action& action, AnyHandle& handle);
Event event_of(const Action& action, const Reply& reply);

/// For that or a traversal. The thread and the times are left to the caller.
Event perform(const Action& action, AnyHandle& handle);

/// A traversal of a snapshot, as an event like those of the live graph.
Event perform(const Action& traversal, const AnySnapshot& snapshot);

/// Whether it adds an edge, or removes one whatever its value.
bool can_be_batched(const Action& action);

/// Such actions, all of `kind`, as one batch. If it throws, `results` has gained one for each that
/// was made.
void perform_as_a_batch(OpKind kind, std::span<const Action> actions, AnyHandle& handle,
                        std::vector<wfgraph::EdgeResult>& results);

}  // namespace graphbench

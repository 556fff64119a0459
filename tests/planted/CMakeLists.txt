# Checks that can fail. Each fault is one edit to a private copy of the headers, so core/ knows
# nothing of them. If the code changes under an edit, configuring fails until the edit follows.

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/core/*.hpp ${PROJECT_SOURCE_DIR}/baselines/*.hpp)

function(plant name graph check file sound broken)
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${name})
  foreach(header IN LISTS headers)
    if(NOT header MATCHES "/${file}$")
      configure_file(${PROJECT_SOURCE_DIR}/${header} ${copy}/${header} COPYONLY)
      continue()
    endif()
    file(READ ${PROJECT_SOURCE_DIR}/${header} text)
    string(REPLACE "${sound}" "${broken}" edited "${text}")
    if(edited STREQUAL text)
      message(FATAL_ERROR "Cannot plant ${name}: ${header} no longer has: ${sound}")
    endif()
    file(CONFIGURE OUTPUT ${copy}/${header} CONTENT "@edited@" @ONLY)
  endforeach()
  string(REPLACE "\n" "" check "${check}")
  file(CONFIGURE OUTPUT ${copy}/planted_${name}.cpp @ONLY CONTENT
    "#define GRAPH ${graph}\n#define CHECK ${check}\n#include \"tests/planted/main.cpp\"\n")

  add_executable(planted_${name} ${copy}/planted_${name}.cpp)
  set_target_properties(planted_${name} PROPERTIES UNITY_BUILD OFF)
  target_include_directories(planted_${name} BEFORE PRIVATE ${copy} ${copy}/core/include)
  target_link_libraries(planted_${name} PRIVATE graphbench_check graphbench_sweep)
  target_compile_options(planted_${name} PRIVATE -O0 -w)
  add_test(NAME planted.${name} COMMAND planted_${name})
endfunction()

set(owf wfgraph::BasicOwfWoh)

# What a version in the link would prevent: the endpoints are checked, and then the CAS comes late.
plant(edge_born_live ${owf} "by_verify()" search.hpp
  [[is_born_live = op == Op::add_vertex && path == Path::fast;]]
  [[is_born_live = path == Path::fast;
    if (is_on_edge(op) && !endpoints.are_still_live()) return {Outcome::vertex_missing};]])

plant(late_helper_links_live_vertex ${owf} "by_verify()" search.hpp
  [[op == Op::add_vertex && path == Path::fast]] [[op == Op::add_vertex]])

plant(no_endpoint_check ${owf} "by_verify()" search.hpp
  [[!endpoints.are_still_live()]] [[false]])

plant(no_victim_bit ${owf} "by_verify()" slow_path.hpp
  [[!chosen.next.template claim<unclaimed<op>>()]]
  [[!chosen.next.template claim<unclaimed<op>>() && is_add(op)]])

plant(lookup_ignores_target ${owf} "by_verify()" queries.hpp
  [[!edge->is_orphan() && ]] [[]])

# Random cases need hundreds of thousands of schedules, or more, for the faults that name a case.
plant(purge_takes_the_credit ${owf}
  [[by_case("max_fail=1 tuning=standard | add_vertex 1, add_vertex 2, add_vertex 3, add_edge 1 2 |"
            "remove_edge 1 2 | add_edge 1 3, remove_vertex 2, remove_edge 1 3")]] ordered_list.hpp
  [[Link::removed | Link::mark_unclaimed]] [[Link::removed]])

plant(no_generation ${owf} "by_verify()" list/heap.hpp
  [[vertex->body().generation.fetch_add(1);]] [[]])

plant(node_freed_early ${owf} "by_verify()" epochs.hpp
  [[grace = 3]] [[grace = 1]])

plant(no_grace_for_helpers ${owf}
  [[by_case("max_fail=0 | add_vertex 1 | remove_vertex 2 | remove_vertex 1 |"
            "remove_vertex 1, remove_vertex 2, remove_vertex 2")]] epochs.hpp
  [[grace = 3]] [[grace = 2]])

plant(lazy_without_validation Lazy "by_verify()" locked_window.hpp
  [[before_link_(Locks::acquire(before))]] [[before_link_(Locks::acquire(before).target())]])

plant(fast_path_never_helps ${owf} "by_progress(OpKind::add_vertex, Adversary::conflict)" list/engine.hpp
  [[slow_path_.help_next(thread);]] [[{}]])

plant(slow_path_never_helps wfgraph::BasicWfWoh "by_progress(OpKind::remove_edge, Adversary::conflict)"
  slow_path.hpp [[help_older(thread, request->phase());]] [[]])

plant(no_walk_limit ${owf} "by_progress(OpKind::add_edge, Adversary::outrun)" list/engine.hpp
  [[HopBudget budget(thread.walk_limit);]] [[Unlimited budget;]])

set(hash wfgraph::BasicWfHash)

plant(leaf_not_frozen ${hash} "by_verify()" rebuild.hpp
  [[leaf.freeze(slot);]] [[]])

plant(status_not_delivered ${hash} "by_verify()" announcements.hpp
  [[announcement.status.compare_exchange_strong(word, recorded.word());]] [[]])

plant(request_for_another_leaf ${hash} "by_verify()" announcements.hpp
  [[place.last_rank(change.rank) == place.last_rank(rank)]] [[true]])

plant(purged_edge_added_again ${hash}
  [[by_case("max_fail=20 tuning=standard | add_vertex 1, add_vertex 2, add_vertex 3, add_vertex 4,"
            "add_vertex 5, add_edge 1 1, add_edge 1 3, add_edge 1 4 | add_edge 1 2 |"
            "add_edge 1 2, remove_vertex 2, add_edge 1 5")]] updater.hpp
  [[if (table.is_orphan(change.key)) return Outcome::vertex_missing;]] [[]])

plant(purged_edge_missing ${hash}
  [[by_case("max_fail=0 | add_vertex 1, add_vertex 2, add_edge 1 2 | remove_edge 1 2 |"
            "remove_vertex 2, add_edge 1 1")]] hash/engine.hpp
  [[is_add(op) || target.answers_to(name)]] [[true]])

plant(source_not_seen_again ${hash} "by_verify()" hash/engine.hpp
  [[ || !is_unchanged(from)]] [[]])

plant(frozen_life_trusted ${hash} "by_verify()" hash/store.hpp
  [[vertex.reading = search(vertex.rank);]] [[{}]])

plant(anchoring_taken_for_removal ${hash} "by_verify()" hash/engine.hpp
  [[if (vertex.life().is_anchored()) return false;]] [[return false;]])

plant(name_given_twice ${hash} "by_verify()" anchor.hpp
  [[serial_ + one_generation]] [[serial_ | one_generation]])

plant(fast_builder_never_helps ${hash} "by_progress(OpKind::add_vertex, Adversary::conflict)"
  rebuild.hpp [[if (request) {]] [[if (request && own == nullptr) {]])

plant(withdrawn_request_served StarvedHash
  [[by_case("max_fail=0 | add_vertex 1 | remove_vertex 1, add_vertex 1, remove_vertex 1 |"
            "add_vertex 2, remove_vertex 2, add_vertex 3")]] updater.hpp
  [[invalidate_copies<Table>(locate(table, change.rank), thread);]] [[]])

# Checks that can fail. Each fault is one edit to a private copy of the headers, so core/ knows
# nothing of them. If the code changes under an edit, configuring fails until the edit follows.

file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/core/*.hpp ${PROJECT_SOURCE_DIR}/baselines/*.hpp)

function(copy_with_fault name file sound broken)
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
endfunction()

function(plant name graph check file sound broken)
  copy_with_fault(${name} ${file} "${sound}" "${broken}")
  set(copy ${CMAKE_CURRENT_BINARY_DIR}/${name})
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

# An early free, for the checks that use no scheduler.
copy_with_fault(early_free limbo.hpp [[scan_.overlaps(retired.birth, retired.death)]] [[false]])
if(GRAPHBENCH_SANITIZE)
  add_executable(planted_early_free early_free.cpp)
  target_link_libraries(planted_early_free PRIVATE Threads::Threads)
else()
  add_executable(planted_early_free ../core/weak_memory_test.cpp)
  target_compile_definitions(planted_early_free PRIVATE FREES_EARLY)
  target_include_directories(planted_early_free SYSTEM PRIVATE ${RELACY_INCLUDE_DIR})
  target_compile_options(planted_early_free PRIVATE -O0 -U_FORTIFY_SOURCE -w)
endif()
target_include_directories(planted_early_free PRIVATE
  ${CMAKE_CURRENT_BINARY_DIR}/early_free/core/include)
add_test(NAME planted.early_free COMMAND planted_early_free)
if(GRAPHBENCH_SANITIZE)
  set_tests_properties(planted.early_free PROPERTIES PASS_REGULAR_EXPRESSION
    "AddressSanitizer: use-after-poison|ThreadSanitizer: data race")
  return()
endif()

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

plant(retired_vertex_keeps_its_birth ${owf} "by_verify()" list/heap.hpp
  [[VertexBody<Sync>::retired]] [[vertex->body().birth.load()]])

plant(node_freed_early ${owf} "by_verify()" limbo.hpp
  [[scan_.overlaps(retired.birth, retired.death)]] [[scan_.overlaps(retired.birth, retired.death - 1)]])

plant(lost_walk_goes_on ${owf}
  [[by_case("max_fail=20 | add_vertex 1, add_vertex 3, add_vertex 4 | contains_vertex 4 |"
            "remove_vertex 3, remove_vertex 3, add_vertex 2, remove_vertex 1, remove_vertex 2,"
            "remove_vertex 2")]] walk.hpp
  [[link.has(Link::removed) || !is_covered()]] [[!is_covered()]])

plant(chosen_node_not_held ${owf} "by_verify()" reservation_scan.hpp
  [[add_pointer(one.handed);]] [[]])

plant(pins_left_open ${owf} "by_garbage()" reservation_scan.hpp
  [[std::max(lower, one.upper.load())]] [[~Era{0}]])

plant(lazy_without_validation Lazy "by_verify()" locked_window.hpp
  [[before_link_(Locks::acquire(before))]] [[before_link_(Locks::acquire(before).target())]])

plant(fast_path_never_helps ${owf} "by_progress(OpKind::add_vertex, Adversary::conflict)" list/engine.hpp
  [[slow_path_.help_next(thread);]] [[{}]])

plant(slow_path_never_helps wfgraph::BasicWfWoh "by_progress(OpKind::remove_edge, Adversary::conflict)"
  slow_path.hpp [[help_older(thread, request.phase());]] [[]])

plant(no_walk_limit ${owf} "by_progress(OpKind::add_edge, Adversary::outrun)" list/engine.hpp
  [[Walk walk(thread.pin, HopBudget(thread.walk_limit));]] [[Walk<Sync> walk(thread.pin);]])

set(hash wfgraph::BasicWfHash)

plant(leaf_not_frozen ${hash} "by_verify()" rebuild.hpp
  [[leaf.freeze(slot);]] [[]])

plant(status_not_delivered ${hash} "by_verify()" announcements.hpp
  [[other.status.compare_exchange_strong(word, recorded.word());]] [[]])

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
  [[ && edges.is_orphan(target)]] [[ && false]])

plant(source_not_seen_again ${hash} "by_verify()" hash/engine.hpp
  [[ || !is_unchanged(from, thread)]] [[]])

plant(frozen_life_trusted ${hash} "by_verify()" hash/store.hpp
  [[vertex.reading = search(vertex.rank, thread);]] [[{}]])

plant(anchoring_taken_for_removal ${hash} "by_verify()" hash/engine.hpp
  [[if (vertex.life().is_anchored()) return false;]] [[return false;]])

plant(name_given_twice ${hash} "by_verify()" anchor.hpp
  [[)) + one_generation]] [[)) | one_generation]])

plant(fast_builder_never_helps ${hash} "by_progress(OpKind::add_vertex, Adversary::conflict)"
  rebuild.hpp [[if (request) {]] [[if (request && own == nullptr) {]])

plant(withdrawn_request_served StarvedHash
  [[by_case("max_fail=0 tuning=standard | | add_vertex 1, remove_vertex 1, add_vertex 1 |"
            "add_vertex 1, remove_vertex 1, add_vertex 1")]] updater.hpp
  [[if (try_thaw(table, locate(table, rank, thread), rank, thread)) return]] [[return]])

plant(block_freed_early ${hash} "by_verify()" hash_thread.hpp
  [[this->pin.extend();]] [[]])

plant(merge_not_cancelled ${hash} "by_verify()" rebuild.hpp
  [[parent.link->try_tag(directory.with(Ref::merging), Ref::cancelled);]] [[]])

# The trap of a snapshot: an update looks for snapshots before one is taken, and lands after it.
plant(late_writer_not_saved ${hash} "by_verify()" write_barrier.hpp
  [[if (intent == 0) return;]] [[return;]])

plant(writer_does_not_settle ${hash}
  [[by_case("max_fail=20 tuning=standard | add_vertex 1, add_vertex 2 | remove_vertex 1 |"
            "remove_vertex 2, contains_vertex 1 | snapshot")]] write_barrier.hpp
  [[Settlement<Sync>::run(*log, thread.shared, thread);]]
  [[log->fix_last_era(thread.shared.eras.now());]])

plant(late_writes_read_once ${hash} "by_two_late_writers()" write_barrier.hpp
  [[readings_needed = 1;]] [[readings_needed = 0;]])

plant(removed_target_hidden_from_snapshot ${hash} "by_verify()" view.hpp
  [[is_in_table(name, anchor.key.load())]] [[anchor.answers_to(name)]])

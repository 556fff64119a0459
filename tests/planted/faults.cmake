# plant(NAME GRAPH CHECK FILE SOUND BROKEN). CHECK is a member of Checks in main.cpp. A fault that
# names a case would need tens of thousands of random schedules, or more.

set(owf wfgraph::BasicOwfWoh)

# What a version in the link would prevent: the endpoints are checked, and then the CAS comes late.
plant(edge_born_live ${owf} "by_verify()" search.hpp
  [[constexpr bool is_born_live =]]
  [[if (FAULT && is_on_edge(op) && !endpoints.are_still_live()) return {Outcome::vertex_missing};
    const bool is_born_live = FAULT ? path == Path::fast :]])

plant(late_helper_links_live_vertex ${owf} "by_verify()" search.hpp
  [[op == Op::add_vertex && path == Path::fast]]
  [[op == Op::add_vertex && (path == Path::fast || FAULT)]])

plant(no_endpoint_check ${owf} "by_verify()" search.hpp
  [[if (!endpoints.are_still_live())]] [[if (!FAULT && !endpoints.are_still_live())]])

plant(no_victim_bit ${owf} "by_verify()" slow_path.hpp
  [[!chosen.next.template claim<unclaimed<op>>()]]
  [[!chosen.next.template claim<unclaimed<op>>() && (is_add(op) || !FAULT)]])

plant(lookup_ignores_target ${owf} "by_verify()" queries.hpp
  [[!edge->is_orphan()]] [[(FAULT || !edge->is_orphan())]])

plant(purge_takes_the_credit ${owf}
  [[by_case("max_fail=1 tuning=standard | add_vertex 1, add_vertex 2, add_vertex 3, add_edge 1 2 |"
            "remove_edge 1 2 | add_edge 1 3, remove_vertex 2, remove_edge 1 3")]] ordered_list.hpp
  [[Link::removed | Link::mark_unclaimed]] [[Link::removed | (FAULT ? 0 : Link::mark_unclaimed)]])

plant(retired_vertex_keeps_its_birth ${owf} "by_verify()" list/heap.hpp
  [[VertexBody<Sync>::retired]] [[FAULT ? vertex->body().birth.load() : VertexBody<Sync>::retired]])

plant(node_freed_early ${owf} "by_verify()" limbo.hpp
  [[scan_.overlaps(retired.birth, retired.death]]
  [[scan_.overlaps(retired.birth, retired.death - (FAULT ? 1 : 0)]])

plant(lost_walk_goes_on ${owf} "by_verify()" walk.hpp
  [[link.has(Link::removed) ||]] [[(link.has(Link::removed) && !FAULT) ||]])

plant(guess_of_a_later_life ${owf} "by_verify()" approach.hpp
  [[if (!vertex->was_born_by(era_))]] [[if (!FAULT && !vertex->was_born_by(era_))]])

plant(higher_start_not_seen_again ${owf}
  [[by_case("max_fail=20 | add_vertex 2, add_vertex 4, add_vertex 6, add_vertex 7 | add_edge 2 6 |"
            "remove_vertex 7, add_vertex 5, remove_vertex 4, remove_vertex 5, add_vertex 7")]] queries.hpp
  [[!starts.higher->load().has(Link::removed)]]
  [[(FAULT || !starts.higher->load().has(Link::removed))]])

plant(chosen_node_not_held ${owf} "by_verify()" reservation_scan.hpp
  [[add_pointer(one.handed);]] [[if (!FAULT) add_pointer(one.handed);]])

plant(pins_left_open ${owf} "by_garbage()" reservation_scan.hpp
  [[one.upper.load()]] [[FAULT ? ~Era{0} : one.upper.load()]])

plant(idle_thread_keeps_hubs ${owf} "by_garbage()" limbo.hpp
  [[bags_.add({node, birth, eras_.now(), weight,]]
  [[bags_.add({node, birth, eras_.now(), FAULT ? 1 : weight,]])

plant(lazy_without_validation Lazy "by_verify()" locked_window.hpp
  [[before_link_(Locks::acquire(before))]]
  [[before_link_(Locks::acquire(before).without(FAULT ? Link::flag_mask : 0))]])

plant(fast_path_never_helps ${owf} "by_progress(OpKind::add_vertex, Adversary::conflict)"
  list/engine.hpp [[slow_path_.help_next(thread);]] [[if (!FAULT) slow_path_.help_next(thread);]])

plant(slow_path_never_helps wfgraph::BasicWfWoh
  "by_progress(OpKind::remove_edge, Adversary::conflict)" slow_path.hpp
  [[help_older(thread, request.phase());]] [[if (!FAULT) help_older(thread, request.phase());]])

plant(no_walk_limit ${owf} "by_progress(OpKind::add_edge, Adversary::outrun)" list/engine.hpp
  [[HopBudget(thread.walk_limit)]] [[HopBudget(FAULT ? INT64_MAX : thread.walk_limit)]])

set(hash wfgraph::BasicWfHash)

plant(leaf_not_frozen ${hash} "by_verify()" rebuild.hpp
  [[leaf.freeze(slot);]] [[if (!FAULT) leaf.freeze(slot);]])

plant(status_not_delivered ${hash} "by_verify()" announcements.hpp
  [[other.status.compare_exchange_strong(]] [[if (!FAULT) other.status.compare_exchange_strong(]])

plant(request_for_another_leaf ${hash} "by_verify()" announcements.hpp
  [[place.last_rank(change.rank) ==]] [[FAULT || place.last_rank(change.rank) ==]])

plant(purged_edge_added_again ${hash} "by_verify()" updater.hpp
  [[if (table.is_orphan(change.key,]] [[if (!FAULT && table.is_orphan(change.key,]])

plant(purged_edge_missing ${hash}
  [[by_case("max_fail=0 | add_vertex 1, add_vertex 2, add_edge 1 2 | remove_edge 1 2 |"
            "remove_vertex 2, add_edge 1 1")]] hash/engine.hpp
  [[if (!is_unchanged(to, thread))]] [[if (!FAULT && !is_unchanged(to, thread))]])

plant(lost_slot_taken_for_an_answer ${hash} "by_verify()" updater.hpp
  [[return !is_empty &&]] [[return (FAULT || !is_empty) &&]])

plant(batch_out_of_order ${hash} "by_verify()" hash/engine.hpp
  [[for (std::size_t index = 0; index < requests.size(); ++index) {]]
  [[for (std::size_t turn = 0; turn < requests.size(); ++turn) {
      const std::size_t index = FAULT ? requests.size() - 1 - turn : turn;]])

plant(dying_target_taken_for_gone ${hash} "by_verify()" tables.hpp
  [[|| !is_among_vertices(]] [[|| FAULT || !is_among_vertices(]])

plant(source_not_seen_again ${hash} "by_verify()" hash/engine.hpp
  [[|| !is_unchanged(from, thread)]] [[|| (!FAULT && !is_unchanged(from, thread))]])

plant(frozen_life_trusted ${hash} "by_verify()" threads/store.hpp
  [[vertex.reading = search(]] [[if (!FAULT) vertex.reading = search(]])

plant(anchoring_taken_for_removal ${hash} "by_verify()" hash/engine.hpp
  [[if (vertex.life().is_anchored()) return false;]]
  [[if (FAULT || vertex.life().is_anchored()) return false;]])

plant(name_given_twice ${hash} "by_verify()" anchor.hpp
  [[)) + one_generation]] [[)) + (FAULT && previous != 0 ? 0 : one_generation)]])

plant(fast_builder_never_helps ${hash} "by_progress(OpKind::add_vertex, Adversary::conflict)"
  rebuild.hpp [[if (request) {]] [[if (request && (own == nullptr || !FAULT)) {]])

plant(withdrawn_request_served ${hash} "by_verify()" recovery.hpp
  [[if (try_thaw(]] [[if (FAULT || try_thaw(]])

plant(block_freed_early ${hash} "by_verify()" hash_thread.hpp
  [[this->pin.extend();]] [[if (!FAULT) this->pin.extend();]])

# A batch reads all its links before any slot, and so can find an anchor younger than its pin.
plant(young_anchor_not_held ${hash}
  [[by_case("max_fail=20 batched | add_vertex 1, add_vertex 3, add_edge 3 3 | contains_edge 1 1 |"
            "remove_vertex 3, add_edge 1 1 | remove_vertex 1, remove_vertex 1")]]
  threads/store.hpp [[if (thread.pin.is_current())]] [[if (FAULT || thread.pin.is_current())]])

plant(merge_not_cancelled ${hash} "by_verify()" rebuild.hpp
  [[parent.link->try_tag(]] [[if (!FAULT) parent.link->try_tag(]])

# The trap of a snapshot: an update looks for snapshots before one is taken, and lands after it.
plant(late_writer_not_saved ${hash} "by_verify()" write_barrier.hpp
  [[if (intent == 0) return;]] [[if (intent == 0 || FAULT) return;]])

plant(writer_does_not_settle ${hash} "by_verify()" write_barrier.hpp
  [[Settlement<Sync>::run(*log,]]
  [[FAULT ? log->fix_last_era(thread.shared.eras.now()) : Settlement<Sync>::run(*log,]])

plant(late_writes_read_once ${hash} "by_two_late_writers()" write_barrier.hpp
  [[readings_needed = 1;]] [[readings_needed = FAULT ? 0 : 1;]])

plant(late_writers_block_not_held ${hash} "by_late_writer_of_a_removed_hub()" write_barrier.hpp
  [[hazard.store(write.intent);]] [[if (!FAULT) hazard.store(write.intent);]])

plant(removed_target_hidden_from_snapshot ${hash} "by_verify()" view.hpp
  [[is_in_table(name, anchor.key.load())]]
  [[(FAULT ? anchor.answers_to(name) : is_in_table(name, anchor.key.load()))]])

plant(release_frees_all_garbage ${hash} "by_progress(releasing_a_snapshot, Adversary::conflict)"
  heap/heap.hpp [[// Lookups can hold up a log too,]]
  [[for (int fruitless = 0; FAULT && fruitless < 2; collect()) {
      fruitless = shared_.garbage.urgent.size() > 0 ? 0 : fruitless + 1;
    }  //]])

plant(block_not_validated ${hash} "by_verify()" hash_thread.hpp
  [[return ref.untagged() == held;]] [[return FAULT || ref.untagged() == held;]])

plant(merge_loses_a_request ${hash} "by_verify()" merge.hpp
  [[if (thread_.shared.announcements.has_request_in(]]
  [[if (!FAULT && thread_.shared.announcements.has_request_in(]])

plant(page_not_checked_under_the_lock ${hash} "by_verify()" pool.hpp
  [[try_remove(page, is_free)]] [[try_remove(page, [&] { return FAULT || is_free(); })]])

plant(generation_forgotten ${hash} "by_verify()" anchor.hpp
  [[| page.generation;]] [[| (FAULT ? 0 : page.generation);]])

plant(merged_leaf_visited_again ${hash} "by_verify()" hash/traversal.hpp
  [[if (rank >= first)]] [[if (FAULT || rank >= first)]])

set(both TwoWayGraph)

plant(expected_value_ignored_by_helper ${both} "by_verify()" announcements.hpp
  [[own.expected.store(change.expected);]]
  [[if (!FAULT || change.edit == Edit::swap) own.expected.store(change.expected);]])

# A reader could then find the edge present, and load a value that it never had.
plant(removal_clears_the_value ${both} "by_verify()" change.hpp
  [[old.payload == expected, 0, expected)]] [[old.payload == expected, 0, FAULT ? 0 : expected)]])

plant(lost_race_taken_for_an_answer ${both} "by_verify()" updater.hpp
  [[is_own && !change.applied_to(]] [[(FAULT && is_own) || is_own && !change.applied_to(]])

plant(value_saved_after_its_bit ${both} "by_verify()" undo_log.hpp
  [[if (intent.cell() == Cell::valued_edge && old.value != 0) {]]
  [[if (intent.cell() == Cell::valued_edge && old.value != 0) {
      if (FAULT) find_or_add(intent, blocks), entry.fetch_or((old.value | saved_bit) << shift);]])

plant(snapshot_shows_the_live_value ${both} "by_verify()" undo_log.hpp
  [[if (saved == nullptr || (bits_of(]] [[if (FAULT || saved == nullptr || (bits_of(]])

# The trap of in-edges: a removal clears the entry that a new addition has just found set.
plant(in_edge_is_one_bit ${both} "by_verify()" change.hpp
  [[is_present ? old.payload + 1 : 1]] [[is_present && !FAULT ? old.payload + 1 : 1]])

plant(in_edge_not_confirmed ${both} "by_verify()" batch.hpp
  [[if (finish(search)) sources]] [[if (FAULT || finish(search)) sources]])

plant(failed_addition_keeps_its_count ${both} "by_verify()" hash/engine.hpp
  [[if (outcome == Outcome::yes) in_edge]]
  [[if (outcome == Outcome::yes || (FAULT && is_add(op))) in_edge]])

plant(in_edges_never_freed ${both} "by_verify()" heap/heap.hpp
  [[if (has_twins_ && disposal ==]] [[if (!FAULT && has_twins_ && disposal ==]])

plant(count_retried_without_bound ${both} "by_progress(OpKind::add_edge, Adversary::conflict)"
  updater.hpp [[failures < max_fail; ++failures) {]]
  [[failures < max_fail; ++failures) {
      while (FAULT && change.edit == Edit::count_up) {
        const Place<Sync> here = locate(table, change.rank, thread);
        const Reading<Sync> slot = Leaf<Table>(here.ref).find(change.rank, change.key);
        if (slot.holder == nullptr || (slot.word & frozen) != 0) break;
        if (try_cas(slot, change, thread) == Outcome::yes) return Outcome::yes;
      }]])

plant(merged_piece_visited_again ${both} "by_verify()" hash/traversal.hpp
  [[if (done && place.ref.is_leaf())]] [[if (!FAULT && done && place.ref.is_leaf())]])

"""Threads, pages and stalls are where the results say that they are."""

import ctypes
import os
import platform
import resource
import signal
from pathlib import Path

import pytest
from program import SMALL, all_runs, checked, eventually, graphbench, results, start, workers_of

HYBRID = str(Path(__file__).parent / "fixtures" / "slow-core-first.xml")
ALLOWED = os.sched_getaffinity(0)
needs_cpus_0_and_1 = pytest.mark.skipif(not {0, 1} <= ALLOWED, reason="needs CPUs 0 and 1")


def as_this_machine(**description):
    return {**os.environ, "HWLOC_THISSYSTEM": "1", **description}


def observe(probe, *words):
    """The first true value of `probe(pid)` for the process of a run that goes on for long."""
    with start("--duration", "1000", "--threads", "1", *words) as driver:
        try:
            [run] = eventually(lambda: workers_of(driver))
            return eventually(lambda: probe(run))
        finally:
            driver.kill()


@needs_cpus_0_and_1
@pytest.mark.parametrize("policy", ["cores", "compact", "scatter"])
def test_the_fast_core_comes_first(policy):
    [cell] = results("--threads", "1", "--pin", policy, "--runs", "1", *SMALL,
                     env=as_this_machine(HWLOC_XMLFILE=HYBRID))
    assert cell["cpus"] == [1]


@needs_cpus_0_and_1
def test_a_topology_without_cores():
    [cell] = results("--runs", "1", *SMALL, env=as_this_machine(HWLOC_SYNTHETIC="pu:2"))
    assert cell["cpus"] == [0, 1]


@pytest.mark.parametrize("description", [{"HWLOC_XMLFILE": HYBRID},
                                         {"HWLOC_SYNTHETIC": "node:2 core:14 pu:2"}])
def test_another_machines_topology_places_nothing_and_says_so(description):
    process = graphbench("--runs", "1", *SMALL, env={**os.environ, **description})
    document = checked(process.stdout)
    [cell] = document["results"]
    assert (cell["cpus"], cell["pin"], cell["memory"]) == ([], "none", None)
    assert document["context"]["cpus"] == len(ALLOWED)
    assert "HWLOC_THISSYSTEM" in process.stderr


@needs_cpus_0_and_1
def test_the_loading_thread_is_pinned_until_the_workers_start():
    def affinity_while_loading(run):
        user_ticks = int(Path(f"/proc/{run}/stat").read_text().rpartition(")")[2].split()[11])
        return user_ticks >= 20 and os.sched_getaffinity(run)

    def affinity_while_timing(run):
        return len(os.listdir(f"/proc/{run}/task")) == 2 and os.sched_getaffinity(run)

    assert len(observe(affinity_while_loading, "--vertices", "1000000", "--edges", "0")) == 1
    assert observe(affinity_while_timing, "--vertices", "20") == ALLOWED


@pytest.mark.parametrize("policy", ["local", "interleave"])
def test_the_memory_policy_on_record_is_the_one_that_a_run_has(policy):
    def kernels_word(run):
        is_timing = len(os.listdir(f"/proc/{run}/task")) == 2
        return is_timing and Path(f"/proc/{run}/numa_maps").read_text().split()[1]

    process = graphbench("--memory", policy, "--runs", "1", *SMALL)
    document = checked(process.stdout)
    [cell] = document["results"]
    assert document["plan"]["memory"] == policy
    if "cannot set the memory policy" in process.stderr:
        assert cell["memory"] != "interleave"
        pytest.skip("this system forbids memory policies")
    assert cell["memory"] == policy and cell["memory_nodes"]
    assert observe(kernels_word, "--memory", policy, "--vertices", "20").startswith(policy)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="calls set_mempolicy by number")
@pytest.mark.parametrize("mode, words, policy, is_default", [
    (0, [], "local", True), (0, ["--memory", "local"], "local", False),
    (1, [], "preferred", False), (2, [], "bind", False)])
def test_inherited_memory_policies_are_told_apart(mode, words, policy, is_default):
    def as_numactl_does():
        nodes = ctypes.c_ulong(1 if mode else 0)
        if ctypes.CDLL(None).syscall(238, mode, ctypes.byref(nodes), 64):
            os._exit(77)

    process = graphbench(*words, "--runs", "1", *SMALL, preexec_fn=as_numactl_does)
    if process.returncode == 77:
        pytest.skip("this system forbids memory policies")
    [cell] = checked(process.stdout)["results"]
    assert (cell["memory"], cell["memory_is_default"]) == (policy, is_default)
    assert is_default or not cell["numa_balancing"]


@needs_cpus_0_and_1
def test_interleaving_records_only_nodes_that_exist():
    real = results("--memory", "interleave", "--runs", "1", *SMALL)[0]
    if real["memory_nodes"] != [0]:
        pytest.skip("needs one node, and leave to set a memory policy")
    [cell] = results("--memory", "interleave", "--runs", "1", *SMALL,
                     env=as_this_machine(HWLOC_SYNTHETIC="node:2 core:1 pu:1"))
    assert (cell["memory"], cell["memory_nodes"]) == ("interleave", [0])


@pytest.mark.parametrize("hinder", [
    lambda: signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGUSR1}),
    lambda: resource.setrlimit(resource.RLIMIT_SIGPENDING, (0, 0))], ids=["blocked", "ulimit -i 0"])
def test_stalls_happen_whatever_signal_state_is_inherited(hinder):
    [run] = all_runs(results("--threads", "2", "--stall", "2", "--runs", "1", "--edges", "0",
                             "--duration", "0.5", preexec_fn=hinder))
    assert run["stall"]["count"] > 0


def test_a_thread_that_cannot_start_is_explained():
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_STACK, (2 << 30, resource.RLIM_INFINITY))

    [run] = all_runs(results("--threads", "3", "--runs", "1", *SMALL, status=1, preexec_fn=limit))
    assert run["error"].startswith("cannot start thread 1 of 3") and "ulimit" in run["error"]


def test_cuckoo_has_all_the_locks_that_its_library_allows():
    bare, cuckoo = all_runs(results("--impl", "null,cuckoo", "--threads", "1", "--runs", "1",
                                    *SMALL))
    assert cuckoo["peak_rss_bytes"] - bare["peak_rss_bytes"] > 65_536 * 64  # A cache line each.

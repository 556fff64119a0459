from graphbench_tools.names import PAPER_MIXES
from graphbench_tools.ratios import tabulate_targets
from graphbench_tools.targets import TARGETS, Round


def test_the_peer_to_beat_is_the_faster_one_in_each_mix():
    measured = Round(probes={})
    for mix, tbb, cuckoo in zip(PAPER_MIXES, [8, 1, 1], [1, 8, 8]):
        for impl, rate in {"tbb": tbb, "cuckoo": cuckoo, "wf-hash": 12}.items():
            for threads in (1, 2):
                measured.rates[impl, threads, "uniform", mix] = rate
    targets = [target for target in TARGETS if "peer" in target.name and "uniform" in target.name]

    rows = tabulate_targets(targets, [measured]).rows

    assert [row[1:] for row in rows] == [["1.50", "-", "≥ 1", "met"],
                                         ["1.50", "-", "≥ 2", "MISSED"]]

"""Projections as tables, which share no column with a measurement."""

from collections.abc import Sequence

from .merge import group_by
from .model import Projection
from .text import ABSENT, Table, counted, significant


def projection_table(entries: Sequence[Projection]) -> Table:
    """`entries` have one machine and the same settings, and are in display order."""
    machine = entries[0].machine
    threads = sorted({entry.key.threads for entry in entries})
    rows = []
    for (mix, impl), line in group_by(entries, lambda each: (each.key.mix, each.key.impl)).items():
        rates = {entry.key.threads: _rate_and_range(entry) for entry in line}
        rows.append([mix, impl, *(rates.get(count, ABSENT) for count in threads),
                     line[-1].most_contended or ABSENT])
    return Table(f"Projected throughput in M ops/s: machine '{machine.name}', "
                 f"{entries[0].key.settings}",
                 ["mix", "impl", *(counted(count, "thread") for count in threads),
                  "most contended"], rows, numeric=range(2, 2 + len(threads)),
                 note="Simulated, not measured. In parentheses, the range with each constant of "
                      "the model halved or doubled. The most contended lines are those at the "
                      "most threads.")


def _rate_and_range(entry: Projection) -> str:
    rate, low, high = (significant(each / 1e6) for each in (entry.rate, *entry.bounds))
    return f"{rate} ({low}–{high})" if entry.variations else rate

"""What a table's columns, or a figure's horizontal axis, can run along."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from .model import CellKey
from .text import counted


class Position(NamedTuple):
    """A place on an axis."""

    value: float
    mix: str = ""  # Tells apart mixes that have the same share of updates.


@dataclass(frozen=True)
class Axis:
    name: str  # As --x takes it.
    title: str
    value: Callable[[CellKey], float | None]  # None for a cell that has no place on it.
    heading: Callable[[float], str]

    @property
    def identifier(self) -> str:
        return self.name.replace("-", "_")

    def position(self, key: CellKey) -> Position:
        return Position(self.value(key) or 0, key.mix if self is UPDATES else "")


THREADS = Axis("threads", "Threads", lambda key: key.threads,
               lambda count: counted(int(count), "thread"))
VERTICES = Axis("vertices", "Vertices", lambda key: key.settings.graph.vertices,
                lambda count: "1 vertex" if count == 1 else f"{count:,} vertices")
ZIPF_EXPONENT = Axis(
    "zipf-exponent", "Zipf exponent",
    lambda key: key.settings.zipf_exponent if key.settings.keys == "zipf" else None,
    "exponent {:.12g}".format)
MAX_FAIL = Axis("max-fail", "Failures before the slow path", lambda key: key.settings.max_fail,
                "max-fail {}".format)
UPDATES = Axis("updates", "Updates (%)", lambda key: key.updates, "{:g}% updates".format)

# Of several that vary, the first is the default. Mixes come last, since they do well as panels.
AXES = {axis.name: axis for axis in (THREADS, VERTICES, ZIPF_EXPONENT, MAX_FAIL, UPDATES)}

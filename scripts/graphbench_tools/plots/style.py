"""How figures look. Each line has its own marker, so that colour is never needed to find it."""

import textwrap
import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

Axes = Any  # matplotlib has no type information before 3.8.
Style = dict[str, object]

GUIDE_COLOUR = "0.45"
GUIDE: Style = {"color": "black", "linewidth": 0.7, "linestyle": "-", "zorder": 1.6}

# Colour, marker and dashes. Locks are dotted, -wh variants dashed, and their -woh twins solid.
_STYLES = {
    "seq": ("#000000", "", "-."),
    "coarse": ("#8c510a", "s", ":"),
    "hoh": ("#e69f00", "P", ":"),
    "lazy": ("#777777", "X", ":"),
    "nb": ("#009e73", "D", "-."),
    "wf-woh": ("#0072b2", "^", "-"),
    "wf-wh": ("#56b4e9", "v", "--"),
    "owf-woh": ("#d53e00", "o", "-"),
    "owf-wh": ("#cc79a7", "p", "--"),
    "printed-wf": ("#0072b2", "x", ":"),
    "printed-owf": ("#d53e00", "+", ":"),
    "wf-hash": ("#5e3c99", "*", "-"),
    "wf-hash-values": ("#8073ac", "2", "--"),
    "wf-hash-both": ("#2d004b", "3", "-."),
    "tbb": ("#01665e", "<", ":"),
    "cuckoo": ("#999933", ">", "--"),
    "boost": ("#a50f15", "1", ":"),
    "null": ("#000000", "h", "-"),
    "chase": ("#444444", "d", "--"),
}
_SPARE_COLOURS = ("#332288", "#882255", "#117733", "#aa4499", "#44aa99")
_SPARE_MARKERS = ("H", (4, 1, 0), (6, 1, 0), "8", (3, 1, 0), (8, 1, 0), (4, 1, 45))
_SPARE_DASHES = ((0, (5, 1, 1, 1, 1, 1)), (0, (2, 1)), (0, (7, 2)), (0, (3, 1, 3, 1, 1, 1)))


@dataclass(frozen=True)
class Look:
    """The user's wishes for figures."""

    width: float | None = None  # In inches. Without it, a figure is as wide as a page.
    log: str | None = None  # "x", "y", "xy" or "none".

    def is_log(self, axis: str, by_default: bool = False) -> bool:
        return self.log != "none" and (by_default or axis in (self.log or ""))


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    png: bytes
    pdf: bytes
    inches: float  # Its width.


def line_styles(impls: Iterable[str]) -> dict[str, Style]:
    """A user's graph gets a style from its name, so that it looks the same in every figure. If
    another has that one, it takes the next."""
    styles = {}
    taken: set[int] = set()
    for impl in sorted(set(impls)):
        if impl in _STYLES:
            styles[impl] = _style(*_STYLES[impl])
            continue
        spare = zlib.crc32(impl.encode())
        while spare % len(_SPARE_MARKERS) in taken and len(taken) < len(_SPARE_MARKERS):
            spare += 1
        taken.add(spare % len(_SPARE_MARKERS))
        styles[impl] = _style(*(choices[spare % len(choices)]
                                for choices in (_SPARE_COLOURS, _SPARE_MARKERS, _SPARE_DASHES)))
    return styles


def _style(colour: object, marker: object, dashes: object) -> Style:
    return {"color": colour, "marker": marker, "linestyle": dashes,
            "markersize": 6.5 if marker == "*" else 4.2}


def literal(text: str, width: int) -> str:
    """The text wrapped, and safe from matplotlib, which reads $ as maths and hides a leading _."""
    wrapped = textwrap.fill(text, width, max_lines=3, placeholder="…").replace("$", r"\$")
    return " " + wrapped if wrapped.startswith("_") else wrapped

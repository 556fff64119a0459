"""How figures look. Each line has its own marker, so that colour is never needed to find it."""

import io
import textwrap
import warnings
import zlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..names import impl_title

Axes = Any  # matplotlib has no type information before 3.8.
Style = dict[str, object]

GUIDE_COLOUR = "0.45"
PANEL_INCHES = (3.7, 3.2)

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

_SETTINGS = {
    "font.size": 9.5,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "0.9",
    "lines.linewidth": 1.3,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
}


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    png: bytes
    pdf: bytes


def line_style(impl: str) -> Style:
    spare = zlib.crc32(impl.encode())  # Keeps a user's graph the same in every figure.
    colour, marker, dashes = _STYLES.get(impl) or (
        _SPARE_COLOURS[spare % len(_SPARE_COLOURS)], _SPARE_MARKERS[spare % len(_SPARE_MARKERS)],
        (0, (5, 1, 1, 1, 1, 1)))
    return {"color": colour, "marker": marker, "linestyle": dashes,
            "markersize": 9 if marker == "*" else 6}


def impl_legend(impls: Collection[str]) -> dict[str, Style]:
    return {impl_title(impl): line_style(impl) for impl in impls}


def literal(text: str, width: int) -> str:
    """The text wrapped, and safe from matplotlib, which reads $ as maths and hides a leading _."""
    wrapped = textwrap.fill(text, width, max_lines=3, placeholder="…").replace("$", r"\$")
    return " " + wrapped if wrapped.startswith("_") else wrapped


class Sheet:
    """A grid of panels under a title, with one legend at its right."""

    def __init__(self, title: str, rows: int, columns: int) -> None:
        matplotlib.rcdefaults()  # A user's matplotlibrc could send names through TeX.
        matplotlib.rcParams.update(_SETTINGS)
        width = max(PANEL_INCHES[0] * columns, 5.2)
        height = PANEL_INCHES[1] * (1 + 0.7 * (rows - 1)) + 0.8
        self._figure = Figure(figsize=(width, height), constrained_layout=True)
        self._figure.suptitle(literal(title, int(10 * width)), fontweight="bold")
        self.rows: list[list[Axes]] = self._figure.subplots(
            rows, columns, sharey="row", squeeze=False).tolist()

    def finish(self, name: str, caption: str, legend: Mapping[str, Style]) -> Plot:
        # The legend lies beyond the figure's edge, and saving widens the picture to take it in.
        self._figure.legend([Line2D([], [], **style) for style in legend.values()],
                            [literal(label, 28) for label in legend], loc="upper left",
                            bbox_to_anchor=(1, 0.92), frameon=False, handlelength=3, fontsize=9)
        return Plot(name, caption, self._render("png", {}),
                    self._render("pdf", {"CreationDate": None}))

    def _render(self, file_format: str, metadata: Mapping[str, None]) -> bytes:
        output = io.BytesIO()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # It is drawn as a box.
            self._figure.savefig(output, format=file_format, dpi=130, bbox_inches="tight",
                                 metadata=metadata)
        return output.getvalue()

"""A figure's panels, title and legend, and its rendering."""

import io
import math
import warnings
from collections.abc import Mapping
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from ..command import say
from .style import Axes, Look, Plot, Style, literal

PANEL_INCHES = (3.7, 3.2)
MOST_ACROSS = 4
NARROWEST_PANEL_INCHES = 2.1
PAGE_INCHES = 9  # The height of a page's text.
PRINT_MARKER_SCALE = 0.7

_SETTINGS = {
    "font.size": 9.5,
    "axes.titlesize": 10,
    "legend.fontsize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "0.9",
    "lines.linewidth": 1.3,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
}
# A figure of a set width is printed unscaled, beside type of 9 or 10 points.
_PRINT_SETTINGS = {"font.size": 8, "axes.titlesize": 8, "legend.fontsize": 8,
                   "lines.linewidth": 1, "legend.markerscale": PRINT_MARKER_SCALE}


class Sheet:
    """A grid of panels, in which those of a row share a vertical scale.

    Columns that do not fit across continue below. Left to itself, a sheet has a title, and a
    legend at its right. At a set width it is meant for a paper: the legend goes below, and the
    title is left to the paper's caption.
    """

    def __init__(self, title: str, rows: int, columns: int, look: Look) -> None:
        matplotlib.rcdefaults()  # A user's matplotlibrc could send names through TeX.
        matplotlib.rcParams.update(_SETTINGS | (_PRINT_SETTINGS if look.width else {}))
        self._width = look.width
        room = max(1, int(look.width / NARROWEST_PANEL_INCHES)) if look.width else MOST_ACROSS
        bands = math.ceil(columns / room)
        self._across = across = math.ceil(columns / bands)
        width = look.width or max(PANEL_INCHES[0] * across, 5.2)
        self.panel_inches = width / across
        if look.width:
            height = min(1.6 + 0.2 * self.panel_inches, 2.8) * (1 + 0.75 * (rows * bands - 1))
        else:
            height = PANEL_INCHES[1] * (1 + 0.7 * (rows - 1)) * bands + 0.8
        self._figure = Figure(figsize=(width, height), constrained_layout=True)
        if not look.width:
            self._figure.suptitle(literal(title, int(10 * width)), fontweight="bold")

        grid = self._figure.add_gridspec(rows * bands, across)
        self.rows: list[list[Axes]] = [[] for _ in range(rows)]
        for row, panels in enumerate(self.rows):
            for column in range(columns):
                band, place = divmod(column, across)
                panels.append(self._figure.add_subplot(grid[band * rows + row, place],
                                                       sharey=panels[0] if panels else None))
                panels[-1].tick_params(axis="y", which="both", labelleft=place == 0)

    def label_row(self, row: int, label: str) -> None:
        for panel in self.rows[row][::self._across]:
            panel.set_ylabel(literal(label, 20 if self._width else 34))

    def title_panel(self, panel: Axes, title: str) -> None:
        panel.set_title(literal(title, int(self.panel_inches * (13 if self._width else 11))))

    def finish(self, name: str, caption: str, legend: Mapping[str, Style]) -> Plot:
        # The legend lies beyond the figure's edge, and the saved area is enlarged to take it in.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # It is drawn as a box.
            if self._width:
                for line in (line for panel in self._figure.axes for line in panel.lines):
                    line.set_markersize(PRINT_MARKER_SCALE * line.get_markersize())
                area = self._legend_below(legend, self._width)
                if area.height > PAGE_INCHES:
                    say(f"warning: {name} is {area.height:.0f} inches tall; to fit a page it needs "
                        "a larger --width, or a sweep with fewer panels")
            else:
                self._legend(legend, loc="upper left", bbox_to_anchor=(1, 0.92))
                area = "tight"
            return Plot(name, caption, self._render("png", area, {}),
                        self._render("pdf", area, {"CreationDate": None}))

    def _legend_below(self, entries: Mapping[str, Style], width: float) -> Any:
        """In as few rows as fit. Returns the area of the figure and the legend, in inches."""
        renderer = FigureCanvasAgg(self._figure).get_renderer()
        for rows in range(1, len(entries) + 1):
            self._figure.legends.clear()
            legend = self._legend(entries, loc="upper center", bbox_to_anchor=(0.5, 0),
                                  ncol=math.ceil(len(entries) / rows), borderaxespad=0,
                                  borderpad=0.2, columnspacing=1)
            size = legend.get_window_extent(renderer).size / self._figure.dpi
            if size[0] <= width:
                break
        return Bbox([[0, -size[1] - 0.02], [width, self._figure.get_figheight()]])

    def _legend(self, entries: Mapping[str, Style], **placing: object) -> Any:
        letters = min(28, int(9 * self._width)) if self._width else 28
        return self._figure.legend([Line2D([], [], **style) for style in entries.values()],
                                   [literal(label, letters) for label in entries], frameon=False,
                                   handlelength=3, **placing)

    def _render(self, file_format: str, area: object, metadata: Mapping[str, None]) -> bytes:
        output = io.BytesIO()
        self._figure.savefig(output, format=file_format, dpi=200 if self._width else 130,
                             bbox_inches=area, metadata=metadata)
        return output.getvalue()

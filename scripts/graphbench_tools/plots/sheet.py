"""A figure's panels, title and legend, and its rendering."""

import io
import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from ..command import say
from .style import Axes, Look, Plot, Style, literal

PAGE_WIDTH, PAGE_HEIGHT = 7.0, 9  # Of a page's text, in inches.
NARROWEST_PANEL_INCHES = 2.1
NAMED_ROW_INCHES = 0.19

# A figure is printed unscaled, beside type of 9 or 10 points.
_SETTINGS = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "0.9",
    "lines.linewidth": 1,
    "pdf.fonttype": 42,  # Publishers refuse the default, Type 3.
}


class Sheet:
    """A grid of panels, in which those of a row share a vertical scale, above a legend.

    Columns that do not fit across continue below. A sheet is as wide as a page, and has a title. At
    a width that the user has set, the title is left to the caption in their paper.
    """

    def __init__(self, title: str, rows: int, columns: int, look: Look,
                 names: Sequence[str] = (), name_inches: float = NAMED_ROW_INCHES,
                 shares_scales: bool = True) -> None:
        """With `names`, each panel has those down its side in place of a scale, from 0."""
        matplotlib.rcdefaults()  # A user's matplotlibrc could send names through TeX.
        matplotlib.rcParams.update(_SETTINGS)
        self._width = width = look.width or PAGE_WIDTH
        self._must_fit_a_page = bool(look.width)
        bands = math.ceil(columns / max(1, int(width / NARROWEST_PANEL_INCHES)))
        self._across = across = math.ceil(columns / bands)
        self.panel_inches = width / across
        if names:
            height = (0.55 + name_inches * len(names)) * rows * bands
        else:
            height = min(1.7 + 0.2 * self.panel_inches, 2.8) * (1 + 0.75 * (rows * bands - 1))
        self._figure = Figure(figsize=(width, height + (0 if look.width else 0.25)),
                              dpi=200, constrained_layout=True)
        if not look.width:
            self._figure.suptitle(literal(title, 100), fontsize=8.5, fontweight="bold")

        grid = self._figure.add_gridspec(rows * bands, across)
        self.rows: list[list[Axes]] = [[] for _ in range(rows)]
        for row, panels in enumerate(self.rows):
            for column in range(columns):
                band, place = divmod(column, across)
                panels.append(self._figure.add_subplot(
                    grid[band * rows + row, place],
                    sharey=panels[0] if panels and shares_scales else None))
                panels[-1].tick_params(axis="y", which="both",
                                       labelleft=place == 0 or not shares_scales)
            if names:
                panels[0].set(yticks=range(len(names)), ylim=(len(names) - 0.5, -0.5),
                              yticklabels=[literal(name, 28) for name in names])

    def label_row(self, row: int, label: str) -> None:
        for panel in self.rows[row][::self._across]:
            panel.set_ylabel(literal(label, 22))

    def title_panel(self, panel: Axes, title: str) -> None:
        panel.set_title(literal(title, int(self.panel_inches * 14)))

    def finish(self, name: str, caption: str, legend: Mapping[str, Style]) -> Plot:
        # The legend lies beyond the figure's edge, and the saved area is enlarged to take it in.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")  # It is drawn as a box.
            below = self._add_legend(legend)
            area = Bbox([[0, -below], [self._width, self._figure.get_figheight()]])
            if self._must_fit_a_page and area.height > PAGE_HEIGHT:
                say(f"warning: {name} is {area.height:.0f} inches tall; to fit a page it needs "
                    "a larger --width, or a sweep with fewer panels")
            return Plot(name, caption, self._render("png", area, {}),
                        self._render("pdf", area, {"CreationDate": None}), self._width)

    def _add_legend(self, entries: Mapping[str, Style]) -> float:
        """In as few rows as fit. Returns its height in inches."""
        renderer = FigureCanvasAgg(self._figure).get_renderer()
        height = 0.0
        for rows in range(1, len(entries) + 1):
            self._figure.legends.clear()
            legend = self._figure.legend(
                [Line2D([], [], **style) for style in entries.values()],
                [literal(label, min(44, int(12 * self._width))) for label in entries],
                frameon=False, handlelength=2.6, loc="upper center", bbox_to_anchor=(0.5, 0),
                ncol=math.ceil(len(entries) / rows), borderaxespad=0, borderpad=0.2,
                columnspacing=1)
            width, height = legend.get_window_extent(renderer).size / self._figure.dpi
            if width <= self._width:
                break
        return height + 0.08

    def _render(self, file_format: str, area: Any, metadata: Mapping[str, None]) -> bytes:
        output = io.BytesIO()
        self._figure.savefig(output, format=file_format, dpi="figure", bbox_inches=area,
                             metadata=metadata)
        return output.getvalue()

"""Projected throughput against threads. Nothing in it looks like a measurement."""

from collections.abc import Sequence

from matplotlib import ticker

from ..merge import group_by
from ..model import Projection
from ..names import PAPER_MIXES
from .style import GUIDE_COLOUR, Axes, Plot, Sheet, Style, impl_legend, line_style, literal

# Measured points are solid marks on white. These are hollow ones, on long dashes and a tint.
_PROJECTED: Style = {"linestyle": (0, (8, 2)), "markerfacecolor": "none"}
_TINT = "#fbf6ea"
_CPUS: Style = {"color": GUIDE_COLOUR, "linewidth": 0.8, "linestyle": ":"}

CAPTION = ("Projected, not measured. A band spans the projections with each constant of the model "
           "halved or doubled. The scale is logarithmic.")


def draw_projections(name: str, entries: Sequence[Projection]) -> Plot:
    """`entries` have one machine and the same settings, and are in display order."""
    machine = entries[0].machine
    mixes = group_by(entries, lambda entry: entry.key.mix)
    sheet = Sheet(f"PROJECTED by simulation for the machine '{machine.name}': "
                  f"{entries[0].key.settings.keys} keys", 1, len(mixes))
    [panels] = sheet.rows
    shows_cpus = machine.cpus <= 2 * max(entry.key.threads for entry in entries)
    for panel, (mix, mix_entries) in zip(panels, mixes.items()):
        for impl, line in group_by(mix_entries, lambda entry: entry.key.impl).items():
            _draw_curve(panel, impl, line)
        if shows_cpus:
            panel.axvline(machine.cpus, zorder=1, **_CPUS)
        panel.set(facecolor=_TINT, yscale="log", xlabel="Threads",
                  title=literal(PAPER_MIXES.get(mix, f"Mix {mix}"), 36))
        panel.xaxis.set_major_locator(ticker.MaxNLocator(8, integer=True))
        panel.yaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.10g}"))
    panels[0].set_ylabel("Projected throughput (M ops/s)")
    legend = {title: {**style, **_PROJECTED} for title, style in
              impl_legend(dict.fromkeys(entry.key.impl for entry in entries)).items()}
    if shows_cpus:
        legend[f"{machine.cpus} CPUs"] = _CPUS
    return sheet.finish(name, CAPTION, legend)


def _draw_curve(panel: Axes, impl: str, line: Sequence[Projection]) -> None:
    style = {**line_style(impl), **_PROJECTED}
    rates = [entry.rate / 1e6 for entry in line]
    lows, highs = ([entry.bounds[side] / 1e6 for entry in line] for side in (0, 1))
    band = {"color": style["color"], "alpha": 0.08, "linewidth": 0}
    if impl == "seq":
        panel.axhline(rates[0], **style)
        panel.axhspan(lows[0], highs[0], **band)
        return
    threads = [entry.key.threads for entry in line]
    panel.plot(threads, rates, **style)
    panel.fill_between(threads, lows, highs, **band)

"""An operation's own steps against the interference that it meets."""

from collections.abc import Callable, Mapping, Sequence

from ..model import Progress, Series
from ..names import LOOKUPS, impl_title
from .scales import set_scale
from .sheet import Sheet
from .style import Axes, Look, Plot, Style, line_styles, literal

Selection = Callable[[Series], bool]

_FIXED_KEYS: Mapping[str, Selection] = {
    "Others conflict before each CAS or lock": lambda series: series.adversary == "conflict",
    "Others freeze in mid-operation": lambda series: series.adversary == "freeze",
    "Others take snapshots": lambda series: series.adversary == "snapshot",
}
_READS = (*LOOKUPS, "edge_value")
_NEW_KEYS: Mapping[str, Selection] = {
    "Updates": lambda series: series.adversary == "outrun" and series.operation not in _READS,
    "Lookups": lambda series: series.adversary == "outrun" and series.operation in _READS,
}


def progress_plots(entries: Sequence[Progress], look: Look) -> list[Plot]:
    plots = [
        _draw("progress", "Steps of one operation against an adversary",
              "The most steps that any kind of operation took, over a fixed range of keys. A "
              "wait-free graph levels off. A blocked operation never ends, so it has no line.",
              entries, _FIXED_KEYS, lambda entry: f"{impl_title(entry.impl)}: {entry.verdict}",
              look),
        _draw("progress-outrun", "Steps when new keys are inserted ahead of the walk",
              "This adversary makes the list longer as it is walked, and the verdicts leave it "
              "out. The paper concedes that the -woh lookups lose to it.",
              entries, _NEW_KEYS, lambda entry: impl_title(entry.impl), look),
    ]
    return [plot for plot in plots if plot]


def _draw(name: str, title: str, caption: str, entries: Sequence[Progress],
          selections: Mapping[str, Selection], label: Callable[[Progress], str],
          look: Look) -> Plot | None:
    panels = {heading: found for heading, selected in selections.items()
              if (found := {entry.impl: series for entry in entries
                            if (series := list(filter(selected, entry.series)))})}
    if not panels:
        return None
    styles = line_styles(entry.impl for entry in entries)
    sheet = Sheet(title, 1, len(panels), look, shares_scales=False)
    for panel, (heading, lines) in zip(sheet.rows[0], panels.items()):
        sheet.title_panel(panel, heading)
        panel.set(xlabel="Operations by other threads", xscale="log")
        _draw_panel(panel, lines, styles)
    sheet.label_row(0, "Steps of the worst operation")
    return sheet.finish(name, caption, {
        label(entry): styles[entry.impl] for entry in entries
        if any(entry.impl in lines for lines in panels.values())})


def _draw_panel(panel: Axes, lines: Mapping[str, Sequence[Series]],
                styles: Mapping[str, Style]) -> None:
    blocked = []
    steps: list[float] = []
    for index, (impl, all_series) in enumerate(lines.items()):
        if any(series.verdict == "blocked" for series in all_series):
            blocked.append(impl_title(impl))
            continue
        worst = worst_steps(all_series)
        steps += worst.values()
        shift = 1.04 ** (index - len(lines) / 2)  # Variants often take the very same steps.
        panel.plot([interference * shift for interference in worst], list(worst.values()),
                   **styles[impl])
    least, most = min(steps, default=1), max(steps, default=1)
    margin = max((most / least) ** 0.15, 1.5)
    headroom = margin if blocked else 1  # For the list of them.
    set_scale(panel, "y", (least / margin, most * margin * headroom), is_log=True)
    if blocked:
        panel.text(0.03, 0.98, literal("Blocked: " + ", ".join(blocked), 40),
                   transform=panel.transAxes, verticalalignment="top")


def worst_steps(all_series: Sequence[Series]) -> dict[int, float]:
    """The most steps at each interference, leaving out the zeros that a log axis cannot show."""
    points = sorted(point for series in all_series for point in series.steps.items())
    return {interference: steps for interference, steps in points if interference and steps}

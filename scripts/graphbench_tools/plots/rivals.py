"""The report's first figure: OWFGraph-woh over each rival, beside what the paper claims."""

from ..claims.evidence import JUDGED_KEYS, evidence_by_keys
from ..claims.speed import BEST, PAPER_RATIOS
from ..estimates import Interval
from ..merge import Results
from ..names import PAPER_IMPLS, impl_title, marked
from ..text import factor
from .scales import set_scale
from .sheet import Sheet
from .style import GUIDE, Axes, Look, Plot, Style

_KEYS: dict[str, Style] = {
    "uniform": {"marker": "o", "color": "#d53e00"},
    "steady": {"marker": "s", "color": "#0072b2", "markerfacecolor": "white"},
    "grow": {"marker": "^", "color": "#555555"},
}
_POINT: Style = {"markersize": 3.6, "linestyle": "none"}
_QUOTED: Style = {"marker": "x", "markersize": 6, "color": "black", "linestyle": "none"}
COLUMN_POINTS = 34  # The width of a column of values.


def draw_rivals(results: Results, look: Look) -> Plot | None:
    """Nothing if there are not two rivals to compare."""
    evidence = evidence_by_keys(results, [*JUDGED_KEYS, "grow"])
    ratios = {(rival, keys): ratio for rival in PAPER_IMPLS for keys, each in evidence.items()
              if rival != BEST and (ratio := each.mean_ratio(BEST, rival))}
    rivals, policies = (list(dict.fromkeys(key[part] for key in ratios)) for part in (0, 1))
    if len(rivals) < 2:
        return None
    best, *names = [marked(impl_title(impl), impl in results.failing) for impl in [BEST, *rivals]]
    scope = " and ".join(dict.fromkeys(evidence[keys].scope for keys in policies))
    sheet = Sheet(f"{best} over each of its rivals, {scope}", 1, 1, look, names, name_inches=0.21)
    [[panel]] = sheet.rows
    for (rival, keys), ratio in ratios.items():
        column = policies.index(keys)
        height = rivals.index(rival) + 0.24 * (column - (len(policies) - 1) / 2)
        panel.plot(ratio.value, height, **_POINT | _KEYS[keys])
        panel.hlines(height, *ratio.extent, color=_KEYS[keys]["color"], linewidth=0.8, zorder=1.8)
        _write_beside(panel, factor(ratio.value), rivals.index(rival), column)
    for column, keys in enumerate(policies):
        _write_beside(panel, keys, -0.85, column)
    quoted = {row: PAPER_RATIOS[rival] for row, rival in enumerate(rivals) if rival in PAPER_RATIOS}
    panel.plot(list(quoted.values()), list(quoted), **_QUOTED)
    panel.axvline(1, **GUIDE)

    # An interval of two or three runs may be endless, and then runs off the axis.
    spans = [*ratios.values(), *map(Interval, [1, *quoted.values()])]
    set_scale(panel, "x", (min(max(each.extent[0], each.value / 2) for each in spans) / 1.1,
                           max(min(each.extent[1], each.value * 2) for each in spans) * 1.1),
              is_log=True, suffix="×")
    panel.set_xlabel(f"Throughput of {best} over the rival's")
    legend = {f"{keys} keys": _POINT | _KEYS[keys] for keys in policies}
    return sheet.finish(
        "rivals",
        "OWFGraph-woh is the paper's fastest wait-free graph. Seq has one thread; Coarse, HoH and "
        "Lazy use locks; NBGraph is lock-free; the rest are the paper's other variants. The paper "
        "does not say how keys are drawn: uniform keys soon lose the graph's edges, steady keys "
        "keep them, and under grow keys each new vertex has a higher key. Points are geometric "
        "means over the mixes of operations that ran. Bars are paired 95% intervals.",
        legend | ({"the paper's claim, on a large machine": _QUOTED} if quoted else {}))


def _write_beside(panel: Axes, text: str, height: float, column: int) -> None:
    panel.annotate(text, (1, height), xycoords=("axes fraction", "data"),
                   xytext=(COLUMN_POINTS * (column + 1), 0), textcoords="offset points",
                   ha="right", va="center", annotation_clip=False)

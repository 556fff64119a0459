"""Throughput, or its ratios, as LaTeX that needs no package but booktabs.

The output is bare tabulars, so that the document decides on the float and the caption.
"""

import math
from collections.abc import Sequence

from .latex_text import escape_latex
from .sweep_tables import ratio_table, throughput_table, used_marks
from .text import Table
from .view import View

LINE_CHARACTERS = 78  # About what fits across an article's page, at 10 points.
GAP_CHARACTERS = 3  # Between two columns.
SMALL = 0.7  # The size of a ratio's interval, which is set in \scriptsize.


def as_latex(view: View) -> str:
    parts = []
    for sweep in view.sweeps:
        if view.baseline and (ratios := ratio_table(sweep, view.baseline)):
            table, quantity = ratios, f"Throughput relative to {view.baseline.impl}"
        else:
            table, quantity = throughput_table(sweep), "Throughput (M ops/s)"
        # A lone table leaves its settings to the caption. Several must be told apart.
        heading = [str(sweep)] if len(view.sweeps) > 1 else []
        labels, constants = _label_columns(table)
        comments = [", ".join([table.title, *constants]), table.note]
        parts.append("".join(f"% {escape_latex(comment)}\n" for comment in comments))
        parts[-1] += _stacked([_tabular(table, heading, quantity, labels, block)
                               for block in _blocks(table, labels)])
    return _stacked(parts)


def _stacked(parts: Sequence[str]) -> str:
    return "\\par\\medskip\n".join(parts)


def _label_columns(table: Table) -> tuple[list[int], list[str]]:
    """Those that tell rows apart, and what the others say. The implementation's always stays."""
    *others, impl = range(min(table.numeric))
    varied = [column for column in others if len({row[column] for row in table.rows}) > 1]
    return [*varied, impl], [f"{table.header[column]} {table.rows[0][column]}"
                             for column in others if column not in varied]


def _blocks(table: Table, labels: Sequence[int]) -> list[list[int]]:
    """The columns of figures, in the fewest even blocks that each fit across a page."""
    def width(column: int) -> int:
        parts = (_with_interval(row[column]) for row in [table.header, *table.rows])
        return GAP_CHARACTERS + max(len(text) + int(SMALL * len(small)) for text, small in parts)

    columns, room = list(table.numeric), LINE_CHARACTERS - sum(map(width, labels))
    for count in range(1, len(columns) + 1):
        size = math.ceil(len(columns) / count)
        blocks = [columns[first:first + size] for first in range(0, len(columns), size)]
        if all(sum(map(width, block)) <= room for block in blocks):
            break
    return blocks


def _with_interval(entry: str) -> tuple[str, str]:
    """The entry apart from a ratio's interval, and that interval."""
    ratio, found, interval = entry.partition("× ")
    return (ratio + "×", interval) if found else (entry, "")


def _figure(entry: str) -> str:
    text, interval = map(escape_latex, _with_interval(entry))
    return rf"{text} {{\scriptsize {interval.removeprefix('{}')}}}" if interval else text


def _tabular(table: Table, heading: Sequence[str], quantity: str, labels: Sequence[int],
             figures: Sequence[int]) -> str:
    columns = [*labels, *figures]

    def line(row: Sequence[str]) -> str:
        entries = [*(escape_latex(row[column]) for column in labels),
                   *(_figure(row[column]) for column in figures)]
        return " & ".join(entries) + r" \\"

    def across(text: str) -> str:
        return rf"\multicolumn{{{len(columns)}}}{{l}}{{\footnotesize {escape_latex(text)}}} \\"

    lines = [rf"\begin{{tabular}}{{{'l' * len(labels)}{'r' * len(figures)}}}",
             *map(across, heading), r"\toprule",
             "& " * len(labels)
             + rf"\multicolumn{{{len(figures)}}}{{c}}{{{escape_latex(quantity)}}} \\",
             rf"\cmidrule(l){{{len(labels) + 1}-{len(columns)}}}", line(table.header), r"\midrule"]
    for previous, row in zip([table.rows[0], *table.rows], table.rows):
        if any(previous[column] != row[column] for column in labels[:-1]):
            lines.append(r"\addlinespace")
        lines.append(line(row))
    shown = Table("", table.header, table.rows, figures)
    lines += [r"\bottomrule", *map(across, used_marks(shown)), r"\end{tabular}"]
    return "\n".join(lines) + "\n"

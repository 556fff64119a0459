"""Numbers, names and tables as text."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tabulate import tabulate

from .estimates import Interval

ABSENT = "-"


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Collection[int] = ()  # The columns that are aligned to the right.
    note: str = ""

    def as_text(self) -> str:
        parts = [self.title, self._layout(self.header, self.rows, "simple"), self.note]
        return "\n".join(filter(None, parts))

    def as_markdown(self) -> str:
        header, *rows = [list(map(escape_markdown, row)) for row in [self.header, *self.rows]]
        parts = [self.title and f"**{escape_markdown(self.title)}**",
                 self._layout(header, rows, "pipe"), escape_markdown(self.note)]
        return "\n\n".join(filter(None, parts))

    def _layout(self, header: Sequence[str], rows: Sequence[Sequence[str]], style: str) -> str:
        align = ["right" if column in self.numeric else "left" for column in range(len(header))]
        return str(tabulate(rows, header, style, disable_numparse=True, colalign=align))


def escape_markdown(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    # An underscore inside a word starts no emphasis, and operations' names are full of them.
    return re.sub(r"[\\`*\[\]|~$#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def slug(text: str) -> str:
    """A form of the text that is safe as a file's name and in TeX."""
    return re.sub(r"[^A-Za-z0-9]+", "-", text)[:80].strip("-") or "unnamed"


def unused_name(name: str, taken: Collection[str]) -> str:
    candidates = [name, *(f"{name}-{number}" for number in range(2, len(taken) + 2))]
    return next(candidate for candidate in candidates if candidate not in taken)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def decimals_for(value: float) -> int:
    """How many decimals give three significant digits."""
    return min(max(0, 2 - math.floor(math.log10(value))), 9) if value > 0 else 0


def significant(value: float) -> str:
    return f"{value:,.{decimals_for(value)}f}"


def two_digits(value: float) -> str:
    return f"{value:,.{max(0, decimals_for(value) - 1)}f}"


def percent(share: float) -> str:
    return f"{two_digits(100 * share)}%"


def milliseconds(nanoseconds: Collection[float]) -> str:
    """`50 ms`, or `0.053 to 0.89 ms`."""
    ends = dict.fromkeys(two_digits(extreme(nanoseconds) / 1e6) for extreme in (min, max))
    return f"{' to '.join(ends)} ms"


def factor(ratio: float) -> str:
    """`1.00×`, `0.35×` or `14×`."""
    return f"{ratio:.2f}×" if 0.1 <= ratio < 10 else f"{two_digits(ratio)}×"


def millions(rate: Interval) -> str:
    """`1.23 ± 0.04`, for 1,230,000."""
    value = rate.value / 1e6
    if rate.margin is None:
        return significant(value)
    return f"{significant(value)} ± {rate.margin / 1e6:,.{decimals_for(value)}f}"


def times(ratio: Interval) -> str:
    """`1.50× [1.41, 1.62]`."""
    decimals = max(2, decimals_for(ratio.value) - 1)  # A small ratio keeps two significant digits.
    if not ratio.bounds:
        return f"{ratio.value:.{decimals}f}× [no interval]"
    endless = 1e4 * max(ratio.value, 1)
    low, high = (f"{bound:.{decimals}f}" if bound < endless else "∞" for bound in ratio.bounds)
    return f"{ratio.value:.{decimals}f}× [{low}, {high}]"

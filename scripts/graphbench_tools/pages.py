"""Writes the figures, report.html and report.md."""

import base64
from collections.abc import Iterator, Sequence
from pathlib import Path

import jinja2

from . import tables
from .claims import is_about_other_graphs
from .claims.claim import Claim
from .claims.evidence import evidence_by_keys
from .merge import Results
from .names import MANY_THREADS
from .plots.rivals import draw_rivals
from .plots.style import Look
from .sections import report_sections
from .summary import Point
from .text import escape_markdown
from .view import View

PAGES = ("report.html", "report.md")
SCOPE = ("Every graph here is our own code, and none the authors'. \"As printed\" is our "
         "transcription of the paper's pseudo-code.")
LONG_TABLE = 16  # A table of more rows is folded away.


def write_report(results: Results, view: View, claims: Sequence[Claim], warnings: Sequence[str],
                 summary: Sequence[Point], look: Look, directory: Path) -> list[str]:
    """Returns the names of the files that it wrote."""
    sections = list(report_sections(results, view, look))
    is_on_the_paper = bool(claims) and not is_about_other_graphs(results)
    lead = draw_rivals(results, look) if is_on_the_paper and not view.has_chosen_series else None

    files: dict[str, bytes] = {}
    for plot in [*filter(None, [lead]),
                 *(plot for each in sections for plot in [*each.plots, *each.more_plots])]:
        files |= {f"{plot.name}.png": plot.png, f"{plot.name}.pdf": plot.pdf}
    content = {
        "is_on_the_paper": is_on_the_paper, "lead": lead, "warnings": warnings,
        "summary": summary,
        "claims": claims, "method": list(_method(results, claims)), "sections": sections,
        "provenance": [tables.machine_table(results), tables.files_table(results)],
        "scope": SCOPE, "long_table": LONG_TABLE}
    for page in PAGES:
        files[page] = _template(page).render(content).encode()
    for name, data in files.items():
        (directory / name).write_bytes(data)
    return list(files)


def _method(results: Results, claims: Sequence[Claim]) -> Iterator[str]:
    if not all(claim.is_about_speed for claim in claims):
        yield ("The printed graphs are the pseudo-code of the two -woh variants, step for step. "
               "docs/erratum.md lists each place where we had to mend or choose, and our "
               "corrections. Speed is judged on the corrected graphs.")
    for evidence in evidence_by_keys(results).values():
        counts = ", ".join(map(str, evidence.parallel_counts)) or "none"
        yield (f"Ratios under {evidence.settings}, are over the mixes {', '.join(evidence.mixes)}, "
               f"and over the thread counts with a CPU for each thread: {counts}.")
    if any(claim.is_about_speed for claim in claims):
        yield ("A ratio is worked out within each round of a sweep, so that drift cancels. Means "
               "are geometric, and brackets hold 95% intervals. A rule counts as met if the whole "
               "interval meets it, and as broken if none of it does. The paper ran 1 to 70 threads "
               "on what it calls 56 cores, so unless a rule says otherwise, a verdict on speed "
               f"needs half as many, {MANY_THREADS}, in parallel.")
        yield ("The paper claims \"nearly up to 9x\" over its locking graphs as a group; judging "
               "each by itself is our choice. Of OWFGraph-woh it says that it \"scales well\" "
               "beside the others.")
    if any(claim.outlook for claim in claims):
        yield ("A projection is no verdict. Its range, in parentheses, covers each constant of the "
               "model halved and doubled, and each graph's rate corrected by the model's error on "
               "it, where these files measure that. It is unclear unless the rule gives one answer "
               "throughout.")


def _template(page: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=page.endswith(".html"), undefined=jinja2.StrictUndefined,
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True)
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["md"] = escape_markdown
    return environment.get_template(f"{page}.jinja")

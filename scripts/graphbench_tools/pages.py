"""Writes the figures, report.html and report.md."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import jinja2

from . import tables
from .analysis_tables import analysis_tables
from .claims import claims_to_report, is_about_other_graphs
from .claims.evidence import Evidence
from .claims.speed import MANY_THREADS
from .correction_cost import correction_cost_tables
from .merge import Results
from .plots.analysis import draw_analysis
from .plots.benchmarks import benchmark_plots
from .plots.progress import progress_plots
from .plots.projections import draw_projections
from .plots.style import Look, Plot
from .projection_tables import projection_table
from .sweep_tables import sweep_tables
from .text import Table, escape_markdown, slug, unused_name
from .view import View

PAGES = ("report.html", "report.md")


@dataclass(frozen=True)
class Section:
    title: str
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()
    introduction: str = ""


KEY_POLICY_NOTES = {
    "uniform": "Keys are drawn evenly, which is the plain reading of the paper. Removed vertices "
               "soon take the initial edges with them, so most of a run measures a sparse graph.",
    "steady": "The initial vertices stay, and the graph keeps its number of edges.",
    "zipf": "A few keys take most of the operations.",
    "grow": "Each new vertex has a higher key, so the graph grows as a run goes on.",
}


def write_report(results: Results, view: View, look: Look, directory: Path) -> list[str]:
    """Returns the names of the files that it wrote."""
    sections = _sections(results, view, look)
    files: dict[str, bytes] = {}
    for section in sections:
        for plot in section.plots:
            files |= {f"{plot.name}.png": plot.png, f"{plot.name}.pdf": plot.pdf}
    content = {"sections": sections, "claims": claims_to_report(results),
               "claims_lead": not is_about_other_graphs(results),
               "method": _method(Evidence(results)),
               "warnings": [*results.warnings, *view.warnings],
               "machine": tables.machine_table(results)}
    for page in PAGES:
        files[page] = _template(page).render(content).encode()
    for name, data in files.items():
        (directory / name).write_bytes(data)
    return list(files)


def _sections(results: Results, view: View, look: Look) -> list[Section]:
    sections = [Section(f"Results with {sweep}", plots, sweep_tables(sweep, view.baseline),
                        KEY_POLICY_NOTES.get(sweep.settings.keys, ""))
                for sweep, plots in zip(view.sweeps,
                                        benchmark_plots(view, look, results.core_counts))]
    if results.noise_floors:
        sections.insert(0, Section("Noise floor", tables=[tables.noise_table(results)]))
    if costs := correction_cost_tables(results):
        sections.append(Section("What correctness costs", tables=costs))
    if results.analyses:
        sections.append(_analyses(results, look))
    if view.simulations:
        sections.append(_projections(view, look))
    if results.progress:
        sections.append(Section("Progress", progress_plots(results.progress, look),
                                [tables.progress_table(results)]))
    if results.verifications:
        sections.append(Section("Linearizability", tables=[tables.verification_table(results)]))
    return [*sections, Section("Files", tables=[tables.files_table(results)])]


def _analyses(results: Results, look: Look) -> Section:
    plots: list[Plot] = []
    for analysis in results.analyses:
        name = unused_name(f"analysis-{slug(analysis.graph)}", [plot.name for plot in plots])
        if plot := draw_analysis(name, analysis, look):
            plots.append(plot)
    return Section(
        "Analysing a changing graph", plots,
        [table for analysis in results.analyses for table in analysis_tables(analysis)],
        "Each kernel ran on a snapshot of wf-hash, or on the live graph, and then on a static CSR "
        "of the same graph, whose answer it had to match. docs/analysis.md describes them.")


def _projections(view: View, look: Look) -> Section:
    plots: list[Plot] = []
    for sweep in view.simulations:
        name = f"projected-{slug(sweep.entries[0].machine.name)}-{slug(sweep.settings.keys)}"
        name = unused_name(name, [plot.name for plot in plots])
        plots.append(draw_projections(name, sweep, look))
    return Section(
        "Projections", plots, list(map(projection_table, view.simulations)),
        "Nothing in this section was measured. The graphs' own source ran on a model of a machine, "
        "which has been checked against hardware on one and two cores only. A claim is projected "
        "to hold, or not to, if its rule gives the same answer with each constant of the model "
        "halved and doubled. docs/simulation.md says what the model leaves out.")


def _method(evidence: Evidence) -> list[str]:
    if evidence.settings:
        counts = ", ".join(map(str, evidence.parallel_counts)) or "none"
        basis = (f"Our ratios come from the runs with {evidence.settings}; mixes: "
                 f"{', '.join(evidence.mixes)}; thread counts with a CPU for each thread: "
                 f"{counts}. Means are geometric, and brackets hold 95% intervals. A ratio is "
                 "worked out within each round of a sweep, so that drift cancels.")
    else:
        basis = "These files hold no sweep of the paper's graphs under its conditions."
    return [
        basis,
        "A speed claim is reproduced if its whole interval meets the rule, and not reproduced if "
        "none of it does. The paper measured on 56 hardware threads, so a 9× or scaling claim "
        f"gets a verdict only with at least {MANY_THREADS} threads in parallel.",
        "The two correctness claims are judged twice: as printed, on graphs that follow the "
        "paper's pseudo-code step for step, and as corrected here. The speed claims are judged on "
        "the corrected graphs. docs/erratum.md goes through the differences.",
    ]


def _template(page: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=page.endswith(".html"), undefined=jinja2.StrictUndefined,
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True)
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["md"] = escape_markdown
    return environment.get_template(f"{page}.jinja")

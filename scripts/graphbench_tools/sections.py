"""The body of a report: which figures and tables it has, and in what order."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from . import tables
from .analysis_tables import analysis_tables
from .correction_cost import correction_cost_tables
from .merge import Results
from .model import Cell
from .model_error import ModelError
from .names import PRINTED_IMPLS, marked
from .plots.analysis import draw_analysis
from .plots.benchmarks import benchmark_plots
from .plots.progress import progress_plots
from .plots.projections import draw_projections
from .plots.style import Look, Plot
from .projection_tables import projection_table, seq_against_the_paper, trust_in_model
from .sweep_tables import sweep_tables
from .sweeps import Sweep
from .text import Table, slug, unused_name
from .view import View
from .work import describe_work

KEY_POLICY_NOTES = {
    "uniform": "Keys are drawn evenly, and a removed vertex takes its edges with it.",
    "steady": "The initial vertices stay, and so the edges do.",
    "zipf": "A few keys take most of the operations.",
    "grow": "Each new vertex has a higher key, as in the authors' driver. So the list grows during "
            "a run, and does so sooner for a faster graph, which narrows every ratio.",
}


@dataclass(frozen=True)
class Section:
    title: str
    plots: Sequence[Plot] = ()
    tables: Sequence[Table] = ()
    introduction: str = ""
    more_plots: Sequence[Plot] = ()  # These are folded away, as long tables are.


def report_sections(results: Results, view: View, look: Look) -> Iterator[Section]:
    for sweep, plots in zip(view.sweeps, benchmark_plots(view, look, results.core_counts)):
        yield _sweep(sweep, plots, view)
    if costs := correction_cost_tables(results):
        yield Section("What correctness costs", tables=costs)
    if results.progress:
        found = filter(None, [tables.progress_table(results), tables.access_table(results)])
        yield Section("Progress", progress_plots(results.progress, look), list(found))
    if results.verifications:
        yield Section("Linearizability", tables=[tables.verification_table(results)])
    if view.simulations:
        yield _projections(results, view, look)
    if results.analyses:
        yield _analyses(results, look)
    if results.noise_floors:
        yield Section("Noise floor", tables=[tables.noise_table(results)])


def _sweep(sweep: Sweep[Cell], plots: Sequence[Plot], view: View) -> Section:
    work, impls = describe_work(sweep.entries), {cell.key.impl for cell in sweep.entries}
    introduction = [KEY_POLICY_NOTES.get(sweep.settings.keys), work and f"Here {work}"]
    if sweep.settings.warmup and sweep.settings.keys == "uniform":
        introduction.append("The warm-up comes between loading and timing.")
    if sweep.settings.stall_ms:
        shown = list(plots[:1])
        introduction = ["One thread is stopped inside an operation, again and again. That sets "
                        "locks apart from the rest. It takes an adversary to set lock-free apart "
                        "from wait-free, which is what graphbench progress does."]
    elif impls & PRINTED_IMPLS.keys() and impls <= {*PRINTED_IMPLS, *PRINTED_IMPLS.values()}:
        shown = []  # The figures leave out the printed graphs, which are the point of such a sweep.
    else:
        # Of wf-hash and its peers, the ratios say more than the rates.
        folded = ("memory-", *["hash-"] * any(plot.name.startswith("peers-") for plot in plots))
        shown = [plot for plot in plots if not plot.name.startswith(folded)]
    return Section(f"Results with {sweep}", shown, sweep_tables(sweep, view.baseline),
                   " ".join(filter(None, introduction)),
                   [plot for plot in plots if plot not in shown])


def _analyses(results: Results, look: Look) -> Section:
    plots: list[Plot] = []
    graph = marked("wf-hash", "wf-hash" in results.failing)
    for analysis in results.analyses:
        name = unused_name(f"analysis-{slug(analysis.graph)}", [plot.name for plot in plots])
        if plot := draw_analysis(name, graph, analysis, look):
            plots.append(plot)
    return Section(
        "Analysing a changing graph", plots,
        [table for analysis in results.analyses
         for table in analysis_tables(analysis, results.failing)],
        f"Each kernel ran on a snapshot of {graph}, or on the live graph, and then on a static CSR "
        "of the same graph, whose answer it had to match. docs/analysis.md describes them.")


def _projections(results: Results, view: View, look: Look) -> Section:
    error = ModelError.of_host(results)
    shown: list[Plot] = []
    folded: list[Plot] = []
    for sweep in view.simulations:
        machine = sweep.entries[0].machine
        name = unused_name(f"projected-{slug(machine.name)}-{slug(sweep.settings.keys)}",
                           [plot.name for plot in [*shown, *folded]])
        if len(sweep.entries) > len(sweep.panels):  # Or else each panel would have one dot.
            # A model of the measured machine is there to show the error, which a table does.
            plots = folded if results.is_measured(machine) else shown
            plots.append(draw_projections(name, sweep, look))
    introduction = [
        trust_in_model(error), "It runs each graph's source on a model of a machine, which "
        "docs/simulation.md describes.", seq_against_the_paper(results)]
    return Section(
        "Projections", shown,
        [*([error.summary_table(), error.rates_table()] if error else []),
         *(projection_table(sweep, error) for sweep in view.simulations)],
        " ".join(filter(None, introduction)), folded)

"""The report command."""

import argparse
import math
from collections.abc import Sequence
from pathlib import Path

from . import tables
from .analysis_tables import analysis_tables
from .axes import AXES, THREADS, UPDATES
from .claims import claims_to_report
from .claims.claim import Claim
from .command import EXIT_DONE, InputError, Parser, say
from .correction_cost import correction_cost_tables
from .exports import ALIASES, FORMATS
from .merge import Results, merge
from .model_error import ModelError
from .projection_tables import projection_table
from .reader import read_document
from .summary import Point, summarise
from .sweep_tables import sweep_tables
from .sweeps import varying_axes
from .text import Table, counted
from .view import View, along_threads, choose_view

DESCRIPTION = """\
Prints graphbench's results as tables. With --out, also writes the figures as PNG and PDF, and a
report as report.html and report.md."""

EXAMPLES = """\
examples:
  %(prog)s sweep.json verify.json progress.json --out plots/local
  %(prog)s shard-*.json --out plots/local
  %(prog)s sweep.json --x vertices --baseline wf-hash --width column --out plots/local
  %(prog)s sweep.json --baseline wf-hash --format latex > table.tex
  %(prog)s sweep.json --format csv > sweep.csv"""

WIDTHS = {"column": 3.3, "page": 7.0}  # In inches, as in the usual two-column papers.
NARROWEST, WIDEST = 2, 40
FIGURE_OPTIONS = ("log", "width")


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_intermixed_args(arguments)
    _refuse_idle_options(options)
    results = merge([read_document(path) for path in options.files])
    if not any([results.cells, results.verifications, results.progress, results.projections,
                results.analyses]):
        raise InputError(f"{', '.join(map(str, options.files))}: no results yet")
    view = choose_view(results, AXES.get(options.x), options.series or (), options.baseline)
    if options.format and not view.cells:
        raise InputError("--format exports benchmark results, and these files hold none"
                         + (" of that --series" if results.cells else ""))
    if options.log and not view.sweeps and not view.simulations:
        raise InputError("--log is for figures of throughput, and these files hold none")
    if options.out:
        _make_directory(options.out)

    if options.format:
        _export(results, view, options)
        return EXIT_DONE
    warnings, claims = [*results.warnings, *view.warnings], claims_to_report(results)
    _warn(warnings)
    summary = summarise(results, claims, warnings)
    if options.out:
        _write_pages(results, view, claims, warnings, summary, options)
    # In a terminal, what is printed last is read first.
    print("\n\n".join([*(table.as_text() for table in _tables(results, view, claims)),
                       *(point.as_text() for point in summary)]))
    return EXIT_DONE


def _parser() -> Parser:
    parser = Parser(DESCRIPTION, EXAMPLES)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE",
                        help="JSON from any of graphbench's commands, in any mixture")
    parser.add_argument("--out", type=Path, metavar="DIR", help="the directory to write to")
    parser.add_argument("--format", choices=FORMATS, metavar="FORMAT",
                        type=lambda name: ALIASES.get(name.lower(), name.lower()),
                        help=f"export instead, to standard output or a file in DIR: "
                             f"{', '.join(FORMATS)} (short forms: {', '.join(ALIASES)})")
    parser.add_argument("--x", choices=AXES, metavar="AXIS",
                        help=f"what tables and figures run along: {', '.join(AXES)} "
                             "(default: the first of these that varies)")
    parser.add_argument("--baseline", metavar="IMPL",
                        help="give throughput as a ratio to this implementation's")
    parser.add_argument("--series", type=_series, metavar="IMPL,IMPL",
                        help="show only these implementations, in this order and in one figure")
    parser.add_argument("--log", choices=("x", "y", "xy", "none"), metavar="AXES",
                        help="logarithmic axes for throughput: x, y, xy or none "
                             "(sizes that span decades get a logarithmic x unless it is none)")
    parser.add_argument("--width", type=_width, metavar="WIDTH",
                        help=f"the exact width of each figure: column ({WIDTHS['column']:g} in), "
                             f"page ({WIDTHS['page']:g} in) or a number of inches")
    return parser


def _series(text: str) -> list[str]:
    names = [name.strip() for name in text.split(",")]
    if not all(names) or len(set(names)) < len(names):
        raise argparse.ArgumentTypeError(
            f"takes different implementations with commas between them, not {text!r}")
    return names


def _width(text: str) -> float:
    try:
        inches = WIDTHS.get(text) or float(text.removesuffix("in"))
    except ValueError:
        inches = math.nan
    if not NARROWEST <= inches <= WIDEST:
        raise argparse.ArgumentTypeError(
            f"takes {', '.join(WIDTHS)}, or inches from {NARROWEST} to {WIDEST}, not {text!r}")
    return inches


def _refuse_idle_options(options: argparse.Namespace) -> None:
    for name in ("x", "baseline", *FIGURE_OPTIONS):
        if getattr(options, name) is None:
            continue
        if options.format and name not in FORMATS[options.format].options:
            raise InputError(f"--{name} has no effect on --format {options.format}")
        if name in FIGURE_OPTIONS and not options.out:
            raise InputError(f"--{name} is for figures, which need --out DIR")


def _warn(warnings: Sequence[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}")


def _make_directory(directory: Path) -> None:
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--out {directory}: cannot make a directory: {error.strerror}") from None


def _write_pages(results: Results, view: View, claims: Sequence[Claim], warnings: Sequence[str],
                 summary: Sequence[Point], options: argparse.Namespace) -> None:
    # Only figures need matplotlib, which is slow to load.
    from .pages import write_report
    from .plots.style import Look
    written = write_report(results, view, claims, warnings, summary,
                           Look(options.width, options.log), options.out)
    figures = counted(sum(name.endswith(".png") for name in written), "figure")
    say(f"wrote {options.out / 'report.html'}, report.md and {figures}")


def _export(results: Results, view: View, options: argparse.Namespace) -> None:
    export = FORMATS[options.format]
    if options.x and view.axis.name != options.x:
        raise InputError(f"--x {options.x}: only the projections differ in that, and --format "
                         "exports measurements")
    if "x" not in export.options:
        view = along_threads(view)
    elif options.format == "pgfplots" and not options.x and not options.baseline:
        view = _keeping_released_columns(results, view)
    _warn([*results.warnings, *view.warnings])
    text = export.render(view)
    if options.out:
        (options.out / export.file_name).write_text(text, encoding="utf-8")
        say(f"wrote {options.out / export.file_name}")
    else:
        print(text, end="")


def _keeping_released_columns(results: Results, view: View) -> View:
    """Documents name the columns that pgfplots exports against threads. So it takes another axis
    unasked only from a file that lists sizes, exponents or max-fails, as no older file could."""
    if view.axis is THREADS or (view.axis is not UPDATES and any(
            view.axis in varying_axes(document.cells) for document in results.documents)):
        return view
    say(f"the rows are thread counts; --x {view.axis.name} would show what varies")
    return along_threads(view)


def _tables(results: Results, view: View, claims: Sequence[Claim]) -> list[Table]:
    found = [table for sweep in view.sweeps for table in sweep_tables(sweep, view.baseline)]
    found += correction_cost_tables(results)
    if results.noise_floors:
        found.append(tables.noise_table(results))
    found += [table for analysis in results.analyses
              for table in analysis_tables(analysis, results.failing)]
    error = ModelError.of_host(results)
    found += [projection_table(sweep, error) for sweep in view.simulations]
    if error:
        found.append(error.summary_table())
    if results.verifications:
        found.append(tables.verification_table(results))
    if results.progress:
        found.append(tables.progress_table(results))
    if claims:
        found.append(tables.verdict_table(claims))
    return found

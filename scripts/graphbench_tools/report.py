"""The report command."""

from collections.abc import Sequence
from pathlib import Path

from . import tables
from .analysis_tables import analysis_tables
from .claims import judge_claims
from .command import EXIT_DONE, InputError, Parser, say
from .correction_cost import correction_cost_tables
from .exports import ALIASES, FORMATS, Format
from .merge import Results, merge
from .projection_tables import projection_table
from .reader import read_document
from .text import Table, counted

DESCRIPTION = """\
Prints graphbench's results as tables. With --out, also writes the figures as PNG and PDF, and a
report on the paper's claims as report.html and report.md."""

EXAMPLES = """\
examples:
  %(prog)s sweep.json verify.json progress.json --out plots/local
  %(prog)s shard-*.json --out plots/local
  %(prog)s sweep.json --format csv > sweep.csv"""


def main(arguments: Sequence[str]) -> int:
    options = _parser().parse_intermixed_args(arguments)
    results = merge([read_document(path) for path in options.files])
    if not any([results.cells, results.verifications, results.progress, results.projections,
                results.analyses]):
        raise InputError(f"{', '.join(map(str, options.files))}: no results yet")
    if options.format and not results.cells:
        raise InputError("--format exports benchmark results, and these files hold none")
    if options.out:
        _make_directory(options.out)
    for warning in results.warnings:
        say(f"warning: {warning}")

    if options.format:
        _export(results, FORMATS[options.format], options.out)
        return EXIT_DONE
    if options.out:
        from .pages import write_report  # Only figures need matplotlib, which is slow to load.
        written = write_report(results, options.out)
        figures = counted(sum(name.endswith(".png") for name in written), "figure")
        say(f"wrote {options.out / 'report.html'}, report.md and {figures}")
    print("\n\n".join(table.as_text() for table in _summary(results)))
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
    return parser


def _make_directory(directory: Path) -> None:
    try:
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--out {directory}: cannot make a directory: {error.strerror}") from None


def _export(results: Results, export: Format, directory: Path | None) -> None:
    text = export.render(results.cells)
    if directory:
        (directory / export.file_name).write_text(text, encoding="utf-8")
        say(f"wrote {directory / export.file_name}")
    else:
        print(text, end="")


def _summary(results: Results) -> list[Table]:
    summary = [table for settings, cells in results.sweeps.items()
               for table in tables.sweep_tables(settings, cells)]
    summary += correction_cost_tables(results)
    if results.noise_floors:
        summary.append(tables.noise_table(results))
    summary += [table for analysis in results.analyses for table in analysis_tables(analysis)]
    summary += map(projection_table, results.simulations)
    if results.verifications:
        summary.append(tables.verification_table(results))
    if results.progress:
        summary.append(tables.progress_table(results))
    verdicts = [[claim.statement,
                 claim.verdict.value + (f"; {claim.outlook.value}" if claim.outlook else "")]
                for claim in judge_claims(results)]
    return [*summary, Table("The paper's claims", ["claim", "verdict"], verdicts)]

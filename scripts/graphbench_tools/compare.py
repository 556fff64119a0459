"""The compare command."""

import argparse
import math
import shutil
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from . import gate, merge, paired
from .command import InputError, Parser, say
from .comparison import Comparison, compare_cells
from .comparison_text import as_json, as_markdown, as_text
from .model import Cell, Document, Method
from .reader import read_document
from .saved_pairs import SavedPairs

USAGE = """\
%(prog)s [options] OLD.json NEW.json
       %(prog)s [options] --run OLD_BINARY NEW_BINARY [-- OPTIONS]"""

DESCRIPTION = """\
Prints each cell's change in throughput. Exits 1 if a cell is slower both significantly and by more
than the threshold, or if a run of NEW failed; 2 if there is too little data to tell; else 0."""

EXAMPLES = f"""\
With --run, OPTIONS go to both builds. There --duration defaults to {paired.DEFAULT_SECONDS} \
seconds, and --runs is the
number of pairs: by default {paired.FEWEST_PAIRS} to {paired.MOST_PAIRS} for each cell, as the \
machine's noise calls for.
The two runs of a pair take turns if both builds can, unless OPTIONS say --turns off.

examples:
  %(prog)s before.json after.json --threshold 10
  %(prog)s --run old/graphbench ./graphbench -- --impl owf-woh,wf-hash --threads 2"""

OWN_DESCRIPTORS = ("/dev/stdin", "/dev/fd/", "/proc/self/fd/")  # A run does not inherit them.
RENDERERS = {"text": as_text, "markdown": as_markdown, "md": as_markdown, "json": as_json}


def main(arguments: Sequence[str]) -> int:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    options, driver_options = _parser().parse_args(arguments[:split]), arguments[split + 1:]
    if options.run:
        comparison = _compare_builds(options, driver_options)
    elif options.save:
        raise InputError("--save keeps the pairs of --run, and needs it")
    elif driver_options:
        raise InputError("options after -- are for the two builds, and need --run")
    else:
        comparison = _compare_files(Path(options.old), Path(options.new), options.threshold)
    gaps = gate.gaps(comparison, options.allow_missing, options.strict)
    print(RENDERERS[options.format](comparison, gaps))
    if gaps:
        say(f"undecided: {'; '.join(gaps)}")
    return gate.exit_status(comparison, gaps)


def _parser() -> Parser:
    parser = Parser(DESCRIPTION, EXAMPLES, USAGE)
    parser.add_argument("old", metavar="OLD", help="the baseline: results, or with --run a build")
    parser.add_argument("new", metavar="NEW", help="what is compared with it")
    parser.add_argument("--run", action="store_true",
                        help="run two graphbench executables in turn and compare them in pairs")
    parser.add_argument("--save", type=Path, metavar="DIR",
                        help="with --run, keep the pairs as DIR/old.json and DIR/new.json")
    parser.add_argument("--threshold", type=_percentage, default="5", metavar="PERCENT",
                        help="the largest loss of throughput that passes (default: %(default)s)")
    parser.add_argument("--allow-missing", action="store_true",
                        help="judge the cells that both sides measured, and pass over the rest")
    parser.add_argument("--strict", action="store_true",
                        help="pass no cell that has too few runs to tell, whatever its estimate")
    parser.add_argument("--format", choices=RENDERERS, default="text", help="default: text")
    parser.add_argument("--markdown", dest="format", action="store_const", const="markdown",
                        help="the same as --format markdown")
    return parser


def _percentage(text: str) -> float:
    try:
        percent = float(text.removesuffix("%"))
    except ValueError:
        percent = math.nan
    if not 0 <= percent < 100:
        raise argparse.ArgumentTypeError(f"takes a percentage from 0 to below 100, not {text!r}")
    return percent / 100


@contextmanager
def _rereadable_graph(options: Sequence[str]) -> Iterator[Sequence[str]]:
    """Every run reads --graph anew, so a pipe gives way to a copy of the same name."""
    parser = Parser()
    parser.add_argument("--graph", type=Path)
    known, others = parser.parse_known_args(
        [word for word in options if word not in ("-h", "--help")])
    graph = Path("/dev/stdin") if known.graph == Path("-") else known.graph
    if not graph or not (graph.is_fifo() or str(graph).startswith(OWN_DESCRIPTORS)):
        yield options
        return
    with tempfile.TemporaryDirectory() as directory:
        copy = Path(directory, known.graph.name)
        with graph.open("rb") as source, copy.open("wb") as target:
            shutil.copyfileobj(source, target)
        yield [*others, "--graph", str(copy)]


def _compare_builds(options: argparse.Namespace, driver_options: Sequence[str]) -> Comparison:
    with _rereadable_graph(driver_options) as for_both:
        plan = paired.parse_plan(for_both)
        saved = SavedPairs(options.save) if options.save else None
        comparison = None
        try:
            comparison = paired.Contest(options.old, options.new, plan, options.threshold,
                                        options.allow_missing, saved, say).run()
            return comparison
        finally:
            if saved:
                saved.write(is_complete=comparison is not None)


def _compare_files(old_path: Path, new_path: Path, threshold: float) -> Comparison:
    documents = old, new = read_document(old_path), read_document(new_path)
    for document in documents:
        if document.kind != "benchmark":
            raise InputError(f"{document.source}: holds {document.kind} results, not a benchmark's")
    warnings = [*merge.differences(documents, "machines", merge.MACHINE_FIELDS),
                *merge.differences(documents, "toolchains", ("compiler", "flags")),
                *merge.differing_durations(documents), *merge.unfinished(documents)]
    method = old.pairing[1] if old.pairing and old.pairing == new.pairing else Method()
    comparison = compare_cells(_cells(old, method), _cells(new, method), method, threshold,
                               warnings)
    return replace(comparison, is_unfinished=not (old.complete and new.complete))


def _cells(document: Document, method: Method) -> list[Cell]:
    """Saved pairs go by the names that --run gave them, whether or not they took turns."""
    return merge.pool_cells(replace(cell, key=cell.key.without_turns()) if method.is_paired
                            else cell for cell in document.cells)

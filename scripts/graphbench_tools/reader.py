"""Reads a results file of any kind.

It asks only for the fields that it cannot do without and passes over those it does not know, so
that files from older and newer releases open.
"""

import json
import math
from collections.abc import Callable
from dataclasses import fields, replace
from itertools import pairwise
from pathlib import Path
from typing import Any

from .analysis import read_analysis
from .command import InputError, printable
from .json_value import Json
from .model import (Cell, CellKey, Context, Document, Failure, Graph, Method, Progress, Projection,
                    Run, Sample, Series, Settings, SimulatedMachine, Verification)
from .names import ACCESSES, OPERATIONS, PERCENTILES, UPDATES

SCHEMA_VERSION = 1
FEWEST_TURNS = 4
# Each kind, and a field by which its entries are known in a file that does not state its kind.
KINDS = {"benchmark": "runs", "verify": "histories", "progress": "verdict",
         "simulation": "projected", "analysis": "kernel"}
SETTING_READERS: dict[object, Callable[[Json], object]] = {
    str: Json.text, int: Json.count, float: Json.number, bool: Json.flag}


def read_document(path: Path) -> Document:
    return parse_document(path.read_bytes(), printable(str(path)))


def parse_document(data: bytes, source: str) -> Document:
    root = parse_json(data, source)
    if not isinstance(root.value, dict) or "schema_version" not in root.value:
        raise InputError(f"{source}: not graphbench results: it has no schema_version")
    if root["schema_version"].count() != SCHEMA_VERSION:
        root["schema_version"].reject(f"{SCHEMA_VERSION} for this release to read it")
    entries = root["results"].elements()
    kind = _kind(root["kind"], entries)
    shard = root["plan"]["shard"]
    simulated = entries if kind == "simulation" else []
    context = _context(root["context"], entries)
    # A resumed sweep keeps its context, and each shard has its own command.
    sweep = f"{context.date} {context.command}"
    return Document(
        source=source,
        kind=kind,
        context=context,
        complete=root["complete"].get(Json.flag, True),
        duration=root["plan"]["duration"].get(Json.number, None),
        shard=(shard["index"].get(Json.count, 1), shard["count"].get(Json.positive_count, 1)),
        cells=tuple(_cell(entry, sweep) for entry in entries) if kind == "benchmark" else (),
        controls=tuple(_cell(entry, sweep) for entry in root["controls"].get(Json.elements, ())),
        verifications=tuple(map(_verification, entries)) if kind == "verify" else (),
        progress=tuple(map(_progress, entries)) if kind == "progress" else (),
        failed_progress=tuple(f"{entry['impl'].text()} ({entry['error'].text()})"
                              for entry in root["failures"].get(Json.elements, ())),
        projections=tuple(_projection(entry, root["machine"])
                          for entry in simulated if entry["valid"].flag()),
        failed_projections=tuple(f"{_key(entry, [])} ({entry['error'].text()})"
                                 for entry in simulated if not entry["valid"].flag()),
        analysis=read_analysis(root) if kind == "analysis" else None,
        can_take_turns=bool(root["plan"]["turns"]),
        pairing=_pairing(root) if root["pairing"] else None,
        content=root.value)


def _pairing(root: Json) -> tuple[str, Method]:
    turns = str(root["plan"]["turns"].value or "off")
    return root["pairing"]["id"].text(), Method(True, root["pairing"]["sequential"].flag(),
                                                None if turns == "off" else turns)


def parse_json(data: bytes, source: str) -> Json:
    if not data.strip():
        raise InputError(f"{source}: is empty")
    try:
        return Json(json.loads(data), source)  # From bytes, it detects UTF-16 and byte-order marks.
    except json.JSONDecodeError as error:
        raise InputError(f"{source}:{error.lineno}: not valid JSON, or cut short "
                         f"({error.msg}: column {error.colno})") from None
    except UnicodeDecodeError:
        raise InputError(f"{source}: not JSON: it is not UTF-8 or UTF-16 text") from None
    except (ValueError, RecursionError):
        raise InputError(f"{source}: not graphbench results: too deep, or a huge number") from None


def _kind(stated: Json, entries: list[Json]) -> str:
    if not stated:
        return next((kind for kind, mark in KINDS.items() if entries and entries[0][mark]),
                    "benchmark")
    if stated.text() not in KINDS:
        stated.reject("one of " + ", ".join(KINDS))
    return stated.text()


def _context(context: Json, entries: list[Json]) -> Context:
    def text(name: str) -> str | None:
        return context[name].get(Json.text, None) or None

    loads = context["load_average"].get(Json.elements, None)
    return Context(
        version=text("version"), commit=text("commit"), build_id=text("build_id"),
        compiler=text("compiler"), flags=text("flags"), date=text("date"), command=text("command"),
        cpu=text("cpu"), kernel=text("kernel"), governor=text("governor"),
        cores=context["cores"].get(Json.count, None),
        cpus=context["cpus"].get(Json.count, None),
        cpu_quota=context["cpu_quota"].get(Json.number, None),
        memory_bytes=context["memory_bytes"].get(Json.number, None),
        available_memory_bytes=context["available_memory_bytes"].get(Json.number, None),
        load=loads[0].get(Json.number, None) if loads else None,
        numa_balancing=entries[0]["numa_balancing"].get(Json.flag, None) if entries else None)


def _cell(entry: Json, sweep: str) -> Cell:
    runs = entry["runs"].elements()
    return Cell(
        key=_key(entry, runs),
        runs=tuple(_run(run, sweep) for run in runs if run["valid"].flag()),
        failures=tuple(_failure(run, sweep) for run in runs if not run["valid"].flag()),
        oversubscribed=entry["oversubscribed"].get(Json.flag, False),
        quota_limited=entry["quota_limited"].get(Json.flag, False))


def _key(entry: Json, runs: list[Json]) -> CellKey:
    return CellKey(entry["impl"].text(), entry["mix"].text(), entry["threads"].positive_count(),
                   _settings(entry, runs), entry["mix_percent"].get(_updates, None))


def _updates(mix: Json) -> float:
    shares = [mix[name] for name in OPERATIONS] if isinstance(mix.value, dict) else mix.elements()
    if len(shares) != len(OPERATIONS):
        mix.reject("six shares")
    # Rounded, so that equal shares stay equal however they were split.
    return round(sum(share.get(Json.number, 0) for name, share in zip(OPERATIONS, shares)
                     if name in UPDATES), 6)


def _settings(entry: Json, runs: list[Json]) -> Settings:
    stated: dict[str, Any] = {
        one.name: SETTING_READERS[one.type](entry[one.name])
        for one in fields(Settings) if one.type is not Graph and entry[one.name]}
    stated.setdefault("latency", any(run["latency_ns"] for run in runs))
    stated["turns"] = bool(entry["slice_ms"].get(Json.number, 0))
    return Settings(**stated, graph=_graph(entry["graph"], runs))


def _graph(stated: Json, runs: list[Json]) -> Graph:
    size = stated or next((run["start"] for run in runs if run["start"]), stated)
    graph = Graph(
        name=stated["name"].get(Json.text, Graph.name),
        vertices=size["vertices"].get(Json.count, Graph.vertices),
        edges=size["edges"].get(Json.count, Graph.edges),
        checksum=stated["checksum"].get(Json.text, Graph.checksum),
        undirected=stated["undirected"].get(Json.flag, Graph.undirected))
    if not stated["scale"]:
        return graph
    return replace(graph, scale=stated["scale"].count(), distinct_edges=graph.edges,
                   edges=round(stated["edge_factor"].number() * graph.vertices))


def _run(run: Json, sweep: str) -> Run:
    latency, operations = run["latency_ns"], run["operations"]
    attempted, succeeded = ({name: operations[name][count].number() for name in OPERATIONS
                             if operations[name][count]} for count in ("attempted", "succeeded"))
    return Run(
        seed=run["seed"].get(Json.count, None),
        ops_per_second=run["ops_per_second"].number(),
        peak_rss_bytes=run["peak_rss_bytes"].get(Json.number, None),
        others_ops_per_second=run["stall"]["others_ops_per_second"].get(Json.number, None),
        latency_ns={name: latency[name].number() for name in PERCENTILES if latency[name]},
        disturbed=run["disturbed"].get(Json.text, None),
        load_seconds=run["load_seconds"].get(Json.number, None),
        has_coarse_turns=run["turns"].get(_are_coarse, False),
        ops=run["ops"].get(Json.count, 0),
        attempted=attempted,
        succeeded=succeeded,
        final_edges=run["end"]["edges"].get(Json.count, None),
        counters=run["counters"].get(_counts, {}),
        events=run["events"].get(_counts, {}),
        timeline=run["timeline"].get(_timeline, ()),
        sweep=sweep)


def _counts(counts: Json) -> dict[str, float]:
    return {printable(name): counts[name].number() for name in counts.names() if counts[name]}


def _timeline(timeline: Json) -> tuple[Sample, ...]:
    samples = tuple(Sample(sample["seconds"].number(), sample["ops"].number(),
                           sample["edge_lookups"].number(), sample["edges_found"].number(),
                           sample["rss_bytes"].get(Json.number, 0))
                    for sample in timeline.elements())
    if any(later.seconds < earlier.seconds for earlier, later in pairwise(samples)):
        timeline.reject("in order of time")
    return samples


def _are_coarse(turns: Json) -> bool:
    """In a way that the user could put right."""
    are_few = turns["count"].count() < FEWEST_TURNS and not turns["kept_whole"].flag()
    return are_few or turns["group_size"].count() < turns["rivals"].count()


def _failure(run: Json, sweep: str) -> Failure:
    error = run["error"].get(Json.text, "no reason recorded")
    was_suspended = run["disturbed"].get(Json.text, "").startswith("suspended")
    return Failure(run["seed"].get(Json.count, None), error,
                   None if was_suspended else run["ops_per_second"].get(Json.number, None), sweep,
                   is_only_suspended=was_suspended and error.startswith("suspended"))


def _projection(entry: Json, machine: Json) -> Projection:
    def rate(value: Json) -> float:
        return value.number() or value.reject("above zero")

    cpus = math.prod(machine[name].positive_count()
                     for name in ("sockets", "cores_per_socket", "threads_per_core"))
    fields = tuple((name, machine[name].number()) for name in machine.names() if name != "name")
    varied = entry["sensitivity"]
    contended = entry["contended_lines"].get(Json.elements, None)
    return Projection(
        _key(entry, []), SimulatedMachine(machine["name"].text(), cpus, fields),
        rate(entry["ops_per_second"]),
        {f"{printable(name)} {change}": rate(varied[name][change])
         for name in varied.get(Json.names, ()) for change in ("halved", "doubled")},
        contended[0]["holds"].text() if contended else "",
        entry["warning"].get(Json.text, ""))


def _verification(entry: Json) -> Verification:
    return Verification(entry["impl"].text(), entry["histories"].count(),
                        entry["violations"].count(),
                        entry["violation"]["replay"].get(Json.text, ""),
                        entry["violation"]["timeline"].get(Json.lines, ""),
                        entry["violation"]["reason"].get(Json.text, ""))


def _progress(entry: Json) -> Progress:
    lists = ("series", "snapshot_series", "release_series", "value_series")
    series = tuple(_series(one) for field in lists for one in entry[field].get(Json.elements, ()))
    accesses = {name: [entry["accesses"][name][kind] for kind in ACCESSES] for name in OPERATIONS}
    return Progress(entry["impl"].text(), entry["verdict"].text(),
                    tuple(map(Json.text, entry["outrun"].get(Json.elements, ()))),
                    series, entry["garbage"]["verdict"].get(Json.text, ""),
                    {name: tuple(map(Json.number, counts))
                     for name, counts in accesses.items() if all(counts)},
                    entry["busiest_line_writes"].get(Json.number, None))


def _series(series: Json) -> Series:
    steps = {point["interference"].count(): point["steps"].number()
             for point in series["points"].elements() if point["steps"]}
    return Series(series["operation"].text(), series["adversary"].text(),
                  series["verdict"].text(), steps, series["schedule"].get(Json.lines, ""))

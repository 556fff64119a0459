"""compare --run --save: each build's runs as one results file, which compare can judge again."""

import json
import statistics
import uuid
from pathlib import Path
from typing import Any

from .command import InputError
from .estimates import mean_interval
from .model import CellKey, Document, Method

SIDES = ("old", "new")


class SavedPairs:
    def __init__(self, directory: Path) -> None:
        self._paths = {side: directory / f"{side}.json" for side in SIDES}
        for path in self._paths.values():
            if path.exists():
                raise InputError(f"--save: {path} exists; choose another directory, or delete it")
        directory.mkdir(parents=True, exist_ok=True)
        self._heads: dict[str, Any] = {}
        self._cells: dict[str, dict[CellKey, Any]] = {side: {} for side in SIDES}
        self._paired: set[tuple[str, CellKey]] = set()
        self._is_sequential = False
        self._turns = "off"

    def begin(self, side: str, first_pass: Document) -> None:
        """A cell keeps its run from the first pass only until it has a pair, or if that failed."""
        self._heads.setdefault(side, first_pass.content)
        for cell, entry in zip(first_pass.cells, first_pass.content["results"]):
            self._cells[side][cell.key] = entry

    def add(self, side: str, key: CellKey, pair: int, document: Document, method: Method) -> None:
        self._is_sequential = method.is_sequential
        self._turns = document.content["plan"].get("turns", "off")
        [entry] = document.content["results"]
        earlier = [run for run in self._cells[side][key]["runs"]
                   if (side, key) in self._paired or not run["valid"]]
        self._paired.add((side, key))
        runs = [{**run, "index": pair} for run in entry["runs"]]
        self._cells[side][key] = {**entry, "runs": earlier + runs}

    def write(self, is_complete: bool) -> None:
        if not self._paired:
            return
        pairing = {"id": uuid.uuid4().hex, "sequential": self._is_sequential}
        for side, head in self._heads.items():
            cells = [{**entry, "throughput": _throughput(entry["runs"])}
                     for entry in self._cells[side].values()]
            plan = {**head["plan"],
                    "impls": list(dict.fromkeys(entry["impl"] for entry in cells)),
                    "runs": max((len(entry["runs"]) for entry in cells), default=1),
                    "turns": self._turns}
            whole = {**head, "plan": plan, "pairing": pairing, "complete": is_complete,
                     "results": cells}
            self._paths[side].write_text(json.dumps(whole, indent=1) + "\n", encoding="utf-8")


def _throughput(runs: list[Any]) -> dict[str, object]:
    rates = [run["ops_per_second"] for run in runs if run["valid"]]
    mean = mean_interval(rates)
    return {"mean": mean and mean.value, "median": statistics.median(rates) if rates else None,
            "stddev": statistics.stdev(rates) if len(rates) > 1 else None,
            "ci95": mean and mean.bounds}

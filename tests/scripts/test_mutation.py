"""scripts/dev/mutate: each fault does what its name says, and none acts until it is switched on."""

import importlib
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HEADER = """
template <class T>
T sum_of_odd_below(T end) {
  T sum = 0;
  for (T number = 0; number < end; ++number) {
    if (number % 2 == 1 && number > 1) sum += number;
  }
  if constexpr (sizeof(T) > 1) return sum + 1;
}
"""
PROGRAM = '#include <cstdio>\n#include "sum.hpp"\nint main() { printf("%d", sum_of_odd_below(7)); }'


@pytest.fixture(name="faults")
def faults_module(monkeypatch):
    pytest.importorskip("clang.cindex")
    monkeypatch.syspath_prepend(ROOT / "scripts/dev")
    return importlib.import_module("mutation.faults")


def test_all_the_faults_of_a_header_fit_into_one_program(faults, tmp_path):
    header = tmp_path / "sum.hpp"
    header.write_text(HEADER)
    found = faults.find_faults(tmp_path, header)
    header.write_bytes(faults.with_faults(tmp_path, found)["sum.hpp"])
    (tmp_path / "main.cpp").write_text(PROGRAM)
    subprocess.run(["g++", "-std=c++20", "-include", ROOT / "tests/mutants/mutant.hpp", "main.cpp"],
                   cwd=tmp_path, check=True)

    def result(**environment):
        return int(subprocess.check_output(tmp_path / "a.out", env=environment))

    assert result() == 9
    assert {fault.name.partition(": ")[2]: result(MUTANT=str(number))
            for number, fault in enumerate(found)} == {
        "move the bound `number < end`": 16,
        "negate `number % 2 == 1 && number > 1`": 14,
        "always true `number % 2 == 1 && number > 1`": 22,
        "always false `number % 2 == 1 && number > 1`": 1,
        "always true `number % 2 == 1`": 21,
        "always true `number > 1`": 10,
        "move the bound `number > 1`": 10,
        "drop `sum += number`": 1,
        "drop the 1 `sum + 1`": 8}


def test_the_survivors_on_record_are_faults_of_todays_library(faults):
    include = ROOT / "core/include"
    found = faults.find_faults(include, include / "wfgraph/boost_graph.hpp")
    names = {fault.name for fault in found}
    rows = [line.split("\t") for line in
            (ROOT / "tests/mutants/survivors.tsv").read_text().splitlines() if line[:1] != "#"]
    assert [name for _, name, _ in rows if name not in names] == []
    assert {verdict for verdict, _, _ in rows} <= {"same", "speed", "escapes"}

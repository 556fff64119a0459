"""A researcher's graph in a project of their own, as docs/extending.md has it."""

import json
import os
import re
import shutil
import subprocess

import pytest
from projects import BUILD, COMPILERS, ROOT, install_with_cmake, run

PAGE = (ROOT / "docs/extending.md").read_text()
EXAMPLE = ROOT / "examples/own-graph"


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def write_project(directory, *lines):
    shutil.copy(EXAMPLE / "my_graph.hpp", directory)
    start = (EXAMPLE / "CMakeLists.txt").read_text().partition("graphbench_add_graph")[0]
    (directory / "CMakeLists.txt").write_text(start + "\n".join(lines) + "\n")


def test_the_manual_leads_from_an_empty_folder_to_a_figure_and_a_table(tmp_path):
    prefix = install_with_cmake(tmp_path)
    installing, *steps = blocks("sh")
    assert f"cmake --install {BUILD.name} --prefix" in installing
    subprocess.run(["bash", "-euc", "".join(steps)], cwd=tmp_path, check=True,
                   env={**os.environ, "prefix": str(prefix)})

    project = tmp_path / "my-graph"
    assert (project / "CMakeLists.txt").read_text() == blocks("cmake")[0]
    assert not any(str(ROOT) in path.read_text() for path in project.rglob("*.o.d"))

    def entries(name):
        return json.loads((project / f"{name}.json").read_text())["results"]

    [checked], [progress] = entries("verify"), entries("progress")
    assert checked["schedules"] > 0 and checked["violations"] == 0
    assert progress["verdict"] == "starved"
    assert all(entry["valid"] for entry in entries("projection"))
    for cell in entries("sweep"):
        assert ("hops" in cell["runs"][0]["counters"]) == (cell["impl"] == "mine")

    assert re.search(rb"MediaBox \[ 0 0 237.6 ",  # 3.3 inches.
                     (project / "plots/throughput-steady.pdf").read_bytes())
    report = (project / "plots/report.md").read_text()
    assert "a ratio to the baseline" in report and "hops" in report and "claims" not in report
    table = (project / "table.tex").read_text()
    # A busy machine widens the table with its marks, and may split it.
    assert re.findall(r"& ([\d,]+) vertices", table) == ["100", "1,000", "10,000"]
    assert "".join(re.findall(r"^mine &.*", table, re.MULTILINE)).count(r"$\times$") == 3


def test_several_graphs_of_which_one_has_a_race(tmp_path):
    prefix = install_with_cmake(tmp_path)
    write_project(
        tmp_path,
        "graphbench_add_graph(my-graphbench racy HEADER racy.hpp TYPE Racy",
        r'  DESCRIPTION [["a"; \]])',
        "graphbench_add_graph(my-graphbench plain HEADER my_graph.hpp",
        '  TYPE "MyGraph<graphbench::ThreadSync>")',
        "target_link_libraries(my-graphbench m)",
        "add_executable(clash)",
        "graphbench_add_graph(clash nb HEADER my_graph.hpp TYPE MyGraph)")
    header = (EXAMPLE / "my_graph.hpp").read_text()
    for old, new in [("MyGraph", "Racy"), ("if_alive(source) == nullptr", "source == nullptr"),
                     ("1 << 14", "4")]:  # Unoptimised, so many buckets would slow each schedule.
        assert old in header
        header = header.replace(old, new)
    (tmp_path / "racy.hpp").write_text(header)
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_BUILD_TYPE=Debug",
        f"-DCMAKE_CXX_COMPILER={COMPILERS[1]}", cwd=tmp_path)
    run("cmake", "--build", "build", cwd=tmp_path)

    def shell(command):
        return subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True)

    assert 'racy         "a"; \\\n' in shell("build/my-graphbench list").stdout
    racy, plain = json.loads(
        shell("build/my-graphbench verify --impl racy,plain --schedules 20000").stdout)["results"]
    assert (plain["schedules"], plain["violations"], racy["violations"]) == (0, 0, 1)
    assert shell(racy["violation"]["replay"]).returncode == 1
    timing = shell("build/my-graphbench --impl plain,nb --duration 0.01 --runs 1 --vertices 50")
    assert re.findall(r"(\S+) was compiled without optimisation", timing.stderr) == ["plain"]
    assert json.loads(timing.stdout)["context"]["flags"].endswith("; plain without optimisation")
    clash = shell("build/clash list")
    assert clash.returncode == 2 and "two implementations are named nb" in clash.stderr


def test_mistakes_in_the_project_are_named(tmp_path):
    prefix = install_with_cmake(tmp_path)
    for arguments, cause in [("my-graphbench mine my_graph.hpp", "Usage"),
                             ("other mine HEADER my_graph.hpp TYPE G", "add_executable(other)"),
                             ("my-graphbench a,b HEADER my_graph.hpp TYPE G", "cannot name"),
                             ("my-graphbench all HEADER my_graph.hpp TYPE G", "cannot name"),
                             ("my-graphbench mine HEADER lost.hpp TYPE G", "no header")]:
        write_project(tmp_path, f"graphbench_add_graph({arguments})")
        process = subprocess.run(["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"],
                                 cwd=tmp_path, capture_output=True, text=True)
        assert process.returncode != 0 and cause in " ".join(process.stderr.split())


@pytest.mark.skipif(not shutil.which("ninja"), reason="it asks Ninja for one object")
def test_a_fetched_harness_compiles_the_graph_and_would_link_it(tmp_path):
    """The rest of that build is the one that every other test uses, and takes minutes."""
    shutil.copytree(EXAMPLE, tmp_path, dirs_exist_ok=True)
    installed, fetched = blocks("cmake")[:2]
    fetched = fetched.replace("<this repository's URL>", "unused")
    (tmp_path / "CMakeLists.txt").write_text(re.sub(r"find_package.*\n", fetched, installed))
    run("cmake", "-B", "build", "-GNinja", f"-DFETCHCONTENT_SOURCE_DIR_GRAPHBENCH={ROOT}",
        cwd=tmp_path)
    compiling = run("ninja", "-C", "build", "-v",
                    "CMakeFiles/my-graphbench.dir/my-graphbench_main.cpp.o", cwd=tmp_path)
    assert re.findall(r" -O\w", compiling)[-1] == " -O2"
    link = run("ninja", "-C", "build", "-t", "commands", "-s", "my-graphbench", cwd=tmp_path)
    assert "libgraphbench_cli.a" in link and "libgraphbench_registry.a" in link

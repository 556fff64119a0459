"""Each way in which a user can take the project, tried from outside the checkout."""

import json
import platform
import re
import shutil
import subprocess
import textwrap

import pytest
from projects import BUILD, COMPILERS, ROOT, install_with_cmake, run

HARNESS_PACKAGES = ["Boost", "fmt", "LibArchive", "nlohmann_json", "PkgConfig", "ZLIB", "GTest"]
WITHOUT_HARNESS_PACKAGES = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in HARNESS_PACKAGES]
LIBRARY_FILES = {
    *(str(path.relative_to(ROOT / "core")) for path in (ROOT / "core/include").rglob("*.hpp")),
    "share/cmake/wfgraph/wfgraphConfig.cmake", "share/cmake/wfgraph/wfgraphConfigVersion.cmake"}


def build_example(directory, getting_wfgraph, compiler, *options):
    """Returns what the example prints."""
    shutil.copy(ROOT / "examples/threads.cpp", directory)
    (directory / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(user CXX)
        {getting_wfgraph}
        add_executable(example threads.cpp)
        set_target_properties(example PROPERTIES NO_SYSTEM_FROM_IMPORTED ON)
        target_compile_options(example PRIVATE
            -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
        target_link_libraries(example wfgraph::wfgraph)
    """)
    run("cmake", "-B", "build", f"-DCMAKE_CXX_COMPILER={compiler}", *WITHOUT_HARNESS_PACKAGES,
        *options, cwd=directory)
    run("cmake", "--build", "build", cwd=directory)
    return run("build/example", cwd=directory)


def files_below(directory):
    return {str(path.relative_to(directory)) for path in directory.rglob("*") if path.is_file()}


def field(package, name):
    return run("dpkg-deb", "--field", package, name, cwd=package.parent).strip()


def make_packages(build, directory):
    run("cpack", "--config", build / "CPackConfig.cmake", cwd=directory)
    return {field(package, "Package"): package for package in directory.glob("*.deb")}


def make_single_package(directory):
    """Stands for graphbench 1.4.0, which held the headers too."""
    shutil.copytree(ROOT / "core/include", directory / "single/usr/include")
    (directory / "single/DEBIAN").mkdir()
    (directory / "single/DEBIAN/control").write_text(
        "Package: graphbench\nVersion: 1.4.0\nArchitecture: all\nMaintainer: x\nDescription: x\n")
    run("dpkg-deb", "--nocheck", "--build", "single", cwd=directory)
    return directory / "single.deb"


def install_from_debs(directory):
    """As an upgrade, in a root of its own, which lacks the packages that graphbench depends on."""
    packages = make_packages(BUILD, directory)
    assert packages.keys() == {"graphbench", "libgraphbench-dev", "libwfgraph-dev"}
    assert field(packages["libwfgraph-dev"], "Depends") == ""
    for name in "libhwloc", "libwfgraph-dev", "python3-scipy":
        assert name in field(packages["graphbench"], "Depends")

    root = directory / "root"
    (root / "var/lib/dpkg").mkdir(parents=True)
    # The library comes first, while the old package still owns its files.
    run("dpkg", f"--root={root}", f"--log={directory}/dpkg.log", "--auto-deconfigure",
        "--force-not-root,bad-path,depends,unsafe-io", "--install", make_single_package(directory),
        packages["libwfgraph-dev"], packages["graphbench"], packages["libgraphbench-dev"],
        cwd=directory)
    return root / "usr"


@pytest.mark.parametrize("install, compiler",
                         zip([install_with_cmake, install_from_debs], COMPILERS))
def test_an_installation_stands_alone(tmp_path, install, compiler):
    prefix = install(tmp_path)
    for path in prefix.rglob("*"):
        assert path.resolve().is_relative_to(prefix)
        assert path.suffix != ".cmake" or str(ROOT) not in path.read_text()

    run(prefix / "bin/graphbench", "--duration", "0.02", "--out", "run.json", cwd=tmp_path)
    run(prefix / "bin/graphbench-report", "run.json", "--out", "plots", cwd=tmp_path)
    assert (tmp_path / "plots/report.html").exists()
    assert "owf-woh" in run(prefix / "bin/graphbench-compare", "run.json", "run.json", cwd=tmp_path)
    assert build_example(tmp_path, "find_package(wfgraph 1.0 REQUIRED)", compiler,
                         f"-DCMAKE_PREFIX_PATH={prefix}") == "6\n"
    run("cmake", "-S", prefix / "share/graphbench/examples/own-graph", "-B", "own",
        f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tmp_path)


def test_the_library_is_packaged_alone(tmp_path):
    run("cmake", "-S", ROOT, "-B", "build", "-DGRAPHBENCH_HARNESS=OFF", *WITHOUT_HARNESS_PACKAGES,
        cwd=tmp_path)
    [package] = make_packages(tmp_path / "build", tmp_path).values()
    fields = [field(package, name) for name in ("Package", "Architecture", "Depends")]
    assert fields == ["libwfgraph-dev", "all", ""]
    run("dpkg-deb", "--extract", package, "unpacked", cwd=tmp_path)
    licence = "share/doc/libwfgraph-dev/copyright"
    assert files_below(tmp_path / "unpacked/usr") == LIBRARY_FILES | {licence}


def test_a_project_installs_our_files_only_if_it_asks(tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.22)
        project(user CXX)
        add_subdirectory("{ROOT}" wfgraph)
        add_library(user INTERFACE)
        target_link_libraries(user INTERFACE wfgraph::wfgraph)
        install(TARGETS user EXPORT user)
        install(EXPORT user DESTINATION share)
    """)

    def installed(prefix, *options):
        run("cmake", "-B", "build", *options, cwd=tmp_path)
        run("cmake", "--install", "build", "--prefix", prefix, cwd=tmp_path)
        return files_below(tmp_path / prefix)

    assert installed("unasked") == {"share/user.cmake"}
    assert "wfgraph::wfgraph" in (tmp_path / "unasked/share/user.cmake").read_text()
    assert installed("asked", "-DWFGRAPH_INSTALL=ON") == {"share/user.cmake"} | LIBRARY_FILES
    assert not (tmp_path / "build/CPackConfig.cmake").exists()


def test_fetch_content_from_git(tmp_path):
    origin = tmp_path / "origin"
    shutil.copytree(ROOT / "core", origin / "core")
    shutil.copy(ROOT / "CMakeLists.txt", origin)
    run("git", "init", "--initial-branch=main", cwd=origin)
    run("git", "add", ".", cwd=origin)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c",
        "commit.gpgsign=false", "commit", "-m", "Copy", cwd=origin)
    assert build_example(tmp_path, f"""
        include(FetchContent)
        FetchContent_Declare(wfgraph GIT_REPOSITORY {origin.as_uri()} GIT_TAG main)
        FetchContent_MakeAvailable(wfgraph)""", COMPILERS[0]) == "6\n"


@pytest.mark.parametrize("command", [["g++", "-masm=intel"], ["clang++-14"]])
def test_the_library_builds_with(tmp_path, command):
    if not shutil.which(command[0]) or "-masm=intel" in command and platform.machine() != "x86_64":
        pytest.skip("not on this machine")
    run(*command, "-std=c++20", f"-I{ROOT}/core/include", ROOT / "examples/payments.cpp",
        cwd=tmp_path)
    assert "added up" in run("./a.out", cwd=tmp_path)


def test_clang_warns_of_a_view_that_outlives_its_snapshot(tmp_path):
    (tmp_path / "user.cpp").write_text("""#include <wfgraph/wfgraph.hpp>
        auto valid(wfgraph::WfHash::Handle& g) { return g.snapshot().csr().targets.size(); }
        void dangling(wfgraph::WfHash::Handle& g) { for (auto t : g.snapshot().csr().targets) {} }
    """)
    output = subprocess.check_output(
        [COMPILERS[1], "-std=c++20", "-fsyntax-only", f"-I{ROOT}/core/include", "user.cpp"],
        cwd=tmp_path, stderr=subprocess.STDOUT, text=True)
    assert re.findall(r"user.cpp:(\d+):\d+: warning: .*-Wdangling", output) == ["3"]


def test_the_documented_registry_line_benchmarks_verifies_and_plots(tmp_path):
    program = BUILD / "tests/graphbench_with_example"
    run(program, "--impl", "set,nb", "--vertices", "50", "--duration", "0.02", "--out", "run.json",
        cwd=tmp_path)
    [entry] = json.loads(run(program, "verify", "--impl", "set", "--schedules", "500",
                             cwd=tmp_path))["results"]
    assert (entry["schedules"], entry["violations"]) == (500, 0)
    assert "set" in run(ROOT / "scripts/report", "run.json", "--out", ".", cwd=tmp_path)
    assert list(tmp_path.glob("*.png"))


def test_simulate_warns_of_a_graph_whose_data_it_cannot_see():
    process = subprocess.run(
        [BUILD / "tests/graphbench_with_example", "simulate", "--impl", "set,coarse,wf-hash",
         "--threads", "1,8", "--vertices", "50", "--steps", "20000", "--no-range"],
        capture_output=True, text=True, check=True)
    assert [entry["impl"] for entry in json.loads(process.stdout)["results"]
            if entry["warning"]] == ["set", "set"]
    assert re.findall(r"Warning: (\S+),", process.stderr) == ["set", "set"]


def test_the_docs_show_the_examples_that_are_compiled():
    shown = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.DOTALL)
    assert shown[0] == (ROOT / "examples/threads.cpp").read_text()
    in_checkout = (ROOT / "docs/extending.md").read_text().partition("## In this repository")[2]
    include, line = re.findall(r"```cpp\n(.*?)\n```", in_checkout)
    registry = (BUILD / "tests/registry_with_example.cpp").read_text()
    assert include in registry and line in registry


@pytest.mark.parametrize("heading, example", [("Keeping a graph acyclic", "acyclic.cpp"),
                                              ("A sliding window of payments", "payments.cpp")])
def test_the_docs_quote_the_examples_that_are_tested(heading, example):
    section = (ROOT / "docs/library.md").read_text().split(f"### {heading}\n")[1].split("\n##")[0]
    excerpts = re.findall(r"```cpp\n(.*?)```", section, re.DOTALL)
    assert excerpts
    for excerpt in excerpts:
        assert textwrap.indent(excerpt, "  ") in (ROOT / "examples" / example).read_text()

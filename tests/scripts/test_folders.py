"""The folders of C++ code form layers: their includes make no cycle."""
import graphlib
import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCE_FOLDERS = ["core", "baselines", "workloads", "harness", "examples", "tests"]
LIBRARY = Path("core/include/wfgraph")


def includes(root):
    """Pairs of a file and a file of the project that it includes, relative to the root."""
    for folder in SOURCE_FOLDERS:
        for path in sorted((root / folder).rglob("*.[ch]pp")):
            for name in re.findall(r'^\s*#\s*include\s*["<](.+?)[">]', path.read_text(), re.M):
                places = [base / name for base in (path.parent, root, root / LIBRARY.parent)]
                if found := next(filter(Path.is_file, places), None):
                    yield path.relative_to(root), found.resolve().relative_to(root)


def folder_cycle(root):
    """The folders on a cycle of includes, or none."""
    pairs = list(includes(root))
    # detail/ may use the library's public types: the headers that do not lead back to it.
    beyond_types = {source for source, header in pairs if LIBRARY / "detail" in header.parents}
    while more := {source for source, header in pairs if header in beyond_types} - beyond_types:
        beyond_types |= more

    uses = defaultdict(set)
    for source, header in pairs:
        is_public_type = header.parent == LIBRARY and header not in beyond_types
        if source.parent != header.parent and not is_public_type:
            uses[str(source.parent)].add(str(header.parent))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return set(error.args[1])
    return set()


def test_no_folders_include_from_each_other():
    assert len(list(includes(ROOT))) > 100
    assert folder_cycle(ROOT) == set()


@pytest.mark.parametrize("files, cycle", [
    ({"harness/a/x.hpp": "harness/b/y.hpp", "harness/b/y.hpp": None,
      "harness/b/z.cpp": "../a/x.hpp"}, {"harness/a", "harness/b"}),
    ({f"{LIBRARY}/graph.hpp": "detail/x.hpp", f"{LIBRARY}/detail/x.hpp": "../types.hpp",
      f"{LIBRARY}/types.hpp": None}, set()),
    ({f"{LIBRARY}/graph.hpp": "detail/x.hpp", f"{LIBRARY}/detail/x.hpp": "../graph.hpp"},
     {f"{LIBRARY}", f"{LIBRARY}/detail"}),
])
def test_a_cycle_is_found(tmp_path, files, cycle):
    for name, header in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f'#include "{header}"\n' if header else "")
    assert folder_cycle(tmp_path.resolve()) == cycle

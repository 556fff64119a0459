"""scripts/dev/tidy.py skips a unit only while nothing that it reads has changed."""

import json
import shutil
import subprocess
import sys

# It notes each call, and objects to the word "bad".
TIDY = """#!/bin/sh
[ "$1" = --version ] && exit
echo >>calls
! grep -q bad unit.hpp .clang-tidy
"""


def test_only_an_unchanged_pass_is_remembered(scripts, tmp_path):
    def lint(**files):
        for name, text in {"calls": "", **files}.items():
            (tmp_path / name).write_text(text)
        status = subprocess.call([sys.executable, scripts / "dev/tidy.py", "./tidy", ".", "1"],
                                 cwd=tmp_path)
        return status, bool((tmp_path / "calls").read_text())

    (tmp_path / "tidy").touch(0o755)
    unit = {"directory": str(tmp_path), "file": str(tmp_path / "unit.cpp"),
            "command": f"{shutil.which('clang++-16') or 'clang++'} -o unit.o -c unit.cpp"}
    assert lint(**{"tidy": TIDY, "compile_commands.json": json.dumps([unit]), ".clang-tidy": "",
                   "unit.cpp": '#include "unit.hpp"', "unit.hpp": "// good"}) == (0, True)
    assert lint() == (0, False)
    assert lint(**{"unit.hpp": "// bad"}) == lint() == (1, True)
    assert lint(**{"unit.hpp": "// good"}) == (0, False)
    assert lint(**{".clang-tidy": "bad"}) == (1, True)

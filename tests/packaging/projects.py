"""What the tests of other people's projects share."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
COMPILERS = ["g++", shutil.which("clang++-16") or "clang++"]


def run(*words, cwd):
    process = subprocess.run(list(map(str, words)), cwd=cwd, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def install_with_cmake(directory):
    run("cmake", "--install", BUILD, "--prefix", directory / "first", cwd=directory)
    return (directory / "first").rename(directory / "moved")

"""Every later release must open these files, so they are never regenerated."""

import json
import subprocess
from pathlib import Path

from program import ROOT, checked

VERSION_1 = Path(__file__).parent / "fixtures" / "version-1"


def tool(name, *words):
    process = subprocess.run([ROOT / "scripts" / name, *words], capture_output=True, text=True)
    assert process.returncode == 0, process.stderr
    return process.stdout


def test_version_1_opens_whole(tmp_path):
    files = sorted(VERSION_1.glob("*.json"))
    documents = {path.stem: checked(path.read_text()) for path in files}
    assert set(documents) == {"benchmark", "progress", "verify"}
    tool("report", *files, "--out", tmp_path)
    assert (tmp_path / "progress.png").exists()

    benchmark = VERSION_1 / "benchmark.json"
    exported = json.loads(tool("report", benchmark, "--format", "github-action-benchmark"))
    assert sorted(round(entry["value"]) for entry in exported) == sorted(
        round(cell["throughput"]["mean"]) for cell in documents["benchmark"]["results"])
    assert "owf-woh" in tool("compare", benchmark, benchmark)

import json
import re
from pathlib import Path

import pytest

from documents import benchmark, cell, graph, progress, verify
from graphbench_tools import report
from graphbench_tools.command import InputError


def test_a_mixture_of_files_gives_one_report(save, tmp_path, capsys):
    out = tmp_path / "new" / "plots"
    files = save(progress(), benchmark(cell([1e6, None]), complete=False), verify())
    assert report.main([*files, "--out", str(out)]) == 0

    figures = ["throughput-uniform", "memory-uniform", "progress", "progress-outrun"]
    assert {path.name for path in out.iterdir()} == {
        "report.html", "report.md", *(name + end for name in figures for end in (".png", ".pdf"))}
    assert (out / "progress.png").read_bytes().startswith(b"\x89PNG")
    assert (out / "progress.pdf").read_bytes().startswith(b"%PDF")
    html, markdown = ((out / name).read_text() for name in ("report.html", "report.md"))
    assert re.findall(r'src="(.{22})', html) == ["data:image/png;base64,"] * len(figures)
    assert re.findall(r"\]\((.*)\.png\)", markdown) == figures
    for page in html, markdown:
        for text in ("Test CPU", "not testable on this machine", "corrected", "is incomplete"):
            assert text in page
    assert "is incomplete" in capsys.readouterr().err


@pytest.mark.filterwarnings("error::UserWarning")
def test_names_stay_text(save, tmp_path):
    name = r"_<script>|$\bad{$ *[x](y) 図"
    hostile = cell(impl=name, mix=name, keys=name, graph=graph(name=name),
                   each_run={"peak_rss_bytes": None})
    report.main([*save(benchmark(hostile, cpu=name, command=name)), "--out", str(tmp_path)])
    html, markdown = ((tmp_path / page).read_text() for page in ("report.html", "report.md"))
    assert "<script" not in html + markdown
    assert "_&lt;script&gt;" in html
    assert r"\_&lt;script&gt;\|\$\\bad{\$ \*\[x\](y)" in markdown


def test_the_table_has_intervals_and_marks(save, capsys):
    report.main(save(benchmark(
        cell([0.9e6, 1e6, 1.1e6]), cell([None], threads=2),
        cell([2e6], threads=4, oversubscribed=True, quota_limited=True))))
    assert re.search(r"equal +owf-woh +1.00 ± 0.25 +! failed +†‡ 2.00\n", capsys.readouterr().out)


def test_an_export_goes_alone_to_the_output_or_to_a_file(save, tmp_path, capsys):
    files = save(benchmark(cell(), complete=False))
    report.main([*files, "--format", "gha"])
    printed = json.loads(capsys.readouterr().out)
    report.main([*files, "--format", "github-action-benchmark", "--out", str(tmp_path)])
    assert json.loads((tmp_path / "github-action-benchmark.json").read_text()) == printed
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("content, options, cause", [
    (benchmark(), [], "no results yet"),
    (verify(), ["--format", "csv"], "these files hold none"),
    (verify(), ["--format", "xml"], "choose from .*csv"),
    (verify(), ["--out", str(Path(__file__) / "plots")], "--out .*cannot make a directory")])
def test_refusals(save, content, options, cause):
    with pytest.raises(InputError, match=cause):
        report.main([*save(content), *options])

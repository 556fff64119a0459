import json
import re
from pathlib import Path

import pytest

from documents import benchmark, cell, graph, progress, rmat, sized, sweep, verify
from graphbench_tools import report
from graphbench_tools.command import InputError


def test_a_mixture_of_files_gives_one_report(save, tmp_path, capsys):
    out = tmp_path / "new" / "plots"
    files = save(progress(), benchmark(cell([1e6, None]), cell(threads=2), complete=False),
                 verify())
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
        for text in ("Test CPU", "not testable on this machine", "corrected", "is incomplete",
                     "9.5 / 2.0 / 1.0 / 1.0"):
            assert text in page
    assert "is incomplete" in capsys.readouterr().err


@pytest.mark.filterwarnings("error::UserWarning")
def test_names_stay_text(save, tmp_path):
    name = r"_<script>|$\bad{$ *[x](y) 図"
    hostile = [cell(impl=name, mix=name, keys=name, graph=graph(name=name), threads=count,
                    each_run={"peak_rss_bytes": None}) for count in (1, 2)]
    report.main([*save(benchmark(*hostile, cpu=name, command=name), verify([name], 1)),
                 "--out", str(tmp_path)])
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


def test_a_figure_for_a_column_is_exactly_that_wide(save, tmp_path):
    cells = [cell(impl=impl, graph=sized(size), keys="steady", each_run={"peak_rss_bytes": None})
             for impl in ("wf-hash", "mine") for size in (1000, 10_000)]
    report.main([*save(benchmark(*cells), verify(["mine"])), "--x", "vertices", "--baseline",
                 "wf-hash", "--width", "column", "--out", str(tmp_path)])
    box = re.search(rb"/MediaBox \[ 0 0 (\S+)", (tmp_path / "throughput-steady.pdf").read_bytes())
    assert float(box[1]) == pytest.approx(3.3 * 72)
    for page in ("report.html", "report.md"):
        text = (tmp_path / page).read_text()
        assert "relative to wf-hash" in text and "claims" not in text.split("</style>")[-1].lower()


@pytest.mark.parametrize("content", [
    benchmark(cell(impl="mine"), cell()), benchmark(cell(impl="tbb")), verify(["mine"]),
    sweep(2, [1, 2], graph=rmat(10))], ids=range(4))
def test_files_that_bear_on_no_claim_get_none(save, capsys, content):
    report.main(save(content))
    assert "claim" not in capsys.readouterr().out


def test_a_report_on_a_users_graph_ends_with_the_claims_that_it_tests(save, tmp_path):
    report.main([*save(verify(["mine", "wf-wh"])), "--out", str(tmp_path)])
    for page in ("report.html", "report.md"):
        text = (tmp_path / page).read_text()
        assert text.index("Histories checked") < text.index("The paper's claims")
        assert "As corrected here, the algorithm is linearizable" in text
        assert "not measured" not in text


SIZES = [cell(graph=sized(size)) for size in (10, 20)]


@pytest.mark.parametrize("contents, options, first", [
    ([benchmark(*SIZES)], [], "vertices"),
    ([benchmark(each) for each in SIZES], [], "threads"),
    ([benchmark(each) for each in SIZES], ["--x", "vertices"], "vertices"),
    ([benchmark(cell(), cell(mix="update"))], [], "threads"),
    ([benchmark(cell(), cell(mix="update"))], ["--x", "updates"], "updates")], ids=range(5))
def test_pgfplots_keeps_its_columns_for_what_an_older_release_could_write(
        save, capsys, contents, options, first):
    report.main([*save(*contents), "--format", "pgfplots", *options])
    assert capsys.readouterr().out.split()[0] == first


@pytest.mark.parametrize("options, cause", [
    ("--x size", "choose from .*vertices"),
    ("--x threads", "--x threads: no cells differ in that alone; try --x vertices"),
    ("--baseline tbb", "no rate for 'tbb', only for nb, owf-woh"),
    ("--baseline nb", "need valid runs under the same conditions"),
    ("--series nb,tbb", "no rate for 'tbb'"),
    ("--series nb,nb", "takes different implementations"),
    ("--series nb,", "takes different implementations"),
    ("--width nan", "takes column, page, or inches"),
    ("--width 0.1", "takes column, page, or inches"),
    ("--log z", "choose from"),
    ("--log x", "need --out"),
    ("--width page --format latex", "--width has no effect on --format latex"),
    ("--x vertices --format csv", "--x has no effect on --format csv"),
    ("--baseline nb --format bmf", "--baseline has no effect on --format bencher")])
def test_bad_choices(save, options, cause):
    with pytest.raises(InputError, match=cause):
        report.main([*save(benchmark(*SIZES, cell(impl="nb", keys="grow"))), *options.split()])


@pytest.mark.parametrize("content, options, cause", [
    (benchmark(), [], "no results yet"),
    (verify(), ["--format", "csv"], "these files hold none"),
    (verify(), ["--format", "xml"], "choose from .*csv"),
    (verify(), ["--out", str(Path(__file__) / "plots")], "--out .*cannot make a directory")])
def test_refusals(save, content, options, cause):
    with pytest.raises(InputError, match=cause):
        report.main([*save(content), *options])

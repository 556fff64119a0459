import shutil
import subprocess

import pytest

from documents import cell, graph, sized, viewed
from graphbench_tools.latex import as_latex
from graphbench_tools.latex_text import escape_latex

NAMES = ["a_b%c&d#e$f{g}", r"~^\input<>|", "[1]", "*star", "a--b---c", "!`?`''\",,", "größe-Δ-í-図"]


@pytest.mark.parametrize("text, escaped", [
    ("a_b 5%", r"a\_b 5\%"), (r"\x", r"\textbackslash{}x"), ("a---b", "a-{}-{}-b"),
    ("[1]", "{}[1]"), ("*", "{}*"), ("öß図", r'\"{o}\ss{}{[U+56F3]}')])
def test_names_stay_text(text, escaped):
    assert escape_latex(text) == escaped


def test_the_table_follows_the_axis_the_baseline_and_the_series():
    cells = [cell([rate] * 2, impl=impl, graph=sized(size)) for size in (1000, 10_000, 100_000)
             for impl, rate in (("wf-hash", 4e6), ("mine", 2e6), ("nb", 1e6))]
    text = as_latex(viewed(*cells, baseline="wf-hash", series=["mine", "wf-hash"]))
    assert [line for line in text.splitlines() if line[0].isalpha()] == [
        r"impl & 1,000 vertices & 10,000 vertices & 100,000 vertices \\",
        "mine" + r" & 0.50$\times$ {\scriptsize [0.50, 0.50]}" * 3 + r" \\",
        "wf-hash (M ops/s)" + r" & 4.00 $\pm$ 0.00" * 3 + r" \\"]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_it_compiles_with_booktabs_alone_and_fits_the_page(tmp_path):
    cells = [cell([1e6, 2e6, None], impl=impl, threads=count, oversubscribed=count > 2, graph=each)
             for impl in NAMES for count in range(1, 6)
             for each in (graph(), graph(name=NAMES[0], checksum="ab"))]
    (tmp_path / "table.tex").write_text(
        as_latex(viewed(*cells)) + "\n" + as_latex(viewed(*cells, baseline=NAMES[1])), "ascii")
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\centering\input{table}"
        r"\end{document}")
    process = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"],
                             cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert process.returncode == 0 and "Overfull" not in process.stdout, process.stdout

"""The manual agrees with the committed results, and its links lead somewhere."""

import re
import subprocess
from pathlib import Path

import pytest

from graphbench_tools.claims import claims_to_report
from graphbench_tools.merge import merge
from graphbench_tools.reader import read_document
from graphbench_tools.summary import summarise
from graphbench_tools.text import escape_markdown

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose(name):
    return " ".join((ROOT / name).read_text().split())


@pytest.fixture(scope="module")
def results():
    return merge([read_document(path) for path in sorted(ROOT.glob("results/*.json"))])


def test_the_report_is_that_of_the_committed_results(results):
    claims, report = claims_to_report(results), prose("plots/report.md")
    for point in summarise(results, claims, results.warnings):
        for sentence in point.sentences:
            assert escape_markdown(sentence) in report
    for claim in claims:
        assert f"| {claim.statement} | **{claim.verdict.value}**" in report


def test_the_readme_and_the_artifact_page_quote_it(results):
    claims = claims_to_report(results)
    for point in summarise(results, claims, results.warnings):
        for sentence in point.sentences if point.verdict else ():
            assert sentence in prose("README.md")
    artifact = prose("docs/artifact.md")
    for claim in claims:
        outlook = f"; {claim.outlook.value}" if claim.outlook else ""
        assert f"| {claim.statement} | {claim.verdict.value}{outlook} |" in artifact


def test_the_readme_shows_the_output_of_the_headline_run():
    headline = read_document(ROOT / "results/headline.json")
    [cell] = headline.cells
    rate = cell.throughput
    assert (headline.duration, len(cell.runs)) == (20, 5)
    assert (f"5/5 {rate.value / 1e6:.3f} M {rate.margin / rate.value:.1%} "
            f"{cell.runs[-1].final_edges} ") in prose("README.md")


def test_the_tables_of_ratios_are_those_of_the_committed_results():
    tables = subprocess.check_output(
        [ROOT / "scripts/dev/ratios", "--from", ROOT / "results/ratios", "--markdown"], text=True)
    assert (ROOT / "plots/ratios.md").read_text() == tables


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)# ]*)#?([^)# ]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-")
                              for each in headings], f"{path}#{anchor}"

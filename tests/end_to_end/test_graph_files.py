"""Graph files through the command line. The readers' own tests are in tests/workloads/io."""

import zipfile

from program import graphbench, results

BRIEF = ["--runs", "1", "--duration", "0.02"]


def test_a_member_and_its_columns_are_chosen_shown_and_recorded(tmp_path):
    path = tmp_path / "routes.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("données/vols.csv", "id|a|b\n7|ATL|AUS\n8|AUS|BOS\n")
        archive.writestr("données/trains.csv", "1,2\n")
    words = ["--graph", path, *BRIEF]
    for question, answer in [("données/trains.csv; pass --graph-member", "--graph-member=vols.csv"),
                             ("--graph-columns", "--graph-columns=b,a")]:
        process = graphbench(*words)
        assert process.returncode == 2 and question in process.stderr
        words.append(answer)

    assert "columns 3 ('b') and 2 ('a'); first edge 'AUS' -> 'ATL'" in graphbench(*words).stderr
    graph = results(*words)[0]["graph"]
    assert (graph["vertices"], graph["edges"]) == (3, 2)
    assert graph["name"] == "routes.zip:données/vols.csv[b,a]"

"""Files of the kinds that users bring are read right, or refused with advice that works."""

import csv
import json
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
from run_folders import assert_results, contents

INPUTS = Path(__file__).resolve().parents[1] / "formats" / "inputs"
with (INPUTS / "expected.tsv").open() as table:
    CASES = {row["file"]: row for row in csv.DictReader(table, delimiter="\t")}
OPTION = re.compile(
    r"--where '[^']*'|--(?:columns \d,\d|header (?:yes|no)|format [a-z-]+|node-label \w+|bipartite)"
)


def transposed(old, new):
    np.savetxt(new, np.loadtxt(old).T, "%d")


def as_sif(old, new):
    with old.open() as file:
        rows = (re.sub(r" \((.*)\) ", r" \1 ", row["name"]) for row in csv.DictReader(file))
        new.write_text("\n".join(rows))


def without_line_breaks(old, new):
    with old.open() as file, new.open("w") as out:
        csv.writer(out).writerows([c.replace("\n", " ") for c in row] for row in csv.reader(file))


def without_last_column(old, new):
    top, matrix = old.read_text().split("*Matrix\n")
    new.write_text(f"{top}*Matrix\n" + re.sub(r" \d+$", "", matrix, flags=re.MULTILINE))


# No option helps with these. The refusal has the words, and the function follows them.
CONVERSIONS = {
    "edge-index-two-rows.txt": ("transpose the file", transposed),
    "cytoscape-edge-table.csv": ("export the network as SIF", as_sif),
    "pajek-matrix-surplus-column.net": ("Remove 1 column from each row", without_last_column),
    "newline-in-label.csv": ("line break or a control character. Mend it", without_line_breaks),
}


def counts_of(done):
    facts = json.loads(done.stdout) if done.returncode == 0 else {}
    return facts.get("nodes"), facts.get("edges")


@pytest.mark.parametrize("name", CASES)
def test_a_file_gives_its_graph_at_once_or_as_advised(qlp, tmp_path, name):
    case = CASES[name]
    expected = int(case["nodes"]), int(case["edges"])
    words = ["info", INPUTS / name, "--json", *case["options"].split()]
    done = qlp.attempt(*words)
    if case["must"] == "read" or (case["must"] == "read-or-stop" and done.returncode == 0):
        assert counts_of(done) == expected, done.stderr
        return

    assert done.returncode == (0 if case["must"] == "hint" else 2), done.stderr
    if name in CONVERSIONS:
        advice, convert = CONVERSIONS[name]
        assert advice in done.stderr
        convert(INPUTS / name, tmp_path / "new")
        assert counts_of(qlp("info", tmp_path / "new", "--json")) == expected
    else:
        options = OPTION.findall(done.stderr)
        assert options, done.stderr
        assert counts_of(qlp(*words, *shlex.split(options[0]))) == expected


def test_where_is_a_key_too_and_is_kept_by_the_plan(qlp, tmp_path):
    rows = "".join(f"p{i} p{(i * 7 + 1) % 30} {600 + 10 * i}\n" for i in range(30))
    (tmp_path / "links.txt").write_text("protein1 protein2 combined_score\n" + rows)
    config = tmp_path / "c.toml"
    config.write_text('t = 1\n[[network]]\npath = "links.txt"\nwhere = "combined_score >= 700"\n')
    qlp("plan", config, "--save", tmp_path / "plan.json")
    log = qlp("run", config, "--out", tmp_path / "a", ranks=2).stderr
    assert "--where dropped 10 of 30 rows" in log
    qlp("run", tmp_path / "plan.json", "--out", tmp_path / "b")
    assert_results(tmp_path / "b", contents(tmp_path / "a"))

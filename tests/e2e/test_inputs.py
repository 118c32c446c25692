"""Files of the kinds that users bring are read right, or refused with advice that works."""

import csv
import json
import re
import shlex
import zipfile
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from run_folders import assert_results, contents

FORMATS = Path(__file__).resolve().parents[1] / "formats"


def cases_in(folder):
    lines = (FORMATS / folder / "expected.tsv").read_text().splitlines()
    return [
        pytest.param(FORMATS / folder / row["file"], row, id=f"{row['file']} {row['options']}")
        for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    ]


OPTION = re.compile(
    r"--where '[^']*'|--(?:columns A,B|header (?:yes|no)|format [a-z-]+|node-label \w+|bipartite)"
)
# What someone would answer who is shown the columns and asked for the two that hold nodes.
NODE_COLUMNS = {
    "1,3": "triples-numeric triples-word triples-many multiplex-node two-hybrid id-name",
    "2,3": "triples-relation multiplex-layer r-row pandas-index edge-id pair-key layer-pair",
    "2,4": "commented-header",
    "4,5": "wrong-advice",
}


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


def with_quoted_tuples(old, new):
    new.write_text(re.sub(r"\(.*?\)", r'"\g<0>"', old.read_text()))


def with_stacked_vectors(old, new):
    arrays = np.load(old) if old.suffix == ".npz" else scipy.io.loadmat(old)
    ends = [arrays[name].ravel() for name in ("src", "dst", "s", "t") if name in arrays]
    with new.open("wb") as file:
        np.save(file, np.column_stack(ends))


def saved_as_version_7(old, new):
    _, sparse, dense = re.split("# name: .*", old.read_text())
    rows, columns, values = np.loadtxt(sparse.splitlines()).T
    matrix = scipy.sparse.csc_matrix((values, (rows.astype(int) - 1, columns.astype(int) - 1)))
    scipy.io.savemat(new, {"A": matrix, "xy": np.loadtxt(dense.splitlines())}, appendmat=False)


def with_computed_formulas(old, new):
    formula = rb'(<c r="B\d+")><f>[^<]*</f><v>0</v>(</c><c [^>]*><is><t>V(\d+))'
    with zipfile.ZipFile(old) as before, zipfile.ZipFile(new, "w") as after:
        for name in before.namelist():
            after.writestr(
                name, re.sub(formula, rb'\1 t="str"><f/><v>v\3</v>\2', before.read(name))
            )


# No option helps with these. The refusal has the words, and the function follows them.
CONVERSIONS = {
    "edge-index-two-rows.txt": ("transpose the file", transposed),
    "cytoscape-edge-table.csv": ("export the network as SIF", as_sif),
    "pajek-matrix-surplus-column.net": ("Remove 1 column from each row", without_last_column),
    "newline-in-label.csv": ("line break or a control character. Mend it", without_line_breaks),
    "tuple-labels.adjlist": ("quote labels", with_quoted_tuples),
    "vectors-and-places.mat": ("two columns of one array", with_stacked_vectors),
    "vectors-and-places.npz": ("two columns of one array", with_stacked_vectors),
    "octave-text.mat": ("save -v7", saved_as_version_7),
    "uncomputed-formulas.xlsx": ("save it again", with_computed_formulas),
}


def counts_of(done):
    facts = json.loads(done.stdout) if done.returncode == 0 else {}
    return facts.get("nodes"), facts.get("edges")


def advised_option(name, stderr):
    """The first option that an error or a warning names."""
    option = OPTION.search(re.search("qlp: (?:error|warning):.*", stderr, re.S)[0])[0]
    if option != "--columns A,B":
        return shlex.split(option)
    return ["--columns", *(c for c, s in NODE_COLUMNS.items() if name.startswith(tuple(s.split())))]


@pytest.mark.parametrize(("path", "case"), cases_in("inputs") + cases_in("hard-inputs"))
def test_a_file_gives_its_graph_at_once_or_as_advised(qlp, tmp_path, path, case):
    expected = int(case["nodes"]), int(case["edges"])
    words = ["info", path, "--json", *shlex.split(case["options"])]
    done = qlp.attempt(*words)
    if case["must"] in ("read", "read-and-note") or counts_of(done) == expected:
        assert counts_of(done) == expected, done.stderr
        assert "qlp: warning:" not in done.stderr
        assert case["must"] != "read-and-note" or '"avoids"' in done.stderr
        return

    assert done.returncode in ((2,) if case["must"] == "read-or-stop" else (0, 2)), done.stderr
    if path.name in CONVERSIONS:
        advice, convert = CONVERSIONS[path.name]
        assert advice in done.stderr
        convert(path, tmp_path / path.name)
        done = qlp("info", tmp_path / path.name, "--json")
    # One answer can lead to a second question.
    for _ in range(2):
        if counts_of(done) != expected:
            words += advised_option(path.name, done.stderr)
            done = qlp.attempt(*words)
    assert counts_of(done) == expected, done.stderr


def test_a_warning_reaches_the_terminal_once_and_the_results(qlp, tmp_path):
    config = tmp_path / "c.toml"
    config.write_text(f't = 1\n[[network]]\npath = "{FORMATS}/hard-inputs/user-item.csv"\n')
    log = qlp("run", config, "--out", tmp_path / "out", ranks=2).stderr
    (warning,) = re.findall("^qlp: warning: user-item: (.*--bipartite)$", log, re.M)
    assert contents(tmp_path / "out")["user-item@reading_warnings"].split("\n")[0] == warning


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

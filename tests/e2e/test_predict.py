"""`qlp predict`."""

import csv
import io
import json
import math
from itertools import chain
from pathlib import Path

import numpy as np
import pytest


def rows_of(done):
    header, *rows = csv.reader(io.StringIO(done.stdout), delimiter="\t")
    assert header == ["source", "target", "score"]
    return [(source, target, float(score)) for source, target, score in rows]


@pytest.fixture
def kite(tmp_path):
    """A square a-b-c-d with a tail d-e, and an edge x-y apart."""
    (tmp_path / "kite.txt").write_text("d e\nc d\ny x\na b\nb c\na d\n")
    return tmp_path / "kite.txt"


@pytest.fixture
def tangle(tmp_path):
    np.savetxt(tmp_path / "tangle.txt", np.random.default_rng(1).integers(90, size=(200, 2)), "%d")
    return tmp_path / "tangle.txt"


@pytest.mark.parametrize("method", ["even", "odd"])
def test_finds_the_pairs_that_the_authors_published(qlp, data, method):
    words = ["--method", method, "--t", 0.5, "--top", 100]
    rows = rows_of(qlp("predict", data / "authors/qlp_example.txt", *words))
    scores = {frozenset(row[:2]): row[2] for row in rows}
    lines = (data / f"authors/qlp_pred_{method}.txt").read_text().splitlines()
    # Their network counts nodes from 0, and their predictions from 1.
    published = [frozenset(str(int(node) - 1) for node in line.split()) for line in lines]
    assert len(published) == 100
    assert set(scores) == set(published)
    # The same order, apart from ties.
    assert [scores[pair] for pair in published] == [row[2] for row in rows]


def test_asking_for_more_than_exist_gives_those_that_exist(qlp, kite):
    done = qlp("predict", kite, "--method", "a2", "--top", 10**18)
    assert rows_of(done) == [("a", "c", 2), ("b", "d", 2), ("a", "e", 1), ("c", "e", 1)]
    assert "found 4 of the" in done.stderr


def test_a_complete_graph_has_no_predictions(qlp, tmp_path):
    (tmp_path / "triangle.txt").write_text("1 2\n2 3\n1 3\n")
    words = ["--method", "even", "--t", "auto", "--top", 5]
    assert rows_of(qlp("predict", tmp_path / "triangle.txt", *words, ranks=2)) == []


def test_one_node_comes_first_in_its_pairs(qlp, kite):
    done = qlp("predict", kite, "--method", "pa", "--top", 4, "--node", "e", ranks=2)
    assert rows_of(done) == [("e", "a", 2), ("e", "b", 2), ("e", "c", 2), ("e", "x", 1)]


def test_quantum_score_is_the_squared_amplitude_and_labels_survive(qlp, tmp_path):
    (tmp_path / "star.csv").write_text('source,target\nhub,"say ""hi"""\nhub,été 2\n')
    rows = rows_of(qlp("predict", tmp_path / "star.csv", "--method", "even", "--top", 9))
    amplitude = (math.cos(math.sqrt(2)) - 1) / 2
    assert rows == [('say "hi"', "été 2", pytest.approx(amplitude**2, rel=1e-9))]


def test_ranks_and_engine_do_not_change_the_list(qlp, tangle):
    words = ["predict", tangle, "--method", "odd", "--t", 0.01, "--top", 1500]
    alone = qlp(*words)
    assert len(rows_of(alone)) == 1500
    assert qlp(*words, ranks=3).stdout == alone.stdout
    krylov = rows_of(qlp(*words, "--engine", "krylov"))
    assert [row[:2] for row in krylov] == [row[:2] for row in rows_of(alone)]


def test_auto_predicts_at_the_time_that_it_reports(qlp, tangle):
    words = ["predict", tangle, "--method", "even", "--top", 20, "--t"]
    auto = qlp(*words, "auto")
    chosen = auto.stderr.split("chose t = ")[1].split()[0]
    assert auto.stdout == qlp(*words, chosen).stdout


@pytest.mark.parametrize(("method", "name"), [("lo", "alpha"), ("katz", "beta"), ("ctqw", "t")])
def test_a_rival_is_tuned_unless_its_parameter_is_given(qlp, tangle, method, name):
    words = ["predict", tangle, "--method", method, "--top", 20]
    flag = "--t" if name == "t" else f"--{method}-{name}"
    auto = qlp(*words, ranks=2)
    chosen = auto.stderr.split(f"chose {name} = ")[1].split()[0]
    given = qlp(*words, flag, chosen)
    assert len(rows_of(given)) == 20
    assert given.stdout == auto.stdout
    assert "chose" not in given.stderr
    assert "end of the grid" in qlp(*words, flag, "0.05,0.1").stderr


def test_listed_pairs_are_scored_in_their_order(qlp, kite, tmp_path):
    pairs = tmp_path / "pairs.csv"
    pairs.write_text("source,target\ne,a\nx,a\nc,a\na,b\ne,a\n")
    done = qlp("predict", kite, "--method", "jaccard", "--pairs", pairs, ranks=2)
    expected = [("e", "a", 0.5), ("x", "a", 0), ("c", "a", 1), ("a", "b", 0), ("e", "a", 0.5)]
    assert rows_of(done) == expected
    assert "1 of the 5 pairs are edges already" in done.stderr

    pairs.write_text("e,a\nb,z\n")
    refusal = qlp("predict", kite, "--method", "a2", "--pairs", pairs, ranks=2, status=2).stderr
    assert 'pairs.csv:2: the network has no node "z"' in refusal


def test_labels_stay_text_in_a_csv_file(qlp, tmp_path):
    cases = json.loads((Path(__file__).parents[1] / "spreadsheet_cases.json").read_bytes())
    # The reader takes the spaces off a label.
    guarded, plain = ([x.strip() for x in chain(*cases[k].values())] for k in ("guarded", "plain"))
    star, out = tmp_path / "star.csv", tmp_path / "links.csv"
    with star.open("w") as file:
        csv.writer(file).writerows([("source", "target"), *(("hub", x) for x in guarded + plain)])
    assert qlp("predict", star, "--method", "a2", "--top", 999, "--out", out, ranks=2).stdout == ""
    assert out.read_bytes().startswith(b"\xef\xbb\xbfsource,target,score\n")
    _, *rows = csv.reader(io.StringIO(out.read_text()))
    assert {cell for row in rows for cell in row[:2]} == {*(f"'{x}" for x in guarded), *plain}

    again = rows_of(qlp("predict", star, "--method", "a2", "--pairs", out))
    assert again == rows_of(qlp("predict", star, "--method", "a2", "--top", 999))
    before = star.read_bytes()
    qlp("predict", star, "--method", "a2", "--top", 1, "--out", star, status=2)
    assert star.read_bytes() == before


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--method", "simrank", "--top", 1], "even, odd, a2, a3, aa, ra, l3, pa"),
        (["--method", "a2"], "--top is required"),
        (["--method", "a2", "--top", 1, "--pairs", "x"], "--top does not go with --pairs"),
        (["--method", "a2", "--pairs", "absent.txt"], "absent.txt"),
        (["--method", "katz", "--top", 1, "--katz-beta", 0.5], "λ_max is 2.13578"),
        (["--method", "lo", "--top", 1, "--lo-alpha", "0"], "--lo-alpha must be auto, or numbers"),
        (["--method", "a2", "--top", 1, "--out", "/absent/x.csv"], "/absent"),
        (["--method", "a2", "--top", 1, "--out", "/dev/stdout"], "not a plain file"),
        (["--method", "a2", "--top", 0], "--top must be"),
        (["--method", "a2", "--top", 1, "--node", "z"], "has no node 'z'"),
        (["--method", "odd", "--top", 1, "--t", "0.5,"], "--t must be auto, or numbers"),
        (["--method", "odd", "--top", 1, "--t", "nan"], "--t must be auto, or numbers"),
    ],
)
def test_bad_usage_is_explained(qlp, kite, words, message):
    done = qlp("predict", kite, *words, status=2)
    assert message in done.stderr
    assert done.stdout == ""

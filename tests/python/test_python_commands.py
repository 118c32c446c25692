"""Each function gives what its command gives, and passes on the program's messages."""

import gc
import json
import re
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import qlp_analysis
from pandas.testing import assert_frame_equal

import qlp


def test_predict_takes_the_flags_as_keywords(club, command_table):
    expected = command_table(
        "predict club.txt --method lo --lo-alpha 0.01,0.1 --top 9 --seed 4 --weights "
        "--validate --validation-out validation.json"
    )
    options = {"lo_alpha": np.array([0.01, 0.1]), "seed": 4, "weights": "weight", "engine": None}
    links = qlp.predict(club, method="lo", top=9, validate=True, **options)
    assert_frame_equal(links, expected, check_exact=True)
    validation = json.loads(Path("validation.json").read_text())
    del validation["hidden_edges"]
    assert links.attrs["validation"] == validation
    assert any(note.startswith("chose ") for note in links.attrs["notes"])


def test_words_are_ordered_as_in_a_file(command_table):
    graph = nx.les_miserables_graph()
    nx.write_edgelist(graph, "words.txt", data=False)
    expected = command_table("sample words.txt --method qlp --count 50 --t 0.5 --seed 3")
    drawn = qlp.sample(graph, count=50, t=0.5, seed=3, ranks=1)
    assert drawn.values.tolist() == expected.values.tolist()


def test_an_empty_list_keeps_its_columns():
    links = qlp.predict([("a", "b")], method="a2", top=1, explain=True, ranks=1)
    assert links.empty
    assert [*links.columns[:3], links.columns[-1]] == ["source", "target", "score", "via3"]


def test_circuit_gives_the_counts_and_the_text(club, command_line):
    facts = json.loads(command_line("circuit club.txt --t 0.1 --error 0.01 --json --out c.qasm"))
    made = qlp.circuit(club, t=0.1, error=0.01)
    assert made.labels == list(map(int, facts.pop("labels")))
    assert made.resources.to_dict() == facts
    assert made.qasm == Path("c.qasm").read_text()


def test_a_circuit_too_large_to_write_is_still_counted(club):
    made = qlp.circuit(club, t=5000)
    assert made.resources["walk_steps"] > 17 * 5000
    with pytest.raises(qlp.InputError, match="steps|gates"):
        print(made.qasm)


def test_run_gives_what_the_command_line_gives(club, command_line):
    Path("run.toml").write_text(
        'folds = 2\nt = [0.5, 1.0]\nranking = { scores = ["ra"] }\n'
        '[[network]]\npath = "club.txt"\nname = \'the "club"\'\nweights = [false, true]\n'
    )
    command_line("run run.toml --out expected")
    expected = qlp_analysis.load("expected")
    settings = {"folds": np.int64(2), "t": np.array([0.5, 1]), "ranking": {"scores": ["ra"]}}
    for graph in (club, "club.txt"):
        results = qlp.run({'the "club"': graph}, weights=[False, True], ranks=1, **settings)
        assert_frame_equal(results.cv, expected.cv)
        assert_frame_equal(results.ranking, expected.ranking)


def test_run_resumes_in_its_folder(club, command_line, capsys):
    settings = {"folds": 2, "t": 1, "ranks": 1, "verbose": True}
    Path("stop").touch()
    with pytest.raises(qlp.QlpError, match="status 75"):
        qlp.run({"club": club}, "out", stop_file="stop", **settings)
    command_line("run out/plan.json --out out")
    finished = qlp_analysis.load("out")
    capsys.readouterr()
    results = qlp.run({"club": list(club.edges)[::-1]}, "out", **settings)
    assert "qlp: 0 tasks to run" in capsys.readouterr().err
    assert_frame_equal(results.cv, finished.cv)

    model = {"model": "erdos-renyi", "nodes": 20, "mean_degree": 4}
    results = qlp.run({"club": {"graph": club}, "random": model}, "out", **settings)
    assert "are done already" in capsys.readouterr().err
    assert list(results.networks["edges"]) == [78, 40]


def test_a_temporary_run_lasts_as_long_as_its_results(club, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(qlp.InputError, match="^unknown key 'fold'; the nearest known key is"):
        qlp.run({"club": club}, fold=2, ranks=1)
    results = qlp.run({"club": club}, folds=0, t=1, ranks=1)
    assert len(qlp_analysis.structure(results)) == 1
    assert len(list(tmp_path.glob("qlp-*"))) == 1
    del results
    gc.collect()
    assert list(tmp_path.glob("qlp-*")) == []


def test_listed_pairs_split_a_graph_as_files_do(club):
    lists = {"test": [(0, 33), (33, 2), (0, 1), (5, 99)], "validation": [(4, 5)]}
    negatives = {"test_negatives": [(0, 9), (7, 13), (7, 13), (99, 3), (98, 3)]}
    for key, pairs in (lists | negatives).items():
        np.savetxt(key, pairs, "%d")
    named = "n{:02}".format
    networks = {}
    for name, keys in {"all": lists, "listed": lists | negatives}.items():
        pairs = {key: [(named(a), named(b)) for a, b in keys[key]] for key in keys}
        networks[name] = {"graph": nx.relabel_nodes(club, named), **pairs}
        networks[f"{name}_file"] = {"graph": "club.txt", **{key: key for key in keys}}
    with pytest.warns(qlp.QlpWarning) as caught:
        results = qlp.run(networks, t=1, ranking={"scores": ["ra"]}, ranks=1)
    messages = "\n".join(str(warning.message) for warning in caught)
    assert re.search("^listed: .* such as 'n98'", messages, re.MULTILINE)
    assert re.search('^listed_file: .* such as "98"', messages, re.MULTILINE)
    counts = results.networks.set_index("network").loc["all"]
    assert (counts.test_edges, counts.test_edges_known, counts.test_edges_unseen) == (2, 1, 1)
    ranking = results.ranking.set_index("network")
    # Equal pairs are one setting, so that a report compares their networks.
    assert counts.validation == results.networks.set_index("network").validation["listed"]
    for name in ("all", "listed"):
        ours, expected = (ranking.loc[key].drop(columns="swept") for key in (name, f"{name}_file"))
        assert_frame_equal(ours, expected.set_axis(ours.index))


@pytest.mark.parametrize(
    ("test", "message"),
    [
        ("new.txt", "^mine: test must be a list, array or DataFrame of pairs"),
        ([], "^mine: test has no pairs"),
        ([("a", "z")], "^the test file test= leaves no edge .* such as 'z' .network 'mine'.$"),
    ],
)
def test_unusable_test_edges_are_refused(test, message):
    with pytest.raises(qlp.InputError, match=message):
        qlp.run({"mine": {"graph": [("a", "b"), ("b", "c")], "test": test}}, ranks=1)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "best", "ranks": 2}, "^method= .*'best'$"),
        ({"method": "ra", "my_colour": 1}, r"not expected: my_colour=1 \(see qlp predict --help"),
        ({"method": "even", "t": "a --b"}, "^t= must be auto, or numbers.*'a --b'$"),
        ({"method": "even", "t": []}, "^t= must be auto, or numbers.*''$"),
        ({"method": "even", "t": np.array(-1)}, "^t= must be auto, or numbers.*'-1'$"),
    ],
)
def test_a_bad_option_raises_the_programs_message(club, options, message):
    with pytest.raises(ValueError, match=message):
        qlp.predict(club, top=1, **{"ranks": 1} | options)


@pytest.mark.parametrize("weight", [-1, None, 1e-200])
def test_an_error_names_nodes_by_their_labels(weight):
    edges = [("z", "y", 1), (("b", 2), "y", weight), ("a", "z", 1)]
    ends = r"the edge between (\('b', 2\) and 'y'|'y' and \('b', 2\)) has"
    with pytest.raises(qlp.InputError, match=f"^the graph: {ends}"):
        qlp.predict(edges, method="a2", top=1, weights=True, ranks=1)
    with pytest.raises(qlp.InputError, match=f"^mine: {ends}"):
        qlp.run({"mine": edges}, folds=0, weights=True, ranks=1)


def test_a_node_that_the_program_drops_is_named_by_its_label():
    edges, options = [(10, 11), (0, 1), (1, 2)], {"method": "a2", "largest_component": True}
    with pytest.raises(qlp.InputError, match="^pairs: the network has no node 10$"):
        qlp.score(edges, [(10, 0)], ranks=1, **options)
    with pytest.raises(qlp.InputError, match="^node=: the graph has no node 11$"):
        qlp.predict(edges, top=1, node=11, ranks=1, **options)


def test_a_note_names_nodes_by_their_labels():
    graph = nx.path_graph("abc")
    nx.set_node_attributes(graph, {"a": 0, "b": 1, "c": 1}, "bipartite")
    links = qlp.predict(graph, method="a2", top=1, ranks=1)
    assert "the two sides are ignored, since 'b' and 'c' are on one" in links.attrs["notes"][0]
    assert "candidates= across" in links.attrs["notes"][1]


def test_a_warning_points_at_the_caller(club):
    with pytest.warns(qlp.QlpWarning, match="^jaccard .*weights") as caught:
        qlp.predict(club, method="jaccard", top=1, weights=True, ranks=1)
    assert [warning.filename for warning in caught] == [__file__]

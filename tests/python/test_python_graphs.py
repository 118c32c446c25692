"""Every kind of graph gives the scores of dense algebra, under the labels that went in."""

import functools
import itertools
import random
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.linalg
import scipy.sparse

import qlp

predict = functools.partial(qlp.predict, ranks=1)
score = functools.partial(qlp.score, ranks=1)

EDGES = [(0, 1, 2.0), (1, 2, 1.0), (2, 3, 4.0), (3, 4, 0.5), (1, 4, 3.0), (4, 5, 1.0)]
MATRIX = np.zeros((6, 6))
for first, second, weight in EDGES:
    MATRIX[first, second] = MATRIX[second, first] = weight
TABLE = pd.DataFrame(EDGES, columns=["source", "target", "weight"])


def networkx_graph(edges, kind=nx.Graph):
    graph = kind()
    graph.add_weighted_edges_from(edges)
    return graph


def halved_entries():
    rows, columns = np.tile(MATRIX.nonzero(), 2)
    return scipy.sparse.coo_matrix((MATRIX[rows, columns] / 2, (rows, columns)))


KINDS = {
    "networkx": networkx_graph(EDGES[::-1]),
    "multigraph": networkx_graph([*EDGES, (1, 0, 1.5), (0, 1, 1), (2, 2, 1)], nx.MultiDiGraph),
    "igraph": igraph.Graph.Weighted_Adjacency(MATRIX.tolist(), mode="undirected"),
    "named igraph": igraph.Graph.TupleList(EDGES[::-1], weights=True),
    "sparse": scipy.sparse.csc_array(MATRIX),
    "repeated entries": halved_entries(),
    "dense": MATRIX,
    "labelled matrix": pd.DataFrame(MATRIX).iloc[::-1, [3, 1, 2, 0, 5, 4]],
    "table": TABLE[["weight", "target", "source"]],
    "array": np.array(EDGES),
    "list": EDGES,
}


def scores_of(links):
    return {frozenset((a, b)): value for a, b, value in links[["source", "target", "score"]].values}


@pytest.mark.parametrize("weights", [False, True])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_graph_gives_the_dense_scores(kind, weights):
    adjacency = MATRIX / MATRIX.max() if weights else np.sign(MATRIX)
    strengths = adjacency.sum(axis=0)
    dense = abs(scipy.linalg.expm(-0.7j * adjacency)) ** 2 * np.add.outer(strengths, strengths)
    missing = [pair for pair in itertools.combinations(range(6), 2) if not MATRIX[pair]]
    links = predict(KINDS[kind], method="ctqw", t=0.7, top=20, weights=weights)
    assert scores_of(links) == pytest.approx({frozenset(pair): dense[pair] for pair in missing})


class Plain:
    pass


def test_labels_come_back_as_they_went_in():
    labels = [7, "7", ("a", 1), "tab\there", "new\nline", "", "NA", 2**70, 0.5, Plain(), "a\0b"]
    labels += [frozenset([1]), b"7"]
    path = list(itertools.pairwise(labels))
    expected = {frozenset(pair): 1 for pair in zip(labels, labels[2:], strict=False)}
    for graph in (nx.Graph(path), pd.DataFrame(path, dtype=object)):
        links = predict(graph, method="a2", top=20, explain=True)
        assert scores_of(links) == expected
        assert {id(label) for label in [*links.source, *links.target]} == set(map(id, labels))
        for link in links.itertuples():
            middle = (labels.index(link.source) + labels.index(link.target)) // 2
            assert link.via2 == (labels[middle],)


def test_nodes_and_pairs_are_given_by_their_labels():
    graph = nx.path_graph([(0, 0), 7, "7", (0, 1), "end"])
    links = predict(graph, method="a3", top=1, node=(0, 0), explain=True)
    assert links[["source", "target", "via3"]].values.tolist() == [[(0, 0), (0, 1), ((7, "7"),)]]
    with pytest.warns(qlp.QlpWarning, match="no node 'nobody'"):
        links = predict(graph, method="a2", top=1, nodes=["end", "nobody", 7])
    assert links.values.tolist() == [["end", "7", 1], [7, (0, 1), 1]]
    scored = score(graph, [("7", (0, 0)), (7, "end"), (7, 7)], method="a2")
    assert scored.values[:, :2].tolist() == [["7", (0, 0)], [7, "end"], [7, 7]]
    np.testing.assert_array_equal(scored.score, [1, 0, np.nan])


def test_scores_line_up_with_the_table_of_pairs():
    pairs = pd.DataFrame({"a": [0, 0, 1], "b": [5, 2, 3]}).iloc[[2, 0]]
    scored = score(EDGES, pairs, method="a2")
    assert pairs.assign(score=scored.score).values.tolist() == [[1, 3, 2], [0, 5, 0]]
    pd.testing.assert_frame_equal(score(EDGES, pairs[:0], method="a2"), scored[:0])
    assert score(EDGES, [], method="a2").empty


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([(0, 2), (1, None)], "label is missing"),
        ((0, 2), "^pairs must be a list, array or DataFrame of pairs"),
        (EDGES, "^pairs must be a list, array or DataFrame of pairs"),
    ],
)
def test_unusable_pairs_are_refused(pairs, message):
    with pytest.raises(qlp.InputError, match=message):
        score(EDGES, pairs, method="a2")


def test_integers_beside_floats_are_not_rounded():
    table = pd.DataFrame({"a": [2**60, 2**60 + 1], "b": [0.5, 0.5]})
    assert predict(table, method="a2", top=5).values.tolist() == [[2**60, 2**60 + 1, 1]]


def test_a_path_gives_its_labels_as_text(tmp_path):
    (tmp_path / "-odd.csv").write_text('x,y\n007,"a | ""b"""\n"a | ""b""",NA\nNA,#c d\n')
    read = {"columns": ["x", "y"], "comments": "none"}
    links = predict("-odd.csv", method="katz", katz_beta=0.1, top=3, explain=True, **read)
    assert {(a, b): (via2, via3) for a, b, *_, via2, via3 in links.values} == {
        ("007", "NA"): (('a | "b"',), ()),
        ("#c d", 'a | "b"'): (("NA",), ()),
        ("#c d", "007"): ((), (("NA", 'a | "b"'),)),
    }
    assert list(score("-odd.csv", links, method="a2", **read).score) == list(links.paths2)
    links = predict(tmp_path / "-odd.csv", method="a2", top=1, nodes=['a | "b"', "007"], **read)
    assert list(links.target) == ["#c d", "NA"]
    with pytest.raises(qlp.InputError, match='no node "%x"'):
        score("-odd.csv", [("007", "NA"), ("%x", "NA")], method="a2", **read)
    with pytest.raises(qlp.InputError, match='none of these labels, such as "007,x"'):
        predict("-odd.csv", method="a2", top=1, nodes=["007,x"], **read)


@pytest.mark.parametrize("size", [255, 256, 65535, 65536])
def test_isolated_nodes_stay_at_every_width_of_index(size):
    last = size - 1
    matrix = scipy.sparse.coo_matrix(([1, 1, 0], ([0, last, 1], [last, 2, 0])), shape=(size, size))
    scored = score(matrix, [(0, 2), (1, last), (last - 1, 0)], method="a2")
    assert scored.values.tolist() == [[0, 2, 1], [1, last, 0], [last - 1, 0, 0]]


def test_isolated_nodes_of_graph_objects_stay():
    graph = nx.path_graph(3)
    graph.add_node("alone")
    assert qlp.circuit(graph).labels == [0, 1, 2, "alone"]
    assert qlp.circuit(igraph.Graph(4, [(0, 2)])).labels == [0, 1, 2, 3]


VISITS = np.array([[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]])


def visits_by_three_steps():
    paths = (VISITS @ VISITS.T @ VISITS) * (1 - VISITS)
    return {(i, j): paths[i, j] for i, j in np.argwhere(paths)}


@pytest.mark.parametrize("graph", [VISITS, scipy.sparse.csr_matrix(VISITS), np.argwhere(VISITS)])
def test_two_sides_may_share_labels(graph):
    options = {"bipartite": True, "format": "edge-list" if graph.shape[1] == 2 else None}
    links = predict(graph, method="a3", top=20, **options)
    assert {(a, b): value for a, b, value, *_ in links.values} == visits_by_three_steps()
    assert (set(links.source_side), set(links.target_side)) == ({"left"}, {"right"})
    assert score(graph, links[["source", "target"]], method="a3", **options).equals(links)


def test_a_label_on_both_sides_needs_its_side():
    with pytest.raises(qlp.InputError, match=r"0 is on both sides; write \('left', 0\)"):
        predict(VISITS, method="a3", top=1, node=0, bipartite=True)
    links = predict(VISITS, method="a3", top=1, node=("right", 0), bipartite=True)
    assert links.values.tolist() == [[0, 1, 1, "right", "left"]]
    assert score(VISITS, links, method="a3", bipartite=True).equals(links)
    with pytest.raises(qlp.InputError, match="no node 3 on the left"):
        score(VISITS, [(3, 0)], method="a3", bipartite=True)


def test_graph_objects_declare_their_sides():
    edges = [(i, 3 + j) for i, j in np.argwhere(VISITS).tolist()]
    graph = nx.Graph(edges)
    nx.set_node_attributes(graph, {node: int(node >= 3) for node in graph}, "bipartite")
    across = {frozenset((i, 3 + j)) for i, j in np.argwhere(VISITS == 0)}
    for declared in (graph, igraph.Graph.Bipartite([0, 0, 0, 1, 1, 1, 1], edges)):
        assert set(scores_of(predict(declared, method="pa", top=50))) == across
    assert len(predict(graph, method="pa", top=50, bipartite=False)) == 21 - len(edges)


def test_the_order_of_insertion_does_not_matter(club):
    names = [(node, "x") if node % 3 == 0 else str(node) if node % 2 else node for node in club]
    edges = [(names[a], names[b]) for a, b in club.edges]
    shuffled = [(b, a) for a, b in random.Random(1).sample(edges, len(edges))]
    first, second = (
        qlp.sample(graph, count=30, ranks=1) for graph in (nx.Graph(edges), nx.Graph(shuffled))
    )
    assert first.equals(second)
    assert first.equals(qlp.sample(shuffled, count=30, ranks=2))


def test_a_format_settles_an_ambiguous_array():
    array = np.array([[0, 1, 0], [1, 0, 2], [0, 2, 0]])
    with pytest.raises(qlp.InputError, match=r"format='edge-list'.*format='adjacency-matrix'"):
        predict(array, method="a2", top=5)
    for name, link in {"edge-list": [1, 2, 1], "adjacency-matrix": [0, 2, 1]}.items():
        assert predict(array, method="a2", top=5, format=name).values.tolist() == [link]


# Each row has a user, a film, a rating and a time.
RATINGS = np.array([[1, 1, 5, 100], [1, 2, 3, 101], [2, 2, 4, 102], [3, 1, 1, 103], [3, 2, 1, 104]])
AS_MATRIX = {"format": "adjacency-matrix"}


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        ([[0, 1], [1, 0]], {}, "could be edges or a matrix"),
        (np.ones((2, 3)), {}, "could be edges or a matrix"),
        (np.ones((5, 2)), {"bipartite": True}, "could be edges or a matrix"),
        (RATINGS, {"bipartite": True}, "could be edges or a matrix"),
        (pd.DataFrame(VISITS.T[:, :2], [*"abcd"], [*"xy"]), {}, "could be edges or a matrix"),
        (pd.crosstab(RATINGS[:, 0], RATINGS[:, 1]), {}, "could be edges or a matrix"),
        (pd.DataFrame(MATRIX, index=range(1, 7)), {}, "6 labels a row but no column"),
        (pd.DataFrame(MATRIX).rename(columns=str), AS_MATRIX, "0 labels a row but no column"),
        (np.ones((2, 9)), {}, "2 by 9.*transpose"),
        (np.full((4, 4), np.nan), {}, "real and finite"),
        (MATRIX * 1j, AS_MATRIX, "real and finite"),
        (MATRIX, {"weights": "cost"}, "give weights=True"),
        (TABLE.rename(columns={"source": "gene"}), {}, "in doubt.*columns="),
        (TABLE, {"columns": ("source", "gene")}, "columns must be two of"),
        (TABLE, {"columns": ("source", "source")}, "columns must be two of"),
        (TABLE, {"columns": TABLE.columns}, "columns must be two of"),
        (TABLE.set_axis(["source", "target", "target"], axis=1), {}, "several columns"),
        (TABLE.rename(columns={"weight": "year"}), {"weights": np.True_}, r"no 'weight'.*'year'"),
        (TABLE, {"weights": "cost"}, r"no 'cost'.*\['weight'\]"),
        (TABLE.assign(weight="heavy"), {"weights": True}, "weights must be real numbers"),
        (nx.path_graph(3), {"weights": True}, "no 'weight'"),
        (nx.path_graph(3), {"bipartite": True}, "needs a node attribute"),
        (igraph.Graph(2, [(0, 1)], vertex_attrs={"type": [1, 1]}), {"bipartite": True}, "one side"),
        (nx.path_graph(3), {"node": "0"}, "no node '0'"),
        (nx.path_graph(3), {"nodes": "list.txt"}, "only if the graph is a path"),
        (nx.path_graph(3), {"out": "links.tsv"}, "out is not a keyword"),
        (nx.Graph(), {}, "the graph: the network has no nodes"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), {}, "several nodes are called 'a'"),
        ([("a", None)], {}, "label is missing"),
        ([("a", ["b"])], {}, "must be hashable"),
        ([], {}, "no edges"),
        ({"a": ["b"]}, {}, "not this dict"),
    ],
)
def test_an_unusable_graph_is_refused(graph, options, message):
    with pytest.raises(qlp.InputError, match=message):
        predict(graph, method="a2", top=1, **options)


def test_networkx_igraph_and_mpi_are_not_imported():
    script = """import sys, qlp
print(len(qlp.predict([(0, 1), (1, 2)], method="a2", top=1, ranks=1)))
print({"networkx", "igraph", "mpi4py", "qlp_analysis"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "1\nset()\n"

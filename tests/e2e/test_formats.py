"""`qlp info` and `qlp convert` on a sample of each format and on real networks."""

import csv
import json
import os
from pathlib import Path

import pytest

SAMPLES = Path(__file__).resolve().parents[1] / "formats" / "samples"
# Each is a square with one diagonal and a tail, but for the bipartite one.
FORMATS = {
    "biogrid.tab2.txt": "biogrid",
    "biogrid.tab3.txt": "biogrid",
    "complex64.petsc": "petsc",
    "cytoscape.sif": "sif",
    "gephi.csv": "csv",
    "kite.gml": "gml",
    "kite.graphml": "graphml",
    "matrix.csv": "adjacency-matrix",
    "matrix.txt": "adjacency-matrix",
    "named.tsv": "edge-list",
    "networkx-multiline.txt": "multiline-adjacency-list",
    "networkx.adjlist": "adjacency-list",
    "out.konect-bipartite": "konect",
    "out.konect-kite": "konect",
    "pajek.net": "pajek",
    "plain.txt": "edge-list",
    "plain.txt.gz": "edge-list",
    "real32.petsc": "petsc",
    "repository.mtx": "matrix-market",
    "snap.txt": "snap",
    "standard.mtx": "matrix-market",
    "string.txt": "string",
}


def info(qlp, *words, ranks=1):
    return json.loads(qlp("info", *words, "--json", ranks=ranks).stdout)


@pytest.mark.parametrize("name", FORMATS)
def test_each_format_is_recognised(qlp, name):
    facts = info(qlp, SAMPLES / name)
    assert (facts["format"], facts["nodes"], facts["edges"]) == (FORMATS[name], 5, 6)
    assert facts["degree_second_moment"] == (6 if "bipartite" in name else 6.4)


def test_real_networks_have_their_published_counts(qlp, data):
    with open(data / "sources.tsv") as table:
        networks = [row for row in csv.DictReader(table, delimiter="\t") if row["nodes"]]
    assert networks
    for network in networks:
        facts = info(qlp, data / network["file"])
        for key in ("nodes", "edges", "max_degree"):
            assert facts[key] == int(network[key]), network["file"]


def test_info_says_everything_once_on_several_ranks(qlp, tmp_path):
    path = tmp_path / "net.csv"
    path.write_text("from,to,weight\na,b,1\nb,a,1\nb,c,1\nd,d,1\ne,f,1\n")
    done = qlp("info", path, "--json", ranks=3)
    assert done.stderr.count("1 loop dropped") == 1
    assert json.loads(done.stdout) == {
        "nodes": 6,
        "edges": 3,
        "mean_degree": 1,
        "max_degree": 2,
        "degree_second_moment": 8 / 6,
        "degree_third_moment": 2,
        "components": 3,
        "largest_component_nodes": 3,
        "isolated_nodes": 1,
        "format": "csv",
        "header_skipped": True,
        "weights_ignored": True,
        "loops_dropped": 1,
        "repeats_dropped": 1,
        "directions_merged": 1,
        "nodes_dropped": 0,
        "edges_dropped": 0,
        "power_law": None,
        "layout": {
            "shape": "edges",
            "separator": "comma",
            "first_line": 2,
            "node_columns": [1, 2],
            "bipartite": False,
            "column_names": ["from", "to", "weight"],
        },
        "notes": ["comma-separated"],
        "warnings": [],
    }


def test_info_on_one_node_with_more_ranks_than_rows(qlp, tmp_path):
    (tmp_path / "one.txt").write_text("7 7\n")
    table = dict(map(str.split, qlp("info", tmp_path / "one.txt", ranks=2).stdout.splitlines()))
    assert (table["nodes"], table["edges"], table["power_law"]) == ("1", "0", "none")


def test_convert_keeps_labels_through_petsc(qlp, tmp_path):
    text = 'source,target\n"#tag",9999999999999\n9999999999999,"Doe, J"\n東京,東京\n'
    (tmp_path / "in.csv").write_text(text)
    qlp("convert", tmp_path / "in.csv", tmp_path / "net.petsc", ranks=2)
    qlp("convert", tmp_path / "net.petsc", tmp_path / "out", "--to", "csv")
    assert (tmp_path / "out").read_text() == text
    facts = info(qlp, tmp_path / "net.petsc", "--largest-component", ranks=2)
    assert (facts["nodes"], facts["nodes_dropped"]) == (3, 1)


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        (
            "bad.txt",
            "old.csv",
            'bad.txt:3: expected two nodes, in space-separated columns 1 and 2, found "4"',
        ),
        ("missing.txt", "old.csv", "missing.txt: No such file"),
        ("book.xlsx", "old.csv", "truncated or corrupt"),
        (".", "old.csv", "Is a directory"),
        ("old.csv", "old.csv", "is the input"),
        ("old.csv", "new.gexf", "--to"),
        ("old.csv", "nowhere/new.csv", "cannot write"),
    ],
)
def test_a_failed_conversion_changes_nothing(qlp, tmp_path, source, target, message):
    files = {"bad.txt": "1 2\n2 3\n4\n", "book.xlsx": "PK\x03\x04", "old.csv": "1,2\n"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    ranks = 2 if source == "bad.txt" else 1
    done = qlp("convert", tmp_path / source, tmp_path / target, status=2, ranks=ranks)
    assert done.stderr.count(message) == 1
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_where_orders_numbers_beyond_a_doubles_range(qlp, tmp_path):
    rows = "source target p\na b 1e-400\nb c -1e400\nc d 1e400\nd e -1e-400\ne f 0.5\n"
    (tmp_path / "p.txt").write_text(rows)
    for condition, edges in [("p < 0.05", 3), ("p > 0.4", 2), ("p < 0", 2), ("p < -1", 1)]:
        done = qlp("info", tmp_path / "p.txt", "--where", condition, "--json")
        assert json.loads(done.stdout)["edges"] == edges, condition


@pytest.mark.parametrize("words", ["convert", "circuit --out", "predict --method a2 --top 1 --out"])
def test_no_command_replaces_a_pipe_with_its_output(qlp, tmp_path, words):
    (tmp_path / "net.txt").write_text("a b\nb c\n")
    os.mkfifo(tmp_path / "pipe.txt")
    command, *flags = words.split()
    done = qlp(command, "net.txt", *flags, "pipe.txt", status=2, cwd=tmp_path)
    assert "not a plain file" in done.stderr
    assert (tmp_path / "pipe.txt").is_fifo()

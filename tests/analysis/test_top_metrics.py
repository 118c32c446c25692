"""MRR, Hits@K and precision at K, and the settings that come with them."""

import html
import re

import h5py
import numpy as np
import pandas as pd
import pytest
from made_up import METRICS, SCORES, tuned
from qlp_analysis import export, load, report, setting_differences, tallies

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning"),
    pytest.mark.usefixtures("unsaved_figures"),
]

NAMES = [*SCORES, "katz"]
TIMES = [0.5, 1.0, 2.0]
TOP = ["mrr", "hits_at_10", "hits_at_100", "precision_at_10", "precision_at_100"]


def with_k(k=(100, 10), folds=3, tune_by="average_precision", metrics=("precision_at",), seed=0):
    """A network with random values of `metrics`, for each score and for `even` at each time."""
    random = np.random.default_rng(seed)
    data = {"ranking/k": k, "ranking@tune_by": tune_by}
    data |= tuned("even_tuned", "t", TIMES, [1.0] * folds)
    data |= {f"ranking/even/{metric}": np.full((folds, len(TIMES)), 0.5) for metric in METRICS}
    for score in (*NAMES, "even"):
        for metric in metrics:
            shape = [folds, *[len(TIMES)] * (score == "even"), *[len(k)] * (metric != "mrr")]
            data[f"ranking/{score}/{metric}"] = random.random(shape)
    if tune_by != "average_precision":
        data[f"ranking/even_tuned/inner_{tune_by}"] = [[0.1, 0.2, 0.1]] * folds
    return {"folds": folds, "scores": dict.fromkeys(NAMES, 0.25), "data": data}


def listed(per_edge=0, seed=0, **attributes):
    """A fixed split with given negatives and validation edges."""
    network = with_k((100, 10), 1, "mrr", ("mrr", "hits_at", "precision_at"), seed)
    network["data"] |= {
        "fold": [-1, 0, -1, 0],
        "test_edges_isolated": [0],
        "ranking@candidates": "listed",
        "ranking@chance": 0.125,
        "ranking@listed_edges": 2,
        "ranking@negatives": 14,
        "ranking@negatives_per_edge": per_edge,
    }
    files = {"test_negatives": "/d/neg.txt", "validation": "/d/valid.txt"}
    return network | {"split": "file"} | files | attributes


def text_of(page):
    return html.unescape(re.sub(r"\s+", " ", re.sub("<.*?>", " ", page.read_text())))


def stored(results, path):
    with h5py.File(results.files["file"][0]) as file:
        return file["networks"][path][()]


def test_each_metric_and_k_has_a_column_and_the_rows_stay_as_they_were(made):
    results = made(a=listed(), b=with_k(k=[10]), c={})
    rows = results.ranking.set_index(["network", "method"]).sort_index()
    assert list(results.ranking.columns[-len(TOP) :]) == TOP
    assert not results.ranking.duplicated(["network", "method", "fold", "t"]).any()
    for score in ("ra", "even_tuned", "even"):
        own = rows.loc[[("a", score)]]
        assert list(own["mrr"]) == list(stored(results, f"a/ranking/{score}/mrr").flat)
        hits = stored(results, f"a/ranking/{score}/hits_at")
        assert list(own["hits_at_100"]) == list(hits[..., 0].flat)
        assert list(own["hits_at_10"]) == list(hits[..., 1].flat)
        precision = stored(results, f"b/ranking/{score}/precision_at")
        assert list(rows.loc[[("b", score)], "precision_at_10"]) == list(precision.flat)
    assert rows.loc["b", ["mrr", "precision_at_100"]].isna().all(axis=None)
    assert rows.loc["c", TOP].isna().all(axis=None)

    networks = results.networks.set_index("network")
    assert list(networks["k"].fillna("")) == ["100 10", "10", ""]
    assert list(networks["tune_by"]) == ["mrr", "average_precision", "average_precision"]
    assert list(networks["negatives"].fillna(-1)) == [14, -1, -1]
    assert list(networks["validation"].fillna("")) == ["/d/valid.txt", "", ""]


def test_columns_are_only_added_and_only_where_some_network_has_them(made, results):
    with_more = made(a=listed())
    both = load(*results.files["file"], *with_more.files["file"])
    assert results.ranking.columns[-1] == "weights"
    assert results.networks.columns[-1] == "folds_hash"
    for name in ("ranking", "networks"):
        old = getattr(results, name)
        pd.testing.assert_frame_equal(
            getattr(both, name).iloc[: len(old), : old.shape[1]], old, check_dtype=False
        )


def test_the_export_of_all_values_names_each_k(made, tmp_path):
    results = made(a=listed(), b={})
    export(results, tmp_path / "all.csv")
    table = pd.read_csv(tmp_path / "all.csv", float_precision="round_trip")
    rows = table[table["quantity"].isin(TOP) & (table["method"] == "ra")]
    assert set(rows["network"]) == {"a"}
    mrr, hits, precision = (
        stored(results, f"a/ranking/ra/{name}")[0] for name in ("mrr", "hits_at", "precision_at")
    )
    assert list(rows["quantity"]) == TOP
    assert list(rows["value"]) == [mrr, *hits[::-1], *precision[::-1]]


def test_tuning_goes_by_the_metric_that_chose(made):
    tied, untied = listed(), listed()
    tied["data"]["ranking/even_tuned/inner_mrr"] = [[0.2] * 3]
    untied["data"]["ranking/even_tuned/inner_average_precision"] = [[0.2] * 3]
    tuning = made(a=tied, b=untied).tuning
    assert tuning[["parameter", "position"]].to_numpy().tolist() == [["t", "flat"], ["t", "inside"]]


@pytest.mark.parametrize(
    ("first", "second", "swept"),
    [
        (with_k([10]), with_k([10, 5]), ["k = 10", "k = 10 5"]),
        (
            with_k(),
            with_k(tune_by="precision_at"),
            ["tune_by = average_precision", "tune_by = precision_at"],
        ),
        (
            listed(),
            listed(test_negatives="/d/hard.npy"),
            ["test_negatives = neg.txt", "test_negatives = hard.npy"],
        ),
        (
            listed(),
            listed(validation="/e/valid.txt"),
            ["validation = d/valid.txt", "validation = e/valid.txt"],
        ),
        (
            listed(),
            listed(validation_negatives="/d/v.txt"),
            ["validation_negatives = false", "validation_negatives = v.txt"],
        ),
    ],
)
def test_runs_of_one_graph_under_other_settings_are_counted_apart(made, first, second, swept):
    results = made(a=first | {"input_hash": "same"}, b=second | {"input_hash": "same"})
    assert list(results.networks["swept"]) == swept
    assert set(tallies(results)["networks"]) == {1}


def test_negatives_that_add_nodes_to_one_file_are_swept_too(made):
    results = made(a=listed(), b=listed(test_negatives="/d/hard.npy", nodes=9))
    assert results.networks["swept"].nunique() == 2


def test_graphs_with_their_own_files_are_counted_together(made):
    results = made(a=listed(origin="a"), b=listed(origin="b", test_negatives="/b/other.txt"))
    assert set(results.networks["swept"]) == {""}


def test_settings_are_compared_in_the_metrics_that_both_have(made, tmp_path):
    same = {"input_hash": "same"}
    results = made(a=with_k([10]) | same, b=with_k([10, 5], seed=1) | same)
    rows = setting_differences(results).query("method == 'even_tuned'").set_index("measure")
    assert list(rows.index) == ["average_precision", "auc_roc", "precision_at_10"]
    a, b = (stored(results, f"{n}/ranking/even_tuned/precision_at")[:, 0] for n in "ab")
    assert rows.loc["precision_at_10", "difference"] == pytest.approx((b - a).mean())

    results = made(a=listed(**same), b=listed(7, 1, test_negatives="/d/hard.npy", **same))
    assert "different negatives rank different pairs" in text_of(report(results, tmp_path / "r"))


@pytest.mark.parametrize("layout", ["detailed", "sweep"])
def test_the_report_has_the_values_and_says_what_was_ranked(made, tmp_path, layout):
    results = made(a=listed(origin="a"), b=listed(7, 1, origin="b"), c={})
    text = text_of(report(results, tmp_path / "r", layout))
    for title, path, place in (("MRR", "mrr", 0), ("Hits@10", "hits_at", (0, 1))):
        rows = (
            " ".join(
                [n, *(f"{stored(results, f'{n}/ranking/{s}/{path}')[place]:#.4g}" for s in NAMES)]
            )
            for n in "ab"
        )
        assert f"{title} Network {' '.join(NAMES)} {' '.join(rows)} " in text
    assert "On a, b : Only the listed test edges and negatives are ranked" in text
    assert "On a : All test edges share one list of negatives" in text
    assert "On b : Each test edge has its own negatives" in text
    assert "On a, b : Parameters are tuned by MRR on the validation edges" in text
    assert "On c : Parameters are tuned by average precision on a part of the training" in text
    assert "tuned on training edges" not in text
    for sentence in re.findall(r"[^.]* (?:is ahead on|is level on|are ranked on|wins \d)", text):
        assert re.search("[Bb]y (average )?precision", sentence)
    if layout == "sweep":
        assert "count the scores by average precision, though some were tuned by MRR." in text
        assert "QLP against each score on its own, by average precision" in text
    assert "ties all pairs" not in text
    assert not re.search(r"\bnan\b", text)


def test_a_networks_page_has_only_its_own_metrics(made, tmp_path):
    results = made(a=listed(7, origin="a"), b=with_k(tune_by="precision_at"), c={})
    report(results, tmp_path / "r", "sweep")
    a, b, c = map(text_of, sorted((tmp_path / "r/details").iterdir()))
    assert "R-precision MRR Hits@10 Hits@100 Precision@10 Precision@100 Tuned to" in a
    assert f"ra 0.250 0.250 0.250 0.250 {stored(results, 'a/ranking/ra/mrr')[0]:#.4g} " in a
    assert "ranked among 14 listed negatives, 7 for each edge" in a
    folds = stored(results, "b/ranking/ra/precision_at")[:, 1]
    assert f"{folds.mean():#.4g} ± {folds.std(ddof=1):.2g}" in b
    assert "tuned by Precision@100 on a part of the training edges" in b
    assert not re.search("MRR|Hits@|listed", b)
    assert not re.search("MRR|Precision@|tuned by", c)

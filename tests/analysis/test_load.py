import shutil

import h5py
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from qlp_analysis import PartialResultsWarning, ResultsError, load
from qlp_analysis.sweeps import curves, shared_times, sweep_points, useful_probabilities

SEEDS = ["erdos-renyi_n30_k4_seed1", "erdos-renyi_n30_k4_seed2"]


def test_format_1_keeps_its_values(results):
    """Against a dense calculation from nothing but the stored edges."""
    karate = results.networks.set_index("network").loc["karate"]
    assert (karate["nodes"], karate["edges"], karate["folds"]) == (34, 78, 5)
    with h5py.File(karate["file"]) as file:
        edges, fold = file["networks/karate/edges"][()], file["networks/karate/fold"][()]
    training, held_out = np.zeros((2, 34, 34))
    training[tuple(edges[fold != 3].T)] = held_out[tuple(edges[fold == 3].T)] = 1
    training, held_out = training + training.T, held_out + held_out.T
    values, vectors = np.linalg.eigh(training)
    odd = ((vectors * np.sin(values * 0.5)) @ vectors.T) ** 2 / 34

    row = results.cv.query("network == 'karate' and method == 'odd' and t == 0.5")
    row = row.set_index("fold").loc[3]
    assert row["p_good"] == pytest.approx(odd[training + np.eye(34) == 0].sum(), abs=1e-9)
    assert row["p_correct"] == pytest.approx(odd[held_out == 1].sum(), abs=1e-9)


def test_every_measured_dataset_reaches_a_table(results, raw):
    unread = {"pairs", "parity", "inner_average_precision"}
    paths = []
    raw.visit(paths.append)
    seen = set()
    for path in paths:
        network, *folders, name = path.split("/") if "/" in path else (path, "")
        if len(folders) < 2 or name in unread or isinstance(raw[path], h5py.Group):
            continue
        table = "queries" if folders[-1] == "curve" else folders[0]
        method = folders[1] if table == "queries" else folders[-1]
        rows = getattr(results, table)
        found = rows.loc[(rows["network"] == network) & (rows["method"] == method), name]
        expected = raw[path].asstr()[()] if name == "failure" else raw[path][()]
        assert_array_equal(found.to_numpy(expected.dtype), np.ravel(expected), path)
        seen.add(table)
    assert seen == {"full", "cv", "ranking", "sampling", "queries"}


def test_what_does_not_apply_is_missing(results):
    assert set(results.cv["network"]) == {"karate", "estimated"}
    assert results.cv.loc[results.cv["method"] == "a2", "t"].isna().all()
    assert set(results.cv.dropna(subset=["p_good_stderr"])["network"]) == {"estimated"}


def test_a_shared_name_gets_its_file(copy, edit, tmp_path):
    with edit("karate"):
        pass
    for folder in "ab":
        (tmp_path / folder).mkdir()
        shutil.copy(copy, tmp_path / folder)
    both = load(tmp_path / "a", [tmp_path / "b/results.h5", tmp_path / "b/../a"])
    assert list(both.networks["network"]) == ["karate (a)", "karate (b)"]
    assert list(both.cv["network"].unique()) == ["karate (a)", "karate (b)"]


def test_a_partial_file_warns(copy, edit):
    with edit("karate") as file:
        file.attrs.update(partial=1, missing_networks="cora\nfacebook")
    with pytest.warns(PartialResultsWarning, match="lacks cora, facebook"):
        assert len(load(copy).networks) == 1


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "No such file"),
        (lambda path: path.write_text("seed = 1"), "not an HDF5 file"),
        (lambda path: path.write_bytes(path.read_bytes()[:50_000]), "is damaged"),
        (lambda path: h5py.File(path, "w").close(), "not a results file"),
    ],
)
def test_an_unusable_file_is_named(copy, spoil, message):
    spoil(copy)
    with pytest.raises(ResultsError, match=message) as error:
        load(copy)
    assert str(copy) in str(error.value)


def test_a_newer_format_is_refused_whatever_its_layout(copy, edit):
    with edit() as file:
        file.attrs["format_version"] = 2
        file.move("networks", "graphs")
    with pytest.raises(ResultsError, match="format version 2"):
        load(copy)


def test_a_lost_dataset_is_named(copy, edit):
    with edit("karate") as file:
        del file["networks/karate/cv/odd/precision"]
    with pytest.raises(ResultsError, match="karate/cv/odd/precision is missing"):
        load(copy)


def test_p_g_adds_the_parities_and_counts_each_seed_once(copy, edit, raw):
    with edit(*SEEDS) as file:
        file["networks/again"] = file["networks"][SEEDS[0]]
    useful = useful_probabilities(load(copy))
    p_g = [raw[n]["full/even/p_good"][()] + raw[n]["full/odd/p_good"][()] for n in SEEDS]

    (curve,) = curves(useful)
    assert list(curve["mean"]) == pytest.approx(np.mean(p_g, axis=0))
    assert list(curve["std"]) == pytest.approx(np.std(p_g, axis=0, ddof=1))
    point = sweep_points(useful[useful["t"] == useful["t"].max()], "nodes").iloc[0]
    assert (point["nodes"], point["mean"]) == (30, pytest.approx(np.mean(p_g, axis=0)[-1]))


def test_different_grids_are_neither_mixed_nor_dropped(copy, edit):
    with edit(*SEEDS) as file:
        file["networks"][SEEDS[1]]["t"][...] += 20
    useful = useful_probabilities(load(copy))
    assert len(curves(useful)) == 2
    assert set(useful.loc[useful["t"].isin(shared_times(useful, 8)), "network"]) == set(SEEDS)

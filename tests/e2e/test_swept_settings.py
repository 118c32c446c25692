"""A sweep over the Hamiltonian and the weights, from the program to the paired differences."""

import h5py
import numpy as np
import pytest
from qlp_analysis import load, report, setting_differences, verdicts
from run_folders import write

CONFIG = """\
hamiltonian = ["adjacency", "normalized"]
folds = 3
ranking = { scores = ["aa", "ra"] }

[[network]]
path = ["kept.csv", "cut.csv"]
weights = [false, "score"]
"""


def test_settings_are_paired_where_the_program_gave_them_the_same_folds(qlp, tmp_path):
    random = np.random.default_rng(1)
    for name, first_weight in (("kept", 1), ("cut", 0)):
        edges = np.argwhere(np.triu(random.random((24, 24)) < 0.25, 1))
        weights = [first_weight, *random.integers(1, 9, len(edges) - 1)]
        lines = (f"n{i},n{j},{weight}\n" for (i, j), weight in zip(edges, weights, strict=True))
        write(tmp_path / f"{name}.csv", "source,target,score\n" + "".join(lines))
    qlp("run", write(tmp_path / "c.toml", CONFIG), "--out", tmp_path / "out")
    results = load(tmp_path / "out")

    assert set(results.networks["swept"]) == {
        f"hamiltonian = {hamiltonian}, weights = {weights}"
        for hamiltonian in ("adjacency", "normalized")
        for weights in ("false", "true")
    }
    controls = verdicts(results).groupby("hamiltonian")["control_method"].agg(set)
    assert list(controls) == [{"a2_squared", "a3_squared"}, {"h2_squared", "h3_squared"}]

    rows = setting_differences(results).query("measure == 'average_precision'")
    changes_weights = rows["weights"] != rows["reference_weights"]
    assert len(rows.drop_duplicates(["network", "reference"])) == 6
    assert rows.loc[changes_weights, "network"].str.startswith("kept").all()
    assert set(rows.loc[changes_weights, "method"]) == {"even_tuned", "odd_tuned", "ra"}
    assert set(rows.loc[~changes_weights, "method"]) == {"even_tuned", "odd_tuned"}
    with h5py.File(tmp_path / "out/results.h5") as file:
        for row in rows.itertuples():
            ours, theirs = (file["networks"][name] for name in (row.network, row.reference))
            for name in ("edges", "fold"):
                np.testing.assert_array_equal(ours[name], theirs[name])
            path = f"ranking/{row.method}/average_precision"
            gaps = ours[path][()] - theirs[path][()]
            expected = gaps.mean(), gaps.std(ddof=1) * np.sqrt(1 / 3 + 1 / 2)
            assert (row.difference, row.difference_stderr) == pytest.approx(expected)

    assert "a weight of 0 removes an edge" in report(results, tmp_path / "report").read_text()

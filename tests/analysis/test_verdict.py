import json
from pathlib import Path

import numpy as np
import pytest
from qlp_analysis import load, verdicts

NOISE = np.linspace(-0.001, 0.001, 5)
CASES = json.loads((Path(__file__).parents[1] / "studies/best_time_cases.json").read_text())


def judge(copy, edit, p_good, precision):
    """Even's verdict with these means over t, against a2 at 0.2 and its control at 0.6."""
    with edit("karate") as file:
        cv = file["networks/karate/cv"]
        cv["even/p_good"][...] = np.tile(p_good, (5, 1))
        cv["even/precision"][...] = np.add.outer(NOISE, precision)
        cv["a2/precision"][...] = 0.2
        cv["a2_squared/precision"][...] = 0.6
    return verdicts(load(copy)).set_index("method").loc["even"]


def test_takes_the_best_time_that_is_useful_enough(copy, edit):
    found = judge(copy, edit, [0.01, 0.099, 0.101, 0.3, 0.4], [0.9, 0.8, 0.3, 0.4, 0.1])
    assert (found["t"], found["usable"]) == (1, True)
    assert found["precision"] == pytest.approx(0.4)
    assert (found["baseline_outcome"], found["control_outcome"]) == ("wins", "loses")
    assert found["baseline_difference"] == pytest.approx(0.2)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_picks_the_time_that_the_programs_summary_picks(copy, edit, raw, case):
    precision = np.array(case["precision"], dtype=float)
    found = judge(copy, edit, case["p_good"], precision)
    assert (found["t"], found["usable"]) == (raw["karate/t"][case["best"]], case["usable"])


def test_without_a_useful_time_nothing_is_won(copy, edit):
    found = judge(copy, edit, [0, 0.01, 0.09, 0.05, 0.02], [np.nan, 0.9, 0.9, 0.9, 0.9])
    assert (found["t"], found["usable"], found["baseline_outcome"]) == (0.5, False, "not tested")


def test_each_parity_meets_its_own_rivals(results, raw):
    found = verdicts(results).set_index(["network", "method"])
    assert list(found["estimated"]) == [False, False, True, True]
    odd = found.loc["karate", "odd"]
    assert odd["baseline_precision"] == pytest.approx(np.mean(raw["karate/cv/a3/precision"]))
    assert odd["control_precision"] == pytest.approx(np.mean(raw["karate/cv/a3_squared/precision"]))


def with_errors(copy, edit, error):
    """Even's verdict where its precision is 0.3 in every fold, with this standard error."""
    with edit("karate") as file:
        cv = file["networks/karate/cv"]
        cv["even/p_good"][...], cv["even/precision"][...] = 0.5, 0.3
        cv["a2/precision"][...] = 0.2 + NOISE
        cv["even"].require_dataset("p_good_stderr", (5, 5), float)[...] = 0.001
        cv["even"].require_dataset("precision_stderr", (5, 5), float)[...] = error
    return verdicts(load(copy)).set_index("method").loc["even"]


def test_the_errors_of_estimates_count_though_the_folds_agree(copy, edit):
    assert with_errors(copy, edit, 0.01)["baseline_outcome"] == "wins"
    unsure = with_errors(copy, edit, 0.1)
    assert (unsure["baseline_outcome"], unsure["baseline_in_noise"]) == (
        "no clear difference",
        False,
    )
    assert unsure["precision_stderr"] == pytest.approx(0.1 / 5**0.5)
    lost = with_errors(copy, edit, 0.4)
    assert (lost["baseline_outcome"], lost["baseline_in_noise"]) == ("not tested", True)


def test_probes_are_averaged_unclipped_and_a_noisy_time_is_not_picked(copy, edit):
    with edit("karate") as file:
        even = file["networks/karate/cv/even"]
        raw = np.add.outer([-0.12, 0, 0, 0, 0.12], [0.3, 0.1, 0.05, 0.05, 0.05])
        even["p_good"][...], even["precision"][...] = 0.5, raw.clip(0, 1)
        even["precision_unclipped"] = raw
        even["precision_stderr"] = np.tile([0.4, 0.05, 0.05, 0.05, 0.05], (5, 1))
        second_time = file["networks/karate/t"][1]
    found = verdicts(load(copy)).set_index("method").loc["even"]
    assert (found["t"], found["precision"]) == (second_time, pytest.approx(0.1))

import numpy as np
import pytest
from qlp_analysis.paired import compare, critical_value, student_tails
from scipy import stats


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 9, 30, 999])
def test_student_distribution_matches_scipy(freedom):
    for x in (0, 0.3, 1, 2.5, 8, 1e9):
        assert student_tails(x, freedom) == pytest.approx(2 * stats.t.sf(x, freedom), abs=1e-12)
    assert critical_value(freedom) == pytest.approx(stats.t.isf(0.025, freedom), rel=1e-7)


@pytest.mark.parametrize("folds", [2, 5, 10])
def test_is_the_paired_test_with_a_wider_variance(folds):
    ours, theirs = np.random.default_rng(folds).random((2, folds))
    corrected = stats.ttest_rel(ours, theirs).statistic / np.sqrt(1 + folds / (folds - 1))
    found = compare(ours, theirs)
    assert found.p_value == pytest.approx(2 * stats.t.sf(abs(corrected), folds - 1))
    assert found.difference / found.margin == pytest.approx(
        corrected / stats.t.isf(0.025, folds - 1)
    )


def test_pairing_finds_a_small_steady_gain_among_uneven_folds():
    theirs = np.linspace(0.1, 0.9, 10)
    ours = theirs + np.linspace(0.009, 0.011, 10)
    assert compare(ours, theirs).outcome == "wins"
    assert compare(theirs, ours).outcome == "loses"
    assert compare(ours[::-1], theirs).outcome == "no clear difference"


@pytest.mark.parametrize(("ours", "theirs"), [(0, 0), (1e-30, 0), (0.25 + 1e-12, 0.25)])
def test_rounding_wins_nothing(ours, theirs):
    assert compare(np.full(10, ours), np.full(10, theirs)).outcome == "no clear difference"


def test_folds_with_an_undefined_value_are_left_out():
    found = compare(np.array([0.5, np.nan, 0.5, 0.9]), np.array([0.25, 0.9, 0.25, np.nan]))
    assert (found.outcome, found.difference, found.folds) == ("wins", 0.25, 2)
    assert compare(np.array([0.5, np.nan]), np.array([0.1, 0.1])).outcome == "not tested"

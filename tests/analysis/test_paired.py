"""The package takes Student's t from SciPy, so these tests take it from its closed form."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import qlp_analysis
from qlp_analysis.paired import compare, critical_value, student_tails


def exact_tails(x, degrees):
    """P(|T| > x): for whole degrees of freedom, a finite series in the cosine of an angle."""
    angle = math.atan(x / math.sqrt(degrees))
    odd = degrees % 2
    term, series = math.cos(angle) ** odd, 0.0
    for power in range(odd, degrees - 1, 2):
        series += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    inside = math.sin(angle) * series
    return 1 - ((angle + inside) * 2 / math.pi if odd else inside)


@pytest.mark.parametrize("degrees", [1, 2, 3, 4, 9, 30, 999])
def test_student_distribution_matches_its_closed_form(degrees):
    for x in (0, 0.3, 1, 2.5, 8, 1e9):
        assert student_tails(x, degrees) == pytest.approx(exact_tails(x, degrees), abs=1e-12)
    x = critical_value(degrees)
    assert exact_tails(x * (1 + 1e-7), degrees) < 0.05 < exact_tails(x * (1 - 1e-7), degrees)


@pytest.mark.parametrize(("folds", "tabulated"), [(2, 12.706205), (5, 2.776445), (10, 2.262157)])
def test_is_the_paired_test_with_a_wider_variance(folds, tabulated):
    ours, theirs = np.random.default_rng(folds).random((2, folds))
    plain = np.mean(ours - theirs) / np.std(ours - theirs, ddof=1) * np.sqrt(folds)
    corrected = plain / np.sqrt(1 + folds / (folds - 1))
    found = compare(ours, theirs)
    assert found.p_value == pytest.approx(exact_tails(abs(corrected), folds - 1))
    assert found.difference / found.margin == pytest.approx(corrected / tabulated)


def test_importing_the_package_avoids_the_slow_import_of_scipy_stats():
    script = "import sys, qlp_analysis; print('scipy.stats' in sys.modules)"
    folder = Path(qlp_analysis.__file__).parents[1]
    printed = subprocess.check_output([sys.executable, "-B", "-c", script], cwd=folder, text=True)
    assert printed == "False\n"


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

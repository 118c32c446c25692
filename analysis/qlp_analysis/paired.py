"""The paired test between two methods on the same folds.

Folds share most of their training edges, so their differences are correlated and the plain paired
t-test is too confident. Nadeau and Bengio's correction (Machine Learning 52, 2003) adds the ratio
of test to training edges, 1 / (folds - 1), to the 1 / n that scales the variance of the mean.

The errors of estimated values are independent from fold to fold, so they are part of the spread of
the differences. But a few folds can agree by chance, so that spread is never taken to be less than
the errors alone imply.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special  # scipy.stats takes several times as long to import.

SIGNIFICANCE_LEVEL = 0.05
# qlp promises precisions to this relative accuracy. A smaller difference may be rounding.
RELATIVE_ACCURACY = 1e-6
ABSOLUTE_ACCURACY = 1e-15

WINS = "wins"
LOSES = "loses"
UNCLEAR = "no clear difference"
UNTESTED = "not tested"


@dataclass(frozen=True)
class Comparison:
    outcome: str = UNTESTED
    difference: float = math.nan
    margin: float = math.nan  # Half the width of the confidence interval.
    p_value: float = math.nan
    folds: int = 0  # The folds in which both values are defined.


def compare(
    quantum: NDArray[np.float64], classical: NDArray[np.float64], noise_variance: float = 0.0
) -> Comparison:
    """Two-sided test of whether the two differ. Each array has one value for each fold.

    `noise_variance` is what the errors of estimates add to the variance of one fold's difference.
    """
    defined = ~np.isnan(quantum - classical)
    differences = (quantum - classical)[defined]
    count = len(differences)
    if len(quantum) == count == 1:  # One test set has a difference, but no spread to test it by.
        return Comparison(difference=float(differences[0]), folds=1)
    if count < 2:
        return Comparison(folds=count)

    mean = float(differences.mean())
    variance = max(float(differences.var(ddof=1)), noise_variance)
    standard_error = math.sqrt(variance * (1 / count + 1 / (len(quantum) - 1)))
    if is_rounding(mean, classical[defined].mean()):
        p_value = 1.0
    else:
        p_value = (
            student_tails(abs(mean) / standard_error, count - 1) if standard_error > 0 else 0.0
        )
    outcome = UNCLEAR if p_value >= SIGNIFICANCE_LEVEL else WINS if mean > 0 else LOSES
    return Comparison(outcome, mean, standard_error * critical_value(count - 1), p_value, count)


def is_rounding(difference: Any, value: Any) -> Any:
    """Whether a difference from `value` is within qlp's accuracy. Takes numbers or arrays."""
    return abs(difference) <= RELATIVE_ACCURACY * value + ABSOLUTE_ACCURACY


def student_tails(x: float, degrees_of_freedom: int) -> float:
    """P(|T| > x) in Student's t distribution."""
    return 2 * float(special.stdtr(degrees_of_freedom, -x))


def critical_value(degrees_of_freedom: int) -> float:
    """The x for which P(|T| > x) is SIGNIFICANCE_LEVEL."""
    return float(special.stdtrit(degrees_of_freedom, 1 - SIGNIFICANCE_LEVEL / 2))

"""The paired test between two methods on the same folds.

Folds share most of their training edges, so their differences are correlated and the plain paired
t-test is too confident. Nadeau and Bengio's correction (Machine Learning 52, 2003) adds the ratio
of test to training edges, 1 / (folds - 1), to the 1 / n that scales the variance of the mean.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special  # scipy.stats takes several times as long to import.

LEVEL = 0.05
# qlp promises precisions to this relative accuracy. A smaller difference may be rounding.
RESOLUTION = 1e-6
ROUNDED_ZERO = 1e-15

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
    folds: int = 0  # Those in which both values are defined.


def compare(ours: NDArray[np.float64], theirs: NDArray[np.float64]) -> Comparison:
    """Tests, on both sides, whether `ours` differs from `theirs`. Each has one value a fold."""
    defined = ~np.isnan(ours - theirs)
    differences = (ours - theirs)[defined]
    count = len(differences)
    if count < 2:
        return Comparison(folds=count)

    mean = float(differences.mean())
    error = math.sqrt(differences.var(ddof=1) * (1 / count + 1 / (len(ours) - 1)))
    if abs(mean) <= RESOLUTION * theirs[defined].mean() + ROUNDED_ZERO:
        p_value = 1.0
    else:
        p_value = student_tails(abs(mean) / error, count - 1) if error > 0 else 0.0
    outcome = UNCLEAR if p_value >= LEVEL else WINS if mean > 0 else LOSES
    return Comparison(outcome, mean, error * critical_value(count - 1), p_value, count)


def student_tails(x: float, degrees_of_freedom: int) -> float:
    """P(|T| > x) in Student's t distribution."""
    return 2 * float(special.stdtr(degrees_of_freedom, -x))


def critical_value(degrees_of_freedom: int) -> float:
    """The x for which P(|T| > x) is LEVEL."""
    return float(special.stdtrit(degrees_of_freedom, 1 - LEVEL / 2))

"""The kinds of ranking score, and what each name means."""

import pandas as pd

from .results import Results

# The score that stands for each parity of QLP in a comparison.
QLP_SCORES = {"even": "even_tuned", "odd": "odd_tuned"}
# Rivals of QLP that need a quantum walk too. Any other rival counts as classical.
QUANTUM_RIVALS = ("ctqw",)

METRIC_TITLES = {
    "average_precision": "Average precision",
    "auc_roc": "Area under the ROC curve",
    "ndcg": "NDCG",
    "r_precision": "R-precision",
}
# A score that is not here is shown by its name alone.
MEANINGS = {
    "even_tuned": "QLP's even score, at a t chosen without the test folds",
    "odd_tuned": "QLP's odd score, at a t chosen without the test folds",
    "a2": "common neighbours",
    "a3": "paths of length three",
    "aa": "Adamic\N{EN DASH}Adar",
    "ra": "resource allocation",
    "l3": "degree-normalised paths of length three",
    "pa": "preferential attachment",
    "jaccard": "common neighbours as a share of all neighbours",
    **{
        f"ch{variant}_l{length}": f"Cannistraci\N{EN DASH}Hebb {variant} on paths of length {word}"
        for variant in (2, 3)
        for length, word in ((2, "two"), (3, "three"))
    },
    "lo": "linear optimisation, with alpha tuned on training edges",
    "katz": "the Katz index, with beta tuned on training edges",
    "ctqw": "another quantum walk, neither QLP nor classical, with t tuned on training edges",
}


def explain(scores: list[str]) -> str:
    return " ".join(f"{name}: {MEANINGS[name]}." for name in scores if name in MEANINGS)


def is_classical(score: str) -> bool:
    return score not in (*QLP_SCORES, *QLP_SCORES.values(), *QUANTUM_RIVALS)


def split_by_time_axis(results: Results) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The ranking rows of the scores with one value a fold, and of those with one at every time."""
    ranking = results.ranking
    in_file = pd.MultiIndex.from_frame(ranking[["network", "method"]]).isin(
        results.scores_over_time
    )
    # Several rows for one fold show it too, in a table whose networks the user has renamed.
    over_time = ranking.duplicated(["network", "method", "fold"], keep=False) | in_file
    return ranking[~over_time], ranking[over_time]

"""Says which pairs a ranking ranked, how it was tuned, and what the metrics of its top mean."""

from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from ..markup import Html, explained, first_few, join, note, tag
from ..scores import metric_in_words, tuning_metric
from ..tables import TOP_METRICS, metric_and_k
from ..tuning import DEFAULT_MERIT

Network = dict[str, Any]  # A row of `networks`.

DEFINITIONS = {
    "mrr": (
        "MRR is the mean of 1 / rank, where a test edge's rank is 1 + the negatives above it + "
        "half of those tied with it."
    ),
    "hits_at": "Hits@K is the share of test edges that are hits.",
    "precision_at": (
        "Precision@K is the share of test edges among the K best of the ranked pairs, as a mean "
        "over all orders of ties."
    ),
}
LISTED = (
    "Only the listed test edges and negatives are ranked. Every ranking metric but MRR and Hits@K "
    "pools them into one list, as chance does. None is comparable with a value over all unlinked "
    "pairs, or over other negatives. The precision of samples does not use the lists."
)
SHARED = (
    "All test edges share one list of negatives, and a hit is a score strictly above the K-th "
    "best negative."
)
PER_EDGE = "Each test edge has its own negatives, and a hit is a rank of at most K among them."


def digits(metric: str) -> str:
    """The format of a metric's mean. Papers quote those of the top with four digits."""
    return "#.4g" if metric_and_k(metric)[0] in TOP_METRICS else "#.3g"


def has_any(networks: Iterable[Network], *columns: str) -> bool:
    """Whether some network has a value in one of these columns, which the table may lack."""
    return any(pd.notna(network.get(column)) for network in networks for column in columns)


def definitions(columns: Iterable[str]) -> Iterator[Html]:
    if metrics := dict.fromkeys(metric_and_k(column)[0] for column in columns):
        yield explained(" ".join(DEFINITIONS[metric] for metric in metrics))


def protocol(networks: list[Network]) -> Iterator[Html]:
    """Each statement once, with the networks that it is true of unless that is all of them."""
    if not has_any(networks, "k", "validation"):
        return
    ranked = [network for network in networks if has_any([network], "tune_by")]
    names_under: dict[str, list[str]] = {}
    for statement in (_pairs, _hits, _tuning):
        for network in ranked:
            if text := statement(network):
                names_under.setdefault(text, []).append(network["network"])
    for text, names in names_under.items():
        where = join(["On ", tag("bdi", first_few(names, 6)), ": "])
        # That these values cannot be compared with others is a caution, so it stays beside them.
        paragraph = note if text == LISTED else explained
        yield paragraph(*[where] * (len(names) < len(ranked)), text)


def other_metrics(networks: list[Network]) -> Iterator[Html]:
    """Says that a sweep's counts and its conclusion go by different metrics, where they do."""
    if metrics := sorted({tuning_metric(network) for network in networks} - {DEFAULT_MERIT}):
        yield note(
            "The verdict and the mean ranks count the scores by average precision, though some "
            f"were tuned by {' or '.join(map(metric_in_words, metrics))}. The conclusion and the "
            "standings go by the metric of the tuning, so they may put another score first."
        )


def _pairs(network: Network) -> str:
    return LISTED if network["candidates"] == "listed" else ""


def _hits(network: Network) -> str:
    return _pairs(network) and (PER_EDGE if network["negatives_per_edge"] else SHARED)


def _tuning(network: Network) -> str:
    title = metric_in_words(tuning_metric(network))
    has_validation = has_any([network], "validation")
    edges = "the validation edges" if has_validation else "a part of the training edges"
    return f"Parameters are tuned by {title} on {edges}."

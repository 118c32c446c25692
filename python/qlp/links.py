"""The functions that return a table of links."""

import functools
import json
from collections.abc import Hashable, Iterable
from typing import Any

import pandas as pd

from .command import Answer, refuse_keywords, scratch_folder
from .networks import Graph, is_path, network_of
from .tables import nodes_file, own_file, pairs_table, pairs_text, read_links, required_name


def predict(
    graph: Graph,
    *,
    method: str,
    top: int,
    node: Hashable | None = None,
    nodes: Iterable[Hashable] | None = None,
    validate: bool = False,
    ranks: int | str = "all",
    **options: Any,
) -> pd.DataFrame:
    """Lists the `top` likeliest missing links, best first, as `source`, `target` and `score`.

    With `node` or `nodes`, each of those nodes gets its own list. `options` are the other flags of
    `qlp predict`, such as `t="auto"`, `weights=True` or `explain=True`. The table's
    `attrs["notes"]` has the program's notes, and `attrs["validation"]` the numbers of `validate`.

    >>> path = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> qlp.predict(path, method="odd", t=1, top=1).round(4)
      source target   score
    0      a      d  0.0205
    """
    refuse_keywords(options, "out", "validation_out", "pairs")
    network = network_of(graph, options)
    with scratch_folder() as scratch:
        validation = scratch / "validation.json"
        answer = network.run(
            "predict",
            scratch,
            method=method,
            top=top,
            node=None if node is None else required_name(network, node),
            nodes=None if nodes is None else nodes_file(network, nodes, scratch),
            validate=validate,
            validation_out=validation if validate else None,
            ranks=ranks,
        )
        links = read_links(network, answer)
        if validate:
            links.attrs["validation"] = json.loads(validation.read_bytes())
            # pandas copies the attributes in every operation, so they must stay small.
            del links.attrs["validation"]["hidden_edges"]
        return links


def score(
    graph: Graph, pairs: Any, *, method: str, ranks: int | str = "all", **options: Any
) -> pd.DataFrame:
    """Scores the given pairs, in their order, as `source`, `target` and `score`.

    `pairs` is a list, array or DataFrame of pairs of labels, such as the result of `predict`. The
    result keeps a DataFrame's index. `options` are the other flags of `qlp predict`.

    >>> path = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> qlp.score(path, [("d", "a"), ("a", "c")], method="l3")
      source target  score
    0      d      a    0.5
    1      a      c    0.0
    """
    refuse_keywords(options, "out", "validation_out")
    network = network_of(graph, options)
    with scratch_folder() as scratch:
        run = functools.partial(network.run, "predict", scratch, method=method, ranks=ranks)
        if is_path(pairs):
            return read_links(network, run(pairs=own_file(network, pairs, "pairs")))
        table, file = pairs_table(pairs, "pairs"), scratch / "pairs"
        if len(table) > 0:
            file.write_text(pairs_text(table, functools.partial(required_name, network)), "utf-8")
            answer = run(pairs=file)
        else:
            # The program refuses an empty list, so this header stands in for its answer.
            file.write_text("source\ttarget\tscore\n")
            answer = Answer(file, notes=[])
        return read_links(network, answer).set_axis(table.index)


def sample(
    graph: Graph, *, count: int, method: str = "qlp", ranks: int | str = "all", **options: Any
) -> pd.DataFrame:
    """Draws `count` missing links at random, as `source`, `target` and `method`.

    `options` are the other flags of `qlp sample`, such as `t` and `seed`. The table's
    `attrs["notes"]` says what the samples cost.

    >>> drawn = qlp.sample([("a", "b"), ("b", "c")], count=100, t=0.5)
    >>> len(drawn), sorted({*drawn["source"], *drawn["target"]}), set(drawn["method"])
    (100, ['a', 'c'], {'even'})
    """
    network = network_of(graph, options)
    with scratch_folder() as scratch:
        answer = network.run("sample", scratch, method=method, count=count, ranks=ranks)
        return read_links(network, answer)

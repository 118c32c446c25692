"""A sweep's table of networks. table.js sorts and filters it by the cells' data attributes."""

import math
import sys
from collections.abc import Iterator

import pandas as pd

from ..markup import Html, note, number, scrolling, tag
from ..paired import LOSES, WINS
from ..summary.comparison import BEST_CLASSICAL, is_main
from ..summary.sides import NO_RESULT
from ..tables import PARITIES
from .document import package_file
from .each_setting import is_swept
from .network_page import link_to
from .sweep import Row, Sweep, rows_by_network

NUMBERS = {
    "nodes": ("Nodes", ",.0f"),
    "mean_degree": ("Mean degree", ".1f"),
    "clustering": ("Clustering", ".3f"),
    "degree_spread": ("Degree spread", ".2f"),
}
RIVALS = {"baseline": "baseline", "control": "control", BEST_CLASSICAL: "best classical"}
MARKS = {WINS: " \N{BLACK UP-POINTING TRIANGLE}", LOSES: " \N{BLACK DOWN-POINTING TRIANGLE}"}


def sortable_table(sweep: Sweep) -> Iterator[Html]:
    if sweep.structure_error:
        yield tag("aside", f"Clustering and degree spread are missing: {sweep.structure_error}.")
    if not (networks := sweep.networks()):
        return
    main = sweep.comparisons[is_main(sweep.comparisons)]
    compared = rows_by_network(main)
    present = [against for against in RIVALS if (main["against"] == against).any()]
    contests = [(against, parity) for against in present for parity in PARITIES]
    categories = {"group": "Group"} | ({"swept": "Setting"} if is_swept(main) else {})
    titles = [
        *("Network", *categories.values()),
        *(title for title, _ in NUMBERS.values()),
        *(f"{parity} / {RIVALS[against]}" for against, parity in contests),
        *["Best classical"] * (BEST_CLASSICAL in present),
    ]
    head = tag("tr", *(tag("th", tag("button", title), scope="col") for title in titles))
    rows = [
        _row(network, list(categories), compared.get(network["network"], []), contests)
        for network in networks
    ]
    yield note(
        "Choose a heading to sort, or a name for that network's page. ",
        "A ratio is QLP's mean over its rival's, in average precision against the best classical "
        f"score and otherwise in precision:{MARKS[WINS]} marks a win and{MARKS[LOSES]} a loss, "
        "after correction." * bool(contests),
    )
    listing = tag("table", tag("thead", head), tag("tbody", *rows), id="network-list")
    yield scrolling("Table of networks", listing, "tall")
    yield tag("script", package_file("table.js"))


def _row(
    network: Row, categories: list[str], compared: list[Row], contests: list[tuple[str, str]]
) -> Html:
    name, own = network["network"], {(row["against"], row["method"]): row for row in compared}
    cells = [
        tag("th", tag("a", tag("bdi", name), href=link_to(name)), scope="row"),
        *(_category_cell(network[column]) for column in categories),
        *(_number_cell(network, column) for column in NUMBERS),
        *(_ratio_cell(own.get(contest)) for contest in contests),
    ]
    if (ranked := (BEST_CLASSICAL, PARITIES[0])) in contests:
        rival = own.get(ranked, {}).get("rival")
        cells.append(_category_cell("none" if pd.isna(rival) else str(rival)))
    return tag("tr", *cells)


def _category_cell(text: str) -> Html:
    return tag("td", tag("bdi", text), data_kind=text, class_="category")


def _number_cell(network: Row, column: str) -> Html:
    mark = "~" if pd.notna(network.get(f"{column}_stderr")) else ""
    value = network[column]
    return tag("td", mark + number(value, NUMBERS[column][1]), data_value=_sort_key(value))


def _ratio_cell(row: Row | None) -> Html:
    if row is None or row["lead"] == NO_RESULT:
        reason = "not run" if row is None else row["reason"]
        return tag("td", tag("small", reason), data_value="", data_kind=NO_RESULT)
    mark = MARKS.get(row["corrected_outcome"], "")
    kind = row["corrected_outcome"] if mark else row["lead"]
    return tag(
        "td",
        tag("span", number(row["ratio"], ".2f") + mark, class_=kind),
        data_value=_sort_key(row["ratio"]),
        data_kind=f"{kind}, but not clearly" if kind in ("ahead", "behind") else kind,
        title=f"{row['value']:.3g} against {row['rival_value']:.3g} of {row['rival']}",
    )


def _sort_key(value: float) -> str:
    return "" if math.isnan(value) else f"{min(value, sys.float_info.max):.9g}"

"""Tables as CSV that is safe to open in a spreadsheet."""

import re
from pathlib import Path
from typing import Any

import pandas as pd

from .files import PathName, write_atomically
from .results import Results
from .summary.comparison import comparisons
from .summary.ranks import mean_ranks
from .summary.tally import tallies
from .summary.trend import trends
from .tables import LAYOUTS
from .topology import structure
from .verdict import verdicts

_DERIVED = {
    table.__name__: table
    for table in (verdicts, comparisons, tallies, mean_ranks, structure, trends)
}
TABLES = ("all", "files", "networks", *LAYOUTS, "tuning", *_DERIVED)
LONG_KEYS = ["network", "table", "method", "fold", "t", "useful_samples"]

# What a spreadsheet would run as a formula, or turn into a number, a date or a truth value. The
# pattern also matches a leading apostrophe, so that removing one always restores the text.
_MONTH = "(jan|feb|mar(ch)?|apr(il)?|may|june?|july?|aug|sept?|oct|nov|dec)"
_MISREAD_BY_SPREADSHEETS = re.compile(
    rf"\s*([=+\-@'].*|[$.\d][\d.,:/ +\-]*(e[+-]?\d+|%)?|{_MONTH}[ \-]?\d+|\d+[ \-]?{_MONTH}"
    r"|true|false)\s*",
    re.IGNORECASE | re.DOTALL,
)


def export(results: Results, path: PathName, table: str = "all") -> None:
    """Writes one of the tables, or with "all" every computed value, one to a row.

    Text that a spreadsheet would take for a formula, a number or a date gets a leading apostrophe.
    """
    if table not in TABLES:
        raise ValueError(f"no table is named {table!r}; choose from {', '.join(TABLES)}")
    path = Path(path)
    if path.suffix in (".h5", ".hdf5") or any(
        path.resolve() == Path(file).resolve() for file in results.files["file"]
    ):
        raise FileExistsError(f"will not write CSV to {path}, which is named like a results file")

    if table == "all":
        frame = _all_values(results)
    else:
        frame = _DERIVED[table](results) if table in _DERIVED else getattr(results, table).copy()
    for column in frame.columns:
        if not pd.api.types.is_numeric_dtype(frame[column]):
            frame[column] = frame[column].map({x: _as_text(x) for x in frame[column].unique()})
    text = frame.to_csv(index=False, lineterminator="\n")
    # Without the byte-order mark, Excel reads UTF-8 in a local code page.
    write_atomically(
        path, text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")
    )


def _as_text(value: Any) -> Any:
    return (
        f"'{value}"
        if isinstance(value, str) and _MISREAD_BY_SPREADSHEETS.fullmatch(value)
        else value
    )


def _all_values(results: Results) -> pd.DataFrame:
    frames = []
    for name, layout in LAYOUTS.items():
        table = getattr(results, name).assign(table=name)
        keys = table.reindex(columns=LONG_KEYS).astype({"fold": "Int64", "useful_samples": "Int64"})
        for quantity in layout.values:
            if quantity == "failure" or quantity.endswith("_stderr"):
                continue
            values = table[quantity].astype(float)
            errors = table.get(f"{quantity}_stderr", float("nan"))
            rows = keys.assign(quantity=quantity, value=values, stderr=errors)
            # An undefined value is kept as an empty cell. A quantity that the method never has is
            # left out, except for precision, which can be undefined in every fold.
            applies = values.notna().groupby([table["network"], table["method"]]).transform("any")
            frames.append(rows[applies.astype(bool) | (quantity == "precision")])
    return pd.concat(frames, ignore_index=True)

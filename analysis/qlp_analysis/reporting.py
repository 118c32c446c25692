"""The report: one self-contained page, with its figures and tables beside it as files.

A few networks are each drawn on that page. A sweep gets a summary there, and a page a network.
"""

import contextlib
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import pandas as pd

from . import sections
from .figures import fronts, precision, queries, scaling, style, useful
from .figures.style import RenderedFigure
from .files import PathName, write_atomically
from .fronts import contests
from .markup import Html, tag
from .pages import (
    contest,
    grid_ends,
    held_out,
    network_page,
    notices,
    overview,
    side_by_side,
    standing_tables,
)
from .pages.conclusion import conclusion
from .pages.document import Section, document, own_text
from .pages.sweep import Sweep
from .pages.table_files import with_table_files
from .results import Results
from .summary.between_settings import differences
from .summary.findings import Evidence
from .sweeps import useful_probabilities
from .verdict import verdicts

TITLE = "Quantum link prediction"
REPORT_LAYOUTS = ("auto", "detailed", "sweep")
MOST_DETAILED = 24


def report(results: Results, folder: PathName, layout: str = "auto") -> Path:
    """Writes index.html, its figures and its tables into `folder`, and returns the page's path.

    The "detailed" layout draws every network on that page. The "sweep" layout summarises them, and
    gives each a page in `folder`/details. "auto" is "sweep" for more than 24 networks.

    The files of an earlier report there are removed. Other files are left alone.
    """
    if layout not in REPORT_LAYOUTS:
        raise ValueError(f"no layout is named {layout!r}; choose from {', '.join(REPORT_LAYOUTS)}")
    index = Path(folder) / "index.html"
    index.parent.mkdir(parents=True, exist_ok=True)

    pages: dict[str, bytes] = {}
    if layout == "sweep" or (layout == "auto" and len(results.networks) > MOST_DETAILED):
        sweep = Sweep.of(results)
        content = _sweep_sections(sweep)
        evidence = Evidence(results, sweep.contests)
        pages = dict(network_page.pages(sweep, evidence))
    else:
        contested = contests(results)
        content = _detailed_sections(results, contested)
        evidence = Evidence(results, contested)
    findings = evidence.by_setting()
    with style.report_style():
        drawn, files = with_table_files(chain([standing_tables.section(findings)], content))
    files |= {
        f"{part.name}.{kind}": getattr(part, kind)
        for *_, parts in drawn
        for part in parts
        if isinstance(part, RenderedFigure)
        for kind in ("png", "pdf")
    }
    networks = results.networks.to_dict("records")
    warnings = [
        *notices.reading_warnings(networks),
        *notices.partial_files(results.files),
        *notices.walks(networks),
    ]
    top = [tag("h1", TITLE), conclusion(findings)]
    files |= pages | {index.name: document(TITLE, top, warnings, drawn)}
    _replace_report(index, files)
    return index


def _detailed_sections(results: Results, contested: pd.DataFrame) -> Iterator[Section]:
    verdict_rows = verdicts(results)
    yield "verdict", "Verdict", sections.verdict_section(verdict_rows)
    settings = side_by_side.section(results, differences(results, contested), each_network=True)
    yield side_by_side.ANCHOR, side_by_side.TITLE, settings
    useful_samples, scaling_figures = _whole_networks(results)
    yield useful_samples
    yield "precision-over-time", "Precision", precision.against_time(results.cv, verdict_rows)
    if not results.complexity.empty:
        drawn = fronts.against_queries(results.complexity, results.networks)
        totals = contest.totals(contested, results.networks)
        yield "fronts", contest.TITLE, [*contest.by_network(contested), *totals, *drawn]
    costs: list[Html | RenderedFigure] = []
    if not results.sampling.empty:
        costs += sections.crossover_table(results.sampling)
        costs += queries.against_samples(results.queries, results.sampling)
    yield "query-cost", "Queries", [*costs, *scaling_figures]
    if not results.ranking.empty:
        tables = [*sections.ranking_tables(results), *grid_ends.by_network(results.tuning)]
        yield "ranking", "Ranking", tables
    yield "test-edges", "Test edges", held_out.by_network(results.networks.to_dict("records"))
    yield "networks", "Networks and settings", sections.provenance(results)


def _sweep_sections(sweep: Sweep) -> Iterator[Section]:
    yield from overview.sections_of(sweep)
    useful_samples, scaling_figures = _whole_networks(sweep.results)
    yield useful_samples
    yield "fronts", contest.TITLE, contest.across_networks(sweep.contests, sweep.results.networks)
    yield "query-cost", "Queries", scaling_figures
    yield "settings", "Settings", sections.settings(sweep.results)


def _whole_networks(results: Results) -> tuple[Section, list[RenderedFigure]]:
    """The section on useful samples, and the figures of the crossovers that follow from them."""
    parts: list[Html | RenderedFigure] = []
    crossovers = []
    if not results.networks.empty:
        p_g = useful_probabilities(results)
        parts += [*sections.estimates(results.networks), *useful.against_time(p_g)]
        parts += [*useful.against(p_g, "nodes"), *useful.against(p_g, "mean_degree")]
        crossovers = list(scaling.against_nodes(results, p_g))
    return ("useful-samples", "Useful samples", parts), crossovers


def _replace_report(index: Path, files: dict[str, bytes]) -> None:
    """Writes `files`, named from the folder of `index`, and removes the rest of the last report."""
    folder, details = index.parent, index.parent / network_page.FOLDER
    linked = re.findall(r'<a href="([a-z0-9-]+\.(?:pdf|png|tex))">', own_text(index))
    # Not found through the index, which does not list the pages of an interrupted report.
    pages = [
        f"{details.name}/{page.name}"
        for page in details.glob("*.html")
        if network_page.FILE_NAME.fullmatch(page.name) and own_text(page)
    ]
    for name, content in files.items():
        write_atomically(folder / name, content)
    for name in {*linked, *pages} - set(files):
        (folder / name).unlink(missing_ok=True)
    if pages:
        with contextlib.suppress(OSError):  # It stays unless it is empty.
            details.rmdir()

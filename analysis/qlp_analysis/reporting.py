"""The report: one self-contained page, with each figure beside it as PDF and PNG."""

import re
from collections.abc import Iterable, Iterator
from importlib import resources
from pathlib import Path

from . import sections
from .figures import precision, queries, scaling, style, useful
from .figures.style import RenderedFigure
from .files import PathName, write_atomically
from .markup import Html, figure, tag
from .results import Results
from .sweeps import useful_probabilities
from .verdict import verdicts
from .version import VERSION

TITLE = "Quantum link prediction"
GENERATOR = "qlp-analyze"

Section = tuple[str, str, Iterable[Html | RenderedFigure]]  # Anchor, heading and content.


def report(results: Results, folder: PathName) -> Path:
    """Writes index.html and its figures into `folder`, and returns the page's path.

    Figures left over from an earlier report in that folder are removed. Other files are left alone.
    """
    page = Path(folder) / "index.html"
    page.parent.mkdir(parents=True, exist_ok=True)
    stale = _figures_of(page)

    links, body = [], []
    with style.report_style():
        for anchor, heading, content in _sections(results):
            parts = []
            for part in content:
                if isinstance(part, RenderedFigure):
                    write_atomically(page.with_name(f"{part.name}.png"), part.png)
                    write_atomically(page.with_name(f"{part.name}.pdf"), part.pdf)
                parts.append(figure(part) if isinstance(part, RenderedFigure) else part)
            if parts:
                links.append(tag("a", heading, href=f"#{anchor}"))
                body.append(tag("section", tag("h2", heading), *parts, id=anchor))

    top = [tag("h1", TITLE), tag("nav", *links), *sections.partial_notices(results.files)]
    write_atomically(page, _document(*top, *body).encode(errors="replace"))
    for name in stale - _figures_of(page):
        page.with_name(name).unlink(missing_ok=True)
    return page


def _sections(results: Results) -> Iterator[Section]:
    verdict_rows = verdicts(results)
    yield "verdict", "Verdict", sections.verdict_table(verdict_rows)
    if not results.networks.empty:
        p_g = useful_probabilities(results)
        figures = [*useful.against(p_g, "nodes"), *useful.against(p_g, "mean_degree")]
        figures = [*useful.against_time(p_g), *figures]
        yield "useful-samples", "Useful samples", [*sections.estimates(results.networks), *figures]
    yield "precision-over-time", "Precision", precision.against_time(results.cv, verdict_rows)
    costs: list[Html | RenderedFigure] = []
    if not results.sampling.empty:
        costs += sections.crossover_table(results.sampling)
        costs += queries.against_samples(results.queries, results.sampling)
    if not results.networks.empty:
        costs += scaling.against_nodes(results, p_g)
    yield "query-cost", "Queries", costs
    if not results.ranking.empty:
        yield "ranking", "Ranking", sections.ranking_tables(results)
    yield "networks", "Networks and settings", sections.provenance(results)


def _document(*body: Html) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="generator", content=f"{GENERATOR} {VERSION}"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", TITLE),
        tag("style", Html(resources.files(__package__).joinpath("page.css").read_text("utf-8"))),
    )
    return "<!DOCTYPE html>\n" + tag("html", head, tag("body", tag("main", *body)), lang="en")


def _figures_of(page: Path) -> set[str]:
    """The figure files that `page` links to, or none if qlp-analyze did not write it."""
    text = page.read_text("utf-8", "replace") if page.is_file() else ""
    if f'<meta name="generator" content="{GENERATOR} ' not in text:
        return set()
    return set(re.findall(r'<a href="([a-z0-9-]+\.(?:pdf|png))">', text))

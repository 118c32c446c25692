"""The report: one self-contained page, with each figure beside it as PDF and PNG."""

import re
from collections.abc import Iterable, Iterator
from importlib import resources
from pathlib import Path

from . import sections
from .figures import precision, queries, style, useful
from .figures.style import Plate
from .files import PathName, publish
from .markup import Html, figure, tag
from .results import Results
from .sweeps import useful_probabilities
from .verdict import verdicts
from .version import VERSION

TITLE = "Quantum link prediction"
GENERATOR = "qlp-analyze"

Section = tuple[str, str, Iterable[Html | Plate]]  # Anchor, heading and content.


def report(results: Results, folder: PathName) -> Path:
    """Writes index.html and its figures into `folder`, and returns the page's path.

    Figures that only an earlier report there had are removed. Other files are left alone.
    """
    page = Path(folder) / "index.html"
    page.parent.mkdir(parents=True, exist_ok=True)
    stale = _figures_of(page)

    links, body = [], []
    with style.house_style():
        for anchor, heading, content in _sections(results):
            parts = []
            for part in content:
                if isinstance(part, Plate):
                    publish(page.with_name(f"{part.name}.png"), part.png)
                    publish(page.with_name(f"{part.name}.pdf"), part.pdf)
                parts.append(figure(part) if isinstance(part, Plate) else part)
            if parts:
                links.append(tag("a", heading, href=f"#{anchor}"))
                body.append(tag("section", tag("h2", heading), *parts, id=anchor))

    top = [tag("h1", TITLE), tag("nav", *links), *sections.partial_notices(results.files)]
    publish(page, _document(*top, *body).encode(errors="replace"))
    for name in stale - _figures_of(page):
        page.with_name(name).unlink(missing_ok=True)
    return page


def _sections(results: Results) -> Iterator[Section]:
    judged = verdicts(results)
    yield "verdict", "Verdict", sections.verdict_table(judged)
    if not results.networks.empty:
        p_g = useful_probabilities(results)
        plates = [*useful.against(p_g, "nodes"), *useful.against(p_g, "mean_degree")]
        plates = [*useful.against_time(p_g), *plates]
        yield "useful-samples", "Useful samples", [*sections.estimates(results.networks), *plates]
    yield "precision-over-time", "Precision", precision.against_time(results.cv, judged)
    if not results.sampling.empty:
        plates = list(queries.against_samples(results.queries, results.sampling))
        yield "query-cost", "Queries", [*sections.crossover_table(results.sampling), *plates]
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
    """The files that a report of ours links to."""
    text = page.read_text("utf-8", "replace") if page.is_file() else ""
    if f'<meta name="generator" content="{GENERATOR} ' not in text:
        return set()
    return set(re.findall(r'<a href="([a-z0-9-]+\.(?:pdf|png))">', text))

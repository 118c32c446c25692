"""The pages at the width of a phone, and by keyboard alone."""

import shutil

import made_up
import pytest
from browser import WIDTH, chromium
from qlp_analysis import report
from qlp_analysis.pages.network_page import link_to

pytestmark = [
    pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium"),
    pytest.mark.xdist_group("browser"),
]

LONG = "x" * 120
PAGES = ["detailed/index.html", "sweep/index.html", f"sweep/{link_to(LONG)}"]
FOCUSED = "document.activeElement"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    doubted = {"group": LONG, "origin": LONG, "reading_warnings": f"{LONG}\n" * 20}
    results = made_up.write(folder / "results.h5", {LONG: doubted, "b": {"folds": 0}})
    same = {"input_hash": "one graph"}
    swept = made_up.write(folder / "swept.h5", {"a": same, "b": same | {"tolerance": 0.1}})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)
        for layout in ("detailed", "sweep"):
            report(results, folder / layout, layout)
        report(swept, folder / "swept")
    return folder


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as opened:
        yield opened


def tab_to(browser, selector):
    for _ in range(100):
        browser.press("Tab")
        if browser.value(f"{FOCUSED}.matches({selector!r})"):
            return
    pytest.fail(f"Tab never reaches {selector}")


@pytest.mark.parametrize("page", PAGES)
def test_nothing_is_wider_than_a_phone_unless_keys_can_scroll_it(browser, folder, page):
    browser.open(folder / page)
    browser.value("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert browser.value("document.documentElement.scrollWidth") <= WIDTH
    # Chromium lets any scrolling box take the focus, but Safari needs the attribute.
    boxes = browser.value("""[...document.querySelectorAll('main *')]
        .filter(box => getComputedStyle(box).overflowY == 'auto')
        .map(box => box.getAttribute('tabindex') == '0' && Boolean(box.ariaLabel))""")
    assert boxes
    assert all(boxes)


@pytest.mark.parametrize(
    ("page", "section"),
    [("swept", "side-by-side"), ("detailed", "verdict"), ("sweep", "verdict")],
)
def test_a_rows_method_stays_in_view_while_its_table_scrolls(browser, folder, page, section):
    browser.open(folder / page / "index.html")
    is_in_view, room = browser.value(f"""(() => {{
        const box = document.querySelector('#{section} .scroll');
        const cell = box.querySelector('tbody td');
        cell.scrollIntoView();
        box.scrollLeft = box.scrollWidth;
        const {{left, right, top}} = cell.getBoundingClientRect();
        const isOnTop = x => document.elementFromPoint(x, top + 5) == cell;
        return [box.scrollLeft > 0 && isOnTop(left + 3) && isOnTop(right - 3),
                box.getBoundingClientRect().right - right];
    }})()""")
    assert is_in_view
    assert room > 160


def test_the_keyboard_scrolls_sorts_filters_and_unfolds(browser, folder):
    browser.open(folder / "sweep/index.html")
    assert (
        browser.value("document.querySelector('#conclusion p').getBoundingClientRect().top") < 200
    )
    tab_to(browser, "nav a[href='#verdict']")
    browser.press("Enter")
    tab_to(browser, "#verdict .scroll")
    assert browser.value(f"getComputedStyle({FOCUSED}).outlineStyle") == "solid"
    browser.press("ArrowRight")
    browser.value("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert browser.value(f"{FOCUSED}.scrollLeft") > 0

    tab_to(browser, "summary")
    browser.press("Enter")
    assert browser.value(f"{FOCUSED}.parentElement.open")

    shown = "[...document.querySelectorAll('#network-list tbody tr:not([hidden]) th')]"
    shown += ".map(cell => cell.textContent)"
    tab_to(browser, "#network-list button")
    browser.press("Enter")
    browser.press("Enter")
    assert browser.value(shown) == [LONG, "b"]
    tab_to(browser, "#network-list select")
    browser.press("ArrowDown")
    assert browser.value(shown) == ["b"]

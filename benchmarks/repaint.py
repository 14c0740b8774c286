"""From a key press on a slider until every chart has been painted, in Chromium."""

import json
import statistics
import sys
import tempfile
from collections.abc import Iterator

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.timing import Result
from malaria_dash.models import MODELS
from tests.browser.dashboard import CHROMIUM, FLAGS, Dashboard
from tests.serving import serving

MOVES = 25
WATCH = """() => {
    const plots = [...document.querySelectorAll(".js-plotly-plot")];
    let began;
    addEventListener("keydown", (event) => (began = event.timeStamp), { once: true, capture: true });
    const drawn = plots.map((plot) => new Promise((done) => plot.once("plotly_afterplot", done)));
    window.painted = Promise.all(drawn)
        .then(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))
        .then(() => performance.now() - began);
}"""
PLOTS = "[...document.querySelectorAll('.js-plotly-plot')]"


def _move(page: Page, thumb: Locator) -> float:
    page.bring_to_front()
    thumb.focus()
    page.wait_for_timeout(400)
    page.evaluate(WATCH)
    page.keyboard.press("ArrowRight")
    return page.evaluate("window.painted")


def _compare(dashboard: Dashboard, name: str, key: str, most: float) -> Result:
    page, figures = dashboard.page, []
    thumb = dashboard.reveal(page.locator(f"[data-field={key}] [role=slider]"))
    for _ in range(2):
        with page.expect_response("**/api/draw") as reply:
            _move(page, thumb)
        updates = reply.value.json()["updates"]
        order = page.evaluate(f"{PLOTS}.map((plot) => plot.closest('.chart').id)")
        figures.append([updates[id_]["figure"] for id_ in order])
    sizes = page.evaluate(f"{PLOTS}.map((plot) => ({{width: plot.clientWidth, height: plot.clientHeight}}))")
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump({"figures": figures, "sizes": sizes}, file)
        file.flush()
        with serving(
            [sys.executable, "-m", "gunicorn", "--log-level=error", "benchmarks.constant_charts:server"],
            RECORDING=file.name,
        ) as (address, _):
            bare = dashboard.context.new_page()
            bare.goto(address)
            bare.wait_for_function(f"{PLOTS}.filter((plot) => plot.data).length === {len(sizes)}")
            times = [(_move(page, thumb), _move(bare, bare.get_by_role("slider"))) for _ in range(MOVES)]
            bare.close()
    return Result(f"{name}, slider to repaint", *map(statistics.median, zip(*times, strict=True)), most)


def _typed_against_built_in(one: Dashboard, other: Dashboard) -> Result:
    pages = one.tab("own").choose("copy-of", "spitr"), other.tab("spitr")
    slider = f"[data-field=p-{MODELS['spitr'].mosquito_numbers[0]}] [role=slider]"
    thumbs = [(each.page, each.reveal(each.page.locator(slider))) for each in pages]
    times = [[_move(*thumb) for thumb in thumbs] for _ in range(MOVES)]
    return Result(
        "a typed spitr, against the built-in", *map(statistics.median, zip(*times, strict=True)), 1.5
    )


def measure() -> Iterator[Result]:
    with serving() as (address, _), sync_playwright() as playwright:
        dashboard = Dashboard(playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS), address)
        yield _compare(
            dashboard.click("Add a plan").choose("plan-3-add-measure", "larval"), "planner", "prevalence", 3
        )
        for name, model in MODELS.items():
            # Mosquito numbers change all four charts.
            slider = f"p-{model.mosquito_numbers[0]}"
            yield _compare(dashboard.tab(name), name, slider, 1.6)
            yield _compare(dashboard.choose("season", "one"), f"{name} with a season", slider, 3)
        yield _typed_against_built_in(dashboard, Dashboard(dashboard.context.browser, address))

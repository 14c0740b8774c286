"""The Fit view's controls. The file and its choices stay in the browser, out of the form and its links."""

from functools import partial

from dash import html
from dash.development.base_component import Component

from malaria_dash.fitting.fit import PEAKS
from malaria_dash.fitting.problem import FREE, key_of
from malaria_dash.numerals import Range
from malaria_dash.surveillance.cells import MOST_BYTES
from malaria_dash.ui.model import fit_result
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.scenario_form import NO_MOSQUITO_NUMBERS
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.presenting import JobCharts
from malaria_dash.ui.page.screen import Job, Screen

_RUN = "Fit the model"


def _parameters(page: Page) -> dict[str, str]:
    return {
        key_of(name): label
        for name, label in page.parameter_options.items()
        if name not in page.model.mosquito_numbers
    }


def draw(screen: Screen, page: Page) -> JobCharts:
    form = page.form
    free = [name for name in (*FREE, *_parameters(page)) if form.switch(f"free-{name}", name in FREE)]
    settings = (
        page.scenario,
        free,
        form.choice("fit-peaks", PEAKS),
        form.optional_number("fit-population", "The population", Range(1, 1e10)),
        form.whole("seed", "The seed", 1, Range(0, 1e9)),
    )
    screen.region("view", "fit", lambda: _layout(page))
    screen.job = Job("fit", settings, partial(fit_result.run, *settings))
    return JobCharts(
        fit_result.TITLES, _RUN, "Fit the model to see it. If you have chosen no file, do that first."
    )


def _layout(page: Page) -> list[Component]:
    def ticks(options: dict[str, str]) -> Component:
        return html.Div(
            [widgets.checkbox(f"free-{name}", label) for name, label in options.items()], className="checks"
        )

    source = [
        widgets.upload("Choose a file", "data", ".csv,.tsv,.txt,.xlsx,.xls,.json", MOST_BYTES),
        html.Button(
            "Try a synthetic example",
            className="button",
            **widgets.attributes(data_example="assets/synthetic-cases.csv"),
        ),
        html.Span(id="file-status", role="status", className="remark"),
    ]
    data = [
        html.H3("1. Your data"),
        widgets.remark(
            "Counts, rates or surveys by period, or a row for each patient, as CSV, TSV, Excel or DHIS2's"
            f" JSON, up to {MOST_BYTES // 10**6} MB. The server keeps no copy, and links leave it out."
        ),
        html.Div(source, className="tools"),
        html.Div(id="file-preview"),
    ]
    boxes = [
        widgets.choice("fit-peaks", PEAKS, "Peaks a year"),
        widgets.field(page.form, "fit-population", "Population", kind="long", placeholder="unknown"),
        widgets.field(page.form, "seed", "Seed", kind="long"),
    ]
    settings = [
        html.H3("2. What the fit may change"),
        *([] if page.model.mosquito_numbers else [widgets.remark(NO_MOSQUITO_NUMBERS, "warning")]),
        widgets.remark("Everything else keeps the value of its slider."),
        ticks(FREE),
        widgets.group("Other parameters", [ticks(_parameters(page))]),
        html.Div(boxes, className="boxes"),
        widgets.job_bar(_RUN),
    ]
    return [
        *(html.Section(part, className="card text settings") for part in (data, settings)),
        html.Div(id="job-result"),
    ]

"""The Sensitivity view: live elasticities, and the settings of an uncertainty study."""

from functools import partial

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.elasticity import elasticities, prevalence_elasticities
from malaria_dash.analysis.reproduction import largest_number
from malaria_dash.analysis.uncertainty import OUTPUTS, Study
from malaria_dash.errors import InputError
from malaria_dash.figures import style
from malaria_dash.figures.bars import bar_trace, bars, message
from malaria_dash.figures.footnotes import footnoted
from malaria_dash.numerals import Range, exact, percent, significant
from malaria_dash.simulation.batch import MOST_RUNS
from malaria_dash.ui.model import uncertainty
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.model.quantities import every_quantity
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.presenting import JobCharts
from malaria_dash.ui.page.screen import Job, Screen

SOBOL_BASES = {"0": "None", **{str(2**power): f"{2**power:,}" for power in range(7, 14)}}
MOST_BARS, VARIED_AT_FIRST = 12, 6
_RUN = "Run the study"


def draw(screen: Screen, page: Page) -> JobCharts:
    form, quantities = page.form, every_quantity(page.model)
    of_number = elasticities(page.scenario) if page.summary.number > 0 else None
    of_prevalence = prevalence_elasticities(page.scenario)
    screen.region(
        "view", "sensitivity", lambda: _layout(page, {name: q.label for name, q in quantities.items()})
    )
    _draw_elasticities(screen, page, "elasticities", of_number, "Rc is zero, so it has no elasticities.")
    _draw_elasticities(
        screen, page, "prevalence-elasticities", of_prevalence, "There is no stable endemic level."
    )
    screen.text("elasticity-sentence", widgets.prose("" if of_number is None else _sentence(page, of_number)))

    leading = [] if of_number is None else _ranked(of_number).index[:VARIED_AT_FIRST]
    varied = [name for name in page.model.parameters if form.switch(f"vary-{name}", name in leading)]
    study = Study(
        page.scenario,
        {name: _read_range(screen, page, name) for name in varied},
        form.choice("study-output", OUTPUTS, "endemic"),
        form.whole("draws", "The number of draws", 1000, Range(50, MOST_RUNS)),
        int(form.choice("sobol-base", SOBOL_BASES, "512")),
        form.whole("seed", "The seed", 1, Range(0, 1e9)),
    )
    curve = form.choice("study-curve", quantities)
    screen.region("ranges", varied, lambda: [_range_fields(page, name) for name in varied])
    screen.notes["draws"] = f"{study.draws + study.sobol_runs:,} runs in all"
    screen.job = Job("study", (study, curve), partial(uncertainty.run, study, quantities[curve]))
    return JobCharts(uncertainty.titles(study, quantities[curve]), _RUN, "Run the study to see it.")


def _ranked(found: pd.Series) -> pd.Series:
    return found[found.abs() >= 1e-6].sort_values(key=lambda values: -values.abs().round(6), kind="stable")


def _draw_elasticities(screen: Screen, page: Page, name: str, found: pd.Series | None, why_not: str) -> None:
    def table() -> pd.DataFrame:
        if found is None:
            raise InputError(why_not)
        return pd.DataFrame({"parameter": found.index, "elasticity (% for each 1%)": found.to_numpy()})

    if found is None:
        screen.chart(name, message(why_not), table)
        return
    shown = _ranked(found)[:MOST_BARS]
    trace = bar_trace(
        [page.parameter_options[n] for n in shown.index],
        shown.round(3),
        "Elasticity",
        np.where(shown > 0, style.RED, style.BLUE).tolist(),
    )
    screen.chart(name, footnoted(bars([trace], "% change for a rise of 1%"), page.scenario), table)


def _sentence(page: Page, found: pd.Series) -> str:
    """The effect of a whole 10%, from the closed form, which the slope alone would overstate."""
    values, said = page.summary.values, list[str]()
    for name, elasticity in _ranked(found).items():
        moved = values[name] * (0.9 if elasticity > 0 else 1.1)
        if len(said) < 2 and moved in page.model.parameter_at(name, values).valid:
            fall = 1 - largest_number(page.model, values | {name: moved}) / page.summary.at_mean.number
            if fall > 0:
                said.append(
                    f"{'Lowering' if elasticity > 0 else 'Raising'} “{page.parameter_options[name]}” by 10%"
                    f" lowers Rc by about {percent(fall)}."
                )
    if said and page.summary is not page.summary.at_mean:
        said[0] = f"At the yearly mean of mosquito numbers: {said[0]}"
    return " ".join(said)


def _read_range(screen: Screen, page: Page, name: str) -> tuple[float, float]:
    """An empty box is 25% from the current value, inside the valid range."""
    parameter, value = page.model.parameter_at(name, page.summary.values), page.summary.values[name]
    keys, ends = (f"range-{name}-low", f"range-{name}-high"), []
    for key, factor in zip(keys, (0.75, 1.25), strict=True):
        end = page.form.optional_number(
            key, parameter.label, page.model.parameters[name].valid, share=parameter.is_share
        )
        if end is None:
            end = min(max(significant(factor * value, 6), parameter.valid.low), parameter.valid.high)
            screen.notes[key] = f"{'from' if factor < 1 else 'to'} {exact(significant(end, 4))}"
        ends.append(end)
    if ends[0] >= ends[1]:
        page.form.object_to(
            keys[1],
            f"The range of “{parameter.label}” is {'empty' if ends[0] == ends[1] else 'reversed'}: from"
            f" {exact(ends[0])} to {exact(ends[1])}. Enter a higher end.",
        )
    return ends[0], ends[1]


def _range_fields(page: Page, name: str) -> Component:
    parameter = page.model.parameters[name]
    ends = [
        widgets.field(
            page.form,
            f"range-{name}-{end}",
            f"{parameter.label}, {word}",
            kind="long unnamed",
            placeholder=usual,
        )
        for end, word, usual in (("low", "from", "−25%"), ("high", "to", "+25%"))
    ]
    return html.Div(
        [html.P(style.titled(parameter), className="field-name"), html.Div(ends, className="pair")]
    )


def _layout(page: Page, curves: dict[str, str]) -> list[Component]:
    form = page.form
    live = [
        html.P(id="elasticity-sentence", className="wide lead"),
        widgets.chart_card("elasticities", widgets.prose("Elasticities of Rc"), kind="medium"),
        widgets.chart_card("prevalence-elasticities", "Elasticities of endemic prevalence", kind="medium"),
    ]
    choices = [
        widgets.choice("study-output", OUTPUTS, "Rank parameters by"),
        widgets.choice("study-curve", curves, "Bands on"),
        widgets.field(form, "draws", "Draws", kind="long"),
        widgets.choice("sobol-base", SOBOL_BASES, "Sobol base sample"),
        widgets.field(form, "seed", "Seed", kind="long"),
    ]
    settings = [
        html.H3("How sure are we? Tick the parameters to vary"),
        html.Div(
            [widgets.checkbox(f"vary-{name}", label) for name, label in page.parameter_options.items()],
            className="checks",
        ),
        html.H3("Their ranges"),
        html.Div(id="ranges", className="boxes roomy"),
        html.Div(choices, className="boxes"),
        widgets.job_bar(_RUN),
    ]
    return [
        html.Div(live, className="cards"),
        html.Section(settings, className="card text settings"),
        html.Div(id="job-result"),
    ]

"""An uncertainty study, run as a job and laid out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.indices import Index
from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.analysis.uncertainty import (
    OUTPUTS,
    QUANTILES,
    Banded,
    LongRun,
    Spread,
    Study,
    sobol,
    spread,
)
from malaria_dash.errors import InputError, SolverError
from malaria_dash.figures import style
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.figures.footnotes import footnoted
from malaria_dash.figures.spreads import fan, histogram
from malaria_dash.numerals import exact, percent, rounded_near_one
from malaria_dash.simulation.scenario import changed_values, later_changes, model_of
from malaria_dash.ui.model.curves import run_days
from malaria_dash.ui.model.quantities import Quantity, chart_days
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Job, Screen


def titles(study: Study, quantity: Quantity) -> dict[str, str]:
    """Of the charts that the study draws, by their names."""
    output = OUTPUTS[study.output]
    return {
        "bands": f"{quantity.label}: the spread over time",
        "draws": "The spread of Rc",
        "correlations": f"{output}: rank correlations",
        **({"sobol": f"{output}: Sobol indices"} if study.sobol_base else {}),
    }


def run(study: Study, quantity: Quantity, job: Job.Context) -> Component:
    study.check()
    screen, days = job.screen, run_days(study.scenario, quantity.is_effective)
    banded = Banded(quantity.read, chart_days(study.scenario), quantity.is_effective)
    first_part = study.draws / (study.draws + study.sobol_runs * (study.output != "number") / 2)
    found = spread(study, days, banded, lambda done: job.progress(first_part * done))
    screen.summary = _summary(study, found)
    title = titles(study, quantity)
    cards = [
        html.Section(widgets.finding(_finding(study, found)), className="card wide text"),
        _bands_card(screen, found, quantity, title["bands"]),
        _draws_card(screen, study, found, title["draws"]),
    ]
    try:
        cards.append(_correlations_card(screen, study, found, title["correlations"]))
        if study.sobol_base:
            first, total = sobol(study, days, lambda done: job.progress(first_part + (1 - first_part) * done))
            cards.append(_sobol_card(screen, study, first, total, title["sobol"]))
    except (InputError, SolverError) as error:
        cards.append(html.Div(widgets.remark(str(error), "warning"), className="wide"))
    return html.Div(cards, className="cards")


def _summary(study: Study, found: Spread) -> dict[str, object]:
    summary: dict[str, object] = {
        "model": study.scenario.model,
        "draws": study.draws,
        "seed": study.seed,
        "failed runs": len(found.failures),
    }
    summary |= {f"share of draws: {regime}": found.opening.share(regime) for regime in Regime}
    if closing := found.closing:
        summary |= {f"share of draws after the changes: {regime}": closing.share(regime) for regime in Regime}
    for name, (low, high) in study.ranges.items():
        summary |= {f"{name} from": low, f"{name} to": high}
    return summary


def _bands_card(screen: Screen, found: Spread, quantity: Quantity, title: str) -> Component:
    columns = {"day": found.days} | {
        f"{quantity.heading}, percentile {q:g}": row for q, row in zip(QUANTILES, found.bands, strict=True)
    }
    figure = fan(found.days, found.bands, quantity.scale(), quantity.colour)
    screen.chart("bands", figure, lambda: pd.DataFrame(columns))
    return widgets.chart_card("bands", title)


def _draws_card(screen: Screen, study: Study, found: Spread, title: str) -> Component:
    outputs = {OUTPUTS[name]: values for name, values in found.outputs.items()}
    columns = found.samples | outputs | {"regime": found.opening.regimes}
    if closing := found.closing:
        columns |= {"Rc after the changes": closing.numbers, "regime after the changes": closing.regimes}
    screen.chart(
        "draws",
        footnoted(histogram(found.outputs["number"]), study.scenario),
        lambda: pd.DataFrame(columns),
    )
    return widgets.chart_card("draws", widgets.prose(title))


def _correlations_card(screen: Screen, study: Study, found: Spread, title: str) -> Component:
    axis = "Partial rank correlation"
    kinds = {axis: found.correlations(study.output)}
    meaning = "From −1 to 1: how steadily the output rises or falls with each parameter."
    return _indices(screen, study, "correlations", title, kinds, axis, meaning)


def _sobol_card(screen: Screen, study: Study, first: Index, total: Index, title: str) -> Component:
    kinds = {"Total": total, "First-order": first}
    meaning = "First-order is a parameter alone; total adds its interactions."
    return _indices(screen, study, "sobol", title, kinds, "Share of the variance", meaning)


def _outcomes(lead: str, found: LongRun) -> Component:
    low, median, high = map(rounded_near_one, np.percentile(found.numbers, [2.5, 50, 97.5]))
    fates = (
        f"malaria persists in {percent(found.share(Regime.ENDEMIC), 3)} and dies out in"
        f" {percent(found.share(Regime.DIES_OUT), 3)}"
    )
    if bistable := found.share(Regime.BISTABLE):
        fates += f". In the other {percent(bistable, 3)}, Rc is below 1 but established malaria holds"
    numbers = f" Rc has a median of {median}, and lies from {low} to {high} in 95% of them."
    return html.P([html.Strong(widgets.prose(f"{lead} {fates}.")), *widgets.prose(numbers)])


def _finding(study: Study, found: Spread) -> list[Any]:
    draws, last = f"{study.draws:,} draws,", found.closing or found.opening
    if found.closing:
        day = exact(later_changes(study.scenario)[-1]["day"])
        said = [
            _outcomes(f"With the changes, from day {day}: of {draws}", found.closing),
            _outcomes("Before the changes:", found.opening),
        ]
    else:
        said = [_outcomes(f"Of {draws}", found.opening)]
    labels = model_of(study.scenario).parameters
    fixed = [f"“{labels[name].label}”" for name in study.ranges if name in changed_values(study.scenario)]
    notes = [
        "This is the spread under the chosen ranges, drawn evenly and independently. It is not a confidence"
        " interval.",
        f"A change gives every draw the same {' and '.join(fixed)}." * bool(fixed),
        "Where established malaria holds, a run that is below the tipping point still fades."
        * bool(last.share(Regime.BISTABLE)),
    ]
    said.append(widgets.remark(" ".join(filter(None, notes))))
    if season_in_use(study.scenario):
        said.append(
            widgets.remark(
                "These outcomes and Rc leave out the seasons: mosquitoes are at their yearly mean.", "warning"
            )
        )
    if found.failures:
        said.append(
            widgets.remark(
                f"{len(found.failures):,} of the runs failed, and are left out of the bands, the peak and the"
                f" infections. {next(iter(found.failures.values()))}",
                "warning",
            )
        )
    return said


def _indices(
    screen: Screen, study: Study, name: str, title: str, kinds: Mapping[str, Index], axis: str, meaning: str
) -> Component:
    order = np.argsort(-np.abs(next(iter(kinds.values())).value), kind="stable")
    labels = np.array([model_of(study.scenario).parameters[n].label for n in study.ranges])[order].tolist()
    traces = [
        bar_trace(
            labels,
            index.value[order],
            kind,
            style.BLUE,
            (index.low[order], index.high[order]),
            hatched=place > 0,
        )
        for place, (kind, index) in enumerate(kinds.items())
    ]
    columns = {"parameter": list(study.ranges)} | {
        f"{kind}{end}": values
        for kind, index in kinds.items()
        for end, values in zip(("", ", 2.5%", ", 97.5%"), index, strict=True)
    }
    figure = bars(traces, axis)
    if study.output in ("number", "endemic"):
        footnoted(figure, study.scenario)
    screen.chart(name, figure, lambda: pd.DataFrame(columns))
    below = [widgets.remark(f"{meaning} Whiskers are 95% intervals for sampling error.")]
    return widgets.chart_card(
        name,
        widgets.prose(title),
        below=below,
        kind="medium" if len(labels) < 14 else "tall",
    )

"""The answer at the top of a model's tab: a sentence, then the figures behind it."""

import math
from typing import Any, NamedTuple

from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.seasonal.cycles import Cycle
from malaria_dash.analysis.summary import SeasonalSummary, Summary
from malaria_dash.errors import SolverError
from malaria_dash.numerals import exact, percent, rounded, rounded_near_one
from malaria_dash.simulation.scenario import Scenario, later_changes
from malaria_dash.ui.model import fitted_values, sentences
from malaria_dash.ui.model.ending import Ending, Outlook, ending_of, falls_short, outlook_of
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


def frame(page: Page) -> Component:
    model = page.model
    options = {
        name: model.parameters[name].label for name in (*model.controls, *model.levers)
    } | page.parameter_options
    lever = html.Label(
        [html.Span(id="lever-unit"), widgets.select("lever", options, "Lever")],
        className="labelled",
    )
    parts = [
        html.Div(id="verdict", **widgets.attributes(aria_live="polite")),
        html.Div(
            [html.Dl(id="numbers"), html.Div([lever, html.Dl(id="critical")], className="lever")],
            className="figures",
        ),
        html.Div(id="remarks"),
    ]
    return html.Section(parts, className="answer result")


def draw(screen: Screen, page: Page) -> None:
    summary, pinned = page.summary, page.pinned_summary
    outlook, changing = outlook_of(page.scenario, summary), later_changes(page.scenario)
    enough, ending = summary.sufficient_value(), _ending(page, outlook)
    sentence: list[Any] = [
        html.Strong(widgets.prose(sentences.outcome(summary, None if changing else ending))),
        " ",
        *widgets.prose(sentences.remedy(summary, enough)),
    ]
    if changing:
        sentence.insert(0, "Before the changes: ")
    parts: list[Any] = [html.H2(sentence, className=summary.regime.name.lower())]
    if enough is not None and summary.regime is not Regime.DIES_OUT:
        parts.append(widgets.button("Try that value", "try", exact(enough), "primary"))
    screen.text("verdict", parts)
    summaries = [summary, *([pinned] if pinned else [])]
    screen.text("numbers", _figures(_numbers(summaries)))
    screen.text("critical", _figures(_critical(summaries)))
    screen.text(
        "lever-unit", f"Lever ({unit})" if (unit := page.model.parameters[page.lever].unit) else "Lever"
    )
    said = sentences.remarks(summary, page.scenario)
    vague = fitted_values.warning(page.form, page.scenario)
    cautions = [vague] * bool(vague) + sentences.warnings(summary, page.scenario, ending, outlook)
    remarks = [
        widgets.remark(" ".join(texts), kind) for texts, kind in ((said, ""), (cautions, "warning")) if texts
    ]
    if page.pinned:
        unpin = widgets.button("Unpin", "unpin", kind="quiet")
        remarks.append(html.P([_differences(page, page.pinned), " ", unpin], className="remark pinned"))
    screen.text("remarks", remarks)
    if summary.critical.elimination is not None:
        screen.marks[f"p-{page.lever}"] = summary.critical.elimination
    screen.summary = summary.figures() | {
        f"Pinned: {name}": value for name, value in (pinned.figures() if pinned else {}).items()
    }
    if vague:
        screen.summary = {**screen.summary, "warning": vague}


def _ending(page: Page, outlook: Outlook) -> Ending | None:
    try:
        ending = ending_of(page.run, page.scenario)
    except SolverError:  # the chart says why
        return None
    return ending._replace(fades=falls_short(page.run, page.scenario, outlook))


class _Figure(NamedTuple):
    names: list[str]  # several, where they are equal
    values: list[str]  # now, and then pinned
    meaning: str
    prefix: str = ""


def _numbers(summaries: list[Summary]) -> list[_Figure]:
    live, seasonal = summaries[0], isinstance(summaries[0], SeasonalSummary)
    numbers = {
        "R0": (
            [s.basic_number for s in summaries],
            "R0: people infected by one infectious person, with no control.",
        ),
        "Rc": (
            [s.number for s in summaries],
            "Rc: people infected by one infectious person, with the controls as set.",
        ),
    }
    for strain in filter(None, live.model.strains):
        numbers[f"Rc {strain}"] = (
            [s.strain_numbers[strain] for s in summaries],
            f"Rc {strain}: that strain alone.",
        )
    if live.model.paper.prints_square_root and not seasonal:
        numbers["√Rc, as in paper"] = (
            [math.sqrt(s.number) for s in summaries],
            "The paper prints the square root of Rc.",
        )
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, (values, _) in numbers.items():
        alike.setdefault(tuple(map(rounded_near_one, values)), []).append(name)
    figures = [
        _Figure(names, list(values), " ".join(numbers[name][1] for name in names), "Seasonal " * seasonal)
        for values, names in alike.items()
    ]
    levels = [_level(summary) for summary in summaries]
    meaning = "Share of people infectious in the long run" + ": the year's mean, then its range" * seasonal
    return [*figures, _Figure(["Endemic prevalence"], levels, meaning)]


def _level(summary: Summary) -> str:
    held = summary.established
    if isinstance(held, Cycle):
        return f"{percent(held.prevalence, 3)} ({sentences.span(held)})"
    return percent(held.prevalence, 3) if held else summary.no_level


def _critical(summaries: list[Summary]) -> list[_Figure]:
    def shown(summary: Summary, value: float | None) -> str:
        return summary.no_critical_value if value is None else rounded(value)

    thresholds = [shown(s, s.critical.threshold) for s in summaries]
    eliminations = [shown(s, s.critical.elimination) for s in summaries]
    if thresholds == eliminations:
        return [_Figure(["Rc = 1 and elimination at"], thresholds, "Beyond it, malaria fades from any level")]
    return [
        _Figure(["Rc = 1 at"], thresholds, "The threshold: beyond it, a few imported infections fade"),
        _Figure(
            ["Elimination at"], eliminations, "The elimination value: beyond it, established malaria fades"
        ),
    ]


def _figures(figures: list[_Figure]) -> list[Component]:
    def term(figure: _Figure) -> Component:
        joined = [part for name in figure.names for part in (" = ", html.Span(widgets.prose(name)))]
        return html.Dt([figure.prefix, *joined[1:]])

    return [
        html.Div(
            [
                term(figure),
                html.Dd(figure.values[0]),
                *(html.Dd(f"pinned {value}", className="pinned") for value in figure.values[1:]),
            ],
            title=figure.meaning,
        )
        for figure in figures
    ]


def _differences(page: Page, pinned: Scenario) -> str:
    live, labels = page.scenario, page.parameter_options
    changed = [
        f"{labels[name]} {exact(old)} → {exact(new)}"
        for name, old in pinned.parameters.items()
        if (new := live.parameters[name]) != old
    ]
    others = {
        "initial": "the start",
        "days": "the duration",
        "changes": "the changes",
        "season": "the seasons",
    }
    changed += [label for name, label in others.items() if getattr(pinned, name) != getattr(live, name)]
    return (
        f"Pinned (dotted) → now: {'; '.join(changed)}." if changed else "Pinned. Change a value to compare."
    )

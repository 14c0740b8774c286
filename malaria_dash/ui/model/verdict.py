"""The answer at the top of a model's tab: a sentence, then the figures behind it."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.summary import Summary
from malaria_dash.models.typed_model import TypedModel
from malaria_dash.numerals import exact, percent, rounded, rounded_near_one
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model import sentences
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
    enough = summary.sufficient_value()
    sentence: list[Any] = [
        html.Strong(widgets.prose(sentences.outcome(summary))),
        " ",
        *widgets.prose(sentences.remedy(summary, enough)),
    ]
    if any(change["day"] > 0 for change in page.scenario.changes):
        sentence.insert(0, "Before the changes: ")
    parts: list[Any] = [html.H2(sentence, className=summary.regime.name.lower())]
    if enough is not None and summary.regime is not Regime.DIES_OUT:
        parts.append(widgets.button("Try that value", "try", exact(enough), "primary"))
    screen.text("verdict", parts)
    screen.text("numbers", _figures(_numbers(summary), _numbers(pinned) if pinned else None))
    screen.text("critical", _figures(_critical(summary), _critical(pinned) if pinned else None))
    screen.text(
        "lever-unit", f"Lever ({unit})" if (unit := page.model.parameters[page.lever].unit) else "Lever"
    )
    said = sentences.remarks(summary, page.scenario)
    cautions = sentences.warnings(summary, page.scenario)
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


Figures = dict[str, tuple[str, str]]  # by label: the value, and what it means


def _numbers(summary: Summary) -> Figures:
    held = summary.established
    figures = {
        "R0": (
            rounded_near_one(summary.basic_number),
            "People infected by one infectious person, with no control",
        ),
        "Rc": (
            rounded_near_one(summary.number),
            "People infected by one infectious person, with the controls as set",
        ),
    }
    if summary.model.paper.prints_square_root:
        figures["√Rc, as in paper"] = (
            rounded_near_one(math.sqrt(summary.number)),
            "The paper prints the square root of Rc",
        )
    elif summary.model.paper.title and not isinstance(summary.model, TypedModel):
        figures["Rc, as in paper"] = figures["Rc"][0], "The paper prints Rc itself, with no square root"
    for strain, number in summary.strain_numbers.items():
        if strain:
            figures[f"Rc {strain}"] = rounded_near_one(number), f"Rc of the {strain} strain alone"
    figures["Endemic prevalence"] = (
        percent(held.prevalence, 3) if held else "none",
        "Share of people infectious in the long run",
    )
    return figures


def _critical(summary: Summary) -> Figures:
    critical = summary.critical
    threshold, elimination = (
        "none" if v is None else rounded(v) for v in (critical.threshold, critical.elimination)
    )
    return {
        "Rc = 1 at": (threshold, "The threshold: beyond it, a few imported infections fade"),
        "Elimination at": (elimination, "The elimination value: beyond it, established malaria fades"),
    }


def _figures(live: Figures, pinned: Figures | None) -> list[Component]:
    return [
        html.Div(
            [
                html.Dt(widgets.prose(label)),
                html.Dd(value),
                *([html.Dd(f"pinned {pinned[label][0]}", className="pinned")] if pinned else []),
            ],
            title=meaning,
        )
        for label, (value, meaning) in live.items()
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

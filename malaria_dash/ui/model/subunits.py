"""The Subunits view, for a model that declares a vaccine's subunits."""

from typing import NamedTuple

import pandas as pd
from dash import html

from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.analysis.subunits import compare_subunits
from malaria_dash.figures import style
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.figures.footnotes import footnoted
from malaria_dash.numerals import rounded, rounded_near_one
from malaria_dash.simulation.scenario import later_changes
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


class _Row(NamedTuple):
    subunits: str
    number: float
    fall: float  # from R0, in percent
    critical_rate: float | None
    elimination_rate: float | None
    outcome: str


def draw(screen: Screen, page: Page) -> None:
    control = page.model.parameters[page.model.controls[0]]
    head = [
        "Subunits",
        "Rc",
        "Fall from R0 (%)",
        f"Critical rate ({control.unit})",
        f"Elimination rate ({control.unit})",
        "Outcome",
    ]
    rows = _rows(page)
    note = (
        "The critical rate brings Rc to 1; the elimination rate ends established malaria. “None” means that"
        " no rate crosses that line."
    )
    if not page.summary.values[control.name]:
        note = f"“{control.label}” is zero, so every Rc equals R0. Raise it to compare. {note}"
    if season_in_use(page.scenario):
        note = f"This table leaves out the seasons: mosquitoes are at their yearly mean. {note}"
    if later_changes(page.scenario):
        note = f"This table is for the values of day 0, before the changes. {note}"
    screen.region("view", "subunits", _layout)
    table = widgets.table([*map(widgets.prose, head)], [*map(_cells, rows)], "Subunits", "numeric")
    screen.text("subunits", [table, widgets.remark(note)])
    trace = bar_trace(
        [_short_name(row.subunits) for row in rows], [row.number for row in rows], "Rc", style.BLUE
    )
    screen.chart(
        "subunits",
        footnoted(bars([trace], style.RC, level=1), page.scenario),
        lambda: pd.DataFrame(rows, columns=head),
    )


def _rows(page: Page) -> list[_Row]:
    return [
        _Row(
            " + ".join(mix),
            summary.number,
            100 * (1 - summary.number / summary.basic_number) if summary.basic_number else 0.0,
            summary.critical.threshold,
            summary.critical.elimination,
            summary.regime.value,
        )
        for mix, summary in compare_subunits(page.scenario).items()
    ]


def _cells(row: _Row) -> list[str]:
    rates = ["none" if rate is None else rounded(rate) for rate in (row.critical_rate, row.elimination_rate)]
    return [row.subunits, rounded_near_one(row.number), f"{row.fall:.1f}", *rates, row.outcome]


def _short_name(subunits: str) -> str:
    """In a combination, each name is cut at its hyphen."""
    names = subunits.split(" + ")
    return " + ".join(name.split("-")[0] for name in names) if len(names) > 1 else subunits


def _layout() -> html.Div:
    cards = [
        widgets.card(
            "Each combination, at the efficacies set", [html.Div(id="subunits")], kind="wide text result"
        ),
        widgets.chart_card("subunits", widgets.prose("Rc of each combination"), kind="wide"),
    ]
    return html.Div(cards, className="cards")

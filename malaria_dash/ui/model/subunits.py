"""The Subunits view, for a model that declares a vaccine's subunits."""

import pandas as pd
from dash import html

from malaria_dash.analysis.subunits import compare_subunits
from malaria_dash.figures import style
from malaria_dash.figures.bars import bar_trace, bars
from malaria_dash.numerals import rounded, rounded_near_one
from malaria_dash.ui.model.page import Page
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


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
    rows = [
        (
            " + ".join(mix),
            s.number,
            100 * (1 - s.number / s.basic_number) if s.basic_number else 0.0,
            s.critical.threshold,
            s.critical.elimination,
            s.regime.value,
        )
        for mix, s in compare_subunits(page.scenario).items()
    ]
    cells = [
        [
            name,
            rounded_near_one(number),
            f"{fall:.1f}",
            *("none" if rate is None else rounded(rate) for rate in (critical, ending)),
            regime,
        ]
        for name, number, fall, critical, ending, regime in rows
    ]
    note = (
        "The critical rate brings Rc to 1; the elimination rate ends established malaria. “None” means that"
        " no rate crosses that line."
    )
    if not page.summary.values[control.name]:
        note = f"“{control.label}” is zero, so every Rc equals R0. Raise it to compare. {note}"
    cards = [
        widgets.card(
            "Each combination, at the efficacies set", [html.Div(id="subunits")], kind="wide text result"
        ),
        widgets.chart_card("subunits", widgets.prose("Rc of each combination"), kind="wide"),
    ]
    screen.region("view", "subunits", lambda: html.Div(cards, className="cards"))
    screen.text(
        "subunits",
        [widgets.table([*map(widgets.prose, head)], cells, "Subunits", "numeric"), widgets.remark(note)],
    )
    initials = [
        " + ".join(part if " + " not in row[0] else part.split("-")[0] for part in row[0].split(" + "))
        for row in rows
    ]
    screen.chart(
        "subunits",
        bars([bar_trace(initials, [row[1] for row in rows], "Rc", style.BLUE)], style.RC, level=1),
        lambda: pd.DataFrame(rows, columns=head),
    )

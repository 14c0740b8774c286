"""The “How sure?” view: ranges for the national results, and how often each scenario comes out best."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import in_currency, money_heading
from malaria_dash.exchange.form import Form
from malaria_dash.figures.intervals import intervals
from malaria_dash.figures.yearly_bars import SCENARIO_COLOURS
from malaria_dash.language import _
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.country import national_draws
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.ranges import NationalRanges
from malaria_dash.ui.country import sure_words, sureness
from malaria_dash.ui.country.documents import SURENESS
from malaria_dash.ui.country.jobs import running_bar
from malaria_dash.ui.country.work import Work, say
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen
from malaria_dash.ui.planning import margins
from malaria_dash.ui.planning.burden_words import AIMS

_TABLE = "numeric compact listed coloured two-lines"
_MILLIONS_FROM = 5e6
_ROW_REM = 5  # of the chart's height, for a name of two lines and its range


def draw(screen: Screen, work: Work, compared: ComparedPlans) -> None:
    form, aim = work.form, work.inputs.question.aim
    given, ranges = sureness.read_margins(form, work), sureness.ranges_in(work, compared)
    screen.job = sureness.job_for(national_draws.Sureness(compared, given))
    screen.region("view", ("sure", list(given)), lambda: _layout(form, given))
    if not ranges:
        outdated = (
            _("The settings have changed since this was run.") if form.attachments.get(SURENESS) else ""
        )
        say(screen, _("How sure can we be of this comparison?"), outdated)
        screen.region("sure-results", None, _invitation)
        return
    names = compared.names
    say(screen, *sure_words.sentence(ranges, names, compared.total(aim).tolist()))
    screen.region("sure-results", (aim, len(names)), lambda: _results(aim, len(names)))
    for id_, (head, *rows) in (
        ("sure-ranges", sure_words.headlines(ranges, names)),
        ("sure-totals", sure_words.rows(ranges, names, [*dict.fromkeys([aim, "deaths", "cases", "cost"])])),
    ):
        screen.table(id_, head, rows)
    shortfall = _("Coverage may fall short here, so a plan that raises it averts less than as planned.")
    notes = [sure_words.on_reading(), *[shortfall] * (given["reached"] < 1), *sure_words.on_method(ranges)]
    screen.text("sure-notes", " ".join(notes))
    _draw_chart(screen, ranges, names)


def _layout(form: Form, names: Iterable[str]) -> Component:
    together = _(
        "Prices, the coverage reached and spraying's effect move every district together. Half of the doubt"
        " about a district's own figures is shared by the whole country, and half is its own."
    )
    unknowns = [
        html.Div([margins.box(form, name) for name in names], className="boxes roomy"),
        widgets.remark(" ".join([*margins.also_varied(BURDEN), together])),
    ]
    fold = widgets.group(_("What is varied, and how far"), unknowns, kind="card wide fold")
    return html.Div([html.Div(id="sure-results", className="wide"), fold], className="cards")


def _invitation() -> Component:
    what = _(
        "This runs the scenarios again with other values for what is uncertain, such as prevalence,"
        " resistance, the coverage reached and prices. It gives a range for each national result, and how"
        " often each scenario comes out best."
    )
    bar = running_bar(_("Find the ranges"))
    return html.Section([html.P(what), bar], className="card text")


def _results(aim: str, scenarios: int) -> Component:
    headlines = [
        widgets.text_table("sure-ranges", _("Ranges"), _TABLE),
        html.P(id="sure-notes", className="remark"),
    ]
    totals = widgets.text_table("sure-totals", _("Ranges of the totals"), _TABLE)
    cards = [
        html.Section(headlines, className="card wide result headlines"),
        widgets.chart_card("sure", _(AIMS[aim].averted)),
        widgets.card(_("What the ranges leave out"), [html.P(sure_words.left_out())], kind="text"),
        widgets.group(_("Ranges of the totals"), [totals], kind="card wide fold result"),
        widgets.group(_("What counts as best"), [html.P(sure_words.on_winning(aim))], kind="card wide fold"),
    ]
    return html.Div(cards, className="cards", style={"--chart": f"{(scenarios + 0.5) * _ROW_REM}rem"})


def _draw_chart(screen: Screen, ranges: NationalRanges, names: Sequence[str]) -> None:
    ends, title = np.array(ranges.figures[f"{ranges.aim}_averted"][1:]), _(AIMS[ranges.aim].averted)
    if abs(ends).max() >= _MILLIONS_FROM:
        ends, title = ends / 1e6, f"{title} ({_('millions')})"
    figure = intervals(names[1:], ends.tolist(), SCENARIO_COLOURS[1:], title)
    screen.chart("sure", figure, partial(_frame, ranges, names))


def _frame(ranges: NationalRanges, names: Sequence[str]) -> pd.DataFrame:
    """A row for each result and scenario."""
    rows = []
    for figure, label in sure_words.figures_for(ranges.aim).items():
        ends, heading = np.array(ranges.figures[figure]), _(label)
        if figure in sure_words.IN_MONEY:
            ends, heading = in_currency(ends), money_heading(heading)
        rows += [(heading, name, *each) for name, each in zip(names, ends.tolist(), strict=True)]
    return pd.DataFrame(rows, columns=[_("Result"), _("Scenario"), _("Low end"), _("Middle"), _("High end")])

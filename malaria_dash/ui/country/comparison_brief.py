"""The comparison's brief: one self-contained page, made to be printed on two or three sheets.

Whatever can grow with the user's work is cut short here. The workbook has it all.
"""

from itertools import accumulate
from typing import Any

import numpy as np

from malaria_dash.currency import money_scale, short_money
from malaria_dash.errors import quoted
from malaria_dash.exchange.annex.budget import budget_lines
from malaria_dash.exchange.budget_tables import pivot
from malaria_dash.exchange.controls.funders import read_funders
from malaria_dash.exchange.controls.priorities import read_asked
from malaria_dash.figures.sketch import Sketch, sketch_bars
from malaria_dash.figures.yearly_bars import SCENARIO_COLOURS
from malaria_dash.language import _, localised
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.funding import Funder, funding_of
from malaria_dash.ui.country import (
    best_use,
    brief,
    budget_words,
    comparison_words,
    maps,
    scenario_words,
    sure_words,
    sureness,
    table_view,
)
from malaria_dash.ui.country.choosing_priorities import priorities_for
from malaria_dash.ui.country.recipes import recipe
from malaria_dash.ui.country.work import Work
from malaria_dash.ui.planning import burden_words, sheet
from malaria_dash.ui.planning.wording import count, count_averted, extra_money, period_of

MOST_ROWS = 5  # of districts, and of priorities
MOST_NAMED = 3  # funders, and added lines. More than these are only summed
_FEW_YEARS = 10  # the columns of more leave no room for those names, or for many digits
# In characters: the recipes together, each other list of sentences, and a cell of words.
_FOR_RECIPES, _FOR_A_LIST, _FOR_A_CELL = 1800, 450, 100


def write(work: Work, compared: ComparedPlans) -> str:
    inputs, scenario = work.inputs, work.chosen
    funders, each = read_funders(work.form, inputs.calendar), work.scenarios.each
    notes = [*table_view.assumed(work.form, inputs), *inputs.table.notes]
    return sheet.render(
        "country/comparison_brief.html",
        [*brief.model_limits(), *filter(None, [_within(notes)])],
        compared.study.assumptions,
        title=" · ".join(filter(None, [work.country_name, _("Malaria scenarios compared")])),
        sentence=comparison_words.sentence(compared, inputs.question.aim),
        honesty=_(burden_words.HONESTY),
        warnings=_within(work.cautions),
        facts=_facts(compared),
        colours=dict(zip(compared.names, SCENARIO_COLOURS, strict=False)),
        headlines=comparison_words.headlines(compared),
        charts=_charts(compared),
        recipes={
            read.name: _within(recipe(work.scenarios, read), _FOR_RECIPES // len(each)) for read in each
        },
        ranges=_ranges(work, compared),
        detail=_detail(work, compared),
        budget=_budget(compared, scenario, funders),
        priorities=_priorities(work, compared, funders),
        best_use=best_use.in_words(work, compared),
    )


def _within(sentences: list[str], characters: int = _FOR_A_LIST) -> str:
    """As many as fit, and how many more there are."""
    fitting = max(sum(end <= characters for end in accumulate(map(len, sentences))), 1)
    said, more = _cut(" ".join(sentences[:fitting]), characters + fitting), len(sentences) - fitting
    return f"{said} {_('And {} more, in the workbook.').format(more)}" if more > 0 else said


def _cut(text: str, characters: int = _FOR_A_CELL) -> str:
    return text if len(text) <= characters else text[:characters].rsplit(" ", 1)[0] + "…"


def _facts(compared: ComparedPlans) -> dict[str, str]:
    return {
        _("Period"): period_of(compared.study.calendar),
        _("Districts"): localised(f"{len(compared.districts):,}"),
        _("Population in {}").format(compared.years[0]): count(compared.people[:, 0].sum()),
    }


def _charts(compared: ComparedPlans) -> list[Sketch]:
    cost = compared.national("cost")
    unit, title = money_scale(_("Cost"), cost.max())
    shown = {
        _("Deaths"): compared.national("deaths"),
        _("Cases"): compared.national("cases"),
        title: cost / unit,
    }
    return [sketch_bars(label, compared.years, values, len(shown)) for label, values in shown.items()]


def _ranges(work: Work, compared: ComparedPlans) -> dict[str, Any] | None:
    if not (ranges := sureness.ranges_in(work, compared)):
        return None
    head, _carrying_on, *rows = sure_words.headlines(ranges, compared.names)
    return {
        "sentence": " ".join(
            sure_words.sentence(ranges, compared.names, compared.total(ranges.aim).tolist())
        ),
        "cells": [head, *rows],
        "notes": " ".join([sure_words.on_reading(), sure_words.left_out(), *sure_words.on_method(ranges)]),
    }


def _detail(work: Work, compared: ComparedPlans) -> dict[str, Any]:
    """What the open scenario gives and gains: as maps or, with no borders, as its first districts."""
    scenario, study = work.chosen, compared.study
    averted = compared.averted("deaths")[scenario]
    gains = maps.by_amount(compared.numbers, _("Deaths averted"), averted, count, _("More deaths"))
    drawn = []
    if gained := brief.drawn_map(work.form, work.inputs, gains.title, gains):
        plans = [*map(study.schedules[scenario].plan, compared.numbers)]
        packages = maps.by_package(work.inputs, gains, plans)
        drawn = [brief.drawn_map(work.form, work.inputs, _("What each district gets"), packages), gained]
    said = [
        comparison_words.difference(compared, scenario, 0),
        comparison_words.on_districts(compared, scenario, 0),
    ]
    return {
        "title": _("{}: {}").format(_("In detail"), quoted(compared.names[scenario])),
        "sentence": " ".join(said),
        "cautions": _within(scenario_words.cautions_on(study, scenario)),
        "maps": drawn,
        "districts": [] if drawn else _most_changed(work, compared),
    }


def _most_changed(work: Work, compared: ComparedPlans) -> list[list[str]]:
    scenario, study = work.chosen, compared.study
    deaths, saved = (compared.averted(result)[scenario] for result in ("deaths", "cost"))
    rows = [row for row in np.argsort(-abs(deaths), kind="stable")[:MOST_ROWS] if deaths[row]]
    numbers = [compared.numbers[row] for row in rows]
    changes = scenario_words.differences(
        study.schedules[scenario], study.schedules[0], study.calendar, numbers
    )
    cells = [
        [_cut(work.inputs.labels[number]), _cut(change), count_averted(deaths[row]), extra_money(-saved[row])]
        for row, number, change in zip(rows, numbers, changes, strict=True)
    ]
    head = [_("The districts that change most"), _("What differs"), _("Deaths averted"), _("Extra cost")]
    return [head, *cells] if cells else []


def _budget(compared: ComparedPlans, scenario: int, funders: list[Funder]) -> dict[str, Any]:
    ledger, funding = compared.ledger_for(scenario), funding_of(compared, scenario, funders)
    items = pivot(ledger, compared.years)
    most_named = MOST_NAMED if len(compared.years) <= _FEW_YEARS else 0
    rows = list(zip(*budget_lines(items, lumps_added=len(compared.added_lines) > most_named), strict=True))
    totals = [len(rows)]
    if funding.is_known:
        named = funders if len(funders) <= most_named else []
        rows += [(_("{}: {}").format(_("Funding"), each.name), np.array(each.money)) for each in named]
        rows += [(_("Available"), funding.available), (_("Gap"), funding.gap)]
        totals.append(len(rows))
    unit, title = money_scale(_("Cost"), max(funding.need.sum(), funding.available.sum()), least=1e3)
    decimals = 2 if funding.need.sum() / unit < 100 else 1 if len(compared.years) <= _FEW_YEARS else 0
    cells = [
        [name, *(_fixed(each / unit, decimals) for each in (*costs, costs.sum()))] for name, costs in rows
    ]
    return {
        "sentence": " ".join(budget_words.sentence(compared, scenario, funding)),
        "cells": [[title, *compared.years, _("Total")], *cells],
        "totals": totals,
        "notes": " ".join(budget_words.on_costs(compared, items)),
    }


def _fixed(value: float, decimals: int) -> str:
    """A column that has the same decimals throughout can be added up by eye."""
    return localised(f"{value:z,.{decimals}f}").replace("-", "−") if value else "–"


def _priorities(work: Work, compared: ComparedPlans, funders: list[Funder]) -> dict[str, Any] | None:
    asked = read_asked(work.form)
    listed = priorities_for(compared, work.chosen, funders, asked, work.inputs.question, work.runs)
    if not listed.steps:
        return None
    columns = {
        name: [*map(_cut, cells)] for name, cells in listed.places(MOST_ROWS).items() if name != _("Region")
    }
    for heading, values, is_money in listed.figures()[:3]:  # the running totals follow these
        written = short_money if is_money else count
        columns[heading] = ["–" if np.isnan(value) else written(value) for value in values[:MOST_ROWS]]
    more = len(listed.steps) - MOST_ROWS
    return {
        "title": listed.title,
        "sentence": listed.sentence(),
        "cells": [list(columns), *zip(*columns.values(), strict=True)],
        "notes": " ".join([_("And {} more, in the workbook.").format(more)] * (more > 0) + [listed.origin]),
    }

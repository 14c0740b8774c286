"""Every assumption with its source, and the districts' data as the model used them."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from malaria_dash.currency import DOLLAR, current_currency, rate_summary
from malaria_dash.exchange.annex.extras import Extras
from malaria_dash.exchange.annex.parts import heading, money_column, notes, places, section, title
from malaria_dash.exchange.xlsx.content import Block, Column, Fact, Figure, Shown, Table
from malaria_dash.language import N_, _
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import MEASURES, OPTIONS, PRICES, USERS
from malaria_dash.planning.assumptions import ASSUMPTIONS, INFLATION
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.planning.country.strata import STRATA, stratum_of
from malaria_dash.planning.setting import QUANTITIES, Setting

ENTERED = N_("Entered by the user.")


def assumptions(compared: ComparedPlans, extras: Extras) -> list[Block]:
    values, blocks = compared.study.assumptions, title(_("Assumptions"))
    blocks += [heading(_("Prices in {}").format(compared.years[0])), _prices(compared)]
    blocks += [heading(_("Inflation, corrections and other values")), _others(values)]
    blocks += notes(
        [_("{}: {}").format(_(INFLATION.label), _(INFLATION.source))] * bool(values[INFLATION.name])
    )
    if extras.recipes:
        blocks.append(heading(_("How the scenarios were made")))
        blocks += [
            Fact(name * (not n), line) for name, said in extras.recipes.items() for n, line in enumerate(said)
        ]
    left_out = [
        _("{} is left out. {}").format(compared.study.districts[number].name, why)
        for number, why in compared.left_out.items()
    ]
    blocks += section(_("The table of districts"), [*extras.notes, *left_out])
    blocks += section(_("How sure?"), extras.unknowns)
    return blocks + section(_("Limits"), extras.limits)


def _source(assumption: Assumption, value: float) -> str:
    if not assumption.is_default(value):
        return _(ENTERED)
    return _("None was entered.") if assumption is INFLATION else _(assumption.source)


def _prices(compared: ComparedPlans) -> Table:
    values = compared.study.assumptions
    rows = [(_(each.label), _source(each, values[name]), values[name]) for name, each in PRICES.items()]
    for line in compared.added_lines:
        basis = _("a person a year") if line.is_per_person else _("a year")
        rows.append((f"{line.name}, {basis}", _(ENTERED), line.price))
    labels, sources, dollars = zip(*rows, strict=True)
    columns = [
        Column(_("Item"), labels),
        Column(_("Source"), sources),
        money_column(_("Price"), np.array(dollars), Shown.PRICE),
    ]
    in_dollars = Column(f"{_('Price')} ({DOLLAR.label})", np.array(dollars), Shown.PRICE)
    return Table(columns + [in_dollars] * (current_currency() != DOLLAR))


def _others(values: Mapping[str, float]) -> Table:
    rows: list[tuple[Any, ...]] = [(label, _(ENTERED), rate) for label, rate in rate_summary().items()]
    for name, value in values.items():
        if name not in PRICES:
            each = ASSUMPTIONS[name]
            shown = Shown.SHARE if each.is_share else Shown.AS_IT_IS
            rows.append((_(each.label), _source(each, value), Figure(value, shown)))
    headings = _("Assumption"), _("Source"), _("Value")
    return Table(
        [Column(*column, Shown.AS_IT_IS) for column in zip(headings, zip(*rows, strict=True), strict=True)]
    )


def districts(compared: ComparedPlans) -> list[Block]:
    """With the defaults that stood in. A column that is empty for all of them is left out."""
    every, settings = compared.districts, [each.setting for each in compared.districts]
    columns = [
        *places(every, np.arange(len(every))),
        Column(_("Stratum"), [_(STRATA[stratum_of(each)]) for each in every]),
    ]
    for name, quantity in QUANTITIES.items():
        values = [0 if name == "prevalence" and d.malaria_free else getattr(d.setting, name) for d in every]
        columns.append(Column(_(quantity.label), values, Shown.SHARE if quantity.is_share else Shown.AMOUNT))
    due = [compared.study.calendar.year(each.next_campaign) for each in settings]
    columns += [
        *_seasons(settings),
        *_in_place(settings),
        Column(_("Next net campaign"), due, Shown.AS_IT_IS),
        Column(_("Note"), ["; ".join(filter(None, [each.on_prevalence, each.caveat])) for each in every]),
    ]
    return [Table([column for column in columns if any(column.values)])]


def _seasons(settings: list[Setting]) -> list[Column]:
    peaks = [(*(each.season.peaks if each.season else ()), None, None) for each in settings]
    strengths = [each.season and each.season.strength for each in settings]
    return [
        Column(_("Peak month"), [first for first, *_rest in peaks], Shown.TENTHS),
        Column(_("Second peak"), [second for _first, second, *_rest in peaks], Shown.TENTHS),
        Column(_("Season strength"), strengths, Shown.TENTHS),
    ]


def _in_place(settings: list[Setting]) -> list[Column]:
    """An option is given only where its measure runs."""
    plans = [each.in_place for each in settings]
    options = [plan.options for plan in plans]
    columns = [
        Column(_(measure.label), [getattr(plan, name) for plan in plans], Shown.SHARE)
        for name, measure in MEASURES.items()
    ]
    for name, option in OPTIONS.items():
        labels = {value: _(label) for value, label in option.choices.items()}
        values = [
            labels.get(own[name]) if any(getattr(plan, user) for user in USERS[name]) else None
            for plan, own in zip(plans, options, strict=True)
        ]
        columns.append(Column(_(option.label), values))
    return columns

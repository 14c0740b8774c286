"""An allocation as tables: in words for the page and the brief, and in numbers for spreadsheets."""

from typing import Any

import pandas as pd

from malaria_dash.currency import in_currency, money, money_heading
from malaria_dash.exchange import plan_columns
from malaria_dash.language import N_, _
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.ui.country.result import Result
from malaria_dash.ui.planning.wording import (
    capitalised,
    count,
    count_averted,
    count_of,
    measures_of,
    stopped_measures,
)

_TOTALS = {"cost": (N_("Cost"), money), "cases": (N_("Cases"), count), "deaths": (N_("Deaths"), count)}
Cell = dict[str, Any] | str  # as assets/results/tables.js reads it


def _figures(result: Result) -> dict[str, tuple[Any, Any]]:
    """By heading: each district's value, and how to write one."""
    allocation = result.allocation
    totals = {_(label): (allocation.chosen[name], write) for name, (label, write) in _TOTALS.items()}
    if not allocation.country.count_treatment:
        totals = {_("Paid from the budget"): (allocation.chosen["spending"], money)} | totals
    totals |= {label: (cases, count) for label, cases in _by_origin(result).items()}
    population = pd.Series([place.setting.population for place in allocation.places]).to_numpy()
    averted = result.deaths_averted
    return {_("Population"): (population, count)} | totals | {_("Deaths averted"): (averted, count_averted)}


def _by_origin(result: Result) -> dict[str, Any]:
    """Nothing, unless some cases are imported."""
    cases, imported = (result.allocation.chosen[name] for name in ("cases", "imported_cases"))
    return {_("Local cases"): cases - imported, _("Imported cases"): imported} if imported.any() else {}


def district_cells(result: Result) -> list[list[Cell]]:
    figures, calendar, has_regions = _figures(result), result.inputs.calendar, bool(result.by_region())
    rows: list[list[Cell]] = [[_("District"), *[_("Region")] * has_regions, _("Package"), *figures]]
    for row, (number, place, plan) in enumerate(
        zip(result.numbers, result.allocation.places, result.allocation.plans, strict=True)
    ):
        name: Cell = (
            place.name
            if place.malaria_free
            else {"text": place.name, "action": "open-district", "value": number}
        )
        numbers: list[Cell] = [
            {"text": write(float(values[row])), "sort": float(values[row])}
            for values, write in figures.values()
        ]
        package = capitalised(measures_of(plan, calendar))
        if stopped := stopped_measures(place.setting.in_place, plan):
            package = _("{}. Stops: {}").format(package, ", ".join(stopped))
        rows.append([name, *[place.region] * has_regions, package, *numbers])
    return rows


def region_cells(result: Result) -> list[list[str]]:
    figures = _figures(result)
    rows = [
        [name, str(len(rows)), *(write(float(values[rows].sum())) for values, write in figures.values())]
        for name, rows in result.by_region().items()
    ]
    return [[_("Region"), _("Districts"), *figures], *rows] if rows else []


def measure_cells(result: Result) -> list[list[str]]:
    rows = [
        [p.what, str(p.districts), f"{count_of(p.quantity)} {p.unit}", money(p.cost)]
        for p in result.purchases
    ]
    return [[_("Measure"), _("Districts"), _("To buy"), _("Cost")], *rows]


def district_frame(result: Result) -> pd.DataFrame:
    allocation, share = result.allocation, _("share")
    places, plans = allocation.places, allocation.plans
    columns: dict[str, Any] = {
        _("District"): [place.name for place in places],
        _("Region"): [place.region for place in places],
        _("Population"): [place.setting.population for place in places],
        f"{_('Prevalence')} ({share})": [place.prevalence for place in places],
        **plan_columns.in_words(plans, BURDEN.fields).fillna(""),
    }
    notes = [
        capitalised("; ".join(filter(None, [note, place.on_prevalence])))
        for note, place in zip(allocation.notes, places, strict=True)
    ]
    return pd.DataFrame(columns | _outcomes(result) | {_("Note"): notes})


def _outcomes(result: Result) -> dict[str, Any]:
    allocation = result.allocation
    return {
        money_heading(_("Cost")): in_currency(allocation.chosen["cost"]),
        money_heading(_("Cost of carrying on")): in_currency(allocation.carrying_on["cost"]),
        _("Cases"): allocation.chosen["cases"],
        _("Deaths"): allocation.chosen["deaths"],
        _("DALYs"): allocation.chosen["dalys"],
        _("Cases averted"): allocation.averted("cases"),
        _("Deaths averted"): allocation.averted("deaths"),
        _("DALYs averted"): allocation.averted("dalys"),
        money_heading(_("Paid from the budget")): in_currency(allocation.chosen["spending"]),
        **_by_origin(result),
        _("Pregnancies infected, before any IPTp"): allocation.chosen["infected_pregnancies"],
        _("Low birthweights from malaria"): allocation.chosen["low_birthweights"],
        _("Low birthweights averted"): allocation.averted("low_birthweights"),
    }


def sheets(result: Result) -> dict[str, pd.DataFrame]:
    outcomes, regions = pd.DataFrame(_outcomes(result)), result.by_region()
    by_region = pd.DataFrame(
        [{_("Region"): name, **outcomes.iloc[rows].sum()} for name, rows in regions.items()]
    )
    by_measure = pd.DataFrame(
        [(p.what, p.districts, p.quantity, p.unit, in_currency(p.cost)) for p in result.purchases],
        columns=[_("Measure"), _("Districts"), _("To buy"), _("Unit"), money_heading(_("Cost"))],
    )
    named = {_("Districts"): district_frame(result), _("By region"): by_region, _("By measure"): by_measure}
    return {name: table for name, table in named.items() if not table.empty}

"""Compared scenarios in sentences and rows, for the page, the workbook and the brief."""

from itertools import product

import numpy as np

from malaria_dash.currency import money, short_money
from malaria_dash.errors import quoted
from malaria_dash.language import _, plural
from malaria_dash.planning.country.compared import ComparedPlans
from malaria_dash.ui.country.scenario_words import ending_with_older_nets
from malaria_dash.ui.planning.wording import (
    count,
    count_averted,
    deaths_and_cases,
    districts,
    extra_money,
    for_money,
    period_of,
)

_ROUNDING = 1e-6  # of a total. The page holds results to seven digits


def gain(compared: ComparedPlans, result: str, scenario: int, against: int = 0) -> float:
    """How much less of it a scenario has than another, in the whole country over all the years."""
    totals = compared.total(result)
    saved = float(totals[against] - totals[scenario])
    return saved if abs(saved) > _ROUNDING * totals[against] else 0.0


def _effect(compared: ComparedPlans, scenario: int, against: int = 0) -> dict[str, str]:
    deaths, cases, cost = (gain(compared, name, scenario, against) for name in ("deaths", "cases", "cost"))
    return {
        "name": quoted(compared.names[scenario]),
        "effect": deaths_and_cases(deaths, cases),
        "period": period_of(compared.study.calendar),
        "money": for_money(-cost),
    }


def sentence(compared: ComparedPlans, aim: str) -> tuple[str, str]:
    """The finding, and what follows it."""
    scenarios = range(1, len(compared.names))
    best = max(scenarios, key=lambda scenario: gain(compared, aim, scenario))
    caveat = _on_putting_off(compared, best)
    if len(scenarios) == 1:
        return difference(compared, best, 0), " ".join(caveat)
    if gain(compared, aim, best) > 0:
        said = _("{name} does best, with {effect} in {period} than carrying on, {money}.")
    else:
        said = _("No scenario beats carrying on. The nearest, {name}, means {effect} in {period}, {money}.")
    others = [scenario for scenario in scenarios if scenario != best]
    return said.format(**_effect(compared, best)), " ".join(caveat + _on_others(compared, best, others))


def _on_others(compared: ComparedPlans, best: int, others: list[int]) -> list[str]:
    said = []
    helpful = [scenario for scenario in (best, *others) if gain(compared, "deaths", scenario) > 0]
    savers = [scenario for scenario in helpful if gain(compared, "cost", scenario) >= 0]
    if savers and best not in savers:
        saver = max(savers, key=lambda scenario: gain(compared, "deaths", scenario))
        free = _("{name} averts deaths too, {money}.")
        said += [free.format(**_effect(compared, saver)), *_on_putting_off(compared, saver)]
    elif not savers and (cheapest := min(helpful, key=lambda s: _price(compared, s), default=best)) != best:
        value = _("{name} is better value, at {price} for each death averted.")
        said.append(
            value.format(name=quoted(compared.names[cheapest]), price=money(_price(compared, cheapest)))
        )
        said += _on_putting_off(compared, cheapest)
    worst = min(others, key=lambda scenario: gain(compared, "deaths", scenario))
    if (lost := -gain(compared, "deaths", worst)) >= 1:
        harm = plural("{name} means {deaths} more death.", "{name} means {deaths} more deaths.", round(lost))
        said.append(harm.format(name=quoted(compared.names[worst]), deaths=count(lost)))
    return said


def _on_putting_off(compared: ComparedPlans, scenario: int) -> list[str]:
    """A scenario can look cheap because its next campaign falls just after the period."""
    schedules = compared.study.schedules
    said = _("But it ends the period with older nets than carrying on, which flatters it.")
    return [said] if ending_with_older_nets(schedules[scenario], schedules[0]) else []


def _price(compared: ComparedPlans, scenario: int) -> float:
    """The extra cost for each death averted."""
    return -gain(compared, "cost", scenario) / gain(compared, "deaths", scenario)


def difference(compared: ComparedPlans, scenario: int, against: int) -> str:
    other = quoted(compared.names[against]) if against else _("carrying on")
    schedules = compared.study.schedules
    if not schedules[scenario].differs_from(schedules[against]).any():
        return _("{name} is the same as {other}.").format(name=quoted(compared.names[scenario]), other=other)
    said = _("{name} means {effect} in {period} than {other}, {money}.")
    return said.format(other=other, **_effect(compared, scenario, against))


def on_districts(compared: ComparedPlans, scenario: int, against: int) -> str:
    """A national gain can hide districts that lose."""
    averted = compared.averted("deaths", against)[scenario]
    fewer, more = int(np.sum(averted > 0)), int(np.sum(averted < 0))
    said = [_("Deaths fall in {}.").format(districts(fewer))] * bool(fewer)
    rise = plural("Deaths rise in {} district.", "Deaths rise in {} districts.", more).format(more)
    return " ".join(said + [rise] * bool(more))


def headlines(compared: ComparedPlans) -> list[list[str]]:
    """A heading, and then a row for each scenario."""
    head = [
        _("Scenario"),
        _("Cost"),
        _("Deaths"),
        _("Cases"),
        _("Extra cost"),
        _("Deaths averted"),
        _("Cases averted"),
    ]
    rows = [[*head, _("Extra cost for each death averted")]]
    for scenario, name in enumerate(compared.names):
        cost, deaths, cases = (gain(compared, result, scenario) for result in ("cost", "deaths", "cases"))
        rows.append(
            [
                name,
                short_money(compared.total("cost")[scenario]),
                *(count(compared.total(result)[scenario]) for result in ("deaths", "cases")),
                extra_money(-cost) if cost else "–",
                *(count_averted(averted) if averted else "–" for averted in (deaths, cases)),
                short_money(_price(compared, scenario)) if deaths > 0 > cost else "–",
            ]
        )
    return rows


def by_year(compared: ComparedPlans) -> list[list[str]]:
    """A heading, and then a row for each scenario and calendar year."""
    cost, deaths, cases = (compared.national(result) for result in ("cost", "deaths", "cases"))
    head = [_("Scenario"), _("Year"), _("Cost"), _("Deaths"), _("Cases")]
    rows = [[*head, _("Extra cost"), _("Deaths averted"), _("Cases averted")]]
    for scenario, year in product(range(len(compared.names)), range(len(compared.years))):
        extra, *averted = (each[0, year] - each[scenario, year] for each in (-cost, deaths, cases))
        rows.append(
            [
                compared.names[scenario],
                str(compared.years[year]),
                short_money(cost[scenario, year]),
                *(count(each[scenario, year]) for each in (deaths, cases)),
                extra_money(extra) if extra else "–",
                *(count_averted(each) if each else "–" for each in averted),
            ]
        )
    return rows

"""The rows of the results table, for each model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from malaria_dash.currency import in_currency, money_heading, short_money
from malaria_dash.language import N_, _
from malaria_dash.planning.comparison import Impact
from malaria_dash.ui.planning.wording import (
    count,
    count_averted,
    extra_money,
    fall,
    share,
    yes_or_no,
)

SHARE, MONEY = N_("share"), "money"


@dataclass(frozen=True)
class Row:
    label: str
    value: Callable[[Impact], Any]  # for the CSV
    text: Callable[[Impact], str]
    unit: str = ""
    for_carrying_on: bool = False

    def column(self, impacts: Sequence[Impact]) -> dict[str, list[Any]]:
        """For the CSV, under its heading."""
        label, values = _(self.label), [*map(self.value, impacts)]
        if self.unit == MONEY:
            return {money_heading(label): [value and in_currency(value) for value in values]}
        return {f"{label} ({_(self.unit)})" if self.unit else label: values}


def _row(label: str, value: Callable[[Impact], Any], write: Callable[[Any], str], *more: Any) -> Row:
    return Row(label, value, lambda impact: write(value(impact)), *more)


def _total(label: str, result: str) -> Row:
    return _row(label, lambda impact: impact.total[result], count, "", True)


def _averted(label: str, result: str, write: Callable[[float], str] = count_averted) -> Row:
    return _row(label, lambda impact: impact.averted[result], write)


def _fall(label: str, result: str, write: Callable[[float], str] = fall) -> Row:
    return _row(label, lambda impact: impact.fall(result), write, SHARE)


def _last_year(label: str, result: str) -> Row:
    return _row(label, lambda impact: impact.last_year[result], share, SHARE, True)


def _cost_per(label: str, result: str) -> Row:
    def text(impact: Impact) -> str:
        cost = impact.cost_per(result)
        if cost is None and not impact.averted[result] and impact.averted.get("low_birthweights", 0) > 0:
            return _("averts none")  # of this result, though it does some good
        if cost is None:
            return _("does harm") if impact.averted[result] < 0 else _("averts nothing")
        return _("saves money") if cost < 0 else short_money(cost)

    return Row(label, lambda impact: impact.cost_per(result), text, MONEY)


def _answer(label: str, ends: Callable[[Impact], bool]) -> Row:
    return _row(label, lambda impact: yes_or_no(ends(impact)), str, "", True)


IF_KEPT_UP = _answer(N_("Would end transmission if kept up"), lambda impact: impact.ends_if_kept_up)
AS_PLANNED = _answer(N_("Would end transmission as planned"), lambda impact: impact.ends_as_planned)
CHILD_PREVALENCE = _last_year(N_("Under-fives: prevalence in the last year"), "child_prevalence")

DEATHS_AVERTED = _averted(N_("Deaths averted"), "deaths")
CASES_AVERTED = _averted(N_("Cases averted"), "cases")
PROGRAMME_COST = _row(N_("Cost of the whole programme"), lambda impact: impact.cost, short_money, MONEY, True)
FROM_BUDGET = _row(N_("Paid from the budget"), lambda impact: impact.spending, short_money, MONEY, True)
EXTRA_COST = _row(N_("Extra cost"), lambda impact: impact.extra_cost, extra_money, MONEY)
COST_PER_DEATH = _cost_per(N_("Extra cost per death averted"), "deaths")
LOCAL_AT_END = _row(N_("Local cases in the last year"), lambda i: i.last_year["local_cases"], count, "", True)
BY_ORIGIN = (
    _total(N_("Local cases"), "local_cases"),
    _total(N_("Imported cases"), "imported_cases"),
    LOCAL_AT_END,
)
LOW_BIRTHWEIGHTS_AVERTED = _averted(N_("Low birthweights averted"), "low_birthweights")
IN_PREGNANCY = (
    _total(N_("Pregnancies infected, before any IPTp"), "infected_pregnancies"),
    _total(N_("Low birthweights from malaria"), "low_birthweights"),
    LOW_BIRTHWEIGHTS_AVERTED,
)
BURDEN_HEADLINES = (
    DEATHS_AVERTED,
    CASES_AVERTED,
    LOCAL_AT_END,
    LOW_BIRTHWEIGHTS_AVERTED,
    PROGRAMME_COST,
    FROM_BUDGET,
    EXTRA_COST,
    COST_PER_DEATH,
)
BURDEN_ROWS = (
    _total(N_("Deaths"), "deaths"),
    DEATHS_AVERTED,
    _fall(N_("Fall in deaths"), "deaths"),
    _averted(N_("Under-fives: deaths averted"), "child_deaths"),
    _total(N_("Cases"), "cases"),
    *BY_ORIGIN,
    CASES_AVERTED,
    _fall(N_("Fall in cases"), "cases"),
    _averted(N_("Under-fives: cases averted"), "child_cases"),
    _averted(N_("Severe cases averted"), "severe"),
    _averted(N_("DALYs averted"), "dalys"),
    CHILD_PREVALENCE,
    _last_year(N_("All ages: prevalence in the last year"), "prevalence"),
    PROGRAMME_COST,
    FROM_BUDGET,
    EXTRA_COST,
    _cost_per(N_("Extra cost per case averted"), "cases"),
    COST_PER_DEATH,
    _cost_per(N_("Extra cost per DALY averted"), "dalys"),
    IF_KEPT_UP,
    AS_PLANNED,
    *IN_PREGNANCY,
)

COMBINED_ROWS = (
    _averted(N_("Person-years of infection averted"), "person_years", count),
    _fall(N_("Fall in person-years of infection"), "person_years", share),
    _row(N_("Total cost"), lambda impact: impact.cost, short_money, MONEY),
    _cost_per(N_("Cost per person-year averted"), "person_years"),
    IF_KEPT_UP,
    AS_PLANNED,
    _averted(N_("New infections averted"), "infections", count),
    _averted(N_("Under-fives: person-years averted"), "child_person_years", count),
    _fall(N_("Under-fives: fall in person-years"), "child_person_years", share),
    _averted(N_("Under-fives: new infections averted"), "child_infections", count),
    CHILD_PREVALENCE,
    _last_year(N_("Drug-resistant infections at the end"), "resistant_share"),
)

"""A comparison in words, rows and curves, for the page and the brief alike."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.figures import style
from malaria_dash.figures.lines import Series
from malaria_dash.language import N_, _, localised, plural
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded, significant
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.evaluate import POINTS_A_YEAR, Outcomes
from malaria_dash.planning.measures import CHILD_SHARE
from malaria_dash.planning.plan import MEASURES, Plan
from malaria_dash.simulation.outputs import rate_column
from malaria_dash.ui.planner.inputs import BASELINE, MONTHS, Inputs

HONESTY = N_(
    "This compares options, and is no forecast. It counts infections, not clinical cases or deaths, so it"
    " understates what measures for children do against severe illness."
)
COLOURS = (style.MUTED, style.BLUE, style.RED, style.GREEN, style.PURPLE)
DASHES = ("dot", "solid", "dash", "dashdot", "longdash")


def dollars(amount: float) -> str:
    amount = significant(amount, 2 if amount < 10 else 3)
    for size, words in ((1e9, _("${} billion")), (1e6, _("${} million"))):
        if amount >= size:
            return words.format(rounded(amount / size))
    return _("${}").format(
        localised(f"{amount:.2f}")
        if 0.1 <= amount < 10
        else rounded(round(amount) if amount >= 10 else amount)
    )


def count(amount: float) -> str:
    return rounded(round(amount) if abs(amount) >= 1 else amount).replace("-", "−")


def share(value: float) -> str:
    return _("under 0.1%") if 0 < value < 0.001 else percent(value).replace("-", "−")


def month_of(peak: float) -> str:
    return _(MONTHS[min(int(peak + 0.5), 12) - 1])


def span_of_years(years: int) -> str:
    return plural("{} year", "{} years", years).format(years)


@dataclass(frozen=True)
class Row:
    label: str
    field: str  # of Impact
    write: Callable[[Any], str]
    unit: str = ""  # in the CSV
    for_baseline: bool = False


SHARE, USD = N_("share"), "USD"
ROWS = (
    Row(N_("Person-years of infection averted"), "person_years_averted", count),
    Row(N_("Fall in person-years of infection"), "fall", share, SHARE),
    Row(N_("Total cost"), "cost", dollars, USD),
    Row(N_("Cost per person-year averted"), "cost_per_person_year", dollars, USD),
    Row(
        N_("Would end transmission if kept up"),
        "ends_transmission",
        lambda ends: _("Yes") if ends else _("No"),
        "",
        True,
    ),
    Row(N_("New infections averted"), "infections_averted", count),
    Row(N_("Under-fives: person-years averted"), "child_person_years_averted", count),
    Row(N_("Under-fives: fall in person-years"), "child_fall", share, SHARE),
    Row(N_("Under-fives: new infections averted"), "child_infections_averted", count),
    Row(N_("Under-fives: prevalence in the last year"), "last_child_prevalence", share, SHARE, True),
    Row(N_("Drug-resistant infections at the end"), "resistant_share", share, SHARE, True),
)


@dataclass(frozen=True, eq=False)
class Report:
    inputs: Inputs
    impacts: list[Impact]  # the baseline's first
    outcomes: Outcomes

    @property
    def names(self) -> list[str]:
        return [impact.plan.name for impact in self.impacts]

    def sentence(self) -> tuple[str, str]:
        """The finding, and what follows it."""
        useful = [impact for impact in self.impacts[1:] if impact.person_years_averted > 0]
        if not useful:
            return _("No plan here averts any infection."), _(
                "Raise a measure above what is already in place."
            )
        most = max(useful, key=lambda impact: impact.person_years_averted)
        cheapest = min(useful, key=lambda impact: impact.cost_per_person_year or 0)
        first = (
            _("“{plan}” does the most: it cuts infection by {fall} over {years}, for {cost}.")
            if len(self.impacts) > 2
            else _("“{plan}” cuts infection by {fall} over {years}, for {cost}.")
        )
        second = (
            _("That is {cost} a person-year averted.")
            if cheapest is most
            else _("“{plan}” is the best value, at {cost} a person-year averted.")
        )
        return (
            first.format(
                plan=most.plan.name,
                fall=share(most.fall),
                years=span_of_years(self.inputs.years),
                cost=dollars(most.cost),
            ),
            second.format(plan=cheapest.plan.name, cost=dollars(cheapest.cost_per_person_year or 0)),
        )

    def cells(self) -> list[list[str]]:
        def cell(row: Row, impact: Impact) -> str:
            if impact is self.impacts[0] and not row.for_baseline:
                return "–"
            value = getattr(impact, row.field)
            return _("averts nothing") if value is None else row.write(value)

        return [[_(row.label), *(cell(row, impact) for impact in self.impacts)] for row in ROWS]

    def footnote(self) -> str:
        said = [
            _(
                "A person-year of infection is one person infected for one year. “Kept up” means that no"
                " measure ever stops, and no infection is imported."
            )
        ]
        if any(
            min(impact.infections_averted, impact.child_infections_averted) < 0 for impact in self.impacts
        ):
            said.append(
                _("A minus sign means more new infections: people who are cured can be infected again.")
            )
        return " ".join(said)

    def table(self) -> pd.DataFrame:
        columns: dict[str, list[Any]] = {_("Plan"): self.names}
        for row in ROWS:
            values = [getattr(impact, row.field) for impact in self.impacts]
            columns[_(row.label) + (f" ({_(row.unit)})" if row.unit else "")] = [
                row.write(v) if isinstance(v, bool) else v for v in values
            ]
        return pd.DataFrame(columns)

    def prevalence(self, children: bool, yearly: bool = True) -> list[Series]:
        return self._series(
            "child_infected_days" if children else "infected_days", 1 / CHILD_SHARE if children else 1, yearly
        )

    def incidence(self, children: bool, yearly: bool = True) -> list[Series]:
        return self._series(
            "child_infections" if children else "infections",
            1000 * YEAR / (CHILD_SHARE if children else 1),
            yearly,
        )

    def _series(self, tally: str, scale: float, yearly: bool) -> list[Series]:
        """A yearly mean stands at its year's end, after the baseline's at year 0."""
        course = self.outcomes.course
        days, rows = course["day"][0], course[rate_column(tally)]
        if yearly:
            days, means = (
                days[::POINTS_A_YEAR],
                np.diff(course[f"total_{tally}"][:, ::POINTS_A_YEAR]).clip(0) / YEAR,
            )
            rows = np.insert(means, 0, means[0, 0], axis=1)
        return [
            Series(name, days, scale * row, colour, dash)
            for name, row, colour, dash in zip(self.names, rows, COLOURS, DASHES, strict=False)
        ]


def report_on(inputs: Inputs) -> Report:
    plans = [Plan(name=_(BASELINE)), *inputs.plans]
    return Report(inputs, *compare(inputs.setting, plans, inputs.years, inputs.assumptions))


def measures_of(plan: Plan, years: int) -> str:
    parts = []
    for measure, label in MEASURES.items():
        first, last = plan.period(measure)
        if (coverage := getattr(plan, measure)) and first <= years:
            period = (
                ""
                if (first, min(last, years)) == (1, years)
                else " " + _("in years {} to {}").format(first, min(last, years))
            )
            parts.append(f"{_(label).lower()} {percent(coverage, 3)}{period}")
    return ", ".join(parts) or _("none")

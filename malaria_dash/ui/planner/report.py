"""A comparison in words, rows and curves, for the page and the brief alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.burden.run import MONTHS
from malaria_dash.currency import in_currency, money_heading, short_money
from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale, Series
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.effects import InPregnancy
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent
from malaria_dash.planning.assumptions import INFLATION
from malaria_dash.planning.combined_model.measures import CHILD_SHARE
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.model import Outcomes
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import UNDER_FIVE
from malaria_dash.ui.planner import cautions, profiles, sentences, start_words
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.profiles import Chart
from malaria_dash.ui.planner.rows import AS_PLANNED, BY_ORIGIN, FROM_BUDGET, IN_PREGNANCY, Row

COLOURS = (style.MUTED, style.BLUE, style.RED, style.GREEN, style.PURPLE)
DASHES = ("dot", "solid", "dash", "dashdot", "longdash")
_VISIBLE = 0.02  # a gap between curves, as a share of carrying on


@dataclass(frozen=True, eq=False)
class Report:
    inputs: Inputs
    impacts: list[Impact]  # carrying on's first
    outcomes: Outcomes

    @cached_property
    def before(self) -> dict[str, float]:
        """The results of the year before the plans."""
        return self.inputs.profile.model.before(self.inputs.situation)

    @property
    def child_prevalence(self) -> float:
        """As the user gave it, or else as the model has it in the year before."""
        setting = self.inputs.setting
        given = setting.prevalence if setting.prevalence_ages == UNDER_FIVE else None
        return given or self.before["child_prevalence"]

    @property
    def charts(self) -> list[Chart]:
        parts = {"cases": profiles.BY_ORIGIN} if self.inputs.setting.imported else {}
        return [each for chart in self.inputs.profile.charts for each in parts.get(chart.name, [chart])]

    @cached_property
    def on_imports_left(self) -> str:
        """Each plan is taken as the sentence on ending takes it: as planned, if that is enough."""
        ending = [
            impact.plan if impact.ends_as_planned else impact.plan.within(self.inputs.years).kept_up()
            for impact in self.impacts
            if impact.ends_as_planned or impact.ends_if_kept_up
        ]
        return start_words.on_imports_left(self.inputs, ending)

    @property
    def names(self) -> list[str]:
        return [impact.plan.name for impact in self.impacts]

    def sentence(self) -> tuple[str, str]:
        return sentences.verdict(
            self.inputs.profile.finding, self.impacts, self.inputs.years, self.inputs.budget
        )

    def cautions(self, of_plans: bool = True) -> list[str]:
        """A paragraph for each subject."""
        cases = self.outcomes.yearly.get("cases")
        drift = [] if cases is None else cautions.on_drift(self.inputs, cases[0])
        on_counts = " ".join([*cautions.on_own_counts(self.inputs), *drift])
        return [*filter(None, [on_counts]), *(self._on_plans if of_plans else [])]

    @cached_property
    def _on_plans(self) -> list[str]:
        said = _(
            "Treatment in pregnancy counts here only against low birthweights, and not in cases or deaths."
        )
        return cautions.on_plans(self.inputs, self.inputs.plans) + [said] * self._changes_care_in_pregnancy

    @property
    def rows(self) -> list[Row]:
        stops = any(impact.plan.within(self.inputs.years).stops for impact in self.impacts)
        applies = {AS_PLANNED: stops, FROM_BUDGET: not self.inputs.situation.count_treatment}
        applies |= dict.fromkeys(BY_ORIGIN, bool(self.inputs.setting.imported))
        return [row for row in self.inputs.profile.rows if applies.get(row, True)]

    @property
    def main_rows(self) -> list[Row]:
        """Those on pregnancy stay folded away, unless some plan changes what pregnant women get."""
        return [row for row in self.rows if row not in IN_PREGNANCY or self._changes_care_in_pregnancy]

    @cached_property
    def _changes_care_in_pregnancy(self) -> bool:
        costs = (cost for name, cost in self.outcomes.costs.items() if MEASURES[name].kind is InPregnancy)
        return any((cost != cost[0]).any() for cost in costs)

    @property
    def headlines(self) -> list[Row]:
        """The budget's part of the cost is one only once there is a budget."""
        rows = [row for row in self.inputs.profile.headlines if row in self.main_rows]
        return [row for row in rows if row is not FROM_BUDGET or self.inputs.budget is not None]

    def cells(self, rows: Sequence[Row]) -> list[list[str]]:
        def cell(row: Row, impact: Impact) -> str:
            return "–" if impact is self.impacts[0] and not row.for_carrying_on else row.text(impact)

        return [[_(row.label), *(cell(row, impact) for impact in self.impacts)] for row in rows]

    def on_crossing(self) -> str:
        """Why a plan can do better than carrying on in some years, and worse in others."""
        if (deaths := self.outcomes.yearly.get("deaths")) is None:
            return ""
        ahead, behind = deaths < (1 - _VISIBLE) * deaths[0], deaths > (1 + _VISIBLE) * deaths[0]
        crosses = (ahead.any(axis=1) & behind.any(axis=1)).any()
        return _("Curves can cross, because protection leaves people less immune.") if crosses else ""

    def footnote(self) -> str:
        said = [_(self.inputs.profile.footnote), *filter(None, [self.on_crossing()])]
        if inflation := self.inputs.situation.assumptions.get(INFLATION.name):
            words = _("Costs are at each year's prices, with inflation of {} a year.")
            said.append(words.format(percent(inflation, 3)))
        if any(
            min(i.averted.get("infections", 0), i.averted.get("child_infections", 0)) < 0
            for i in self.impacts
        ):
            said.append(
                _("A minus sign means more new infections: people who are cured can be infected again.")
            )
        return " ".join(said)

    def table(self) -> pd.DataFrame:
        columns: dict[str, list[Any]] = {_("Plan"): self.names}
        for row in self.rows:
            columns |= row.column(self.impacts)
        return pd.DataFrame(columns)

    def costs_by_measure(self) -> list[list[str]]:
        """For each measure that any plan pays for."""
        totals = {measure: costs.sum(axis=1) for measure, costs in self.outcomes.costs.items()}
        return [[_(MEASURES[m].label), *map(_spent, total)] for m, total in totals.items() if total.any()]

    @property
    def calendar_years(self) -> list[int]:
        return [self.inputs.calendar.year(year) for year in range(1, self.inputs.years + 1)]

    def costs_by_year(self, plan: int) -> list[list[str]]:
        """Headings, and then a row for each year and for all.

        A column is a measure that the plan pays for.
        """
        paid = {measure: costs[plan] for measure, costs in self.outcomes.costs.items() if costs[plan].any()}
        table = np.array([*paid.values(), self.outcomes.yearly["cost"][plan]]).T
        rows = zip([*map(str, self.calendar_years), _("Total")], [*table, table.sum(axis=0)], strict=True)
        head = [_("Year"), *(_(MEASURES[measure].label) for measure in paid), _("Total")]
        return [head, *([label, *map(_spent, row)] for label, row in rows)]

    def cost_table(self) -> pd.DataFrame:
        years = self.inputs.years
        costs = {_(MEASURES[m].label): cost for m, cost in self.outcomes.costs.items()}
        costs[_("Total")] = self.outcomes.yearly["cost"]
        index = {
            _("Plan"): np.repeat(self.names, years),
            _("Year"): np.tile(self.calendar_years, len(self.names)),
        }
        return pd.DataFrame(
            index | {money_heading(label): in_currency(cost.ravel()) for label, cost in costs.items()}
        )

    def curves(self, chart: Chart, children: bool, yearly: bool) -> tuple[list[Series], Scale]:
        """Yearly curves begin with the year before the plans."""
        result = f"child_{chart.result}" if children else chart.result
        if chart.kind == "averted":
            days, so_far = (
                YEAR * np.arange(self.inputs.years + 1),
                self.outcomes.yearly[result].cumsum(axis=1),
            )
            rows = np.insert(so_far[0] - so_far, 0, 0, axis=1)
        elif yearly:
            days = YEAR * np.arange(self.inputs.years + 1)
            rows = np.insert(self.outcomes.yearly[result], 0, self.before[result], axis=1)
        else:
            days, rows = self.outcomes.course["day"], self.outcomes.course[result]
        factor, scale = self._scale(chart, children, yearly)
        styled = zip(self.names, rows, COLOURS, DASHES, strict=False)
        return [Series(name, days, factor * row, colour, dash) for name, row, colour, dash in styled], scale

    def years_of(self, chart: Chart, yearly: bool) -> style.Years:
        """How the days of `curves` fall in the calendar."""
        are_whole = yearly or chart.kind == "averted"
        return style.Years(self.inputs.calendar.year(0 if are_whole else 1), are_whole)

    def _scale(self, chart: Chart, children: bool, yearly: bool) -> tuple[float, Scale]:
        if chart.kind == "averted":
            title = _("Under-fives, against carrying on") if children else _("People, against carrying on")
            return 1, Scale(title, in_full=True, signed=True)
        if chart.kind == "share":
            return 1, Scale(_("Share of under-fives") if children else _("Share of people"), share=True)
        if chart.kind == "rate":
            people = self.inputs.setting.population * (CHILD_SHARE if children else 1)
            return 1000 / people, Scale(
                _("Per 1,000 under-fives a year") if children else _("Per 1,000 people a year")
            )
        if yearly:
            return 1, Scale(_("Under-fives a year") if children else _("People a year"), in_full=True)
        return 1 / MONTHS, Scale(_("Under-fives a month") if children else _("People a month"), in_full=True)


def _spent(amount: float) -> str:
    return short_money(amount) if amount else "–"


def report_on(inputs: Inputs) -> Report:
    plans = [Plan(name=_(inputs.profile.carrying_on)), *inputs.plans]
    return Report(inputs, *compare(inputs.situation, plans))

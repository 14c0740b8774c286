"""A comparison in words, rows and curves, for the page and the brief alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.burden.run import MONTHS
from malaria_dash.figures import style
from malaria_dash.figures.lines import Scale, Series
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.models.types import YEAR
from malaria_dash.planning.combined_model.measures import CHILD_SHARE
from malaria_dash.planning.comparison import Impact, compare
from malaria_dash.planning.model import Outcomes, beyond
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.planner import sentences
from malaria_dash.ui.planner.inputs import Inputs
from malaria_dash.ui.planner.profiles import Chart
from malaria_dash.ui.planner.rows import AS_PLANNED, Row
from malaria_dash.ui.planning.wording import count_of, dollars, listed, measure_name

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
    def names(self) -> list[str]:
        return [impact.plan.name for impact in self.impacts]

    def sentence(self) -> tuple[str, str]:
        return sentences.verdict(
            self.inputs.profile.finding, self.impacts, self.inputs.years, self.inputs.budget
        )

    def cautions(self, of_plans: bool = True) -> list[str]:
        """What a reader must know about these counts, beyond the model's own limits."""
        setting, said = self.inputs.setting, []
        own = [
            words.format(count_of(amount))
            for words, amount in ((_("{} cases"), setting.cases), (_("{} deaths"), setting.deaths))
            if amount
        ]
        if own:
            scaled = (
                _("Counts are scaled to your own {} a year.")
                if setting.cases
                else _("Deaths and severe cases are scaled to your own {} a year.")
            )
            said.append(scaled.format(listed(own)))
        if not of_plans:
            return said
        if self.inputs.honours("replaces"):
            return [*said, *filter(None, [sentences.on_treatment(self.impacts, setting.in_place)])]
        simplified = [impact for impact in self.impacts if beyond(self.inputs.profile.model, impact.plan)]
        if simplified:
            warning = _(
                "This model has one kind of net and one vaccine, and cannot stop a measure. So these only"
                " add their coverage: {}."
            )
            said.append(warning.format(sentences.names(simplified)))
        plans = [setting.in_place, *self.inputs.plans]
        lacking = [m for m in MEASURES if not self.inputs.honours(m) and any(getattr(p, m) for p in plans)]
        if lacking:
            names = listed([measure_name(Plan(), measure) for measure in lacking])
            said.append(_("This model leaves out {}.").format(names))
        if not setting.resistant_share:
            said.append(
                _("No infection is drug-resistant here, so no strains compete. The side panel sets that.")
            )
        return said

    @property
    def rows(self) -> list[Row]:
        stops = any(impact.plan.within(self.inputs.years).stops for impact in self.impacts)
        return [row for row in self.inputs.profile.rows if stops or row is not AS_PLANNED]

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
            columns[_(row.label) + (f" ({_(row.unit)})" if row.unit else "")] = [
                *map(row.value, self.impacts)
            ]
        return pd.DataFrame(columns)

    def costs_by_measure(self) -> list[list[str]]:
        """For each measure that any plan pays for."""
        totals = {measure: costs.sum(axis=1) for measure, costs in self.outcomes.costs.items()}
        return [[_(MEASURES[m].label), *map(_spent, total)] for m, total in totals.items() if total.any()]

    def costs_by_year(self, plan: int) -> list[list[str]]:
        """A row for each year and then for all, with a column for each measure and then for all."""
        table = np.array([costs[plan] for costs in self.outcomes.costs.values()]).T
        labels = [*(_("Year {}").format(year + 1) for year in range(len(table))), _("Total")]
        rows = zip(labels, [*table, table.sum(axis=0)], strict=True)
        return [[label, *map(_spent, [*row, row.sum()])] for label, row in rows]

    def cost_table(self) -> pd.DataFrame:
        years = self.inputs.years
        costs = {f"{_(MEASURES[m].label)} (USD)": cost.ravel() for m, cost in self.outcomes.costs.items()}
        index = {
            _("Plan"): np.repeat(self.names, years),
            _("Year"): np.tile(np.arange(years) + 1, len(self.names)),
        }
        return pd.DataFrame(index | costs | {f"{_('Total')} (USD)": self.outcomes.yearly["cost"].ravel()})

    def curves(self, chart: Chart, children: bool, yearly: bool) -> tuple[list[Series], Scale]:
        """A year's figure stands at its end, after the year before the plans at 0."""
        result = f"child_{chart.result}" if children else chart.result
        if yearly:
            days = YEAR * np.arange(self.inputs.years + 1)
            rows = np.insert(self.outcomes.yearly[result], 0, self.before[result], axis=1)
        else:
            days, rows = self.outcomes.course["day"], self.outcomes.course[result]
        factor, scale = self._scale(chart, children, yearly)
        styled = zip(self.names, rows, COLOURS, DASHES, strict=False)
        return [Series(name, days, factor * row, colour, dash) for name, row, colour, dash in styled], scale

    def _scale(self, chart: Chart, children: bool, yearly: bool) -> tuple[float, Scale]:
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
    return dollars(amount) if amount else "–"


def report_on(inputs: Inputs) -> Report:
    plans = [Plan(name=_(inputs.profile.carrying_on)), *inputs.plans]
    return Report(inputs, *compare(inputs.situation, plans))

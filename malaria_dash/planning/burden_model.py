"""Plans on the model with age and immunity: cases, deaths and the whole programme's cost."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from malaria_dash.burden import elimination, run
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import main_peak_day
from malaria_dash.burden.start import Start
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.measures.programme import Programme
from malaria_dash.models.types import YEAR
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.ledger import COLUMNS, Ledger, ledger_of
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import BY_YEAR, Outcomes, Situation
from malaria_dash.planning.package_search import PackageSearch
from malaria_dash.planning.plan import Plan, require_plan
from malaria_dash.planning.pregnancy import in_pregnancy
from malaria_dash.planning.programme import programme_of
from malaria_dash.planning.search import Progress
from malaria_dash.planning.setting import Setting, growth_factors
from malaria_dash.planning.starting import rounds_of, start_of, warn_of_start
from malaria_dash.simulation.outputs import Columns

# WHO recommends seasonal chemoprevention where this share of a year's cases falls in so many months in a row.
HIGHLY_SEASONAL, PEAK_MONTHS = 0.6, 4
_YEAR_BEFORE = range(1)
_BY_ORIGIN = ("imported_cases", "local_cases")


class BurdenModel:
    assumptions = BURDEN_ASSUMPTIONS
    fields = frozenset([*vars(Plan()), *vars(Setting()), BY_YEAR])

    def __repr__(self) -> str:
        return "BURDEN"

    def run(
        self, situation: Situation, plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        setting = situation.setting
        programme = programme_of([setting], plans, range(1, situation.years + 1))
        yearly, by_month = _burden(situation, programme, course)
        ledger = ledger_of(programme, [setting], situation.assumptions, yearly)
        spending = ledger.spending([setting], situation.count_treatment)
        yearly |= {"cost": ledger.total()} | in_pregnancy(programme, setting, yearly["child_prevalence"])
        return Outcomes(yearly, ledger.costs(), spending, by_month)

    def before(self, situation: Situation) -> dict[str, float]:
        start = start_of(situation)
        results = _counted(situation.setting, start, start.before)
        ledger = _ledger(situation, [Plan()], _YEAR_BEFORE, results)
        results["cost"] = ledger.total()
        results |= in_pregnancy(ledger.programme, situation.setting, results["child_prevalence"])
        return {name: value.item() for name, value in results.items()}

    def growth(self, situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
        setting = situation.setting
        rounds = rounds_of(setting, plans, elimination.LONG_RUN, situation.assumptions)
        cycles, growth = np.array([_cycle(setting, plan) for plan in plans]), np.empty(len(plans))
        for cycle in np.unique(cycles).tolist():
            growth[cycles == cycle] = elimination.growth(start_of(situation), rounds[cycles == cycle], cycle)
        return growth

    def is_highly_seasonal(self, situation: Situation) -> bool:
        return peak_share(situation) >= HIGHLY_SEASONAL

    def search(self, situation: Situation, aim: str, limits: Limits, progress: Progress) -> PackageSearch:
        return PackageSearch(situation, aim, limits, progress)

    def prices(self, situation: Situation, plan: Plan) -> dict[str, float]:
        yearly, at_full = self.run(situation, [plan]).yearly, plan.with_(dict.fromkeys(MEASURES, 1))
        costs = _ledger(situation, [at_full], range(1, situation.years + 1), yearly).costs()
        return {measure: float(cost.sum()) for measure, cost in costs.items()}


BURDEN = BurdenModel()


def _burden(situation: Situation, programme: Programme, course: bool) -> tuple[Columns, Columns]:
    """By year and, with `course`, by month."""
    setting, start, years = situation.setting, start_of(situation), programme.years
    rounds = dated_rounds(programme, main_peak_day(setting.season), situation.assumptions)
    grown = growth_factors([setting], years)
    if not course:
        return _counted(setting, start, run.run(start, rounds, years), grown), {}
    tallies, months = run.by_year_and_month(start, rounds, years)
    by_month = _counted(setting, start, run.MONTHS * months, np.repeat(grown, run.MONTHS))
    by_month["day"] = (np.arange(months.shape[1]) + 0.5) * YEAR / run.MONTHS
    return _counted(setting, start, tallies, grown), by_month


def impact_of(situation: Situation, programme: Programme) -> Columns:
    """Every yearly result but the cost, which a country works out for all its districts at once."""
    yearly, _by_month = _burden(situation, programme, course=False)
    return yearly | in_pregnancy(programme, situation.setting, yearly["child_prevalence"])


def _cycle(setting: Setting, plan: Plan) -> int:
    """The years after which all of a plan's campaigns repeat. One with no campaign takes the nets' cycle."""
    now, cycles = setting.in_place, set()
    for name, measure in MEASURES.items():
        if measure is NET_CAMPAIGNS or getattr(plan, name) or getattr(now, name):
            is_planned = plan.asks_for(name) and not plan.years_of(name).last
            cycles.add(measure.years_between(plan.options_over(now) if is_planned else now.options))
    return math.lcm(*cycles)


def _ledger(situation: Situation, plans: Sequence[Plan], years: range, yearly: Columns) -> Ledger:
    settings = [situation.setting]
    return ledger_of(programme_of(settings, plans, years), settings, situation.assumptions, yearly)


def _average_year(setting: Setting, start: Start) -> np.ndarray:
    """The tallies of each pentad, as a mean over the last cycle of nets."""
    return start.tallies[-setting.net_cycle :].mean(axis=0)


def _like_own_counts(setting: Setting, start: Start) -> np.ndarray:
    """The tallies of the year that a setting's own cases and deaths are for."""
    return _average_year(setting, start).sum(axis=0) if setting.average_counts else start.before


def own_year(situation: Situation) -> dict[str, float]:
    """The results of the year that a setting's own cases and deaths are for."""
    setting, start = situation.setting, start_of(situation)
    return {
        name: float(value)
        for name, value in _counted(setting, start, _like_own_counts(setting, start)).items()
    }


def monthly_cases(situation: Situation) -> np.ndarray:
    """In an average year before the plan, for one person."""
    return run.burden_of(run.by_month(_average_year(situation.setting, start_of(situation))))["cases"]


def peak_share(situation: Situation) -> float:
    return share_in_peak(monthly_cases(situation))


def share_in_peak(cases: np.ndarray) -> float:
    """The largest share of a year's cases, given by month, that falls in PEAK_MONTHS in a row."""
    return float(
        np.max([np.roll(cases, month)[:PEAK_MONTHS].sum() for month in range(run.MONTHS)]) / cases.sum()
    )


def _counted(setting: Setting, start: Start, tallies: np.ndarray, grown: Any = 1.0) -> Columns:
    """Results for the whole population, which has `grown` by some factor.

    A setting's own cases scale every count. Its own deaths then scale the severe cases and the deaths.
    """
    modelled = run.burden_of(_like_own_counts(setting, start))
    case_scale = setting.cases / modelled["cases"] if setting.cases else setting.population
    death_scale = setting.deaths / modelled["deaths"] if setting.deaths else case_scale
    results = run.burden_of(tallies, grown * case_scale, grown * death_scale)
    return results | run.by_origin(tallies, grown * case_scale)


def cases_left(situation: Situation, plan: Plan) -> dict[str, float]:
    """A year's results after decades of a plan, among today's number of people."""
    setting, start, plan = situation.setting, start_of(situation), plan.within(situation.years)
    rounds = rounds_of(setting, [plan], elimination.LONG_RUN, situation.assumptions)
    last_cycle = run.run(start, rounds, elimination.LONG_RUN)[0, -_cycle(setting, plan) :]
    return {name: float(value) for name, value in _counted(setting, start, last_cycle.mean(axis=0)).items()}


@dataclass(frozen=True, eq=False)
class BurdenEstimate:
    """Counts are of people in a year, and `cost` is the whole programme's."""

    yearly: pd.DataFrame
    before: pd.Series
    _situation: Situation = field(repr=False)
    _plan: Plan = field(repr=False)

    @cached_property
    def ledger(self) -> pd.DataFrame:
        """A row for each thing that is bought in a year. Its costs add up to those in `yearly`."""
        years = range(1, self._situation.years + 1)
        yearly = {name: self.yearly[name].to_numpy() for name in self.yearly}
        return _ledger(self._situation, [self._plan], years, yearly).table()[list(COLUMNS)]

    @cached_property
    def ends_transmission(self) -> bool:
        """Whether the plan would, if kept up. That takes a run of decades, so it is found only when asked."""
        return bool(self._situation.growth_if_kept_up([self._plan])[0] < 0)


def estimate_burden(
    setting: Setting, plan: Plan, years: int = 6, assumptions: Mapping[str, float] | None = None
) -> BurdenEstimate:
    """Cases, deaths and cost under a plan. Compare it with `Plan()`, which carries on as now."""
    situation = Situation.checked(BURDEN, setting, years, assumptions)
    require_plan(plan)
    outcomes = situation.run([plan])
    yearly = {"year": np.arange(situation.years) + 1} | {
        name: rows[0] for name, rows in outcomes.yearly.items()
    }
    before = {"year": 0} | BURDEN.before(situation)
    warn_of_start(situation)
    return BurdenEstimate(pd.DataFrame(_public(yearly)), pd.Series(_public(before)), situation, plan)


def _public(results: Mapping[str, Any]) -> dict[str, Any]:
    """Columns keep the places that they were released in, so the newer ones follow the cost."""
    newer = ("imported_cases", "infected_pregnancies", "low_birthweights")
    older = [name for name in results if name not in newer and not name.endswith(_BY_ORIGIN)]
    return {name: results[name] for name in (*older, *newer)}

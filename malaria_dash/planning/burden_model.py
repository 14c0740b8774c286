"""Plans on the model with age and immunity: cases, deaths and the whole programme's cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from malaria_dash.burden import elimination, run
from malaria_dash.burden.feeding import Habits
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import Site, main_peak_day
from malaria_dash.burden.start import HIGHEST_EIR, RUN_IN, OutOfReachError, Start, find_start
from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES, NET_CAMPAIGNS
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS
from malaria_dash.planning.ledger import COLUMNS, Ledger, ledger_of
from malaria_dash.planning.model import Outcomes, Situation
from malaria_dash.planning.plan import Plan, require_plan
from malaria_dash.planning.programme import programme_of
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.outputs import Columns

_YEAR_BEFORE = range(1)


class BurdenModel:
    assumptions = BURDEN_ASSUMPTIONS
    fields = frozenset([*vars(Plan()), *vars(Setting())])

    def __repr__(self) -> str:
        return "BURDEN"

    def run(
        self, situation: Situation, plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        setting, start, years = situation.setting, start_of(situation), range(1, situation.years + 1)
        programme = programme_of([setting], plans, years)
        rounds = dated_rounds(programme, main_peak_day(setting.season))
        by_month: Columns = {}
        if course:
            tallies, months = run.by_year_and_month(start, rounds, years)
            by_month = _counted(setting, start, run.MONTHS * months)
            by_month["day"] = (np.arange(months.shape[1]) + 0.5) * YEAR / run.MONTHS
        else:
            tallies = run.run(start, rounds, years)
        yearly = _counted(setting, start, tallies)
        ledger = ledger_of(programme, [setting], situation.assumptions, yearly["cases"])
        return Outcomes(yearly | {"cost": ledger.total()}, ledger.costs(), by_month)

    def before(self, situation: Situation) -> dict[str, float]:
        start = start_of(situation)
        results = _counted(situation.setting, start, start.before)
        cost = _ledger(situation, [Plan()], _YEAR_BEFORE, results["cases"]).total().item()
        return {name: float(value) for name, value in results.items()} | {"cost": cost}

    def growth(self, situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
        setting = situation.setting
        programme = programme_of([setting], plans, elimination.LONG_RUN)
        cycles = np.array([NET_CAMPAIGNS.years_between(plan.options) for plan in plans])
        rounds = dated_rounds(programme, main_peak_day(setting.season))
        return elimination.growth(start_of(situation), rounds, cycles)

    def prices(self, situation: Situation, plan: Plan) -> dict[str, float]:
        cases, at_full = self.run(situation, [plan]).yearly["cases"], plan.with_(dict.fromkeys(MEASURES, 1))
        costs = _ledger(situation, [at_full], range(1, situation.years + 1), cases).costs()
        return {measure: float(cost.sum()) for measure, cost in costs.items()}


BURDEN = BurdenModel()


def _ledger(situation: Situation, plans: Sequence[Plan], years: range, cases: np.ndarray) -> Ledger:
    settings = [situation.setting]
    return ledger_of(programme_of(settings, plans, years), settings, situation.assumptions, cases)


def start_of(situation: Situation) -> Start:
    setting = situation.setting
    if not setting.bites_on_people:
        raise InputError(_("With no bites on people, there can be no malaria."), "bites_on_people")
    site = Site(
        setting.season,
        setting.insecticide_resistance,
        Habits(setting.bites_on_people, setting.bites_in_bed),
        setting.resistant_share * situation.assumptions["treatment_failure"],
    )
    try:
        return _start(site, setting.in_place, setting.prevalence)
    except OutOfReachError as error:
        message = _(
            "A prevalence of {prevalence} is out of reach with these measures in place. Up to {bites}"
            " infectious bites a person a year, the model reaches {highest} at most."
        )
        raise InputError(
            message.format(
                prevalence=percent(setting.prevalence, 3),
                bites=rounded(HIGHEST_EIR),
                highest=percent(error.highest, 3) if error.highest >= 1e-4 else percent(0),
            ),
            "prevalence",
        ) from None


@lru_cache(maxsize=16)
def _start(site: Site, in_place: Plan, prevalence: float) -> Start:
    run_in = programme_of([Setting(in_place=in_place)], [Plan()], RUN_IN)
    return find_start(site, dated_rounds(run_in, main_peak_day(site.season))[0], prevalence)


def _counted(setting: Setting, start: Start, tallies: np.ndarray) -> Columns:
    """Results for the whole population.

    A setting's own cases scale every count. Its own deaths then scale the severe cases and the deaths.
    """
    modelled = run.burden_of(start.before)
    case_scale = setting.cases / modelled["cases"] if setting.cases else setting.population
    death_scale = setting.deaths / modelled["deaths"] if setting.deaths else case_scale
    return run.burden_of(tallies, float(case_scale), float(death_scale))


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
        years, cases = range(1, self._situation.years + 1), self.yearly["cases"].to_numpy()
        return _ledger(self._situation, [self._plan], years, cases).table()[list(COLUMNS)]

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
    return BurdenEstimate(pd.DataFrame(yearly), pd.Series(before), situation, plan)

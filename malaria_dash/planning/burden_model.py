"""Plans on the model with age and immunity: cases, deaths and the whole programme's cost."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from malaria_dash.burden import elimination, run
from malaria_dash.burden.chemoprevention import ELIGIBLE_SHARE
from malaria_dash.burden.feeding import Habits
from malaria_dash.burden.nets import NET_TYPES
from malaria_dash.burden.site import Site
from malaria_dash.burden.start import HIGHEST_EIR, RUN_IN_YEARS, OutOfReachError, Start, find_start
from malaria_dash.burden.vaccines import INFANTS_A_YEAR, VACCINES
from malaria_dash.errors import InputError
from malaria_dash.language import _
from malaria_dash.models.types import YEAR
from malaria_dash.numerals import percent, rounded
from malaria_dash.planning.assumptions import BURDEN_ASSUMPTIONS, DOSE_COSTS, NET_PRICES
from malaria_dash.planning.costs import at_full_coverage
from malaria_dash.planning.model import Outcomes, Situation, require_plan
from malaria_dash.planning.plan import MEASURES, Plan, Setting
from malaria_dash.planning.programme import programmes
from malaria_dash.simulation.outputs import Columns


class BurdenModel:
    assumptions = BURDEN_ASSUMPTIONS
    whole_programme = True

    def __repr__(self) -> str:
        return "BURDEN"

    def run(
        self, situation: Situation, plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        start, planned = start_of(situation), programmes(situation.setting.in_place, plans, situation.years)
        by_month: Columns = {}
        if course:
            tallies, months = run.by_year_and_month(start, planned)
            by_month = _counted(situation.setting, start, run.MONTHS * months)
            by_month["day"] = (np.arange(months.shape[1]) + 0.5) * YEAR / run.MONTHS
        else:
            tallies = run.run(start, planned)
        yearly, before = (_counted(situation.setting, start, each) for each in (tallies, start.before))
        costs = _costs(situation, planned, yearly["cases"])
        yearly["cost"] = np.sum(list(costs.values()), axis=0)
        before["cost"] = np.sum(list(_costs(situation, start.run_in[-1], before["cases"]).values()))
        return Outcomes(yearly, costs, {name: float(value) for name, value in before.items()}, by_month)

    def growth(self, situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
        planned = programmes(situation.setting.in_place, plans, elimination.LONG_RUN_YEARS)
        return elimination.growth(start_of(situation), planned)

    def prices(self, situation: Situation, plan: Plan) -> dict[str, float]:
        full = programmes(
            situation.setting.in_place, [plan.with_(dict.fromkeys(MEASURES, 1))], situation.years
        )
        costs = _costs(situation, full, self.run(situation, [plan]).yearly["cases"])
        return {measure: float(cost.sum()) for measure, cost in costs.items()}


BURDEN = BurdenModel()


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
    return find_start(site, programmes(in_place, [Plan()], RUN_IN_YEARS)[0], prevalence)


def _counted(setting: Setting, start: Start, tallies: np.ndarray) -> Columns:
    """For the whole population. Its own cases scale every count, and its own deaths then scale the severe."""
    modelled = run.burden_of(start.before)
    case_scale = setting.cases / modelled["cases"] if setting.cases else setting.population
    death_scale = setting.deaths / modelled["deaths"] if setting.deaths else case_scale
    return run.burden_of(tallies, float(case_scale), float(death_scale))


def _costs(situation: Situation, planned: np.ndarray, cases: np.ndarray) -> Columns:
    assumed, population = situation.assumptions, situation.setting.population
    prices = at_full_coverage(
        assumed,
        net_price=np.array([assumed[NET_PRICES[kind]] for kind in NET_TYPES])[planned["net_type"]],
        dose_cost=np.array([assumed[DOSE_COSTS[kind]] for kind in VACCINES])[planned["vaccine"]],
        cases=cases / population,
        children=ELIGIBLE_SHARE,
        infants=INFANTS_A_YEAR,
    )
    return {measure: population * planned[measure] * price for measure, price in prices.items()}


@dataclass(frozen=True, eq=False)
class BurdenEstimate:
    """Counts are of people in a year, and `cost` is the whole programme's."""

    yearly: pd.DataFrame
    before: pd.Series
    _situation: Situation = field(repr=False)
    _plan: Plan = field(repr=False)

    @cached_property
    def ends_transmission(self) -> bool:
        """If the plan is kept up. It takes up to 69 more years of running, so it is found when asked for."""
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
    return BurdenEstimate(pd.DataFrame(yearly), pd.Series({"year": 0} | outcomes.before), situation, plan)

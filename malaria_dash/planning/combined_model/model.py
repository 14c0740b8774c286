"""What plans achieve on the `combined` model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from malaria_dash.analysis.steady import steady_state
from malaria_dash.errors import InputError, quoted
from malaria_dash.models.combined import MODEL
from malaria_dash.models.types import YEAR
from malaria_dash.planning.combined_model import measures
from malaria_dash.planning.combined_model.assumptions import COMBINED_ASSUMPTIONS
from malaria_dash.planning.combined_model.baseline import MOSQUITOES, calibrate
from malaria_dash.planning.combined_model.measures import CAMPAIGN_EVERY, CHILD_SHARE, MEASURES
from malaria_dash.planning.combined_model.search import GridSearch
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.model import Outcomes, Situation, beyond
from malaria_dash.planning.plan import Plan, require_plan
from malaria_dash.planning.search import Progress
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.compiled import solve_many
from malaria_dash.simulation.outputs import Columns, outputs, rate_column

TOLERANCE, ROUGH_TOLERANCE = 1e-7, 1e-5
POINTS_A_YEAR = 36
TRACE = 1e-15  # as a share of the infection that the setting has
SETTLED = 9  # years: the third round of nets is the first with vaccination at full cover
_VANISHED, _EXPLOSIVE = -100.0, 100.0  # these stand for a growth that is too far from zero to measure
_TALLIES = ("infected_days", "child_infected_days", "infections", "child_infections")
_PUBLIC_COLUMNS = ("prevalence", "child_prevalence", "infections", "child_infections", "cost")


class CombinedModel:
    assumptions = COMBINED_ASSUMPTIONS
    # It has one net and one vaccine, and its plans can only add to what is in place.
    fields = frozenset(
        [*MEASURES, "periods", "name", "population", "prevalence", "season", "in_place", "resistant_share"]
    )

    def __repr__(self) -> str:
        return "COMBINED"

    def run(
        self, situation: Situation, plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        setting, points = situation.setting, POINTS_A_YEAR if course else 1
        values, start = _baseline(situation)
        rollout = measures.rollout(setting, plans)
        schedule = measures.schedule_for(setting, rollout, values, situation.assumptions, situation.years)
        days = YEAR * (np.arange(situation.years * points + 1) / points)
        states = solve_many(
            MODEL, schedule, start, days, ROUGH_TOLERANCE if rough else TOLERANCE
        ).require_all()
        run = outputs(MODEL, schedule, days, states)

        totals = {tally: np.diff(run[f"total_{tally}"][:, ::points]).clip(0) for tally in _TALLIES}
        yearly = _results(setting, totals) | {"resistant_share": run["resistant_share"][:, points::points]}
        each = measures.costs(rollout, situation.assumptions, totals["infections"])
        yearly["cost"] = setting.population * np.sum(list(each.values()), axis=0)
        rates = {tally: YEAR * run[rate_column(tally)] for tally in _TALLIES}
        return Outcomes(
            yearly,
            {measure: setting.population * cost for measure, cost in each.items()},
            yearly["cost"],
            _results(setting, rates) | {"day": days} if course else {},
        )

    def before(self, situation: Situation) -> dict[str, float]:
        """With no new measure, every year is like the one before."""
        yearly = self.run(replace(situation, years=1), [Plan()]).yearly
        return {name: float(rows[0, 0]) for name, rows in yearly.items()}

    def growth(self, situation: Situation, plans: Sequence[Plan]) -> np.ndarray:
        """The growth of a trace of the fitter strain, from one net campaign to the next.

        Rc at the measures' mean effect would flatter nets, because malaria recovers as they fade.
        """
        setting, compartments = situation.setting, MODEL.compartments.values()
        values, endemic = _baseline(situation)
        free = steady_state(MODEL, MODEL.strains[0], values, 0.0)
        start = np.array(
            [
                TRACE * level if c.infected else free[c.name]
                for c, level in zip(compartments, endemic, strict=True)
            ]
        )
        lasting = [
            plan.without([m for m in plan.periods if plan.years_of(m).last]).with_({"periods": {}})
            for plan in plans
        ]
        rollout = measures.rollout(setting, lasting)
        schedule = measures.schedule_for(setting, rollout, values, situation.assumptions, SETTLED)
        campaigns = YEAR * np.array([SETTLED - CAMPAIGN_EVERY, SETTLED])
        states = solve_many(MODEL, schedule, start, campaigns, ROUGH_TOLERANCE).require_all()
        carriers = [[c.human and c.infected and c.strain == s for c in compartments] for s in MODEL.strains]
        before, after = np.moveaxis(states[..., : len(start)] @ np.transpose(carriers), 1, 0)
        with np.errstate(divide="ignore", invalid="ignore"):
            growth = np.log(after / before)
        # Far below the trace is the solver's noise, and far above it growth has run out of people.
        return np.select([after < 1e-9 * TRACE, after >= 1e9 * TRACE], [_VANISHED, _EXPLOSIVE], growth).max(
            axis=1
        )

    def is_highly_seasonal(self, situation: Situation) -> bool:
        """This model does not judge that, so its search offers chemoprevention everywhere."""
        return True

    def search(self, situation: Situation, aim: str, limits: Limits, progress: Progress) -> GridSearch:
        return GridSearch(situation, aim, limits, progress)

    def prices(self, situation: Situation, plan: Plan) -> dict[str, float]:
        population = situation.setting.population
        infections = self.run(situation, [plan], rough=True).yearly["infections"] / population
        full = measures.rollout(Setting(), [Plan().with_(dict.fromkeys(MEASURES, 1.0))])
        costs = measures.costs(full, situation.assumptions, infections)
        return {measure: population * float(cost.sum()) for measure, cost in costs.items()}


COMBINED = CombinedModel()


def _baseline(situation: Situation) -> tuple[dict[str, float], np.ndarray]:
    values = measures.mean_values(situation.setting.in_place, situation.assumptions)
    values[MOSQUITOES], start = calibrate(situation.setting, values)
    return values, start


def _results(setting: Setting, a_year: Columns) -> Columns:
    """Results for the whole population, from the tallies of one person in a year."""
    return {
        "prevalence": a_year["infected_days"] / YEAR,
        "child_prevalence": a_year["child_infected_days"] / (YEAR * CHILD_SHARE),
        "infections": setting.population * a_year["infections"],
        "child_infections": setting.population * a_year["child_infections"],
        "person_years": setting.population * a_year["infected_days"] / YEAR,
        "child_person_years": setting.population * a_year["child_infected_days"] / YEAR,
    }


def _refuse_what_it_cannot_honour(setting: Setting, plan: Plan) -> None:
    for name, value in (
        beyond(COMBINED, setting) | beyond(COMBINED, setting.in_place) | beyond(COMBINED, plan)
    ).items():
        raise InputError(
            f"evaluate cannot honour {name}, which is {quoted(value)}: the combined model has no such thing."
            " Leave it at its default, or use estimate_burden.",
            name,
        )


@dataclass(frozen=True, eq=False)
class Evaluation:
    yearly: pd.DataFrame  # year, prevalence, child_prevalence, infections, child_infections, cost
    resistant_share: float  # of infections, at the end
    ends_transmission: bool  # if kept up


def evaluate(
    setting: Setting, plan: Plan, years: int = 10, assumptions: Mapping[str, float] | None = None
) -> Evaluation:
    """Run a plan from the setting's steady state or yearly cycle. `assumptions` set effects and costs."""
    situation = Situation.checked(COMBINED, setting, years, assumptions)
    require_plan(plan)
    _refuse_what_it_cannot_honour(setting, plan)
    yearly = situation.run([plan]).yearly
    return Evaluation(
        pd.DataFrame(
            {"year": np.arange(situation.years) + 1} | {name: yearly[name][0] for name in _PUBLIC_COLUMNS}
        ),
        float(yearly["resistant_share"][0, -1]),
        bool(situation.growth_if_kept_up([plan])[0] < 0),
    )

"""What plans achieve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from malaria_dash.analysis.steady import steady_state
from malaria_dash.errors import InputError, quoted
from malaria_dash.models.combined import MODEL
from malaria_dash.models.types import YEAR
from malaria_dash.planning import measures
from malaria_dash.planning.assumptions import Assumptions, read_assumptions
from malaria_dash.planning.baseline import MOSQUITOES, calibrate
from malaria_dash.planning.measures import CHILD_SHARE
from malaria_dash.planning.plan import Plan, Setting, whole_years
from malaria_dash.simulation.compiled import solve_many
from malaria_dash.simulation.outputs import Columns, outputs

POINTS_A_YEAR = 36
TRACE = 1e-15  # of the infection that there is
SETTLED = 9  # years: the third round of nets is the first with vaccination at full cover


@dataclass(frozen=True, eq=False)
class Evaluation:
    yearly: pd.DataFrame  # year, prevalence, child_prevalence, infections, child_infections, cost
    resistant_share: float  # of infections, at the end
    ends_transmission: bool  # if kept up


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Arrays with a row for each plan."""

    yearly: Columns
    course: Columns  # the model's outputs for one person, against `day`


def _baseline(setting: Setting, assumptions: Assumptions) -> tuple[dict[str, float], np.ndarray]:
    values = measures.mean_values(setting.in_place.coverages, assumptions)
    values[MOSQUITOES], start = calibrate(setting, values)
    return values, start


def run_plans(
    setting: Setting,
    plans: Sequence[Plan],
    years: int,
    assumptions: Assumptions,
    points_a_year: int = POINTS_A_YEAR,
    tolerance: float = 1e-7,
) -> Outcomes:
    values, start = _baseline(setting, assumptions)
    rollout = measures.rollout(setting, plans)
    schedule = measures.schedule_for(setting, rollout, values, assumptions, years)
    days = YEAR * (np.arange(years * points_a_year + 1) / points_a_year)
    states = solve_many(MODEL, schedule, start, days, tolerance).require_all()
    course = outputs(MODEL, schedule, days, states)

    def each_year(tally: str) -> np.ndarray:
        return np.diff(course[f"total_{tally}"][:, ::points_a_year]).clip(0)

    yearly = {
        "prevalence": each_year("infected_days") / YEAR,
        "child_prevalence": each_year("child_infected_days") / (YEAR * CHILD_SHARE),
        "infections": setting.population * each_year("infections"),
        "child_infections": setting.population * each_year("child_infections"),
        "cost": setting.population * measures.costs(rollout, assumptions, each_year("infections")),
    }
    return Outcomes(yearly, course)


def person_years(setting: Setting, outcomes: Outcomes, children: bool) -> np.ndarray:
    """Of infection, over the whole plan."""
    share, column = (CHILD_SHARE, "child_prevalence") if children else (1, "prevalence")
    return setting.population * share * outcomes.yearly[column].sum(axis=1)


def ends_transmission(
    setting: Setting, plans: Sequence[Plan], years: int, assumptions: Assumptions
) -> list[bool]:
    """Whether a trace of each strain shrinks from one net campaign to the next, if no measure ever stops.

    Rc at the measures' mean effect would flatter nets, because malaria recovers as they fade.
    """
    values, endemic = _baseline(setting, assumptions)
    free = steady_state(MODEL, MODEL.strains[0], values, 0.0)
    compartments = MODEL.compartments.values()
    start = np.array(
        [
            TRACE * level if c.infected else free[c.name]
            for c, level in zip(compartments, endemic, strict=True)
        ]
    )
    kept = [
        replace(plan, periods={}, **{m: 0 for m in plan.periods if plan.period(m)[0] > years})  # type: ignore[arg-type]
        for plan in plans
    ]
    schedule = measures.schedule_for(setting, measures.rollout(setting, kept), values, assumptions, SETTLED)
    campaigns = YEAR * np.array([SETTLED - measures.CAMPAIGN_EVERY, SETTLED])
    states = solve_many(MODEL, schedule, start, campaigns, 1e-5).require_all()
    carriers = [
        [c.human and c.infected and c.strain == strain for c in compartments] for strain in MODEL.strains
    ]
    before, after = np.moveaxis(states[..., : len(start)] @ np.transpose(carriers), 1, 0)
    # Far below the trace is the solver's noise, and far above it growth has run out of people.
    return ((after < 1e-9 * TRACE) | ((after < before) & (after < 1e9 * TRACE))).all(axis=1).tolist()


def evaluate(
    setting: Setting, plan: Plan, years: int = 10, assumptions: Mapping[str, float] | None = None
) -> Evaluation:
    """Run a plan from the setting's steady state or yearly cycle. `assumptions` set effects and costs."""
    for name, given, kind in (("setting", setting, Setting), ("plan", plan, Plan)):
        if not isinstance(given, kind):
            raise InputError(f"{name} must be a {kind.__name__}, not {quoted(given)}.", name)
    years, assumed = whole_years(years, "years"), read_assumptions(assumptions)
    outcomes = run_plans(setting, [plan], years, assumed, points_a_year=1)
    yearly = pd.DataFrame(
        {"year": np.arange(years) + 1} | {name: rows[0] for name, rows in outcomes.yearly.items()}
    )
    return Evaluation(
        yearly,
        float(outcomes.course["resistant_share"][0, -1]),
        ends_transmission(setting, [plan], years, assumed)[0],
    )

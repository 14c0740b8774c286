"""What plans achieve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from malaria_dash.analysis.reproduction import spreads, strain_numbers
from malaria_dash.errors import InputError, SolverError, quoted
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


@dataclass(frozen=True, eq=False)
class Evaluation:
    yearly: pd.DataFrame  # year, prevalence, child_prevalence, infections, child_infections, cost
    resistant_share: float  # of infections, at the end
    ends_transmission: bool  # if kept up, going by yearly means


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Arrays with a row for each plan."""

    yearly: Columns
    course: Columns  # the model's outputs for one person, against `day`


def run_plans(
    setting: Setting,
    plans: Sequence[Plan],
    years: int,
    assumptions: Assumptions,
    points_a_year: int = POINTS_A_YEAR,
    tolerance: float = 1e-7,
) -> Outcomes:
    values = measures.mean_values(setting.in_place.coverages, assumptions)
    values[MOSQUITOES], start = calibrate(setting, values)
    rollout = measures.rollout(setting, plans)
    schedule = measures.schedule_for(setting, rollout, values, assumptions, years)
    days = YEAR * (np.arange(years * points_a_year + 1) / points_a_year)
    states, failures = solve_many(MODEL, schedule, start, days, tolerance)
    if failures:
        raise SolverError(next(iter(failures.values())))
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


def ends_transmission(setting: Setting, plan: Plan, years: int, assumptions: Assumptions) -> bool:
    """Whether Rc is below 1, for the strains present, with every measure that the plan starts kept up."""
    mosquitoes, _ = calibrate(setting, measures.mean_values(setting.in_place.coverages, assumptions))
    started = [
        cover * (plan.period(m)[0] <= years)
        for m, cover in zip(measures.PARAMETERS, plan.coverages, strict=True)
    ]
    kept = np.maximum(started, setting.in_place.coverages).tolist()
    numbers = strain_numbers(MODEL, measures.mean_values(kept, assumptions) | {MOSQUITOES: mosquitoes})
    present = (setting.resistant_share < 1, setting.resistant_share > 0)
    return not any(spreads(number) for number, here in zip(numbers.values(), present, strict=True) if here)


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
        ends_transmission(setting, plan, years, assumed),
    )

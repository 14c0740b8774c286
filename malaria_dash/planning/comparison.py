"""Plans beside the baseline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.evaluate import Outcomes, ends_transmission, person_years, run_plans
from malaria_dash.planning.plan import Plan, Setting

NEGLIGIBLE = 1e-5  # of the baseline: the solver's noise, not an effect


@dataclass(frozen=True)
class Impact:
    plan: Plan
    last_child_prevalence: float
    person_years_averted: float
    child_person_years_averted: float
    fall: float
    child_fall: float
    infections_averted: float
    child_infections_averted: float
    cost: float
    resistant_share: float
    ends_transmission: bool

    @property
    def cost_per_person_year(self) -> float | None:
        return self.cost / self.person_years_averted if self.person_years_averted > 0 else None


def averted(totals: np.ndarray) -> np.ndarray:
    """Each total's saving on the first."""
    saved = totals[0] - totals
    return np.where(np.abs(saved) > NEGLIGIBLE * totals[0], saved, 0.0)


def compare(
    setting: Setting, plans: Sequence[Plan], years: int, assumptions: Assumptions
) -> tuple[list[Impact], Outcomes]:
    """The first of `plans` is the baseline."""
    outcomes = run_plans(setting, plans, years, assumptions)
    burdens = [person_years(setting, outcomes, children) for children in (False, True)]
    columns = [
        outcomes.yearly["child_prevalence"][:, -1],
        *map(averted, burdens),
        *(averted(burden) / burden[0] for burden in burdens),
        *(averted(outcomes.yearly[name].sum(axis=1)) for name in ("infections", "child_infections")),
        outcomes.yearly["cost"].sum(axis=1),
        outcomes.course["resistant_share"][:, -1],
    ]
    ends = ends_transmission(setting, plans, years, assumptions)
    rows = zip(plans, np.transpose(columns).tolist(), ends, strict=True)
    return [Impact(plan, *[*row, ended]) for plan, row, ended in rows], outcomes

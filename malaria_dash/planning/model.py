"""What the Planner needs of a model. Comparisons, the search and the page work through this alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from malaria_dash.errors import InputError, quoted
from malaria_dash.planning.assumptions import Assumption, Assumptions, read_assumptions
from malaria_dash.planning.plan import Plan, Setting, whole_years
from malaria_dash.simulation.outputs import Columns


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Arrays have a row for each plan. Counts are of people, and costs in dollars."""

    yearly: Columns
    costs: Columns  # by measure, then as `yearly`
    before: dict[str, float]  # the year before the plans
    course: Columns  # if asked for: against `day`, with counts as rates a year


class PlanningModel(Protocol):
    @property
    def assumptions(self) -> Mapping[str, Assumption]: ...

    @property
    def whole_programme(self) -> bool:
        """Whether it costs what is in place, and can stop it. If not, plans only add coverage."""

    def run(
        self, situation: "Situation", plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        """`rough` allows less accuracy, for a search."""

    def growth(self, situation: "Situation", plans: Sequence[Plan]) -> np.ndarray:
        """Of infection in the long run, as a logarithm. It is negative where a plan ends transmission."""

    def prices(self, situation: "Situation", plan: Plan) -> dict[str, float]:
        """Of each measure at full coverage, if run as in `plan`. That of treatment holds only near `plan`."""


@dataclass(frozen=True)
class Situation:
    """All that plans are judged in."""

    model: PlanningModel
    setting: Setting
    years: int
    assumptions: Assumptions

    @classmethod
    def checked(
        cls, model: PlanningModel, setting: object, years: object, assumptions: object
    ) -> "Situation":
        if not isinstance(setting, Setting):
            raise InputError(f"setting must be a Setting, not {quoted(setting)}.", "setting")
        return cls(
            model, setting, whole_years(years, "years"), read_assumptions(assumptions, model.assumptions)
        )

    def run(self, plans: Sequence[Plan], *, course: bool = False, rough: bool = False) -> Outcomes:
        return self.model.run(self, plans, course=course, rough=rough)

    def growth_if_kept_up(self, plans: Sequence[Plan]) -> np.ndarray:
        return self.model.growth(self, [plan.within(self.years).kept_up() for plan in plans])

    def growth_as_planned(self, plans: Sequence[Plan]) -> np.ndarray:
        return self.model.growth(self, [plan.within(self.years) for plan in plans])


def require_plan(plan: object) -> None:
    if not isinstance(plan, Plan):
        raise InputError(f"plan must be a Plan, not {quoted(plan)}.", "plan")

"""What the Planner needs of a model. Comparisons, the search and the page work through this alone."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from malaria_dash.errors import InputError, quoted
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.measures.declaration import Measure
from malaria_dash.planning.assumptions import Assumptions, read_assumptions
from malaria_dash.planning.plan import Plan, true_or_false, whole_years
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.outputs import Columns

if TYPE_CHECKING:
    from malaria_dash.planning.limits import Limits
    from malaria_dash.planning.search import Progress, Search

BY_YEAR = "by_year"


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Arrays have a row for each plan. Counts are of people, and costs in dollars."""

    yearly: Columns
    costs: Columns  # for each measure, by plan and year
    spending: np.ndarray  # the part of each year's cost that the budget pays for
    course: Columns  # results within the years, if asked for: each is a rate a year, at the times in `day`


class PlanningModel(Protocol):
    @property
    def assumptions(self) -> Mapping[str, Assumption]: ...

    @property
    def fields(self) -> Collection[str]:
        """The fields of `Plan` and `Setting` that it honours. The page shows controls for these alone.

        BY_YEAR stands for coverages that are lists. A model that honours `replaces` lets a plan stop
        measures, and reports the whole programme's cost. The other reports only what a plan adds.
        """

    def run(
        self, situation: "Situation", plans: Sequence[Plan], *, course: bool = False, rough: bool = False
    ) -> Outcomes:
        """`rough` allows less accuracy, for a search."""

    def before(self, situation: "Situation") -> dict[str, float]:
        """The yearly results of the year before any plan."""

    def growth(self, situation: "Situation", plans: Sequence[Plan]) -> np.ndarray:
        """The logarithm of infection's growth in the long run. It is negative if a plan ends transmission."""

    def is_highly_seasonal(self, situation: "Situation") -> bool:
        """Whether enough of the cases fall in a few months for seasonal chemoprevention to be offered."""

    def search(
        self, situation: "Situation", aim: str, limits: "Limits", progress: "Progress"
    ) -> "Search": ...

    def prices(self, situation: "Situation", plan: Plan) -> dict[str, float]:
        """What each measure would cost at full coverage, if it were run as in `plan`.

        Treatment's cost depends on the cases that are left, so it is right only for plans like this one.
        """


@dataclass(frozen=True)
class Situation:
    """Everything that a plan's results depend on, apart from the plan itself."""

    model: PlanningModel
    setting: Setting
    years: int
    assumptions: Assumptions
    count_treatment: bool = True  # if not, others pay for the treatment in place, and a budget only for more

    @classmethod
    def checked(
        cls,
        model: PlanningModel,
        setting: object,
        years: object,
        assumptions: object,
        count_treatment: object = True,
    ) -> "Situation":
        if not isinstance(setting, Setting):
            raise InputError(f"setting must be a Setting, not {quoted(setting)}.", "setting")
        return cls(
            model,
            setting,
            whole_years(years, "years"),
            read_assumptions(assumptions, model.assumptions),
            true_or_false(count_treatment, "count_treatment"),
        )

    def run(self, plans: Sequence[Plan], *, course: bool = False, rough: bool = False) -> Outcomes:
        return self.model.run(self, plans, course=course, rough=rough)

    def growth_if_kept_up(self, plans: Sequence[Plan]) -> np.ndarray:
        return self.model.growth(self, [plan.within(self.years).kept_up() for plan in plans])

    def growth_as_planned(self, plans: Sequence[Plan]) -> np.ndarray:
        return self.model.growth(self, [plan.within(self.years) for plan in plans])


def measures_in(model: PlanningModel) -> list[Measure]:
    return [measure for name, measure in MEASURES.items() if name in model.fields]


def beyond(model: PlanningModel, given: Plan | Setting) -> dict[str, Any]:
    """The fields that are set in a plan or a setting, but that the model does not honour."""
    usual = vars(type(given)())
    defaults = {name: option.default for name, option in OPTIONS.items()}
    return {
        name: value
        for name, value in vars(given).items()
        if (name not in model.fields and value != usual[name] and value != defaults.get(name))
        or (BY_YEAR not in model.fields and name in MEASURES and isinstance(value, tuple))
    }


def as_honoured(model: PlanningModel, plan: Plan) -> Plan:
    """The plan that the model really runs, with every other field at its default."""
    return plan.with_({name: usual for name, usual in vars(Plan()).items() if name not in model.fields})

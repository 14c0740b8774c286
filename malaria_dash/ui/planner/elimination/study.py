"""What the Elimination view asks, and the answer that the browser keeps for its sentence and the brief."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from malaria_dash.burden.chance.runs import Course
from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.language import N_, _
from malaria_dash.numerals import Range
from malaria_dash.planning.burden_model import own_year
from malaria_dash.planning.elimination import (
    USUAL_RUNS,
    Repeats,
    course_of,
    in_whole_people,
    require_time_for,
)
from malaria_dash.planning.model import Situation
from malaria_dash.planning.resurgence import AS_NOW, GOES_ON, futures_of
from malaria_dash.simulation.chance.study import RUNS, SEED
from malaria_dash.ui.page.request import FORGED
from malaria_dash.ui.page.screen import fingerprint
from malaria_dash.ui.planner.report import Report
from malaria_dash.ui.planner.sentences import fits

ANSWER = "elimination"  # the attachment
RUNS_KEY, SEED_KEY, IMPORTS_KEY = "chance-runs", "chance-seed", "later-imports"
PLAN_KEY, BEST = "chance-plan", "best"  # or a row, where 0 is carrying on
LABELS = {
    RUNS_KEY: N_("Runs of each plan"),
    SEED_KEY: N_("Seed of the random draws"),
    IMPORTS_KEY: N_("Imported cases a year, after elimination"),
}
_RUNS = Range(200, RUNS.high)  # with fewer, no run being free would not mean a chance of about 1% or less
_IMPORTS = Range(0.1, 1000)
FEW_IMPORTS = 3.0  # cases a year. With none, malaria could never return, and no district is so cut off


class Answer(NamedTuple):
    """Chances in the last year, for each plan, and by the last year watched, for each future."""

    free: list[float]
    three_years: list[float]
    returns: list[float]  # empty if elimination is too unlikely to ask
    lead: int  # the plan that the sentence is about


def plans_on_offer(report: Report) -> dict[str, str]:
    return {BEST: _("The plan with the best chance")} | {str(row): n for row, n in enumerate(report.names)}


@dataclass(frozen=True, eq=False)
class Study:
    report: Report
    repeats: Repeats
    imports_as_typed: float | None
    asked_about: int | None  # the plan that the user chose to lead

    @classmethod
    def read(cls, form: Form, report: Report) -> "Study":
        repeats = Repeats(
            form.whole(RUNS_KEY, _(LABELS[RUNS_KEY]), USUAL_RUNS, _RUNS),
            form.whole(SEED_KEY, _(LABELS[SEED_KEY]), 1, SEED),
        )
        imports = form.optional_number(IMPORTS_KEY, _(LABELS[IMPORTS_KEY]), _IMPORTS)
        plan = form.choice(PLAN_KEY, plans_on_offer(report))
        return cls(report, repeats, imports, None if plan == BEST else int(plan))

    @cached_property
    def situation(self) -> Situation:
        return in_whole_people(self.report.inputs.situation)

    @cached_property
    def courses(self) -> list[Course]:
        return [course_of(self.situation, impact.plan) for impact in self.report.impacts]

    @property
    def local_cases(self) -> np.ndarray:
        """By the equations, for each plan and year."""
        return np.array([course.local_cases for course in self.courses])

    def left_by_imports(self, row: int) -> float:
        """The local cases a year that today's imports would cause on their own, if the plan went on."""
        if not self.situation.setting.imported:
            return 0
        futures = futures_of(self.situation, self.report.impacts[row].plan, self.usual_imports)
        return float(futures.get(GOES_ON, futures[AS_NOW]).local_cases.mean())

    @cached_property
    def usual_imports(self) -> float:
        return own_year(self.situation)["imported_cases"] or FEW_IMPORTS

    @property
    def imports(self) -> float:
        return self.imports_as_typed or self.usual_imports

    def futures(self, row: int) -> dict[str, Course]:
        return futures_of(self.situation, self.report.impacts[row].plan, self.imports)

    @property
    def may_lead(self) -> list[int]:
        return self.affordable if self.asked_about is None else [self.asked_about]

    @property
    def affordable(self) -> list[int]:
        """The plans within the budget or, if there are none, all."""
        impacts, budget = self.report.impacts, self.report.inputs.budget
        return [row for row, each in enumerate(impacts) if fits(each, budget)] or [*range(len(impacts))]

    def require_time(self) -> None:
        """For the plans, and for the futures of the one that looks likeliest to lead."""
        lead = min(self.may_lead, key=lambda row: self.courses[row].local_cases[-1])
        require_time_for([*self.courses, *self.futures(lead).values()], self.repeats.runs)

    @cached_property
    def key(self) -> str:
        """It changes with anything that moves the answer, which a plan's name does not."""
        plans = [impact.plan.with_({"name": ""}) for impact in self.report.impacts]
        return fingerprint((self.situation, plans, self.repeats, self.imports_as_typed, self.may_lead))

    def packed(self, answer: Answer) -> str:
        return f"{self.key} {json.dumps(answer)}"

    def answer_in(self, form: Form) -> Answer | None:
        """None, unless this very study has been run."""
        key, _space, held = form.attachments.get(ANSWER, "").partition(" ")
        if key != self.key:
            return None
        try:
            *chances, lead = json.loads(held)
            free, three_years, returns = (np.array(each, float) for each in chances)
        except (ValueError, TypeError, RecursionError):
            raise InputError(FORGED) from None
        is_sound = (
            type(lead) is int
            and lead in self.may_lead
            and free.shape == three_years.shape == (len(self.report.impacts),)
            and returns.shape in ((0,), (len(self.futures(lead)),))
            and all(0 <= chance <= 1 for chance in (*free, *three_years, *returns))
        )
        if not is_sound:
            raise InputError(FORGED)
        return Answer(free.tolist(), three_years.tolist(), returns.tolist(), lead)

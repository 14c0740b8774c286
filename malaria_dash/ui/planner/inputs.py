"""The Planner's controls, read as a situation and plans."""

from dataclasses import dataclass, replace
from functools import cached_property

from malaria_dash.exchange.controls.calendar import LAST_CAMPAIGN, read_calendar
from malaria_dash.exchange.controls.known import read_routine
from malaria_dash.exchange.controls.limits import read_budget, read_count_treatment
from malaria_dash.exchange.controls.place import AREA, NOWHERE, read_place
from malaria_dash.exchange.controls.plans import read_plan
from malaria_dash.exchange.controls.season import chosen_months
from malaria_dash.exchange.controls.setting import read_assumptions, read_setting
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.numerals import Range
from malaria_dash.planning.adjusted_cases import RoutineCounts
from malaria_dash.planning.budget import BudgetChange
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.model import Situation, as_honoured
from malaria_dash.planning.places import Nation
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.season_months import Months
from malaria_dash.ui.planner.profiles import PROFILES, Profile
from malaria_dash.ui.planning.wording import capitalised, measures_of, stopped_measures

MOST_PLANS = 4
USUAL_YEARS = 6


@dataclass(frozen=True)
class Inputs:
    profile: Profile
    situation: Situation
    calendar: Calendar
    plans: list[Plan]
    budget_as_typed: float | BudgetChange | None
    months: list[Months]  # of the season
    nation: Nation | None
    area: str  # within the nation, or empty
    knows_last_campaign: bool
    routine: RoutineCounts | None  # if the user starts from the year's cases

    @property
    def place(self) -> str:
        return ", ".join(filter(None, [self.area, self.nation.name])) if self.nation else ""

    @property
    def setting(self) -> Setting:
        return self.situation.setting

    @property
    def years(self) -> int:
        return self.situation.years

    @cached_property
    def budget(self) -> float | None:
        if isinstance(self.budget_as_typed, BudgetChange):
            return self.budget_as_typed.applied_to(self.situation.run([Plan()]).spending.sum())
        return self.budget_as_typed

    def check_routine(self) -> None:
        """Refuse routine counts that give nothing to start from."""
        if self.routine:
            self.routine.steps()

    def honours(self, field: str) -> bool:
        return field in self.profile.model.fields

    def as_run(self, plan: Plan) -> Plan:
        """A plan that adds to what is in place cannot lower it, so the higher coverage is the one run."""
        plan = as_honoured(self.profile.model, plan)
        if plan.replaces:
            return plan
        now = self.setting.in_place.by_measure
        single = [name for name in now if not plan.is_by_year(name)]
        return plan.with_({name: now[name] for name in single if 0 < getattr(plan, name) < now[name]})

    def measures_of(self, plan: Plan) -> str:
        return capitalised(measures_of(self.as_run(plan), self.calendar))

    @property
    def measures_in_place(self) -> str:
        return capitalised(
            measures_of(self.as_run(self.setting.in_place).with_({"replaces": True}), self.calendar)
        )

    def with_stops(self, line: str, plan: Plan) -> str:
        """`line`, then the measures in place that the plan leaves out."""
        stopped = stopped_measures(self.setting.in_place, self.as_run(plan))
        return _("{}. Stops: {}").format(line, ", ".join(stopped)) if stopped else line


def read_profile(form: Form) -> Profile:
    """From here on, a control that has no text yet starts with the profile's."""
    profile = PROFILES[form.choice("model", PROFILES)]
    form.opening = profile.opening
    return profile


def read_inputs(form: Form) -> Inputs:
    profile, nation = read_profile(form), read_place(form)
    model, calendar = profile.model, read_calendar(form, USUAL_YEARS)
    setting, assumptions = (
        read_setting(form, model.fields, calendar),
        read_assumptions(form, model.assumptions),
    )
    # A model that cannot stop a measure costs only what a plan adds, so it has no treatment to leave out.
    count_treatment = read_count_treatment(form) or "replaces" not in model.fields
    situation = Situation(model, setting, calendar.years, assumptions, count_treatment)
    plans: list[Plan] = []
    for row in range(plan_count(form)):
        example = profile.examples[row] if row < len(profile.examples) else Plan()
        plan = read_plan(form, row, example, situation, calendar)
        is_taken = plan.name in (_(profile.carrying_on), *(other.name for other in plans))
        plans.append(replace(plan, name=f"{plan.name} ({row + 1})") if is_taken else plan)
    return Inputs(
        profile,
        situation,
        calendar,
        plans,
        read_budget(form),
        chosen_months(form, setting.season),
        nation,
        area="" if form.good[AREA] == NOWHERE else form.good[AREA],
        knows_last_campaign=bool(form.good.get(LAST_CAMPAIGN, "").strip()),
        routine=read_routine(form, model.fields),
    )


def plan_count(form: Form) -> int:
    return form.whole(
        "plans", _("The number of plans"), len(read_profile(form).examples), Range(0, MOST_PLANS)
    )

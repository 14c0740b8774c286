"""The Planner's controls, read as a situation and plans."""

from dataclasses import dataclass, replace

from malaria_dash.exchange.controls.limits import read_budget
from malaria_dash.exchange.controls.plans import read_plan
from malaria_dash.exchange.controls.season import chosen_months
from malaria_dash.exchange.controls.setting import read_assumptions, read_setting, read_years
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.numerals import Range
from malaria_dash.planning.model import Situation, as_honoured
from malaria_dash.planning.plan import Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.season_months import Months
from malaria_dash.ui.planner.profiles import PROFILES, Profile
from malaria_dash.ui.planning.wording import capitalised, measure_name, measures_of

MOST_PLANS = 4
USUAL_YEARS = 6


@dataclass(frozen=True)
class Inputs:
    profile: Profile
    situation: Situation
    plans: list[Plan]
    budget: float | None
    months: list[Months]  # of the season

    @property
    def setting(self) -> Setting:
        return self.situation.setting

    @property
    def years(self) -> int:
        return self.situation.years

    def honours(self, field: str) -> bool:
        return field in self.profile.model.fields

    def measures_of(self, plan: Plan) -> str:
        """A plan's measures in words, leaving out what the model does not run."""
        return capitalised(measures_of(as_honoured(self.profile.model, plan), self.years))

    def with_stops(self, line: str, plan: Plan) -> str:
        """`line`, then the measures in place that the plan leaves out."""
        now = self.setting.in_place
        stopped = [measure_name(Plan(), m) for m in MEASURES if getattr(now, m) and not getattr(plan, m)]
        if stopped and plan.replaces and self.honours("replaces"):
            return _("{}. Stops: {}").format(line, ", ".join(stopped))
        return line


def read_profile(form: Form) -> Profile:
    """From here on, a control that has no text yet starts with the profile's."""
    profile = PROFILES[form.choice("model", PROFILES)]
    form.opening = profile.opening
    return profile


def read_inputs(form: Form) -> Inputs:
    profile = read_profile(form)
    setting, years = read_setting(form, profile.model.fields), read_years(form, USUAL_YEARS)
    plans: list[Plan] = []
    for row in range(plan_count(form)):
        plan = read_plan(form, row, profile.examples[row] if row < len(profile.examples) else Plan())
        is_taken = plan.name in (_(profile.carrying_on), *(other.name for other in plans))
        plans.append(replace(plan, name=f"{plan.name} ({row + 1})") if is_taken else plan)
    situation = Situation(profile.model, setting, years, read_assumptions(form, profile.model.assumptions))
    return Inputs(profile, situation, plans, read_budget(form), chosen_months(form, setting.season))


def plan_count(form: Form) -> int:
    return form.whole("plans", "The number of plans", len(read_profile(form).examples), Range(0, MOST_PLANS))

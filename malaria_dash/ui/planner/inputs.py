"""The Planner's controls, read as a situation and plans."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from malaria_dash.burden.feeding import BITES_IN_BED, BITES_ON_PEOPLE
from malaria_dash.burden.nets import USUAL_RESISTANCE
from malaria_dash.errors import InputError
from malaria_dash.language import N_, _
from malaria_dash.numerals import Range, parse_dollars, significant, typed
from malaria_dash.planning.assumptions import Assumption
from malaria_dash.planning.goals import BUDGET
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import (
    MEASURES,
    MOST_YEARS,
    OWN_COUNT,
    POPULATION,
    PREVALENCE,
    YEARS,
    Plan,
    Setting,
)
from malaria_dash.simulation.season_months import Months
from malaria_dash.ui.page.form import Form
from malaria_dash.ui.planner.profiles import PROFILES, Profile
from malaria_dash.ui.planner.season import chosen_months, read_season
from malaria_dash.ui.planner.wording import NET_TYPES, VACCINES, capitalised, measures_of

MOST_PLANS, LONGEST_NAME = 4, 60
YEAR_NUMBERS = [str(year) for year in range(1, MOST_YEARS + 1)]
PERCENTAGE_HINT = N_("this is a percentage: write 80 for 80%")
AS_NOW = "as-now"  # a plan's net or vaccine, if it names none
ADDS, REPLACES = "adds", "replaces"
USUAL_DRUG_RESISTANCE = 0.05
MOSQUITO_FIELDS = {
    "insecticide_resistance": (N_("Insecticide resistance"), USUAL_RESISTANCE),
    "bites_on_people": (N_("Bites on people, not animals"), BITES_ON_PEOPLE),
    "bites_in_bed": (N_("Bites on people in bed"), BITES_IN_BED),
}
OWN_COUNTS = {"cases": N_("Cases a year"), "deaths": N_("Deaths a year")}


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

    def measures_of(self, plan: Plan) -> str:
        """As the model runs them."""
        if not self.profile.model.whole_programme:
            plan = plan.with_(dict.fromkeys(plan.kinds))
        return capitalised(measures_of(plan, self.years))

    def with_stops(self, line: str, plan: Plan) -> str:
        """`line`, then the measures in place that the plan leaves out."""
        now = self.setting.in_place
        stopped = [
            _(label).lower() for m, label in MEASURES.items() if getattr(now, m) and not getattr(plan, m)
        ]
        if stopped and plan.replaces and self.profile.model.whole_programme:
            return _("{}. Stops: {}").format(line, ", ".join(stopped))
        return line


def read_profile(form: Form) -> Profile:
    return PROFILES[form.choice("model", PROFILES)]


def read_inputs(form: Form) -> Inputs:
    profile = read_profile(form)
    setting = _read_setting(form, profile)
    years = form.whole("years", _("Years"), int(profile.opening["years"]), YEARS)
    plans: list[Plan] = []
    for row in range(plan_count(form)):
        plan, taken = (
            _read_plan(form, row, profile),
            {_(profile.carrying_on), *(other.name for other in plans)},
        )
        plans.append(replace(plan, name=f"{plan.name} ({row + 1})") if plan.name in taken else plan)
    situation = Situation(profile.model, setting, years, read_assumptions(form, profile.model.assumptions))
    return Inputs(profile, situation, plans, read_budget(form), chosen_months(form, setting.season))


def _read_setting(form: Form, profile: Profile) -> Setting:
    more: dict[str, Any] = {}
    if profile.model.whole_programme:
        more |= {
            name: form.percent(name, _(label), usual) for name, (label, usual) in MOSQUITO_FIELDS.items()
        }
        more |= {name: form.optional_number(name, _(label), OWN_COUNT) for name, label in OWN_COUNTS.items()}
    return Setting(
        form.whole("population", _("Population"), 100_000, POPULATION),
        form.percent("prevalence", _("Prevalence"), 0.3, PREVALENCE),
        read_season(form, profile.opening),
        read_in_place(form, profile.opening),
        form.percent("resistant", _("Drug-resistant infections"), USUAL_DRUG_RESISTANCE),
        **more,
    )


def read_in_place(form: Form, opening: Mapping[str, str]) -> Plan:
    coverages: dict[str, Any] = {
        measure: form.percent(f"now-{measure}", _(label), float(opening.get(f"now-{measure}", 0)) / 100)
        for measure, label in MEASURES.items()
    }
    return Plan(
        **coverages,
        net_type=form.choice("now-net-type", NET_TYPES),
        vaccine=form.choice("now-vaccine", VACCINES),
    )


def read_assumptions(form: Form, known: Mapping[str, Assumption]) -> dict[str, float]:
    return {
        name: (form.percent if assumed.is_share else form.number)(
            name, _(assumed.label), assumed.value, assumed.valid
        )
        for name, assumed in known.items()
    }


def read_budget(form: Form) -> float | None:
    def amount(text: str) -> float | None:
        return BUDGET.check(parse_dollars(text, _("Budget")), _("Budget")) if text.strip() else None

    return form.read("budget", "", amount)


def plan_count(form: Form) -> int:
    return form.whole("plans", "The number of plans", len(read_profile(form).examples), Range(0, MOST_PLANS))


def _read_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise InputError(_("A name takes at most {} characters.").format(LONGEST_NAME))
    return " ".join(text.split())


def _read_plan(form: Form, row: int, profile: Profile) -> Plan:
    example = profile.examples[row] if row < len(profile.examples) else Plan()
    coverages: dict[str, Any] = {
        measure: form.percent(f"plan-{row}-{measure}", _(label), getattr(example, measure))
        for measure, label in MEASURES.items()
    }
    net_type = form.choice(f"plan-{row}-net-type", [AS_NOW, *NET_TYPES], example.net_type or AS_NOW)
    vaccine = form.choice(f"plan-{row}-vaccine", [AS_NOW, *VACCINES], example.vaccine or AS_NOW)
    return Plan(
        **coverages,
        periods={measure: _read_period(form, row, measure, example) for measure in MEASURES},
        name=form.read(f"plan-{row}-name", _(example.name), _read_name) or _("Plan {}").format(row + 1),
        net_type=None if net_type == AS_NOW else net_type,
        vaccine=None if vaccine == AS_NOW else vaccine,
        replaces=form.choice(f"plan-{row}-mode", (ADDS, REPLACES), _mode(example)) == REPLACES,
    )


def _read_period(form: Form, row: int, measure: str, example: Plan) -> tuple[int, int]:
    key = f"plan-{row}-{measure}"
    keys = f"{key}-from", f"{key}-to"
    first, last = (
        int(form.choice(k, YEAR_NUMBERS, str(year)))
        for k, year in zip(keys, example.period(measure), strict=True)
    )
    if first > last:
        message = _("{measure} cannot stop in year {last}, before it starts in year {first}.")
        form.reject(keys, message.format(measure=_(MEASURES[measure]), first=first, last=last), at=key)
        first, last = sorted(int(form.last_good().choice(k, YEAR_NUMBERS)) for k in keys)
    return first, last


def _mode(plan: Plan) -> str:
    return REPLACES if plan.replaces else ADDS


def as_percent(share: float) -> str:
    return typed(significant(100 * share, 12))


def plan_texts(plan: Plan, row: int) -> dict[str, str]:
    texts = {
        "name": plan.name,
        "net-type": plan.net_type or AS_NOW,
        "vaccine": plan.vaccine or AS_NOW,
        "mode": _mode(plan),
    }
    for measure, coverage in zip(MEASURES, plan.coverages, strict=True):
        first, last = plan.period(measure)
        texts |= {measure: as_percent(coverage), f"{measure}-from": str(first), f"{measure}-to": str(last)}
    return {f"plan-{row}-{part}": text for part, text in texts.items()}

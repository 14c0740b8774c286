"""The Planner's controls, read as a setting, plans and assumptions."""

from dataclasses import dataclass, replace
from typing import Any

from malaria_dash.errors import InputError
from malaria_dash.language import N_, _
from malaria_dash.numerals import Range, parse_number, significant, typed
from malaria_dash.planning.assumptions import ASSUMPTIONS
from malaria_dash.planning.plan import MEASURES, MOST_YEARS, POPULATION, PREVALENCE, YEARS, Plan, Setting
from malaria_dash.planning.search import CEILINGS
from malaria_dash.simulation.season import MONTH, STRENGTH
from malaria_dash.ui.page.choices import SEASONS
from malaria_dash.ui.page.form import Form

MOST_PLANS, LONGEST_NAME = 4, 60
MONTHS = (
    N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"),
    N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
)  # fmt: skip
YEAR_NUMBERS = [str(year) for year in range(1, MOST_YEARS + 1)]
EXAMPLES = (
    Plan(nets=0.8, name=N_("Nets")),
    Plan(nets=0.8, spraying=0.6, periods={"spraying": (1, 3)}, name=N_("Nets, 3 years of spraying")),
    Plan(nets=0.8, treatment=0.6, chemoprevention=0.7, vaccination=0.7, name=N_("Nets, drugs and vaccine")),
)
BASELINE = N_("No new measures")
PERCENTAGE_HINT = N_("this is a percentage: write 80 for 80%")


@dataclass(frozen=True)
class Inputs:
    setting: Setting
    years: int
    plans: list[Plan]
    assumptions: dict[str, float]


def read_inputs(form: Form) -> Inputs:
    in_place: dict[str, Any] = {m: form.percent(f"now-{m}", _(label), 0) for m, label in MEASURES.items()}
    setting = Setting(
        form.whole("population", _("Population"), 100_000, POPULATION),
        form.percent("prevalence", _("Prevalence"), 0.3, PREVALENCE),
        _read_season(form),
        Plan(**in_place),
        form.percent("resistant", _("Drug-resistant infections"), 0.05),
    )
    assumptions = {
        name: (form.percent if assumed.is_share else form.number)(
            name, _(assumed.label), assumed.value, assumed.valid
        )
        for name, assumed in ASSUMPTIONS.items()
    }
    plans: list[Plan] = []
    for row in range(plan_count(form)):
        plan, taken = _read_plan(form, row), {_(BASELINE), *(other.name for other in plans)}
        plans.append(replace(plan, name=f"{plan.name} ({row + 1})") if plan.name in taken else plan)
    return Inputs(setting, form.whole("years", _("Years"), 9, YEARS), plans, assumptions)


def read_limits(form: Form) -> tuple[float, dict[str, float]]:
    """The budget, and each measure's ceiling."""

    def amount(text: str) -> float:
        return Range(0, 1e13).check(parse_number(text.strip().strip("$"), _("Budget")), _("Budget"))

    budget = form.numbers["budget"] = form.read("budget", "2000000", amount)
    return budget, {m: form.percent(f"ceiling-{m}", _(label), CEILINGS[m]) for m, label in MEASURES.items()}


def plan_count(form: Form) -> int:
    return form.whole("plans", "The number of plans", len(EXAMPLES), Range(0, MOST_PLANS))


def _read_season(form: Form) -> dict[str, Any] | None:
    count = list(SEASONS).index(form.choice("season", SEASONS))
    if not count:
        return None
    peaks = [
        form.number(f"season-peak{n}", _("Peak month"), month, MONTH) for n, month in ((1, 9), (2, 3))[:count]
    ]
    balance = form.percent("season-balance", _("Mosquitoes in the first season"), 0.5)
    return {
        "strength": form.number("season-strength", _("Strength of the season"), 1.5, STRENGTH),
        "peaks": peaks,
        "balance": balance,
    }


def _read_name(text: str) -> str:
    if len(text) > LONGEST_NAME:
        raise InputError(_("A name takes at most {} characters.").format(LONGEST_NAME))
    return " ".join(text.split())


def _read_plan(form: Form, row: int) -> Plan:
    example = EXAMPLES[row] if row < len(EXAMPLES) else Plan()
    coverages: dict[str, Any] = {}
    periods = {}
    for measure, label in MEASURES.items():
        key = f"plan-{row}-{measure}"
        coverages[measure] = form.percent(key, _(label), getattr(example, measure))
        keys = f"{key}-from", f"{key}-to"
        first, last = (
            int(form.choice(k, YEAR_NUMBERS, str(year)))
            for k, year in zip(keys, example.period(measure), strict=True)
        )
        if first > last:
            form.reject(
                keys,
                _("{measure} cannot stop in year {last}, before it starts in year {first}.").format(
                    measure=_(label), first=first, last=last
                ),
                at=key,
            )
            first, last = sorted(int(form.last_good().choice(k, YEAR_NUMBERS)) for k in keys)
        periods[measure] = first, last
    name = form.read(f"plan-{row}-name", _(example.name), _read_name)
    return Plan(**coverages, periods=periods, name=name or _("Plan {}").format(row + 1))


def as_percent(share: float) -> str:
    return typed(significant(100 * share, 12))


def plan_texts(plan: Plan, row: int) -> dict[str, str]:
    texts = {"name": plan.name}
    for measure, coverage in zip(MEASURES, plan.coverages, strict=True):
        first, last = plan.period(measure)
        texts |= {measure: as_percent(coverage), f"{measure}-from": str(first), f"{measure}-to": str(last)}
    return {f"plan-{row}-{part}": text for part, text in texts.items()}

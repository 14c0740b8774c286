"""All that differs between the Planner's two models: what each opens with, counts and says."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from malaria_dash.language import N_
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.combined_model.model import COMBINED
from malaria_dash.planning.comparison import Impact
from malaria_dash.planning.model import PlanningModel
from malaria_dash.planning.plan import Plan
from malaria_dash.ui.planner import rows, sentences


@dataclass(frozen=True)
class Aim:
    result: str  # of the model's yearly ones
    name: str
    averted: str
    target: str = ""  # if a fall in it can be one


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    result: str  # under-fives' has "child_" before it
    kind: Literal["share", "count", "rate"]


@dataclass(frozen=True)
class Profile:
    title: str
    model: PlanningModel
    prefix: str  # of the keys of controls whose options differ between models
    opening: Mapping[str, str]  # the texts that controls start with
    examples: tuple[Plan, ...]
    carrying_on: str
    usual_budget: float | None  # by default, what carrying on costs
    aims: Mapping[str, Aim]  # the first is the default
    charts: tuple[Chart, ...]
    headlines: tuple[rows.Row, ...]  # with none, the whole table stays open
    rows: tuple[rows.Row, ...]
    finding: sentences.Finding
    effect: Callable[[Impact, int], str]
    honesty: str
    footnote: str
    limits: tuple[str, ...]


NO_MORE_NETS = N_("A cut: no more nets")
WITH_IMMUNITY = Profile(
    title=N_("Cases and deaths"),
    model=BURDEN,
    prefix="burden-",
    opening={
        "years": "6",
        "season": "one",
        "season-peak1": "8",
        "now-nets": "60",
        "now-treatment": "45",
        "who": "everyone",
    },
    examples=(
        Plan(nets=0.6, net_type="pyrrole", name=N_("Dual-ingredient nets")),
        Plan(treatment=0.45, replaces=True, name=NO_MORE_NETS),
        Plan(
            nets=0.8,
            net_type="pyrrole",
            chemoprevention=0.8,
            vaccination=0.7,
            name=N_("Nets, drugs and vaccine"),
        ),
    ),
    carrying_on=N_("Carrying on as now"),
    usual_budget=None,
    aims={
        "deaths": Aim("deaths", N_("Deaths"), N_("Deaths averted"), N_("Fewer deaths")),
        "cases": Aim("cases", N_("Cases"), N_("Cases averted"), N_("Fewer cases")),
        "dalys": Aim("dalys", N_("DALYs"), N_("DALYs averted")),
    },
    charts=(
        Chart("cases", N_("Cases"), "cases", "count"),
        Chart("deaths", N_("Deaths"), "deaths", "count"),
        Chart("prevalence", N_("Prevalence"), "prevalence", "share"),
    ),
    headlines=rows.BURDEN_HEADLINES,
    rows=rows.BURDEN_ROWS,
    finding=sentences.burden_finding,
    effect=sentences.burden_effect,
    honesty=N_(
        "This compares options, and is no forecast. Ratios between plans are more credible than counts, which"
        " are right to a factor of about two."
    ),
    footnote=N_(
        "Each plan is set against carrying on as now, under which malaria creeps up as immunity fades. A"
        " DALY is a year of healthy life lost. “Kept up” means that no measure ever stops."
    ),
    limits=(
        N_(
            "The model is Imperial College's, in its deterministic form (Griffin et al. 2010, 2014 and"
            " 2016), with the values of malariasimulation 3.0.0. Against field trials it overstates what"
            " nets do against cases, and understates the gain from newer nets."
        ),
        N_("The population is constant, no infection is imported, and resistance stays as it is today."),
        N_("Costs cover the whole programme, in US dollars, and are not discounted."),
    ),
)

WITH_STRAINS = Profile(
    title=N_("Competing drug-resistant strains"),
    model=COMBINED,
    prefix="",
    opening={
        "years": "9",
        "season": "none",
        "season-peak1": "9",
        "season-strength": "1.5",
        "who": "children",
    },
    examples=(
        Plan(nets=0.8, name=N_("Nets")),
        Plan(nets=0.8, spraying=0.6, periods={"spraying": (1, 3)}, name=N_("Nets, 3 years of spraying")),
        Plan(
            nets=0.8, treatment=0.6, chemoprevention=0.7, vaccination=0.7, name=N_("Nets, drugs and vaccine")
        ),
    ),
    carrying_on=N_("No new measures"),
    usual_budget=2e6,
    aims={
        "everyone": Aim(
            "person_years",
            N_("Infection in everyone"),
            N_("Person-years of infection averted"),
            N_("Less infection"),
        ),
        "children": Aim(
            "child_person_years", N_("Infection in under-fives"), N_("Person-years averted in under-fives")
        ),
    },
    charts=(
        Chart("prevalence", N_("Prevalence"), "prevalence", "share"),
        Chart("incidence", N_("New infections"), "infections", "rate"),
    ),
    headlines=(),
    rows=rows.COMBINED_ROWS,
    finding=sentences.combined_finding,
    effect=sentences.combined_effect,
    honesty=N_(
        "This model has no immunity, so it is too hopeful about ending transmission. It counts infections,"
        " not cases or deaths, and is no forecast."
    ),
    footnote=N_(
        "A person-year of infection is one person infected for one year. “Kept up” means that no measure ever"
        " stops, and no infection is imported."
    ),
    limits=(
        N_(
            "Nets, spraying and larval control are checked against another model, MINT, and not against field"
            " data. Treatment, chemoprevention, vaccines and drug resistance are unchecked."
        ),
        N_("The population is constant and closed: no infection is imported, and nobody gains immunity."),
        N_(
            "Only coverage above what is in place is costed. Costs are in US dollars, and are not discounted."
        ),
    ),
)

PROFILES = {"burden": WITH_IMMUNITY, "combined": WITH_STRAINS}

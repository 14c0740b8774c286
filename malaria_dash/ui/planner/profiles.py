"""What the Planner opens with, counts and says for each of its two models.

Which controls a model has follows from the fields that it honours: see `planning/model.py`.
"""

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
from malaria_dash.ui.planning import burden_words
from malaria_dash.ui.planning.burden_words import Aim


@dataclass(frozen=True)
class Chart:
    name: str
    title: str
    result: str  # under-fives' has "child_" before it
    kind: Literal["share", "count", "rate", "averted"]


@dataclass(frozen=True)
class Profile:
    title: str
    model: PlanningModel
    prefix: str  # begins the keys of the controls whose options differ between the models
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
    needs_resistance: bool = False  # whether it shows nothing of its own with no drug resistance
    has_chance: bool = False  # whether it can be run in whole people
    in_place_note: str = ""
    effects_title: str = N_("Drug resistance")


# These take the place of the chart of cases where some are imported.
BY_ORIGIN = (
    Chart("local-cases", N_("Local cases"), "local_cases", "count"),
    Chart("imported-cases", N_("Imported cases"), "imported_cases", "count"),
)
NO_MORE_NETS = N_("A cut: no more nets")
WITH_IMMUNITY = Profile(
    title=N_("Cases and deaths"),
    model=BURDEN,
    prefix="burden-",
    # A made-up district of the West African savannah.
    opening={
        "population": "250000",
        "insecticide_resistance": "60",
        "growth": "2.5",
        "season": "one",
        "now-nets": "60",
        "now-routine-nets": "10",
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
    aims=burden_words.AIMS,
    charts=(
        Chart("averted", N_("Deaths averted so far"), "deaths", "averted"),
        Chart("cases", N_("Cases"), "cases", "count"),
        Chart("deaths", N_("Deaths"), "deaths", "count"),
        Chart("prevalence", N_("Prevalence"), "prevalence", "share"),
    ),
    headlines=rows.BURDEN_HEADLINES,
    rows=rows.BURDEN_ROWS,
    finding=sentences.burden_finding,
    effect=sentences.burden_effect,
    honesty=burden_words.HONESTY,
    footnote=N_(
        "Each plan is set against carrying on as now, under which malaria creeps up as immunity fades. A"
        " DALY is a year of healthy life lost. “Kept up” means that no measure ever stops."
    ),
    limits=burden_words.LIMITS,
    has_chance=True,
)

WITH_STRAINS = Profile(
    title=N_("Competing drug-resistant strains"),
    model=COMBINED,
    prefix="",
    opening={
        "years": "9",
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
    needs_resistance=True,
    in_place_note=N_(
        "The prevalence above is with these in place. They go on in every plan, and are not costed."
    ),
    effects_title=N_("Drug resistance, and effects of the measures"),
    limits=(
        N_(
            "Nets, spraying and larval control are checked against another model, MINT, and not against field"
            " data. Treatment, chemoprevention, vaccines and drug resistance are unchecked."
        ),
        N_("The population is constant and closed: no infection is imported, and nobody gains immunity."),
        N_("Only coverage above what is in place is costed. Costs are not discounted."),
    ),
)

PROFILES = {"burden": WITH_IMMUNITY, "combined": WITH_STRAINS}

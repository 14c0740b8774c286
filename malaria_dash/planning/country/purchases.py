"""What a package buys and costs over all its years. Its coverages are the same in each of them."""

import math

from malaria_dash.burden.chemoprevention import ELIGIBLE_SHARE
from malaria_dash.burden.nets import CAMPAIGN_EVERY
from malaria_dash.burden.vaccines import INFANTS_A_YEAR
from malaria_dash.planning.assumptions import DOSE_COSTS, NET_PRICES
from malaria_dash.planning.costs import DOSES, PEOPLE_PER_HOME, PEOPLE_PER_NET, at_full_coverage
from malaria_dash.planning.model import Situation
from malaria_dash.planning.plan import Plan


def _people_reached(situation: Situation, plan: Plan) -> dict[str, float]:
    """Of the whole population, added up over the rounds."""
    rounds = {"nets": math.ceil(situation.years / CAMPAIGN_EVERY)}
    population = situation.setting.population
    return {m: population * cover * rounds.get(m, situation.years) for m, cover in plan.by_measure.items()}


def costs_by_measure(situation: Situation, plan: Plan, cases: float) -> dict[str, float]:
    assumed = situation.assumptions
    prices = at_full_coverage(
        assumed,
        net_price=assumed[NET_PRICES[plan.kinds["net_type"]]],
        dose_cost=assumed[DOSE_COSTS[plan.kinds["vaccine"]]],
        cases=cases / situation.setting.population / situation.years,
        children=ELIGIBLE_SHARE,
        infants=INFANTS_A_YEAR,
    )
    return {measure: people * prices[measure] for measure, people in _people_reached(situation, plan).items()}


def quantities(situation: Situation, plan: Plan, cases: float) -> dict[str, float]:
    """Nets, sprayed homes, people under larval control, treatments, children's seasons, and doses."""
    people = _people_reached(situation, plan)
    return {
        "nets": people["nets"] / PEOPLE_PER_NET,
        "spraying": people["spraying"] / PEOPLE_PER_HOME,
        "larval": situation.setting.population * situation.years * bool(plan.larval),
        "treatment": plan.treatment * cases,
        "chemoprevention": people["chemoprevention"] * ELIGIBLE_SHARE,
        "vaccination": people["vaccination"] * INFANTS_A_YEAR * DOSES,
    }

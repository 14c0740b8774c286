"""What measures do to the model's parameters over time, and what they cost. Arrays have a row for each plan.

This model is frozen at its six measures, as they were first released. It does not follow `measures/`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.models.combined import DISTRICT, MODEL
from malaria_dash.models.types import YEAR
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.plan import NEVER, Plan
from malaria_dash.planning.setting import Setting
from malaria_dash.simulation.schedule import AMPLITUDE, DECAY, LEVEL, SLOPE, Schedule, build_schedule
from malaria_dash.simulation.season import peak_day

MEASURES = ("nets", "spraying", "larval", "treatment", "chemoprevention", "vaccination")
CAMPAIGN_EVERY = 3  # years
PEOPLE_PER_NET, PEOPLE_PER_HOME = 1.8, 4  # MINT v2's defaults
LARVAL_PRICED_AT, LARVAL_PRICED_FOR = 0.4, 3  # the coverage and the years that its price pays for
DOSES = 4
CHEMOPREVENTION_DAYS, PEAK_WITHOUT_SEASON = YEAR / 3, 8.5  # July to October where there is no peak
CHILDHOOD = 5  # years
CHILD_SHARE = DISTRICT["child_share"]
BIRTHS_A_YEAR = CHILD_SHARE / (1 - CHILD_SHARE) / CHILDHOOD
PARAMETERS = dict(zip(MEASURES, MODEL.controls, strict=True))


@dataclass(frozen=True)
class Rollout:
    """By measure: the coverage added to what is in place, and the first and last year. Each is a column."""

    added: dict[str, np.ndarray]
    first: dict[str, np.ndarray]
    last: dict[str, np.ndarray]

    def running(self, measure: str, year: np.ndarray) -> np.ndarray:
        return self.added[measure] * ((self.first[measure] <= year) & (year <= self.last[measure]))


def coverages(plan: Plan) -> list[float]:
    return [getattr(plan, measure) for measure in MEASURES]


def rollout(setting: Setting, plans: Sequence[Plan]) -> Rollout:
    added = np.maximum(np.array([coverages(plan) for plan in plans]) - coverages(setting.in_place), 0)
    spans = [map(plan.years_of, MEASURES) for plan in plans]
    periods = np.array([[(first, np.inf if last is NEVER else last) for first, last in row] for row in spans])
    columns = (added, periods[..., 0], periods[..., 1])
    return Rollout(*({measure: table[:, i, None] for i, measure in enumerate(MEASURES)} for table in columns))


def _net_decay(assumptions: Assumptions) -> float:
    return math.log(2) / (assumptions["net_half_life"] * YEAR)


def mean_values(in_place: Plan, assumptions: Assumptions) -> dict[str, float]:
    """The model's parameters, for one person, with measures kept up at their mean effect."""
    fading = _net_decay(assumptions) * CAMPAIGN_EVERY * YEAR
    means = {"nets": -math.expm1(-fading) / fading, "chemoprevention": CHEMOPREVENTION_DAYS / YEAR}
    values = {name: float(assumptions.get(name, value)) for name, value in DISTRICT.items()}
    values |= {
        PARAMETERS[measure]: getattr(in_place, measure) * means.get(measure, 1) for measure in MEASURES
    }
    return values | {"population": 1.0, "recovery": 1 / assumptions["days_infectious"]}


def schedule_for(
    setting: Setting, plans: Rollout, values: dict[str, float], assumptions: Assumptions, years: int
) -> Schedule:
    peak = peak_day(setting.season.peaks[0] if setting.season else PEAK_WITHOUT_SEASON)
    opens = peak - CHEMOPREVENTION_DAYS / 2
    within_year = np.unique(np.round([0, opens % YEAR, (opens + CHEMOPREVENTION_DAYS) % YEAR], 6) % YEAR)
    edges = np.add.outer(YEAR * np.arange(years), within_year).ravel()
    year = edges // YEAR + 1

    curves = {measure: np.zeros((len(plans.added[measure]), len(edges), 4)) for measure in MEASURES}
    for measure in ("spraying", "larval", "treatment"):
        curves[measure][..., LEVEL] = plans.running(measure, year)
    in_season = (edges + 1e-3 - opens) % YEAR < CHEMOPREVENTION_DAYS
    curves["chemoprevention"][..., LEVEL] = plans.running("chemoprevention", year) * in_season

    # Nets from the last campaign go on fading after the plan stops.
    first, decay = plans.first["nets"], _net_decay(assumptions)
    campaign = first + (np.minimum(year, plans.last["nets"]) - first) // CAMPAIGN_EVERY * CAMPAIGN_EVERY
    curves["nets"][..., AMPLITUDE] = (
        plans.added["nets"] * (year >= first) * np.exp(-decay * (edges - YEAR * (campaign - 1)))
    )
    curves["nets"][..., DECAY] = decay

    def vaccinated(day: np.ndarray) -> np.ndarray:
        """Infants get the vaccine, so cover is the share of the last five years in which it was given."""
        given = np.minimum(day / YEAR, plans.last["vaccination"]) - np.maximum(
            day / YEAR - CHILDHOOD, plans.first["vaccination"] - 1
        )
        return plans.added["vaccination"] * np.maximum(given, 0) / CHILDHOOD

    curves["vaccination"][..., LEVEL] = vaccinated(edges)
    curves["vaccination"][..., SLOPE] = vaccinated(edges + 1) - vaccinated(edges)
    for measure, curve in curves.items():
        curve[..., LEVEL] += values[PARAMETERS[measure]]
    return build_schedule(
        MODEL, values, edges, {PARAMETERS[m]: curve for m, curve in curves.items()}, setting.seasons
    )


def costs(plans: Rollout, assumptions: Assumptions, infections: np.ndarray) -> dict[str, np.ndarray]:
    """Dollars a person in each year, given its infections a person. Only added coverage is paid for."""
    year = np.arange(infections.shape[1]) + 1
    is_campaign = (year - plans.first["nets"]) % CAMPAIGN_EVERY == 0
    at_full_coverage = {
        "nets": (assumptions["net_price"] + assumptions["net_delivery"]) / PEOPLE_PER_NET * is_campaign,
        "spraying": assumptions["spraying_cost"] / PEOPLE_PER_HOME,
        "larval": assumptions["larval_cost"] / LARVAL_PRICED_FOR / LARVAL_PRICED_AT,
        "treatment": assumptions["treatment_cost"] * (assumptions["symptomatic_share"] * infections),
        "chemoprevention": assumptions["chemoprevention_cost"] * CHILD_SHARE,
        "vaccination": assumptions["vaccine_dose_cost"] * DOSES * BIRTHS_A_YEAR,
    }
    return {measure: plans.running(measure, year) * price for measure, price in at_full_coverage.items()}

"""What measures do to the model's parameters over time, and what they cost. Arrays have a row a plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from malaria_dash.burden.nets import CAMPAIGN_EVERY
from malaria_dash.models.combined import DISTRICT, MODEL
from malaria_dash.models.types import YEAR
from malaria_dash.planning.assumptions import Assumptions
from malaria_dash.planning.costs import at_full_coverage
from malaria_dash.planning.plan import MEASURES, Plan, Setting
from malaria_dash.simulation.schedule import AMPLITUDE, DECAY, LEVEL, SLOPE, Schedule, build_schedule
from malaria_dash.simulation.season import peak_day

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


def rollout(setting: Setting, plans: Sequence[Plan]) -> Rollout:
    added = np.maximum(np.array([plan.coverages for plan in plans]) - setting.in_place.coverages, 0)
    periods = np.array([[plan.period(measure) for measure in MEASURES] for plan in plans])
    columns = (added, periods[..., 0], periods[..., 1])
    return Rollout(*({measure: table[:, i, None] for i, measure in enumerate(MEASURES)} for table in columns))


def _net_decay(assumptions: Assumptions) -> float:
    return math.log(2) / (assumptions["net_half_life"] * YEAR)


def mean_values(coverages: Sequence[float], assumptions: Assumptions) -> dict[str, float]:
    """The model's parameters, for one person, with measures kept up at their mean effect."""
    fading = _net_decay(assumptions) * CAMPAIGN_EVERY * YEAR
    means = {"nets": -math.expm1(-fading) / fading, "chemoprevention": CHEMOPREVENTION_DAYS / YEAR}
    values = {name: float(assumptions.get(name, value)) for name, value in DISTRICT.items()}
    values |= {PARAMETERS[m]: cover * means.get(m, 1) for m, cover in zip(MEASURES, coverages, strict=True)}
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
    prices = at_full_coverage(
        assumptions,
        net_price=assumptions["net_price"],
        dose_cost=assumptions["vaccine_dose_cost"],
        cases=assumptions["symptomatic_share"] * infections,
        children=CHILD_SHARE,
        infants=BIRTHS_A_YEAR,
    )
    prices["nets"] = prices["nets"] * ((year - plans.first["nets"]) % CAMPAIGN_EVERY == 0)
    return {measure: plans.running(measure, year) * price for measure, price in prices.items()}

"""A programme's rounds, year by year, as daily effects on mosquitoes and people."""

from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden import chemoprevention
from malaria_dash.burden.adults import INCUBATION_DAYS
from malaria_dash.burden.feeding import biting_and_death
from malaria_dash.burden.power import exp
from malaria_dash.burden.site import Conditions
from malaria_dash.burden.state import DAYS_A_YEAR, EXPOSURE_GROUPS, PENTADS_A_YEAR
from malaria_dash.simulation.jit import ZERO, vectorised

# A programme is an array of these, one a year. The types are positions in NET_TYPES and VACCINES.
PROGRAMME_YEAR = np.dtype(
    [
        ("nets", float),  # in a campaign on 1 January; zero in a year that has none
        *((name, float) for name in ("spraying", "larval", "treatment", "chemoprevention", "vaccination")),
        ("net_type", np.int64),
        ("vaccine", np.int64),
    ],
    align=True,
)


class Effects(NamedTuple):
    """Means over people, on each day of a run."""

    net_repels: np.ndarray
    net_kills: np.ndarray
    spray_repels: np.ndarray
    spray_stops: np.ndarray
    chemoprevented: np.ndarray  # the share of eligible children's infections
    cleared: np.ndarray  # the share of eligible children whose infection a round ends today
    biting: np.ndarray
    death: np.ndarray
    incubation_survival: np.ndarray


@vectorised
def _give_round(effect: np.ndarray, day: int, coverage: float, curve: np.ndarray) -> None:
    """A round reaches people at random, and replaces what they had. `day` may be before the run's first."""
    if coverage == 0 or day + len(curve) <= 0:
        return
    ahead, new = effect[max(day, 0) : day + len(curve)], curve[max(-day, 0) :]
    for i in range(len(ahead)):
        ahead[i] = coverage * new[i] + (1 - coverage) * ahead[i]


@vectorised
def work_out_effects(
    effects: Effects, conditions: Conditions, programme: np.ndarray, first_year: int
) -> None:
    """Fill `effects`, which are zero, for a run from `first_year` to the programme's end."""
    for year in range(len(programme)):
        given, new_year = programme[year], (year - first_year) * DAYS_A_YEAR
        _give_round(effects.net_repels, new_year, given.nets, conditions.net_curves[given.net_type, 0])
        _give_round(effects.net_kills, new_year, given.nets, conditions.net_curves[given.net_type, 1])
        day = new_year + conditions.spraying_day
        _give_round(effects.spray_repels, day, given.spraying, conditions.spray_curves[0])
        _give_round(effects.spray_stops, day, given.spraying, conditions.spray_curves[1])
        for round_ in range(len(conditions.chemoprevention_days)):
            day = new_year + conditions.chemoprevention_days[round_]
            reached = chemoprevention.EFFICACY * given.chemoprevention
            _give_round(effects.chemoprevented, day, reached, conditions.chemoprevention_curve)
            if day >= ZERO:
                effects.cleared[day] = reached

    for day in range(len(effects.biting)):
        effects.biting[day], effects.death[day] = biting_and_death(
            conditions.habits,
            effects.net_repels[day],
            effects.net_kills[day],
            effects.spray_repels[day],
            effects.spray_stops[day],
        )
    for day in range(len(effects.biting)):
        effects.incubation_survival[day] = exp(-INCUBATION_DAYS * effects.death[day])


@vectorised
def refresh_vaccine_risk(
    people: Any, curves: np.ndarray, programme: np.ndarray, year: int, pentad: int
) -> None:
    """Each year's infants carry that year's coverage and vaccine with them as they age."""
    risk, classes = people.scratch, curves.shape[2]
    for age_class in range(classes):
        risk[age_class] = 1.0
    for years_ago in range(year + 1):
        cohort, since = programme[year - years_ago], years_ago * PENTADS_A_YEAR + pentad
        if since >= curves.shape[1]:
            break
        coverage, prevented = cohort.vaccination, curves[cohort.vaccine, since]
        if coverage:
            for age_class in range(classes):
                risk[age_class] -= coverage * prevented[age_class]
    for age_class in range(classes):
        for group in range(EXPOSURE_GROUPS):
            people.vaccine_risk[age_class * EXPOSURE_GROUPS + group] = risk[age_class]

"""Turns dated rounds into their daily effects on mosquitoes and people."""

from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden.adults import INCUBATION_DAYS
from malaria_dash.burden.feeding import Habits, biting_and_death
from malaria_dash.burden.power import exp
from malaria_dash.burden.products import Products
from malaria_dash.burden.rounds import CURE, DRUG, INFANT_DRUG, LARVAL, NET, SPRAY, VACCINE
from malaria_dash.burden.state import EXPOSURE_GROUPS, PENTAD
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.jit import vectorised

DAILY_EFFECTS = 9  # the fields of `Effects` that have one value a day


class Effects(NamedTuple):
    """Each is a mean over people, on each day of a run."""

    net_repels: np.ndarray
    net_kills: np.ndarray
    spray_repels: np.ndarray
    spray_stops: np.ndarray  # either repels or kills
    breeding_cut: np.ndarray
    treated: np.ndarray  # the share of cases
    biting: np.ndarray
    death: np.ndarray
    incubation_survival: np.ndarray
    # These have a row for each band of age of each measure of their kind, because the risks that different
    # measures leave multiply.
    drug_prevents: np.ndarray  # the share of eligible people's infections
    drug_clears: np.ndarray  # the share of eligible people in whom a round works on that day
    vaccine_prevents: np.ndarray  # by pentad, and then by age class
    # Of the drugs that are given at set ages, by year.
    is_dosed: np.ndarray
    doses_prevent: np.ndarray  # the share of each cell's infections
    doses_clear: np.ndarray  # the share of each cell in whom a dose works, each day


@vectorised
def _replace(effect: np.ndarray, day: int, coverage: float, curve: np.ndarray) -> None:
    """A round reaches people at random, and replaces what they had. `day` may be before the run's first."""
    if day + len(curve) <= 0:
        return
    ahead, new = effect[max(day, 0) : day + len(curve)], curve[max(-day, 0) :]
    for i in range(len(ahead)):
        ahead[i] = coverage * new[i] + (1 - coverage) * ahead[i]


@vectorised
def _hold_for_a_year(effect: np.ndarray, day: int, coverage: float) -> None:
    """Two measures of one kind reach people independently of each other."""
    for i in range(max(day, 0), min(day + DAYS_A_YEAR, len(effect))):
        effect[i] += coverage * (1 - effect[i])


@vectorised
def _add_cohort(prevented: np.ndarray, first_pentad: int, coverage: float, curve: np.ndarray) -> None:
    """Each year's infants are other children than the last's, so their protection adds up."""
    for pentad in range(max(first_pentad, 0), min(first_pentad + len(curve), len(prevented))):
        for age_class in range(curve.shape[1]):
            prevented[pentad, age_class] += coverage * curve[pentad - first_pentad, age_class]


@vectorised
def _dose_at_ages(effects: Effects, products: Products, product: int, year: int, coverage: float) -> None:
    """As with rounds, a dose replaces the last. So an earlier one protects only if every later one failed."""
    if not 0 <= year < len(effects.is_dosed):
        return
    effects.is_dosed[year] = True
    works_in = coverage * products.dose_works_in[product]
    for i in range(effects.doses_prevent.shape[1]):
        prevented = 0.0
        for back in range(products.dose_protection.shape[1] - 1, -1, -1):
            prevented = works_in * products.dose_protection[product, back, i] + (1 - works_in) * prevented
        effects.doses_prevent[year, i] += prevented * (1 - effects.doses_prevent[year, i])
        effects.doses_clear[year, i] += works_in * products.doses_a_day[product, i]


@vectorised
def give_rounds(effects: Effects, products: Products, rounds: np.ndarray, first_day: int) -> None:
    """Add rounds, in the order of their days, to the effects of a run that begins on `first_day`."""
    for number in range(len(rounds)):
        given = rounds[number]
        day, coverage, product = given.day - first_day, given.coverage, given.product
        if coverage == 0:
            continue
        if given.kind == NET:
            _replace(effects.net_repels, day, coverage, products.net_curves[product, 0])
            _replace(effects.net_kills, day, coverage, products.net_curves[product, 1])
        elif given.kind == SPRAY:
            _replace(effects.spray_repels, day, coverage, products.spray_curves[product, 0])
            _replace(effects.spray_stops, day, coverage, products.spray_curves[product, 1])
        elif given.kind == LARVAL:
            _hold_for_a_year(effects.breeding_cut, day, coverage)
        elif given.kind == CURE:
            _hold_for_a_year(effects.treated, day, coverage)
        elif given.kind == DRUG:
            works_in = coverage * products.drug_works_in[product]
            _replace(effects.drug_prevents[given.band], day, works_in, products.drug_curves[product])
            if 0 <= day < len(effects.biting):
                effects.drug_clears[given.band, day] = works_in
        elif given.kind == VACCINE:
            prevented = effects.vaccine_prevents[given.band]
            _add_cohort(prevented, day // PENTAD, coverage, products.vaccine_curves[product])
        elif given.kind == INFANT_DRUG:
            _dose_at_ages(effects, products, product, day // DAYS_A_YEAR, coverage)


@vectorised
def work_out_feeding(effects: Effects, habits: Habits) -> None:
    """Fill in how often mosquitoes bite and die, under the nets and spraying that have been given."""
    for day in range(len(effects.biting)):
        effects.biting[day], effects.death[day] = biting_and_death(
            habits,
            effects.net_repels[day],
            effects.net_kills[day],
            effects.spray_repels[day],
            effects.spray_stops[day],
        )
    for day in range(len(effects.biting)):
        effects.incubation_survival[day] = exp(-INCUBATION_DAYS * effects.death[day])


@vectorised
def refresh_vaccine_risk(people: Any, prevented: np.ndarray, pentad: int) -> None:
    for age_class in range(prevented.shape[2]):
        risk = 1.0
        for measure in range(len(prevented)):
            risk *= 1 - prevented[measure, pentad, age_class]
        for group in range(EXPOSURE_GROUPS):
            people.vaccine_risk[age_class * EXPOSURE_GROUPS + group] = risk

"""Every declared product as curves over time, in the arrays that the kernel reads."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden.drugs import doses_a_day, protection_by_age, protection_curves
from malaria_dash.burden.nets import net_curves
from malaria_dash.burden.population import AgeClasses
from malaria_dash.burden.spraying import spray_curves
from malaria_dash.burden.state import EXPOSURE_GROUPS
from malaria_dash.burden.vaccines import cohort_curves
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.delivery import AtAges
from malaria_dash.measures.effects import Drug, InfantDrug, Net, Spray, Vaccine
from malaria_dash.measures.eligibility import bands_of


class Products(NamedTuple):
    """Each array of curves has a row for each product of its kind, measure after measure."""

    net_curves: np.ndarray
    spray_curves: np.ndarray
    drug_curves: np.ndarray
    drug_works_in: np.ndarray
    drug_eligible: np.ndarray  # for each band of age of each drug measure, its share of each cell
    vaccine_curves: np.ndarray
    vaccine_measures: int
    # For drugs that are given at set ages. Each product has a row for each of its schedules of doses.
    dose_works_in: np.ndarray
    dose_protection: np.ndarray  # by how many doses back, and then by cell
    doses_a_day: np.ndarray  # by cell


def _measures_of(kind: type) -> list[Any]:
    return [measure for measure in MEASURES.values() if measure.kind is kind]


def _effects_of(kind: type) -> list[Any]:
    return [product.effect for measure in _measures_of(kind) for product in measure.products]


def schedules_of(measure: Measure) -> list[list[int]]:
    """A measure that is not given at set ages has one schedule, which is empty."""
    return measure.delivery.schedules if isinstance(measure.delivery, AtAges) else [[]]


@cache
def rows_of(measure: Measure) -> tuple[int, int]:
    """Its first band's row among the measures of its kind, and its first product's among their products."""
    alike = _measures_of(measure.kind)
    before = alike[: alike.index(measure)]
    bands = sum(len(bands_of(other.eligible)) for other in before)
    return bands, sum(len(other.products) * len(schedules_of(other)) for other in before)


@lru_cache(maxsize=8)
def products_at(resistance: float, ages: AgeClasses) -> Products:
    return Products(net_curves(_effects_of(Net), resistance), *_untouched_by_resistance(ages))


@cache
def _untouched_by_resistance(ages: AgeClasses) -> tuple[Any, ...]:
    drugs = _effects_of(Drug)
    eligible = [ages.share_of_each(band) for m in _measures_of(Drug) for band in bands_of(m.eligible)]
    vaccines = [(p.effect, m.eligible.days_old) for m in _measures_of(Vaccine) for p in m.products]
    return (
        spray_curves(_effects_of(Spray)),
        protection_curves(drugs),
        np.array([drug.works_in for drug in drugs], float),
        _by_cell(eligible),
        cohort_curves(vaccines, ages),
        len(_measures_of(Vaccine)),
        *_doses_at_ages(ages),
    )


def _doses_at_ages(ages: AgeClasses) -> tuple[np.ndarray, ...]:
    rows = [
        (p.effect, doses) for m in _measures_of(InfantDrug) for p in m.products for doses in schedules_of(m)
    ]
    most = max(len(doses) for _drug, doses in rows)
    return (
        np.array([drug.works_in for drug, _doses in rows], float),
        _by_cell([protection_by_age(drug, doses, ages, most) for drug, doses in rows]),
        _by_cell([doses_a_day(doses, ages) for _drug, doses in rows]),
    )


def _by_cell(by_class: list[np.ndarray]) -> np.ndarray:
    """Cells run from the oldest to the youngest."""
    return np.repeat(np.array(by_class)[..., ::-1], EXPOSURE_GROUPS, axis=-1)

"""Every declared product as curves over time, in the arrays that the kernel reads."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from malaria_dash.burden.drugs import protection_curves
from malaria_dash.burden.nets import net_curves
from malaria_dash.burden.population import AgeClasses
from malaria_dash.burden.spraying import spray_curves
from malaria_dash.burden.state import EXPOSURE_GROUPS
from malaria_dash.burden.vaccines import cohort_curves
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure
from malaria_dash.measures.effects import Drug, Net, Spray, Vaccine


class Products(NamedTuple):
    """Each array of curves has a row for each product of its kind, measure after measure."""

    net_curves: np.ndarray
    spray_curves: np.ndarray
    drug_curves: np.ndarray
    drug_works_in: np.ndarray
    drug_eligible: np.ndarray  # for each measure that gives a drug, the share of each cell that it is for
    vaccine_curves: np.ndarray
    vaccine_measures: int


def _measures_of(kind: type) -> list[Any]:
    return [measure for measure in MEASURES.values() if measure.kind is kind]


def _effects_of(kind: type) -> list[Any]:
    return [product.effect for measure in _measures_of(kind) for product in measure.products]


@cache
def rows_of(measure: Measure) -> tuple[int, int]:
    """Its own row among the measures of its kind, and its first product's row among their products."""
    alike = _measures_of(measure.kind)
    before = alike[: alike.index(measure)]
    return len(before), sum(len(other.products) for other in before)


@lru_cache(maxsize=8)
def products_at(resistance: float, ages: AgeClasses) -> Products:
    return Products(net_curves(_effects_of(Net), resistance), *_untouched_by_resistance(ages))


@cache
def _untouched_by_resistance(ages: AgeClasses) -> tuple[Any, ...]:
    drugs = _effects_of(Drug)
    eligible = np.array([ages.share_of_each(measure.eligible) for measure in _measures_of(Drug)])
    vaccines = [(p.effect, m.eligible.days_old) for m in _measures_of(Vaccine) for p in m.products]
    return (
        spray_curves(_effects_of(Spray)),
        protection_curves(drugs),
        np.array([drug.works_in for drug in drugs], float),
        np.repeat(eligible[:, ::-1], EXPOSURE_GROUPS, axis=1),  # cells run from the oldest to the youngest
        cohort_curves(vaccines, ages),
        len(_measures_of(Vaccine)),
    )

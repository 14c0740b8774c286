"""A programme as a table of dated rounds, which is all that the kernel knows of it."""

from collections.abc import Iterator, Mapping

import numpy as np

from malaria_dash.burden.products import rows_of, schedules_of
from malaria_dash.measures.delivery import DAYS_A_YEAR, AtAges
from malaria_dash.measures.effects import Cure, Drug, InfantDrug, Larval, Net, Spray, Vaccine
from malaria_dash.measures.programme import Given, Programme

KINDS: tuple[type, ...] = (Net, Spray, Larval, Cure, Drug, Vaccine, InfantDrug)
NET, SPRAY, LARVAL, CURE, DRUG, VACCINE, INFANT_DRUG = range(len(KINDS))
ROUND = np.dtype(
    [
        ("day", np.int64),  # 0 is 1 January of a plan's first year, so the years before it are negative
        ("coverage", float),  # zero for a round that is not held
        ("kind", np.int16),
        ("band", np.int16),  # this and the next are rows of `Products`
        ("product", np.int32),
    ],
    align=True,
)


def dated_rounds(
    programme: Programme, peak_day: float | None, assumptions: Mapping[str, float]
) -> np.ndarray:
    """A row of rounds for each plan, in the order of their days."""
    acting = [given for given in programme.given if given.measure.kind in KINDS]
    tables = [
        table for given in acting for table in _rounds_of(given, programme.years, peak_day, assumptions)
    ]
    rounds = np.concatenate([np.zeros((programme.plans, 0), ROUND), *tables], axis=1, dtype=ROUND)
    return np.take_along_axis(rounds, np.argsort(rounds["day"], axis=1, kind="stable"), axis=1)


def _rounds_of(
    given: Given, years: range, peak_day: float | None, assumptions: Mapping[str, float]
) -> Iterator[np.ndarray]:
    """A table for each band of age that any plan reaches."""
    days, shares = given.rounds(peak_day)
    if field_effect := given.measure.field_effect:
        shares = shares * assumptions[field_effect.name]
    first_band, first_product = rows_of(given.measure)
    product = given.product
    if isinstance(delivery := given.measure.delivery, AtAges):
        product = product * len(schedules_of(given.measure)) + given.position_of(delivery.count)
    for row, _ages, reached in given.bands:
        table = np.zeros((*given.coverage.shape, days.shape[-1]), ROUND)
        table["day"] = DAYS_A_YEAR * (np.array(years)[:, None] - 1) + days
        table["coverage"] = (given.coverage * reached)[..., None] * shares
        table["kind"], table["band"] = KINDS.index(given.measure.kind), first_band + row
        table["product"] = first_product + product[..., None]
        yield table.reshape(len(table), -1)


def first_treatment(rounds: np.ndarray) -> float:
    """The share of cases that are treated in the first year of one programme's rounds."""
    care = rounds[rounds["kind"] == CURE]
    return float(1 - np.prod(1 - care["coverage"][care["day"] == care["day"][:1]]))

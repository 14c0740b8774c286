"""An SBML model's unit of time, as one that typed text has a word for."""

import math
from typing import Any

import libsbml

from malaria_dash.exchange.sbml_import.mathml import refusal
from malaria_dash.models.typed.reading import DAYS_IN


def days_per_unit(model: Any) -> float | None:
    """None if it is not declared. Level 2 then means seconds, but its models of malaria mean days."""
    name = model.getTimeUnits() if model.getLevel() == 3 else "time"
    definition = model.getUnitDefinition(name) if name else None
    if name == "second":
        return DAYS_IN["seconds"]
    units = list(definition.getListOfUnits()) if definition else []
    if all(unit.isDimensionless() for unit in units):
        return None
    unit = units[0]
    is_time = (
        len(units) == 1 and unit.getKind() == libsbml.UNIT_KIND_SECOND and unit.getExponentAsDouble() == 1
    )
    if not (is_time and abs(unit.getScale()) < 20 and 1e-20 < unit.getMultiplier() < 1e20):
        raise refusal("a unit of time that is not a multiple of the second")
    days = unit.getMultiplier() * 10.0 ** unit.getScale() / 86400
    # A year of 365.25 days is still a year.
    return next((length for length in DAYS_IN.values() if math.isclose(days, length, rel_tol=1e-3)), days)

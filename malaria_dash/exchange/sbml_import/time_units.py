"""An SBML model's unit of time, as one that typed text has a word for."""

import math
from typing import Any

import libsbml

from malaria_dash.errors import quoted
from malaria_dash.exchange.sbml_import.mathml import refusal
from malaria_dash.models.typed.reading import DAYS_IN


def days_per_unit(model: Any) -> float | None:
    """None if it is not declared. Level 2 then means seconds, but its models of malaria mean days."""
    if days := _days_in(model, model.getTimeUnits() if model.getLevel() == 3 else "time"):
        return days
    laws = [_days_of_law(model, reaction) for reaction in model.getListOfReactions()]
    if any(laws) and (not all(laws) or any(rule.isRate() for rule in model.getListOfRules())):
        raise refusal("a unit of time for some rates, and none for the others")
    return laws[0] if laws else None


def pace(model: Any, reaction: Any) -> float:
    """What turns a reaction's rate into the model's unit of time. In Level 2 it may have its own."""
    own = _days_of_law(model, reaction)
    return (days_per_unit(model) or own) / own if own else 1.0


def _days_of_law(model: Any, reaction: Any) -> float | None:
    name = reaction.getKineticLaw().getTimeUnits()
    if name not in ("", "time", "second") and not model.getUnitDefinition(name):
        raise refusal(f"the unit of time {quoted(name)}, which it does not define")
    return _days_in(model, name)


def _days_in(model: Any, name: str) -> float | None:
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

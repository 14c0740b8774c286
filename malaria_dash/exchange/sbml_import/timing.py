"""The season and the changes in an export of ours. They belong to its scenario, and not to its model."""

import json
import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import libsbml
import sympy
from sympy import Expr, Symbol

from malaria_dash.exchange.sbml_import.mathml import children
from malaria_dash.exchange.sbml_import.screening import Annotation
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.printing import printed
from malaria_dash.simulation.season import RADIANS_PER_DAY, Season, read_season

# Apart from any symbols of these names in a typed model.
TIME, SEASON = (Symbol(name, finite=True) for name in ("time", "season"))
_NUMBER = re.compile(r"[0-9.]+(?:e[-+]?[0-9]+)?")


def seasonal_factor(season: Season) -> Expr:
    bumps = (
        h * sympy.exp(k * (sympy.cos(RADIANS_PER_DAY * (TIME - peak)) - 1)) for h, k, peak in season.bumps()
    )
    return sympy.Add(*bumps)


def take_timing(model: Any, annotation: Annotation) -> dict[str, Any]:
    """Removes them from `model`, and returns them as fields of a scenario."""
    timing = {
        "season": _take_season(model, annotation.season),
        "changes": _take_changes(model, annotation.symbols),
    }
    return {field: value for field, value in timing.items() if value}


def _take_season(model: Any, described: str) -> Season | None:
    rule, season = model.getAssignmentRuleByVariable(SEASON.name), None
    if rule is None:
        return None
    with suppress(ValueError, RecursionError):
        season = read_season(json.loads(described))
    if not (season and _are_alike(rule.getMath(), libsbml.parseL3Formula(printed(seasonal_factor(season))))):
        raise ModelError(
            "This export's season was edited, or was written by an older release. Open its scenario file or"
            " link, or export it again."
        )
    model.removeRuleByVariable(SEASON.name)
    model.removeParameter(SEASON.name)
    for reaction in model.getListOfReactions():
        if reaction.isSetKineticLaw():
            reaction.getKineticLaw().replaceSIDWithFunction(SEASON.name, libsbml.parseL3Formula("1"))
    return season


def _are_alike(*formulas: Any) -> bool:
    """To within the digits that a file keeps."""
    ours, theirs = (libsbml.formulaToL3String(formula) or "" for formula in formulas)
    numbers = zip(_NUMBER.findall(ours), _NUMBER.findall(theirs), strict=True)
    return _NUMBER.sub("#", ours) == _NUMBER.sub("#", theirs) and all(
        math.isclose(float(first), float(second), rel_tol=1e-9) for first, second in numbers
    )


def _take_changes(model: Any, symbols: Mapping[str, Mapping[str, str]]) -> list[dict[str, Any]]:
    """Events that set parameters to numbers on a day. Any other stays, to be refused by name."""
    changes = []
    for place in reversed(range(model.getNumEvents())):
        event = model.getEvent(place)
        values = {item.getVariable(): _value(item.getMath()) for item in event.getListOfEventAssignments()}
        day = _day_of(event)
        if day is not None and all(v is not None and model.getParameter(k) for k, v in values.items()):
            named = {symbols.get(key, {}).get("name", key): value for key, value in values.items()}
            changes.append({"day": day, "parameters": named})
            model.removeEvent(place)
    return changes[::-1]


def _day_of(event: Any) -> float | None:
    test = event.getTrigger().getMath() if event.isSetTrigger() and not event.isSetDelay() else None
    if test is None or test.getType() != libsbml.AST_RELATIONAL_GEQ or test.getNumChildren() != 2:
        return None
    time, day = children(test)
    return _value(day) if time.getType() == libsbml.AST_NAME_TIME else None


def _value(node: Any) -> float | None:
    if node is not None and node.isUMinus() and node.getChild(0).isNumber():
        return -node.getChild(0).getValue()
    return node.getValue() if node is not None and node.isNumber() else None

"""A scenario as SBML Level 3: a species for each compartment, a reaction for each flow, time in days."""

from collections.abc import Mapping, Sequence
from typing import Any

import libsbml
from sympy import Expr, Symbol

from malaria_dash.errors import InputError
from malaria_dash.exchange.sbml_import.timing import SEASON, seasonal_factor
from malaria_dash.exchange.sbml_names import Names, annotation
from malaria_dash.models import symbolic
from malaria_dash.models.types import Flow, Model, N
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

PREVALENCE = Symbol("prevalence", finite=True)  # apart from a typed model's own


def to_sbml(scenario: Scenario) -> str:
    model = model_of(scenario)
    if model.delays:
        raise InputError(
            f"{model.name} cannot be exported as SBML: it has true delays, with a history before day 0, which"
            " neither COPASI nor Tellurium integrates. A chain of stages would be a different model. Use the"
            " scenario file or the Python code instead."
        )
    document = libsbml.SBMLDocument(3, 2)
    sbml = _fill(document.createModel(), Id=model.name, Name=model.title, TimeUnits="day")
    names = Names(model)
    _fill(sbml, Annotation=annotation(model, names, scenario.days, scenario.season))
    _add_units(sbml)
    _add_species(sbml, names, scenario.initial)
    later = [change for change in scenario.changes if change["day"] > 0 and change["parameters"]]
    for name, value in opening_values(scenario).items():
        changes = any(name in change["parameters"] for change in later)
        _fill(sbml.createParameter(), Id=names[name], Value=value, Constant=not changes)
    _add_rule(sbml, N, names.math(symbolic.population(model)))
    _add_rule(sbml, PREVALENCE, names.math(symbolic.infectious_people(model) / N))
    scaled = {}
    if scenario.season:
        _add_rule(sbml, SEASON, names.math(seasonal_factor(scenario.season)))
        scaled = {Symbol(name): Symbol(name) * SEASON for name in model.mosquito_numbers}
    for number, flow in enumerate(symbolic.daily_flows(model), 1):
        _add_reaction(sbml, model, names, number, flow, flow.rate.xreplace(scaled))
    _add_events(sbml, names, later)
    return libsbml.writeSBMLToString(document)


def _add_units(sbml: Any) -> None:
    day = _fill(sbml.createUnitDefinition(), Id="day")
    _fill(day.createUnit(), Kind=libsbml.UNIT_KIND_SECOND, Exponent=1, Scale=0, Multiplier=86400)
    _fill(sbml, SubstanceUnits="dimensionless", ExtentUnits="dimensionless")


def _add_species(sbml: Any, names: Names, initial: Mapping[str, float]) -> None:
    _fill(
        sbml.createCompartment(),
        Id="place",
        Size=1,
        Constant=True,
        SpatialDimensions=3,
        Units="dimensionless",
    )
    for name in initial:
        _fill(
            sbml.createSpecies(),
            Id=names[name],
            Name=name,
            Compartment="place",
            InitialAmount=initial[name],
            HasOnlySubstanceUnits=True,
            BoundaryCondition=False,
            Constant=False,
        )


def _add_events(sbml: Any, names: Names, changes: Sequence[Mapping[str, Any]]) -> None:
    """One for each day, since events at the same time have no order."""
    for number, when in enumerate(sorted({change["day"] for change in changes}), 1):
        values = {
            n: v for change in changes if change["day"] == when for n, v in change["parameters"].items()
        }
        event = _fill(sbml.createEvent(), Id=f"change_{number}", UseValuesFromTriggerTime=True)
        _fill(
            event.createTrigger(),
            Math=libsbml.parseL3Formula(f"time >= {when!r}"),
            InitialValue=False,
            Persistent=True,
        )
        for name, value in values.items():
            _fill(
                event.createEventAssignment(), Variable=names[name], Math=libsbml.parseL3Formula(repr(value))
            )


def _fill(element: Any, **attributes: Any) -> Any:
    for name, value in attributes.items():
        if getattr(element, f"set{name}")(value) != libsbml.LIBSBML_OPERATION_SUCCESS:
            raise RuntimeError(f"libSBML refused {name} = {value!r}")
    return element


def _add_rule(sbml: Any, symbol: Symbol, math: Any) -> None:
    _fill(sbml.createParameter(), Id=symbol.name, Constant=False)
    _fill(sbml.createAssignmentRule(), Variable=symbol.name, Math=math)


def _add_reaction(sbml: Any, model: Model, names: Names, number: int, flow: Flow, rate: Expr) -> None:
    source, target = (
        names[flow.source] if flow.source else "birth",
        names[flow.target] if flow.target else "death",
    )
    name = f"flow{number}_{source}_to_{target}"
    reaction = _fill(sbml.createReaction(), Id=name, Reversible=False)
    for species, create in ((flow.source, reaction.createReactant), (flow.target, reaction.createProduct)):
        if species:
            _fill(create(), Species=names[species], Stoichiometry=1, Constant=True)
    for species in model.compartments:
        if rate.has(Symbol(species)) and species not in (flow.source, flow.target):
            _fill(reaction.createModifier(), Species=names[species])
    _fill(reaction.createKineticLaw(), Math=names.math(rate))

"""An SBML document, refused by name if it holds anything that a typed model cannot."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import libsbml

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import ModelError

# An attribute that level 3 demands and level 2 had a default for. Published files often leave one out.
_HARMLESS = {
    libsbml.AllowedAttributesOnCompartment,
    libsbml.AllowedAttributesOnSpecies,
    libsbml.AllowedAttributesOnParameter,
    libsbml.AllowedAttributesOnReaction,
    libsbml.AllowedAttributesOnSpeciesReference,
}


def open_document(xml: str) -> Any:
    document = libsbml.readSBMLFromString(xml)
    for error in map(document.getError, range(min(document.getNumErrors(), 5000))):
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR and error.getErrorId() not in _HARMLESS:
            raise ModelError(
                f"The SBML is not valid at its line {error.getLine()}: {error.getShortMessage()}."
            )
    if document.getModel() is None:
        raise ModelError("The SBML holds no model.")
    return document


def require_supported(model: Any) -> None:
    if found := list(dict.fromkeys(_unsupported(model))):
        raise ModelError(
            f"The SBML has what cannot be honoured: {'; '.join(found[:8])}. Remove or rewrite it."
        )


def _unsupported(model: Any) -> Iterator[str]:
    yield from (f"the event {quoted(e.getId() or e.getName())}" for e in model.getListOfEvents())
    yield from ("a constraint" for _ in model.getListOfConstraints())
    for rule in model.getListOfRules():
        if rule.isAlgebraic():
            yield "an algebraic rule"
        elif rule.isRate() and model.getCompartment(rule.getVariable()):
            yield f"a rate rule for the size of the compartment {quoted(rule.getVariable())}"
    if any(item.isSetConversionFactor() for item in (model, *model.getListOfSpecies())):
        yield "a conversion factor"
    for reaction in model.getListOfReactions():
        yield from _unsupported_in(reaction)
    named = [*model.getListOfSpecies(), *model.getListOfParameters(), *model.getListOfCompartments()]
    ids = Counter(item.getId() for item in (*named, *model.getListOfReactions()))
    yield from (f"the id {quoted(name)} used twice" for name, count in ids.items() if count > 1)
    ruled = [rule.getVariable() for rule in model.getListOfRules() if not rule.isAlgebraic()]
    yield from (f"two rules for {quoted(name)}" for name, count in Counter(ruled).items() if count > 1)
    for name in (*ruled, *(start.getSymbol() for start in model.getListOfInitialAssignments())):
        if name not in ids:
            yield f"a rule for {quoted(name)}, which is a stoichiometry or is not declared"


def _unsupported_in(reaction: Any) -> Iterator[str]:
    name = quoted(reaction.getId())
    if reaction.isSetFast() and reaction.getFast():
        yield f"the fast reaction {name}"
    if not (reaction.isSetKineticLaw() and reaction.getKineticLaw().isSetMath()):
        yield f"the reaction {name} without a kinetic law"
    if any(
        r.isSetStoichiometryMath() for r in (*reaction.getListOfReactants(), *reaction.getListOfProducts())
    ):
        yield f"a formula for a stoichiometry in {name}"

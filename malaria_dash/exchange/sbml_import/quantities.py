"""What each id of an SBML model stands for in typed text. Compartments of the typed model hold amounts."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain, count
from typing import Any, NamedTuple

import libsbml

from malaria_dash.errors import quoted
from malaria_dash.exchange.sbml_import import mathml
from malaria_dash.exchange.sbml_import.mathml import ONE, Text, Translator, numeral, over, refusal, times
from malaria_dash.exchange.sbml_import.screening import Annotation
from malaria_dash.exchange.sbml_import.time_units import pace
from malaria_dash.models.typed.faults import MOST_COMPARTMENTS, ModelError
from malaria_dash.models.typed.tokens import is_name, one_line


class Reaction(NamedTuple):
    changes: dict[str, float]  # net stoichiometry, by state
    rate: Text
    is_reversible: bool


class Quantities:
    def __init__(self, model: Any, annotation: Annotation) -> None:
        self._model, self._annotation = model, annotation
        self._translator = Translator({f.getId(): f for f in model.getListOfFunctionDefinitions()})
        listed = (*model.getListOfSpecies(), *model.getListOfParameters(), *model.getListOfCompartments())
        self._items = {item.getId(): item for item in listed}
        self._rules = {r.getVariable(): r.getMath() for r in model.getListOfRules() if r.isAssignment()}
        self._rate_rules = {r.getVariable(): r.getMath() for r in model.getListOfRules() if r.isRate()}
        self._starts = {start.getSymbol(): start.getMath() for start in model.getListOfInitialAssignments()}
        self._reactions = {reaction.getId(): reaction for reaction in model.getListOfReactions()}
        self._taken = {*map(self.name, self._items), *self._items, *self._reactions}
        # Parameters that have no id of their own, each with its name, value and label.
        self._added: dict[tuple[str, str], tuple[str, float, str]] = {}
        self.read: set[str] = set()  # the ids that a formula has used
        self.states = [key for key in self._items if self._is_state(key)]
        if len(self.states) > MOST_COMPARTMENTS:
            raise ModelError(
                f"A model takes at most {MOST_COMPARTMENTS} compartments, not {len(self.states)}."
            )

    def name(self, key: str) -> str:
        name = self._annotation.symbols.get(key, {}).get("name", "day_" if key == "day" else key)
        if not is_name(name):
            raise refusal(f"the name {quoted(name)}")
        return name

    def label(self, key: str) -> str:
        label = self._annotation.symbols.get(key, {}).get("label", self._items[key].getName())
        return "" if label == key else one_line(label)

    def place(self, key: str) -> str:
        """A species' compartment, as SBML means the word."""
        return self._items[key].getCompartment() if self._is_species(key) else ""

    def reactions(self) -> list[Reaction]:
        return [
            Reaction(self._changes(r), times(numeral(pace(self._model, r)), self._rate(r)), r.getReversible())
            for r in self._reactions.values()
        ]

    def rate_rules(self) -> dict[str, Text]:
        return {key: times(self._size(key), self._text(rule)) for key, rule in self._rate_rules.items()}

    def start(self, key: str) -> Text:
        return (
            times(self._size(key), self._text(self._starts[key]))
            if key in self._starts
            else self._amount(key)
        )

    def values(self) -> Iterator[tuple[str, str]]:
        """Each parameter's or definition's line and label. Local ones are found as the rates are read."""
        for key in self._items:
            if key in self.states or self._is_unit_size(key):
                continue
            if value := self._switch(key) if key in self._rules else self._first_value(key, is_optional=True):
                bounds = one_line(self._annotation.symbols.get(key, {}).get("range", ""))
                yield f"{self.name(key)} = {value.words} {bounds}".rstrip(), self.label(key)
        for name, number, label in self._added.values():
            yield f"{name} = {numeral(number).words}", label

    def _is_species(self, key: str) -> bool:
        return isinstance(self._items[key], libsbml.Species)

    def _is_state(self, key: str) -> bool:
        item = self._items[key]
        is_free = self._is_species(key) and not (item.getBoundaryCondition() or item.getConstant())
        return key in self._rate_rules or (is_free and key not in self._rules)

    def _is_unit_size(self, key: str) -> bool:
        item = self._items[key]
        is_plain = (
            isinstance(item, libsbml.Compartment) and key not in self._rules and key not in self._starts
        )
        return is_plain and (not item.isSetSize() or item.getSize() == 1)

    def _volume(self, key: str) -> Text:
        place = self.place(key)
        if not isinstance(self._items.get(place), libsbml.Compartment):
            raise refusal(f"the species {quoted(key)}, in no compartment")
        return self._symbol(place)

    def _size(self, key: str) -> Text:
        """An amount over what its id means in formulas."""
        if not self._is_species(key) or self._items[key].getHasOnlySubstanceUnits():
            return ONE
        place = self.place(key)
        rule = libsbml.formulaToL3String(self._rules[place]) if self._rules.get(place) else ""
        if any(
            n in self.states or n in self._rules or n in self._reactions for n in re.findall(r"\w+", rule)
        ):
            raise refusal(f"a size that follows species or other rules, for the compartment {quoted(place)}")
        return self._volume(key)

    def _amount(self, key: str) -> Text:
        item = self._items[key]
        if not self._is_species(key):
            if not item.isSetValue():
                raise refusal(f"no starting value for {quoted(key)}")
            return numeral(item.getValue())
        if item.isSetInitialConcentration():
            return times(numeral(item.getInitialConcentration()), self._volume(key))
        return numeral(item.getInitialAmount() if item.isSetInitialAmount() else 0)

    def _symbol(self, key: str) -> Text:
        self.read.add(key)
        if key in self._reactions:
            return self._rate(self._reactions[key])
        if key not in self._items:
            raise refusal(f"a formula with {quoted(key)}, which is a stoichiometry or is not declared")
        if self._is_unit_size(key):
            return ONE
        return over(Text(self.name(key)), self._size(key)) if key in self.states else Text(self.name(key))

    def _text(self, formula: Any) -> Text:
        return self._translator.text(formula, self._symbol)

    def _first_value(self, key: str, is_optional: bool = False) -> Any:
        """What the id means on day 0, in terms of what never changes."""
        item, formula = self._items[key], self._rules.get(key) or self._starts.get(key)
        if formula:
            return self._translator.text(formula, self._at_start)
        if isinstance(item, libsbml.Compartment):
            return numeral(item.getSize())
        if is_optional and not self._is_species(key) and not item.isSetValue():
            return None  # the typed model says so, if it is used
        if self._is_species(key) and item.isSetInitialConcentration() and self._size(key) != ONE:
            return numeral(item.getInitialConcentration())
        return over(self._amount(key), self._size(key))

    def _at_start(self, key: str) -> Text:
        if key in self._reactions:
            raise refusal(f"an initial assignment that uses the rate of {quoted(key)}")
        return self._first_value(key) if key in self.states or key in self._rules else self._symbol(key)

    def _switch(self, key: str) -> Text:
        """A rule's formula. If it only picks among numbers, each becomes a parameter, to get a slider."""
        rule = self._rules[key]
        if rule and rule.getType() == libsbml.AST_FUNCTION_PIECEWISE:
            rule = rule.deepCopy()
            cases = mathml.children(rule)[::2]
            for place, case in enumerate(cases if all(case.isNumber() for case in cases) else [], 1):
                label = f"{self.label(key) or key}, case {place}"
                name = self._add((key, str(place)), case.getValue(), label)
                case.setType(libsbml.AST_NAME)
                case.setName(name)
        added = {name for name, _, _ in self._added.values()}
        return self._translator.text(rule, lambda name: Text(name) if name in added else self._symbol(name))

    def _add(self, key: tuple[str, str], value: float, label: str) -> str:
        if key not in self._added:
            stem = "_".join(key)[:90] if is_name(key[0]) else "local"
            options = chain([stem], (f"{stem}_{number}" for number in count(2)))
            name = next(option for option in options if option not in self._taken)
            self._taken.add(name)
            self._added[key] = name, value, one_line(label)
        return self._added[key][0]

    def _rate(self, reaction: Any) -> Text:
        return self._translator.text(reaction.getKineticLaw().getMath(), partial(self._in_reaction, reaction))

    def _in_reaction(self, reaction: Any, key: str) -> Text:
        local = reaction.getKineticLaw().getParameter(key)
        if local is None:
            return self._symbol(key)
        if not local.isSetValue():
            raise refusal(f"no value for the local parameter {quoted(key)}")
        label = f"{local.getName() or key}, in {reaction.getName() or reaction.getId()}"
        return Text(self._add((reaction.getId(), key), local.getValue(), label))

    def _changes(self, reaction: Any) -> dict[str, float]:
        changes: dict[str, float] = defaultdict(float)
        for sign, references in ((-1, reaction.getListOfReactants()), (1, reaction.getListOfProducts())):
            for reference in references:
                key, number = reference.getSpecies(), reference.getStoichiometry()
                if key not in self._items or not self._is_species(key):
                    raise refusal(f"a reaction of {quoted(key)}, which is not a species")
                if self._items[key].getBoundaryCondition():
                    continue
                if key not in self.states or key in self._rate_rules:
                    raise refusal(f"a reaction that changes {quoted(key)}, which is constant or has a rule")
                # libSBML holds a rational stoichiometry as two numbers.
                if not reference.getDenominator():
                    raise refusal(f"a stoichiometry of {quoted(key)} that divides by zero")
                changes[key] += sign * (1 if math.isnan(number) else number) / reference.getDenominator()
        return {key: number for key, number in changes.items() if number}

"""Rates as instructions for the kernel. This is a walk over the expressions, so nothing is compiled."""

import math
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
import sympy
from sympy import Basic, Symbol

from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.types import Model, N
from malaria_dash.simulation.chance.layout import NAMED_SLOTS, ONE, SEASON, Operation

_FUNCTIONS = {
    sympy.Pow: Operation.POWER,
    sympy.exp: Operation.EXP,
    sympy.log: Operation.LOG,
    sympy.sin: Operation.SIN,
    sympy.cos: Operation.COS,
    sympy.tanh: Operation.TANH,
    sympy.Lt: Operation.LESS,
    sympy.Le: Operation.AT_MOST,
    sympy.Eq: Operation.EQUAL,
    sympy.Ne: Operation.UNEQUAL,
}
_MIRRORED = {sympy.Gt: Operation.LESS, sympy.Ge: Operation.AT_MOST}
_FOLDED = {sympy.Min: Operation.MIN, sympy.Max: Operation.MAX, sympy.Or: Operation.MAX}


class Term(NamedTuple):
    """A coefficient, for each piece of the scenario, times the values in some slots."""

    coefficient: np.ndarray
    slots: tuple[int, ...] = ()


class Instruction(NamedTuple):
    operation: Operation
    operands: tuple[int, ...]


class Formulas:
    """Collects the constants and instructions that some rates need. A part that they share is kept once."""

    def __init__(
        self, model: Model, values: Mapping[str, np.ndarray], sizes: np.ndarray, seasonal: Sequence[str]
    ) -> None:
        self._model, self._ones = model, np.ones_like(next(iter(values.values()), [1.0]))
        self._probe, self.one = Probe((), (), values), len(sizes) + ONE
        self.slots = len(sizes) + NAMED_SLOTS
        self.constants: dict[int, np.ndarray] = {}  # by slot
        self.instructions: dict[int, Instruction] = {}  # by the slot of the result, in the order to run them
        self._slot_of: dict[Instruction | bytes, int] = {}
        self._terms: dict[Basic, Term] = {
            Symbol(name): Term(self._ones / sizes[slot], (slot,))
            for slot, name in enumerate(model.compartments)
        }
        self._terms |= {Symbol(name): Term(values[name], (len(sizes) + SEASON,)) for name in seasonal}

    def term(self, expression: Basic) -> Term:
        if expression not in self._terms:
            self._terms[expression] = self._work_out(expression)
        return self._terms[expression]

    def sum(self, terms: Sequence[Term]) -> Term:
        pairs = [(self._constant(term.coefficient), self.product(term.slots)) for term in terms]
        return Term(self._ones, (self.apply(Operation.SUM, *(slot for pair in pairs for slot in pair)),))

    def product(self, slots: Sequence[int]) -> int:
        return self._fold(Operation.PRODUCT, slots or [self.one])

    def apply(self, operation: Operation, *operands: int) -> int:
        instruction = Instruction(operation, operands)
        self.instructions[slot := self._slot(instruction)] = instruction
        return slot

    def _work_out(self, expression: Basic) -> Term:
        if expression == N:
            return self.sum([self.term(Symbol(name)) for name in self._model.people])
        if expression is sympy.true:
            return Term(self._ones)
        parts = [p for case in expression.args for p in case] if expression.is_Piecewise else expression.args
        terms = [self.term(part) for part in parts]
        if not any(term.slots for term in terms):
            return Term(self._probe(expression) * self._ones)
        if expression.is_Add:
            return self.sum(terms)
        if expression.is_Mul:
            slots = tuple(slot for term in terms for slot in term.slots)
            return Term(math.prod((term.coefficient for term in terms), start=self._ones), slots)
        if expression.is_Pow and expression.exp.is_Number and expression.exp < 0:
            divisor = self._whole(self.term(expression.base**-expression.exp))
            return Term(self._ones, (self.apply(Operation.RECIPROCAL, divisor),))
        if expression.is_Pow and expression.exp == 2:
            return Term(terms[0].coefficient ** 2, terms[0].slots * 2)
        return Term(self._ones, (self._call(expression, [self._whole(term) for term in terms]),))

    def _call(self, expression: Basic, operands: list[int]) -> int:
        if expression.is_Piecewise:
            result = self._constant(self._ones * np.nan)
            for case, test in reversed(list(zip(operands[::2], operands[1::2], strict=True))):
                result = case if test == self.one else self.apply(Operation.IF, test, case, result)
            return result
        if expression.func in _FOLDED:
            return self._fold(_FOLDED[expression.func], operands)
        if expression.func in _MIRRORED:
            return self.apply(_MIRRORED[expression.func], *reversed(operands))
        return self.apply(_FUNCTIONS[expression.func], *operands)

    def _fold(self, operation: Operation, operands: Sequence[int]) -> int:
        return reduce(lambda left, right: self.apply(operation, left, right), operands)

    def _whole(self, term: Term) -> int:
        """The slot that holds the term's value, coefficient and all."""
        return self.product([s for s in (self._constant(term.coefficient), *term.slots) if s != self.one])

    def _constant(self, value: np.ndarray) -> int:
        if (value == 1).all():
            return self.one
        self.constants[slot := self._slot(value.tobytes())] = value
        return slot

    def _slot(self, content: Instruction | bytes) -> int:
        if content not in self._slot_of:
            self._slot_of[content], self.slots = self.slots, self.slots + 1
        return self._slot_of[content]

    def changed_by(self, source: int, target: int) -> list[int]:
        """The results that change when one head moves. A total that holds both ends does not."""
        changed = {source: None, target: None}
        for result, (operation, operands) in self.instructions.items():
            moving = [place for place, slot in enumerate(operands) if slot in changed]
            holds_both = sorted(operands[place] for place in moving) == sorted((source, target))
            weights = {operands[place - 1] for place in moving}
            if moving and not (operation is Operation.SUM and holds_both and len(weights) == 1):
                changed[result] = None
        return [slot for slot in changed if slot in self.instructions]

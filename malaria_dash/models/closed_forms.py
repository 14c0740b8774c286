"""Holds a model's closed forms against its flows, at each preset.

This runs at every start-up, so it does no algebra and makes no code: it walks the expressions with arrays,
for all presets at once. Derivatives come from a complex step. What it cannot judge, it lets pass.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Symbol

from malaria_dash.errors import InputError
from malaria_dash.models.types import Model, N

TOLERANCE = 1e-6
_COMPLEX_STEP = 1e-40
_FUNCTIONS = {sympy.exp: np.exp, sympy.log: np.log}
Columns = Mapping[str, np.ndarray]  # a value for each preset, by name


class _CannotJudge(Exception):
    pass


class _Evaluator:
    def __init__(self, model: Model, values: Columns) -> None:
        self._definitions = {definition.symbol: definition.value for definition in model.definitions}
        self._known: dict[Expr, Any] = {Symbol(name): value for name, value in values.items()}
        self._known[N] = sum(values.get(name, 0) for name in model.people)

    def __call__(self, expression: Expr) -> Any:
        if expression not in self._known:
            self._known[expression] = self._work_out(expression)
        return self._known[expression]

    def _work_out(self, expression: Expr) -> Any:
        if expression in self._definitions:
            return self(self._definitions[expression])
        if isinstance(expression, Symbol):  # with assumptions, such as positive=True
            raise _CannotJudge
        if not getattr(expression, "args", ()):
            return np.float64(float(expression))
        arguments = [self(argument) for argument in expression.args]
        if expression.is_Add:
            return sum(arguments)
        if expression.is_Mul:
            return math.prod(arguments)
        if expression.is_Pow:
            return arguments[0] ** arguments[1]
        if expression.func in _FUNCTIONS:
            return _FUNCTIONS[expression.func](*arguments)
        raise _CannotJudge


@np.errstate(all="ignore")
def check_closed_forms(model: Model) -> None:
    if not model.reproduction_numbers:
        return
    presets = model.presets.values()
    values = {name: np.array([p.parameters[name] for p in presets], float) for name in model.parameters}
    with suppress(_CannotJudge, np.linalg.LinAlgError):
        _check_reproduction_numbers(model, values)
    with suppress(_CannotJudge):
        _check_critical_forms(model, values)


def _check_reproduction_numbers(model: Model, values: Columns) -> None:
    slopes, evaluate = _slopes_without_disease(model, values), _Evaluator(model, values)
    for strain, form in model.reproduction_numbers.items():
        declared = np.broadcast_to(evaluate(form), len(model.presets))
        derived = _next_generation_numbers(model, strain, values, slopes)
        for preset, ours, theirs in zip(model.presets, declared, derived, strict=True):
            if np.isfinite(theirs) and not math.isclose(ours, theirs, rel_tol=TOLERANCE, abs_tol=1e-12):
                subject = f"Rc of the {strain} strain" if strain else "Rc"
                raise InputError(
                    f"reproduction_numbers: At preset “{preset}”, {subject} is {ours:.7g}, but the flows give"
                    f" {theirs:.7g}. Mend the closed form or the flows. Rc runs from human to human, so"
                    " square a paper's square root."
                )


def _check_critical_forms(model: Model, values: Columns) -> None:
    for name, form in model.critical_forms.items():
        critical = np.broadcast_to(_Evaluator(model, values)(form), len(model.presets))
        evaluate = _Evaluator(model, {**values, name: critical})
        by_strain = [np.broadcast_to(evaluate(n), len(critical)) for n in model.reproduction_numbers.values()]
        for preset, value, number in zip(model.presets, critical, np.max(by_strain, axis=0), strict=True):
            if value in model.parameters[name].valid and abs(number - 1) > TOLERANCE:
                raise InputError(
                    f"critical_forms: At preset “{preset}”, the form for {name} gives {value:.7g}, where"
                    f" Rc is {number:.7g} and not 1. Mend the form, or leave it out."
                )


def _incidence(model: Model) -> np.ndarray:
    """(compartments, flows): 1 where a flow enters, and -1 where it leaves."""
    return np.array(
        [[(f.target == name) - (f.source == name) for f in model.flows] for name in model.compartments], float
    )


def _rates_and_slopes(model: Model, values: Columns, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """At a state of shape (presets, compartments): (presets, flows), and (presets, flows, compartments)."""
    nudged = state.T[:, None, :] + 1j * _COMPLEX_STEP * np.eye(state.shape[1])[:, :, None]
    evaluate = _Evaluator(model, {**values, **dict(zip(model.compartments, nudged, strict=True))})
    rates = np.empty((len(model.flows), *nudged.shape[1:]), complex)
    for position, flow in enumerate(model.flows):
        rates[position] = evaluate(flow.rate)
    return rates[:, 0].real.T, rates.imag.transpose(2, 0, 1) / _COMPLEX_STEP


def _slopes_without_disease(model: Model, values: Columns) -> np.ndarray:
    """The flows' slopes at the disease-free state, which Newton's method finds from each preset's start."""
    free = np.array([not compartment.infected for compartment in model.compartments.values()])
    human = np.array([compartment.human for compartment in model.compartments.values()])
    start = np.array(
        [[p.initial.get(name, 0) for name in model.compartments] for p in model.presets.values()]
    )
    state, incidence = start * free.astype(float), _incidence(model)
    for _ in range(20):
        rates, slopes = _rates_and_slopes(model, values, state)
        net, jacobian = rates @ incidence.T, (incidence @ slopes)[:, free][:, :, free]
        if np.linalg.cond(jacobian).max() > 1e12:  # a population with no size of its own
            raise _CannotJudge
        if (np.abs(net) <= 1e-12 * np.abs(rates) @ np.abs(incidence.T) + 1e-30).all():
            break
        state[:, free] -= np.linalg.solve(jacobian, net[:, free, None])[..., 0]
    else:
        raise _CannotJudge
    for host in (human, ~human):
        if (state[:, host].sum(axis=1) <= 1e-9 * start[:, host].sum(axis=1)).any():  # it found extinction
            raise _CannotJudge
    return slopes


def _next_generation_numbers(model: Model, strain: str, values: Columns, slopes: np.ndarray) -> np.ndarray:
    """The spectral radius of F V⁻¹ (van den Driessche and Watmough), squared for a cycle of two hosts."""
    names, incidence = list(model.compartments), _incidence(model)
    is_new = np.array([model.is_infection(flow) for flow in model.flows])
    infections, transitions = (incidence * is_new) @ slopes, -(incidence * ~is_new) @ slopes
    for delay in model.delays:  # as the rate that has the same survival
        source, target = names.index(delay.source), names.index(delay.target)
        deaths = transitions[:, source, source]
        hazard = deaths * values[delay.latency.name] / model.days_per_unit
        maturing = deaths / np.expm1(np.maximum(hazard, 1e-9))
        transitions[:, source, source] += maturing
        transitions[:, target, source] -= maturing

    infected = [c for c in model.compartments.values() if c.infected and c.strain in (strain, "")]
    rows, human = [names.index(c.name) for c in infected], np.array([c.human for c in infected])
    matrix = infections[:, rows][:, :, rows] @ np.linalg.inv(transitions[:, rows][:, :, rows])
    if matrix[:, human][:, :, human].any() or matrix[:, ~human][:, :, ~human].any():  # a cycle in one host
        raise _CannotJudge
    return np.abs(np.linalg.eigvals(matrix)).max(axis=1) ** 2

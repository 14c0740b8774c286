"""Steady states as functions of the force of infection on people.

Fix that force, and the people's steady state is a linear problem; then so is the mosquitoes'. They return
a force of their own. That over the force put in is the force ratio: Rc as the force tends to zero, and 1 at
an endemic state. Where the problem is not linear, `nonlinear` solves it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy
from sympy import Add, Expr, Symbol

from malaria_dash.analysis import nonlinear
from malaria_dash.analysis.populations import disease_free
from malaria_dash.models import symbolic
from malaria_dash.models.code import as_numpy, function_of
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model, N

NEGLIGIBLE_FORCE = 1e-80  # stands in for no force, where the force ratio would be 0/0
FORCE = Symbol("force on people")


class _Program:
    """Straight-line assignments, so that the algebra is done once and never expanded."""

    def __init__(self) -> None:
        self._steps: dict[Expr, Symbol] = {}
        self._varying = {FORCE}  # the force, and the steps that depend on it

    @property
    def lines(self) -> list[tuple[Symbol, Expr]]:
        return [(step, value) for value, step in self._steps.items()]

    def let(self, value: Expr) -> Expr:
        """The force is an array where most parameters are numbers, so their part is worked out first."""
        if value.is_Add or value.is_Mul:
            varying = [part for part in value.args if part.free_symbols & self._varying]
            fixed = [part for part in value.args if part not in varying]
            if varying and fixed:
                value = value.func(self._step(value.func(*fixed)), *varying)
        return self._step(value)

    def _step(self, value: Expr) -> Expr:
        if value.is_Atom:
            return value
        step = self._steps.setdefault(value, Symbol(f"step {len(self._steps)}"))
        if value.free_symbols & self._varying:
            self._varying.add(step)
        return step

    def balance(self, model: Model, names: list[str], known: dict[Symbol, Expr]) -> dict[Symbol, Expr]:
        """The steady state of one host, by Grassmann, Taksar and Heyman's elimination.

        It never subtracts, so each compartment is right to the last digits however far apart the rates are.
        """
        moves: dict[tuple[str | None, str | None], Expr] = {}  # None is birth as a source, death as a target
        for flow in symbolic.steady_flows(model):
            if (flow.source or flow.target) in names:
                route = flow.source, flow.target
                moves[route] = self.let(moves.get(route, 0) + symbolic.per_head(flow).xreplace(known))
        moves = {route: rate for route, rate in moves.items() if rate != 0}
        removed = []
        for name in reversed(names):
            entering = {source: moves.pop((source, to)) for source, to in list(moves) if to == name}
            leaving = {to: moves.pop((source, to)) for source, to in list(moves) if source == name}
            stay = self.let(1 / Add(*leaving.values())) if entering else sympy.S.Zero
            removed.append((name, entering, stay))
            for source, rate_in in entering.items():
                for to, rate_out in leaving.items():
                    if source != to:
                        moves[source, to] = self.let(moves.get((source, to), 0) + rate_in * stay * rate_out)
        sizes: dict[Symbol, Expr] = {}
        for name, entering, stay in reversed(removed):
            arriving = (rate * (sizes[Symbol(source)] if source else 1) for source, rate in entering.items())
            sizes[Symbol(name)] = self.let(stay * Add(*arriving))
        return sizes


@dataclass(frozen=True)
class _Solver:
    # From (parameters, force, guesses) to every compartment, the force ratio, and the force of all mosquitoes
    run: Callable[..., list[Any]]
    # From the same to better guesses, of the compartments of people that other people's rates depend on
    improve: Callable[..., list[Any]] | None
    guesses: int


@stored
def _solver(model: Model, strain: str) -> _Solver:
    program, people = _Program(), [Symbol(name) for name in model.people]
    on_people = [flow for flow in symbolic.steady_flows(model) if flow.source in model.people]
    per_person = any(flow.rate.has(N) for flow in on_people)
    guessed = [s for s in people if any(symbolic.per_head(flow).has(s) for flow in on_people)]
    absent = {Symbol(model.carrier(other)): sympy.S.Zero for other in model.strains}
    carrier = Symbol(model.carrier(strain))

    sizes = program.balance(model, model.people, absent | {carrier: FORCE, N: sympy.S.One})
    arguments = [list(model.parameters), [FORCE.name], [symbol.name for symbol in guessed]]
    improve = function_of(arguments, [sizes[s] for s in guessed], lines=program.lines) if guessed else None
    alive = program.let(Add(*sizes.values()))
    sizes |= program.balance(model, model.mosquitoes, sizes | {N: alive})
    scale = alive if per_person else 1
    ratio = sizes[carrier] / scale / FORCE
    ceiling = Add(*(sizes[Symbol(name)] for name in model.mosquitoes)) / scale
    results = [*(sizes[Symbol(name)] for name in model.compartments), ratio, ceiling]
    return _Solver(function_of(arguments, results, lines=program.lines), improve, len(guessed))


def _solve(model: Model, strain: str, values: Values, force: Any) -> list[Any]:
    solver, parameters = _solver(model, strain), as_numpy(values, model.parameters)
    if not (improve := solver.improve):
        return solver.run(parameters, [force], [])

    def respond(guesses: Any) -> np.ndarray:
        return np.array(np.broadcast_arrays(*improve(parameters, [force], guesses)))

    return solver.run(parameters, [force], _fixed_point(respond, solver.guesses))


def _fixed_point(respond: Callable[[Any], np.ndarray], size: int) -> np.ndarray:
    """Substitution while it gains two digits a pass, and otherwise Newton's method on the logarithms."""
    guess, last_change = respond(np.ones(size)), 1.0
    for _ in range(60):
        response = respond(guess)
        residual = np.log((response + 1e-300) / (guess + 1e-300))
        change = np.fmax.reduce(np.abs(residual), axis=None, initial=0)
        if change < 1e-14:
            return response
        if change < last_change / 100:
            guess, last_change = response, change
            continue
        nudges = np.eye(size).reshape(size, size, *[1] * (guess.ndim - 1))
        slopes = np.array([respond(guess * (1 + 1e-20j * nudge)).imag * 1e20 for nudge in nudges])
        jacobian = (nudges * (1 + 1e-13) - slopes / (response + 1e-300)).T
        step = np.linalg.solve(jacobian, residual.T[..., None])[..., 0].T
        guess, last_change = (guess + 1e-300) * np.exp(np.clip(step, -5, 5)), 0.0
    return response


def force_ratio(model: Model, strain: str, values: Values, force: Any) -> Any:
    if not is_linear_at(model, values):
        return nonlinear.solve(model, strain, values, force)[-1]
    return linear_ratio(model, strain, values, force)


def linear_ratio(model: Model, strain: str, values: Values, force: Any) -> Any:
    return _solve(model, strain, values, force + NEGLIGIBLE_FORCE)[-2]


def imbalance(model: Model, strain: str, values: Values, force: Any) -> Any:
    """The force ratio mapped to between -1 and 1, and zero at an endemic state."""
    ratio = force_ratio(model, strain, values, force)
    return (ratio - 1) / (ratio + 1)


def steady_state(model: Model, strain: str, values: Values, force: Any) -> dict[str, Any]:
    if not is_linear_at(model, values):
        return dict(zip(model.compartments, nonlinear.solve(model, strain, values, force), strict=False))
    sizes = np.broadcast_arrays(
        *_solve(model, strain, values, force + NEGLIGIBLE_FORCE * (force > 0) + 1e-250)[:-2], force
    )
    present = np.asarray(force) > 0
    return {
        c.name: size * present if c.infected else size
        for c, size in zip(model.compartments.values(), sizes, strict=False)
    }


def states_and_ratios(
    model: Model, strain: str, values: Values, forces: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """At positive forces: the steady states, as (compartments, forces), and the force ratios."""
    linear = is_linear_at(model, values)
    found = (
        _solve(model, strain, values, forces)[:-1]
        if linear
        else nonlinear.solve(model, strain, values, forces)
    )
    rows = np.array(np.broadcast_arrays(*found))
    return rows[:-1], rows[-1]


def disease_free_state(model: Model, values: Values) -> dict[str, float]:
    if not is_linear_at(model, values):
        return dict(zip(model.compartments, disease_free(model, values).tolist(), strict=True))
    return {
        name: float(size) * (size > 1e-200)
        for name, size in steady_state(model, model.strains[0], values, 0.0).items()
    }


def greatest_force(model: Model, strain: str, values: Values) -> Any:
    """A force beyond every endemic state: twice that of all mosquitoes, on the fewest people there can be."""
    if not is_linear_at(model, values):
        return nonlinear.greatest_force(model, strain, values)
    return (
        2
        * np.maximum(
            _solve(model, strain, values, NEGLIGIBLE_FORCE)[-1], _solve(model, strain, values, 1e60)[-1]
        )
        + NEGLIGIBLE_FORCE
    )


def prevalence_of(model: Model, state: Values) -> Any:
    infectious = sum(state[name] for name in model.people if model.compartments[name].infectious)
    return infectious / sum(state[name] for name in model.people)

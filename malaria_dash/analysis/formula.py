"""Rc as a formula, to show. The numbers never depend on finding one."""

from collections.abc import Mapping

import numpy as np
import sympy
from sympy import Dummy, Expr, Matrix, Symbol

from malaria_dash.analysis.populations import disease_free
from malaria_dash.analysis.reproduction import next_generation_numbers
from malaria_dash.errors import SolverError
from malaria_dash.models import symbolic
from malaria_dash.models.code import substitute
from malaria_dash.models.derived import algebra_limit
from malaria_dash.models.flow_rates import incidence, is_human
from malaria_dash.models.next_generation import carrying
from malaria_dash.models.structure import structure_of, uneven
from malaria_dash.models.types import Flow, Model, N

SECONDS_ALLOWED = 2.0
_MOST_OPERATIONS = 90


def reproduction_formulas(model: Model) -> Mapping[str, Expr]:
    """By strain, or nothing if no short ones are found in time. A compartment means its disease-free size."""
    if not model.typed:
        return model.reproduction_numbers
    if reproduction_formulas not in model.derived:
        found: dict[str, Expr] = {}
        try:
            with algebra_limit(SECONDS_ALLOWED):
                _derive(model, found)
                found = _with_definitions(model, found)
        except (
            SolverError,
            ValueError,
            TypeError,
            NotImplementedError,
            sympy.polys.polyerrors.BasePolynomialError,
        ):
            pass  # SymPy gives up in many ways, and what it had found by then stands
        model.derived[reproduction_formulas] = found if found and _agrees(model, found) else {}
    return model.derived[reproduction_formulas]


def new_infections(model: Model) -> list[Flow]:
    """The flows that the next-generation matrix counts as new infections."""
    return [flow for flow, new in zip(model.flows, structure_of(model).new, strict=False) if new]


def _derive(model: Model, found: dict[str, Expr]) -> None:
    """First in terms of the disease-free sizes, and then without them if they have formulas too."""
    sizes, infected = np.array([*map(Symbol, model.compartments)]), structure_of(model).infected
    rates = Matrix([flow.rate for flow in symbolic.steady_flows(model)])
    absent = dict.fromkeys(sizes[infected], sympy.S.Zero) | {
        N: sympy.Add(*sizes[~infected & is_human(model)])
    }
    numbers = {}
    for strain in model.strains:
        rows = carrying(model, strain)
        slopes = Matrix(len(rates), len(rows), substitute(rates.jacobian(list(sizes[rows])), absent))
        numbers[strain] = _factored(_cycle(model, rows, slopes))
    _keep_if_short(numbers, found)

    healthy = list(sizes[~infected])
    net = Matrix(incidence(model)[~infected].astype(int)) * Matrix(substitute(rates, absent))
    matrix = net.jacobian(healthy)
    births = Matrix(substitute(net, dict.fromkeys(healthy, sympy.S.Zero)))
    if not matrix.has(*healthy) and not births.is_zero_matrix:
        solved = dict(zip(healthy, map(_factored, _solved(-matrix, births)), strict=True))
        _keep_if_short({s: _factored(substitute([n], solved)[0]) for s, n in numbers.items()}, found)


def _with_definitions(model: Model, formulas: dict[str, Expr]) -> dict[str, Expr]:
    """The model's own names for its combinations of parameters, wherever these have come through whole."""
    named = {symbolic.expand_definitions(model, d.symbol): d.symbol for d in model.definitions}
    parameters = set(map(Symbol, model.parameters))
    constant = {
        value: name for value, name in named.items() if value.args and value.free_symbols <= parameters
    }
    return {strain: formula.xreplace(constant) for strain, formula in formulas.items()}


def _cycle(model: Model, rows: np.ndarray, slopes: Matrix) -> Expr:
    """The trace of the matrix from human to human, which is its largest root if it has only one."""
    moves, human = incidence(model)[rows].astype(int), is_human(model)[rows]
    infections = Matrix(np.maximum(moves, 0) * structure_of(model).new) * slopes
    matrix = _solved((infections - Matrix(moves) * slopes).T, infections.T).T
    people, mosquitoes = np.flatnonzero(human).tolist(), np.flatnonzero(~human).tolist()
    return (matrix[people, people] + matrix[people, mosquitoes] * matrix[mosquitoes, people]).trace()


def _solved(matrix: Matrix, sides: Matrix) -> Matrix:
    return matrix.LUsolve(sides, iszerofunc=lambda entry: entry == 0)


def _factored(expression: Expr) -> Expr:
    """Functions and high powers are set aside: as polynomials they could fill the memory at one stroke."""
    powers = {p for p in expression.atoms(sympy.Pow) if not (p.exp.is_Integer and abs(p.exp) <= 4)}
    aside = {
        part: Dummy() for part in powers | expression.atoms(sympy.Function, sympy.Max, sympy.Min, sympy.Float)
    }
    return sympy.factor(expression.xreplace(aside)).xreplace({dummy: part for part, dummy in aside.items()})


def _keep_if_short(numbers: dict[str, Expr], found: dict[str, Expr]) -> None:
    if all(
        sympy.count_ops(n) <= _MOST_OPERATIONS and not n.has(sympy.nan, sympy.zoo) for n in numbers.values()
    ):
        found |= numbers


@np.errstate(all="ignore")
def _agrees(model: Model, formulas: dict[str, Expr]) -> bool:
    """At the preset, and with its zeros switched on, which may bring a second root."""
    preset, shares = model.presets["district"].parameters, uneven(len(model.parameters))
    values = {
        name: np.array([preset[name], preset[name] or 0.01 * share])
        for name, share in zip(model.parameters, shares, strict=True)
    }
    at_state = values | dict(zip(model.compartments, disease_free(model, values), strict=True))
    if any(formula.has(sympy.Derivative, sympy.re, sympy.DiracDelta) for formula in formulas.values()):
        return False
    ours = symbolic.evaluator(model, list(formulas.values()))(at_state)
    pairs = zip(ours, next_generation_numbers(model, values), strict=True)
    return all(np.allclose(formula, number, rtol=1e-7, atol=0) for formula, number in pairs)

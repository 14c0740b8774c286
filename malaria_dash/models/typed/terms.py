"""Expressions multiplied out into terms, under an allowance, which SymPy's `expand` does not take."""

from collections import Counter
from collections.abc import Iterable

import sympy
from sympy import Expr, Symbol

from malaria_dash.models.typed.algebra import number
from malaria_dash.models.typed.faults import Allowance

Factors = frozenset[tuple[Expr, Expr]]  # each a base and its power
Terms = dict[Factors, float]  # each term's coefficient
ROUNDING = 1e-12


def add(total: Terms, terms: Terms, scale: float = 1.0) -> None:
    for factors, coefficient in terms.items():
        before = total.get(factors, 0.0)
        total[factors] = before + scale * coefficient
        if abs(total[factors]) <= ROUNDING * abs(before):
            del total[factors]


def multiplied_out(expression: Expr, allowance: Allowance, line: int) -> Terms:
    if expression.is_number:
        return {frozenset(): float(expression)} if expression else {}
    if not (expression.is_Add or expression.is_Mul):
        return {
            frozenset([expression.as_base_exp() if expression.is_Pow else (expression, sympy.S.One)]): 1.0
        }
    total: Terms = {} if expression.is_Add else {frozenset(): 1.0}
    for part in expression.args:
        terms = multiplied_out(part, allowance, line)
        if expression.is_Add:
            add(total, terms)
            continue
        earlier, total = total, {}
        for first, scale in earlier.items():
            for second, coefficient in terms.items():
                allowance.spend(1 + len(first) + len(second), line)
                add(total, {times(first, second): coefficient}, scale)
    return total


def times(first: Factors, second: Factors) -> Factors:
    powers = dict(first)
    for base, power in second:
        powers[base] = powers[base] + power if base in powers else power
    return frozenset((base, power) for base, power in powers.items() if power != 0)


def per_head(factors: Factors, name: str) -> Factors:
    return factors - {(Symbol(name), sympy.S.One)}


def roots(terms: Terms, sign: int) -> list[Factors]:
    """The terms of that sign that are not part of a share, as −p·γ is part of (1 − p)·γ."""
    opposite = [factors for factors, coefficient in terms.items() if coefficient * sign < 0]
    return [f for f, value in terms.items() if value * sign > 0 and not any(other < f for other in opposite)]


def gathered(terms: Terms) -> Expr:
    """The sum, with what every term shares taken outside."""
    counts = Counter(factor for factors in terms for factor in factors)
    shared = {factor for factor, count in counts.items() if count == len(terms)}
    rest = (number(float(f"{value:.15g}")) * _product(factors - shared) for factors, value in terms.items())
    return _product(shared) * sympy.Add(*rest)


def _product(factors: Iterable[tuple[Expr, Expr]]) -> Expr:
    return sympy.Mul(*(base**power for base, power in factors))

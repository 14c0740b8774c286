"""A system's rates as Python on plain floats, which for so few numbers is several times faster than NumPy."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache

import sympy
from sympy import Expr, Symbol

from malaria_dash.simulation.system import System

Floats = list[float]


@cache
def plain_rates(system: System) -> tuple[Callable[[Floats], Floats], Callable[[Floats, Floats], Floats]]:
    """Coefficients from the parameters, which need not be worked out at every step; then rates from those."""
    state, coefficients = set(system.state), dict[Expr, Symbol]()

    def named(value: Expr) -> Expr:
        if value.is_number:
            return value
        return coefficients.setdefault(value, Symbol(f"coefficient_{len(coefficients)}"))

    def separated(rate: Expr) -> Expr:
        if not rate.free_symbols & state:
            return named(rate)
        if rate.is_Add:
            alike: dict[Expr, Expr] = defaultdict(lambda: sympy.S.Zero)
            for term in rate.args:
                fixed, moving = term.as_independent(*state, as_Add=False)
                alike[moving] += fixed
            return sympy.Add(*(named(fixed) * separated(moving) for moving, fixed in alike.items()))
        if rate.is_Mul:
            fixed, moving = rate.as_independent(*state, as_Add=False)
            return named(fixed) * sympy.Mul(*map(separated, sympy.Mul.make_args(moving)))
        if isinstance(rate, sympy.Max):  # a comparison is quicker than a call
            low, high = map(separated, rate.args)
            return sympy.Piecewise((high, high > low), (low, True))
        return rate.func(*map(separated, rate.args)) if rate.args else rate

    rates = [separated(rate) for rate in system.rates]
    options = dict(modules="math", cse=True, docstring_limit=0)
    return (
        sympy.lambdify([system.parameters], list(coefficients), **options),
        sympy.lambdify([system.state, list(coefficients.values())], rates, **options),
    )

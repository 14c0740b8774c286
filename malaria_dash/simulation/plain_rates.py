"""A system's rates as Python on plain floats, which for so few numbers is several times faster than NumPy."""

from collections import defaultdict
from collections.abc import Callable

import sympy
from sympy import Expr, Symbol

from malaria_dash.models.code import function_of
from malaria_dash.models.derived import per_model
from malaria_dash.models.types import Model
from malaria_dash.simulation.system import system_of

Floats = list[float]


@per_model
def plain_rates(model: Model) -> tuple[Callable[[Floats], Floats], Callable[[Floats, Floats], Floats]]:
    """Coefficients from the parameters, which need not be worked out at every step; then rates from those."""
    system = system_of(model)
    state, coefficients = set(system.state), dict[Expr, Symbol]()

    def named(value: Expr) -> Expr:
        if value.is_number:
            return value
        return coefficients.setdefault(value, Symbol(f"coefficient {len(coefficients)}"))

    def separated(rate: Expr) -> Expr:
        if isinstance(rate, sympy.Piecewise):  # a branch may be undefined where it is not taken
            return (
                rate.xreplace({s: named(s) for s in rate.free_symbols - state})
                if rate.has(*state)
                else named(rate)
            )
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
        if isinstance(rate, sympy.Max) and len(rate.args) == 2:  # a comparison is quicker than a call
            low, high = map(separated, rate.args)
            return sympy.Piecewise((high, high > low), (low, True))
        return rate.func(*map(separated, rate.args)) if rate.args else rate

    rates = [separated(rate) for rate in system.rates]
    parameters, sizes, fixed = (
        [s.name for s in group] for group in (system.parameters, system.state, coefficients.values())
    )
    from_parameters = function_of([parameters], list(coefficients), plain=True)
    return from_parameters, function_of([sizes, fixed], rates, plain=True)

"""A model's expressions in its paper's symbols, as LaTeX and as one line of text."""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache

import sympy
from sympy import Expr, Mul, Symbol
from sympy.printing.latex import LatexPrinter

from malaria_dash.analysis.formula import reproduction_formulas
from malaria_dash.models import symbolic
from malaria_dash.models.types import Model, N

_SHORT_NAME = 4  # letters; a compartment with a name so short is a letter and its subscript, as in Sm
_GREEK = {
    name: unicodedata.lookup(
        f"GREEK {'CAPITAL' if name[0].isupper() else 'SMALL'} LETTER {name.replace('ambda', 'amda')}"
    )
    for letter in [
        "alpha",
        "beta",
        "gamma",
        "delta",
        "epsilon",
        "zeta",
        "eta",
        "theta",
        "kappa",
        "lambda",
        "mu",
        "nu",
        "xi",
        "pi",
        "rho",
        "sigma",
        "tau",
        "phi",
        "chi",
        "psi",
        "omega",
    ]
    for name in (letter, letter.capitalize())
}


@lru_cache(maxsize=16)
def _symbols(model: Model) -> dict[Symbol, str]:
    """Each symbol with its subscript in braces, as both notations want it."""
    written = {name: parameter.symbol for name, parameter in model.parameters.items()}
    written |= {
        name: f"{name[0]}_{name[1:]}" if len(name.partition("_")[0]) <= _SHORT_NAME else name
        for name in model.compartments
    }
    written |= {definition.symbol.name: definition.symbol.name for definition in model.definitions}
    return {Symbol(name): _subscripted(text) for name, text in (written | {"N": "N"}).items()}


def _subscripted(text: str) -> str:
    stem, *subscripts = [_GREEK.get(part, part) for part in text.split("_") if part] or ["?"]
    return f"{stem}_{{{','.join(subscripts)}}}" if subscripts else stem


def _in_reading_order(
    model: Model, expression: Expr, show: Callable[[Expr], str], brackets: str
) -> tuple[str, str]:
    """Numerator and denominator, with parameters before compartments, as papers write them."""
    states = [N, *map(Symbol, model.compartments)]
    sides = []
    for side in sympy.fraction(expression):
        factors = sorted(Mul.make_args(side), key=lambda f: (f.has(*states), f.has(sympy.exp), f.is_Add))
        sides.append(
            " ".join(
                brackets.format(show(f))
                if f.is_Add and (len(factors) > 1 or not expression.is_Add)
                else show(f)
                for f in factors
            )
        )
    return sides[0], sides[1]


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, expr: Expr, order: str | None = None) -> list[Expr]:
        """1 − x, rather than −x + 1."""
        return sorted(
            super()._as_ordered_terms(expr, order), key=lambda term: term.could_extract_minus_sign()
        )


def latex(model: Model, expression: Expr) -> str:
    names = {
        symbol: re.sub(r"([A-Z]?[a-z]{3,})", r"\\mathrm{\1}", text)
        for symbol, text in _symbols(model).items()
    }
    top, bottom = _in_reading_order(model, expression, _Printer({"symbol_names": names}).doprint, "({})")
    if bottom == "1":
        return top
    top, bottom = (
        side[1:-1] if whole.is_Add else side
        for side, whole in zip((top, bottom), sympy.fraction(expression), strict=True)
    )
    return rf"\frac{{{top}}}{{{bottom}}}"


def one_line(model: Model, expression: Expr) -> str:
    names = {symbol: Symbol(text) for symbol, text in _symbols(model).items()}

    def show(part: Expr) -> str:
        return str(part.xreplace(names)).replace("*", " ").replace(" + ", "+").replace(" - ", "−")

    terms = sorted(expression.as_ordered_terms(), key=sympy.count_ops)
    if len(terms) > 1 and not any(term.could_extract_minus_sign() for term in terms):
        return "+".join(one_line(model, term) for term in terms)
    top, bottom = _in_reading_order(model, expression, show, "({})")
    return top if bottom == "1" else f"{top}/{bottom}"


def _derivative(model: Model, name: str) -> str:
    terms = [
        ("+" if flow.target == name else "-")
        + (f"({latex(model, flow.rate)})" if flow.rate.is_Add else latex(model, flow.rate))
        for flow in sorted(model.flows, key=lambda flow: flow.target != name)
        if name in (flow.source, flow.target)
    ]
    for delay in model.delays:
        if name in (delay.source, delay.target):
            arrivals = f"D_{{{latex(model, Symbol(delay.source))}}}"
            terms.insert(
                len(terms) - 1 if name == delay.source else 0,
                ("-" if name == delay.source else "+") + arrivals,
            )
    return f"{latex(model, Symbol(name))}' &= {' '.join(terms).removeprefix('+')}"


def equations(model: Model) -> list[str]:
    """Blocks of aligned LaTeX: people, mosquitoes, and what their equations refer to."""
    blocks = [[_derivative(model, name) for name in names] for names in (model.people, model.mosquitoes)]
    terms = []
    for delay in model.delays:
        lag, deaths = latex(model, delay.latency), latex(model, symbolic.death_rate(model, delay.source))
        entering, source = latex(model, symbolic.entry_rate(model, delay)), latex(model, Symbol(delay.source))
        terms.append(rf"D_{{{source}}} &= e^{{-{deaths} {lag}}} \left[{entering}\right]_{{t - {lag}}}")
    if any(flow.rate.has(N) for flow in symbolic.daily_flows(model)):
        terms.append(r"N &= \text{all people alive}")
    return [
        r"\begin{aligned}" + r" \\[3pt] ".join(lines) + r"\end{aligned}"
        for lines in (*blocks, terms)
        if lines
    ]


def formulas(model: Model) -> list[tuple[str, str]]:
    """The definitions and closed forms, each after what it means."""
    found = [(d.label, f"{latex(model, d.symbol)} = {latex(model, d.value)}") for d in model.definitions]
    for strain, number in reproduction_formulas(model).items():
        meaning, symbol = (
            (f"Rc of the {strain} strain; the model's is the larger", f"R_{strain[0]}")
            if strain
            else ("The reproduction number under control", "R_c")
        )
        at_rest = ", with compartments at their disease-free sizes" * number.has(
            *map(Symbol, model.compartments)
        )
        found.append((meaning + at_rest, f"{symbol} = {latex(model, number)}"))
    for name, form in model.critical_forms.items():
        found.append(
            (
                f"{model.parameters[name].label} at which Rc = 1, where this is a valid value",
                f"{latex(model, Symbol(name))}^* = {latex(model, form)}",
            )
        )
    return found

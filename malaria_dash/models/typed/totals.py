"""Hosts whose susceptible are only implied by the terms, as in λ − λx, λ(1 − X/H) and λ(exp(−gn) − y).

Infection there is a gain that no compartment loses, with a loss of the gain over the total for each head. The
gain is multiplied by everyone over the total, which is 1. The losses then cancel, and leave the susceptible.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import sympy
from sympy import Add, Expr, Symbol

from malaria_dash.models.typed.algebra import Algebra, number
from malaria_dash.models.typed.faults import MOST_COMPARTMENTS, Allowance
from malaria_dash.models.typed.formulas import Node, Parser
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.remainder import (
    add_susceptible,
    fix_total,
    free_name,
    replace_in_starts,
    susceptible_name,
)
from malaria_dash.models.typed.source import HOSTS, Arrow, Entry, Listing, Source
from malaria_dash.models.typed.splitting import MOST_STEPS, TOO_MANY
from malaria_dash.models.typed.terms import Factors, Terms, add, gathered, multiplied_out, times
from malaria_dash.models.typed.tokens import statements
from malaria_dash.models.types import N


class _Total(NamedTuple):
    value: Expr  # of the compartments that are written, and the susceptible
    size: str  # the compartment that holds the host's size, if one does


def add_implied(source: Source) -> bool:
    """Changes `source`, and says whether it did."""
    algebra, allowance = Algebra(source), Allowance(MOST_STEPS, TOO_MANY)
    people, mosquitoes = (Add(*map(Symbol, source.listed(host))) for host in HOSTS)
    sums = {N: people, algebra.all_mosquitoes: mosquitoes}
    ends = {end for arrow in source.arrows for end in (arrow.source, arrow.target)}
    hosts = [
        _Host(source, host, allowance)
        for host in HOSTS
        if set(source.listed(host)) <= set(source.equations) - ends
    ]
    for host in hosts:
        host.read({n: algebra.written_out(source.equations[n].formula).xreplace(sums) for n in host.names})
    found = [(host, total) for host in hosts if (total := host.total())]
    if len(source.compartments) + len(found) > MOST_COMPARTMENTS:
        return False
    for host, total in found:
        host.rewrite(total)
    return bool(found)


class _Host:
    def __init__(self, source: Source, host: str, allowance: Allowance) -> None:
        self._source, self._host, self._allowance = source, host, allowance
        self.names, self._line = source.lists[host]
        self._infected = [name for name in self.names if name in source.listed("infected")]
        self._others = {Symbol(name) for name in source.listed("infected") if name not in self.names}
        self._compartments = set(map(Symbol, source.compartments))
        self._equations: dict[str, Terms] = {}

    def read(self, equations: Mapping[str, Expr]) -> None:
        self._equations = {name: self._terms(rate) for name, rate in equations.items()}

    def _terms(self, expression: Expr) -> Terms:
        return multiplied_out(expression, self._allowance, self._line)

    def total(self) -> _Total | None:
        sizes = [name for name in self.names if name not in self._infected and name in self._source.starts]
        for size in ("", *sizes):
            parts = [name for name in self.names if name != size]
            for name in self._infected:
                for total in self._totals_in(self._equations[name], parts):
                    if total in (1, Symbol(size)) if size else self._can_be_fixed(total):
                        return _Total(total, size)
        return None

    def _can_be_fixed(self, total: Expr) -> bool:
        """A product such as m*H can. One such as Λ/g must follow a rate, and a start would not."""
        is_product = all(factor.is_Atom for factor in sympy.Mul.make_args(total))
        return is_product and not total.free_symbols & self._compartments

    def _totals_in(self, terms: Terms, parts: list[str]) -> Iterator[Expr]:
        gains = {
            factors: value
            for factors, value in _headless(terms, parts).items()
            if any(base.free_symbols & self._others for base, power in factors if not power.is_negative)
        }
        first = next((factors for factors, value in gains.items() if value > 0), None)
        for loss in [f for f, value in terms.items() if first and value < 0 and (Symbol(parts[0]), 1) in f]:
            assert first
            ratio = gathered({first: gains[first]}) * Symbol(parts[0]) / gathered({loss: -terms[loss]})
            ratio = number(float(ratio)) if ratio.is_Number else ratio
            expected = self._terms(-gathered(gains) / ratio * Add(*map(Symbol, parts)))
            if all(abs(terms.get(f, 0) - value) <= 1e-9 * abs(value) for f, value in expected.items()):
                yield _without_survival(ratio)

    def rewrite(self, total: _Total) -> None:
        source, added = self._source, susceptible_name(self._source, self._host)
        parts = [name for name in self.names if name != total.size]
        everyone = self._terms(Add(*map(Symbol, (added, *parts))) / total.value)
        equations = {name: self._per_head(self._equations[name], parts, everyone) for name in parts}
        if total.size:
            self._rewrite_with_size(total, added, equations)
            return
        for name, terms in equations.items():
            self._write(name, terms, source.equations[name].line)
        add_susceptible(source, self._host, added, _node(total.value - Add(*map(Symbol, parts)), self._line))
        fix_total(source, self._host, added, printed(total.value))

    def _per_head(self, terms: Terms, parts: list[str], everyone: Terms, sign: int = 0) -> Terms:
        """With the terms that are in proportion to no compartment, or those of one sign, shared among all."""
        terms = dict(terms)
        for factors, value in _headless(terms, parts).items():
            if value * sign >= 0:
                del terms[factors]
                add(terms, {times(factors, f): share for f, share in everyone.items()}, value)
        return terms

    def _rewrite_with_size(self, total: _Total, added: str, equations: dict[str, Terms]) -> None:
        """The size becomes a sum of compartments, and the susceptible take up the rest of its change."""
        source, size = self._source, Symbol(total.size)
        growth, line = self._equations[total.size], source.equations.pop(total.size).line
        lines = {name: source.equations.pop(name).line for name in equations}
        if total.value == 1:
            counts = {name: free_name(source, f"{name}_{total.size}") for name in equations}
            growth, equations = self._as_counts(size, added, counts, growth, equations)
            lines = {counts[name]: line for name, line in lines.items()}
        parts = list(equations)
        everyone = self._terms(Add(*map(Symbol, (added, *parts))) / size)
        rest = self._per_head(growth, parts, everyone, -1)
        for name, terms in equations.items():
            add(rest, terms, -1)
            self._write(name, terms, lines[name])
        self._write(added, rest, line)
        start = source.starts.pop(total.size)
        source.starts[added] = Entry(_node(size - Add(*map(Symbol, parts)), start.line), start.line)
        replace_in_starts(source, total.size, start.formula)
        source.definitions[total.size] = Entry(_node(Add(*map(Symbol, (added, *parts))), line), line)
        source.lists[self._host] = Listing((added, *parts), self._line)
        source.notes.append(f"{total.size} is taken as all the {self._host}, and {added} as the susceptible.")

    def _as_counts(
        self, size: Symbol, added: str, counts: dict[str, str], growth: Terms, equations: dict[str, Terms]
    ) -> tuple[Terms, dict[str, Terms]]:
        """A share x of H becomes the count xH, which changes at H dx/dt + x dH/dt."""
        source, found = self._source, {}
        shares = {Symbol(name): Symbol(count) / size for name, count in (counts | {added: added}).items()}
        change = gathered(growth).xreplace(shares)
        for name, count in counts.items():
            share, line = shares[Symbol(name)], self._line
            terms = found[count] = self._terms(
                size * gathered(equations[name]).xreplace(shares) + share * change
            )
            # Where births do not dilute a share, its count grows with them. That is no new infection.
            if kept := {
                f: terms[f] for f, v in self._terms(share * change).items() if min(v, terms.get(f, 0)) > 0
            }:
                source.arrows.append(Arrow(count, added, _node(-gathered(kept), line), line))
            start = source.starts.pop(name, Entry(_node(sympy.S.Zero, line), line))
            replace_in_starts(source, name, start.formula)
            source.starts[count] = start._replace(
                formula=Node("product", line, (start.formula, _node(size, line)))
            )
            source.definitions[name] = Entry(_node(share, line), line)
            source.notes.append(
                f"{name} is taken as a share of {size}, so results count {count} = {name}*{size}."
            )
        for table in (source.lists, source.strains):
            for heading, (names, line) in table.items():
                if table is source.strains or heading in ("infected", "infectious"):
                    table[heading] = Listing(tuple(counts.get(name, name) for name in names), line)
        return self._terms(change), found

    def _write(self, name: str, terms: Terms, line: int) -> None:
        self._source.equations[name] = Entry(_node(gathered(terms), line), line)


def _headless(terms: Terms, names: list[str]) -> Terms:
    heads = set(map(Symbol, names))
    return {factors: value for factors, value in terms.items() if not _bases(factors) & heads}


def _bases(factors: Factors) -> set[Expr]:
    return {base for base, power in factors if power.is_positive}


def _without_survival(ratio: Expr) -> Expr:
    """Macdonald's exp(−gn), or pⁿ, is the chance to outlive the latency, and no part of the total."""
    return sympy.Mul(*(factor for factor in sympy.Mul.make_args(ratio) if factor.as_base_exp()[1].is_Number))


def _node(expression: Expr, line: int) -> Node:
    (statement,) = statements(printed(expression))
    return Parser([token._replace(line=line) for token in statement.tokens]).formula()

"""Equations as papers print them, split into flows.

Terms are grouped by how they depend on the compartments. Within a group, what one compartment loses and
another of the same host gains is a flow between them. The rest are births and deaths.
"""

from collections import defaultdict
from typing import NamedTuple

from sympy import Expr, Symbol

from malaria_dash.errors import quoted
from malaria_dash.models.typed.algebra import Algebra
from malaria_dash.models.typed.faults import Allowance, ModelError
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.source import HOSTS, Source
from malaria_dash.models.typed.terms import ROUNDING, Factors, Terms, add, gathered, multiplied_out
from malaria_dash.models.types import Flow

MOST_STEPS = 40_000
_TOO_MANY = "Multiplied out, the equations have too many terms to split. Write them as flows: S -> I: …"
Route = tuple[str | None, str | None]


class Placed(NamedTuple):
    flow: Flow
    line: int
    is_split: bool = False


def flows_of(source: Source, algebra: Algebra) -> list[Placed]:
    written = [Placed(Flow(a.source, a.target, algebra.as_written(a.rate)), a.line) for a in source.arrows]
    return sorted(written + _Splitter(source, algebra).flows(), key=lambda placed: placed.line)


class _Splitter:
    def __init__(self, source: Source, algebra: Algebra) -> None:
        self._source, self._algebra = source, algebra
        self._allowance = Allowance(MOST_STEPS, _TOO_MANY)
        self._lines = {name: entry.line for name, entry in source.equations.items()}
        self._parameters = set(map(Symbol, source.parameters))
        self._routes: dict[Route, Terms] = defaultdict(dict)

    def flows(self) -> list[Placed]:
        for host in HOSTS:
            groups: dict[Factors, dict[str, Terms]] = defaultdict(lambda: defaultdict(dict))
            for name in filter(self._lines.__contains__, self._source.listed(host)):
                for factors, coefficient in self._unexplained(name).items():
                    moving = frozenset(f for f in factors if not self._is_fixed(*f))
                    groups[moving][name][factors] = coefficient
            for moving, group in groups.items():
                self._split(moving, group)
        shorthands = self._algebra.shorthands()
        return [
            Placed(Flow(*ends, _shortened(gathered(terms), ends[0], shorthands)), self._line(ends), True)
            for ends, terms in self._routes.items()
            if terms
        ]

    def _line(self, ends: Route) -> int:
        return self._lines[ends[0] or ends[1] or ""]

    def _is_fixed(self, base: Expr, power: Expr) -> bool:
        return base.free_symbols | power.free_symbols <= self._parameters

    def _unexplained(self, name: str) -> Terms:
        """An equation is the whole rate of change, so a flow that is also written out is a part of it."""
        line = self._lines[name]
        whole = self._algebra.written_out(self._source.equations[name].formula)
        terms = multiplied_out(whole, self._allowance, line)
        explained: Terms = {}
        arrows = [arrow for arrow in self._source.arrows if name in (arrow.source, arrow.target)]
        parts = [multiplied_out(self._algebra.written_out(a.rate), self._allowance, a.line) for a in arrows]
        for arrow, part in zip(arrows, parts, strict=True):
            add(explained, part, 1 if arrow.target == name else -1)
        for arrow, part in zip(arrows, parts, strict=True):
            if any(explained[f] * terms.get(f, 0) <= 0 for f in part if f in explained):
                raise ModelError(
                    f"The equation of {name}, on line {line}, lacks this flow. Add it there too, or replace"
                    " that equation with flows.",
                    arrow.line,
                )
        add(terms, explained, -1)
        return terms

    def _split(self, moving: Factors, group: dict[str, Terms]) -> None:
        self._allowance.spend(sum(map(len, group.values())) ** 2 // 20, self._lines[next(iter(group))])
        own = {base for base, power in moving if power.is_positive}
        # A loss is usually in proportion to the compartment that suffers it, so those are matched first.
        for name in sorted(group, key=lambda name: Symbol(name) not in own):
            if losses := _losses(group[name]):
                self._move(name, losses, group)
        for name, terms in group.items():
            add(self._routes[None, name], terms)

    def _move(self, source: str, losses: Terms, group: dict[str, Terms]) -> None:
        """Send `losses` to whoever gains them. Of a share p, the rest, 1 − p, frees p for another."""
        add(group[source], losses)
        rivals = {f for name, terms in group.items() if name != source for f in _losses(terms)}
        remaining, moved = dict(losses), True
        while moved:
            moved = False
            for target, terms in group.items():
                for root in [f for f in _roots(terms, 1) if remaining.get(f, 0) > 0 and target != source]:
                    if root in rivals:
                        raise self._ambiguity(root, target)
                    gain = _family(terms, [root]) if root in terms else {}
                    if gain.get(root, 0) > remaining.get(root, 0) * (1 + 1e3 * ROUNDING):
                        raise self._ambiguity(root, target)
                    add(self._routes[source, target], gain)
                    add(terms, gain, -1)
                    add(remaining, gain, -1)
                    moved = True
        deaths = _family(remaining, _roots(remaining, 1))
        add(self._routes[source, None], deaths)
        add(remaining, deaths, -1)
        add(self._routes[None, source], remaining, -1)

    def _ambiguity(self, factors: Factors, target: str) -> ModelError:
        return ModelError(
            f"It is not clear where {quoted(printed(gathered({factors: 1.0})))} comes from: the gains"
            " and losses"
            f" of it do not pair up. Check them, or add it as a flow, like “X -> {target}: …”.",
            self._lines[target],
        )


def _roots(terms: Terms, sign: int) -> list[Factors]:
    """The terms of that sign that are not part of a share, as −p·γ is part of (1 − p)·γ."""
    opposite = [factors for factors, coefficient in terms.items() if coefficient * sign < 0]
    return [f for f, value in terms.items() if value * sign > 0 and not any(other < f for other in opposite)]


def _family(terms: Terms, roots: list[Factors]) -> Terms:
    """The roots, with the terms that make shares of them."""
    family = {root: terms[root] for root in roots}
    for factors in sorted(terms, key=len):
        if any(member < factors and value * terms[factors] < 0 for member, value in family.items()):
            family[factors] = terms[factors]
    return family


def _losses(terms: Terms) -> Terms:
    return {factors: -value for factors, value in _family(terms, _roots(terms, -1)).items()}


def _shortened(rate: Expr, source: str | None, shorthands: dict[Expr, Expr]) -> Expr:
    """With the text's own name for the rate per head, if it has one."""
    head = Symbol(source) if source else 1
    per_head = rate / head
    return shorthands[per_head] * head if per_head in shorthands and not per_head.is_Atom else rate

"""Equations as papers print them, split into flows.

Terms are grouped by how they depend on the compartments. Within a group, what one compartment loses and
another of the same host gains is a flow between them. The rest are births and deaths.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from sympy import Expr, Symbol, log

from malaria_dash.errors import quoted
from malaria_dash.models.typed.algebra import Algebra
from malaria_dash.models.typed.faults import Allowance, ModelError, UnpairedError
from malaria_dash.models.typed.formulas import Node
from malaria_dash.models.typed.halves import halves
from malaria_dash.models.typed.leaks import Route, leaks
from malaria_dash.models.typed.printing import printed
from malaria_dash.models.typed.probing import Probe
from malaria_dash.models.typed.source import HOSTS, Arrow, Source
from malaria_dash.models.typed.terms import ROUNDING, Factors, Terms, add, gathered, multiplied_out, roots
from malaria_dash.models.types import Flow

MOST_STEPS = 40_000
TOO_MANY = "Multiplied out, the equations have too many terms to split. Write them as flows: S -> I: …"


class Placed(NamedTuple):
    flow: Flow
    line: int
    is_split: bool = False


def flows_of(source: Source, algebra: Algebra, values: Mapping[str, float]) -> tuple[list[Placed], list[str]]:
    """With a warning for each term that makes people appear or vanish."""
    rates = [algebra.as_written(arrow.rate) for arrow in source.arrows]
    splitter = _Splitter(source, algebra, values)
    split = splitter.flows()
    written = [
        Placed(Flow(arrow.source, arrow.target, rate), arrow.line)
        for arrow, rate in zip(source.arrows, rates, strict=True)
        if arrow not in splitter.joined
    ]
    return sorted(written + split, key=lambda placed: placed.line), splitter.warnings()


class _Splitter:
    def __init__(self, source: Source, algebra: Algebra, values: Mapping[str, float]) -> None:
        self._source, self._algebra = source, algebra
        self._allowance = Allowance(MOST_STEPS, TOO_MANY)
        self._lines = {name: entry.line for name, entry in source.equations.items()}
        self._parameters, self._probe = set(map(Symbol, source.parameters)), Probe((), (), values)
        self._routes: dict[Route, Terms] = defaultdict(dict)
        self._written: dict[Route, Terms] = defaultdict(dict)  # births and deaths that stay as they are
        self.joined: list[Arrow] = []

    def flows(self) -> list[Placed]:
        for host in map(self._source.listed, HOSTS):
            groups: dict[Factors, dict[str, Terms]] = defaultdict(lambda: defaultdict(dict))
            for name, terms in self._to_split(host).items():
                for factors, coefficient in terms.items():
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

    def warnings(self) -> list[str]:
        declared: Terms = {}
        if deaths := self._source.settings.get("malaria deaths"):
            with suppress(ModelError):
                declared = self._terms(deaths.formula, deaths.line, Allowance(MOST_STEPS, TOO_MANY))
        return list(leaks(self._source, self._routes, self._written, declared))

    def _to_split(self, host: Sequence[str]) -> dict[str, Terms]:
        """The host's equations, and the births and deaths that are halves of a flow."""
        equations = {name: self._unexplained(name) for name in host if name in self._source.equations}
        arrows, allowance = {}, Allowance(MOST_STEPS, TOO_MANY)
        for arrow in self._source.arrows:
            if (arrow.source or arrow.target) in host and not (arrow.source and arrow.target):
                with suppress(ModelError):  # a flow may be too long to multiply out, and then stays whole
                    arrows[arrow] = self._terms(arrow.rate, arrow.line, allowance)
        joined = halves(arrows, equations, host, self._source.listed("infected"))
        for arrow, terms in arrows.items():
            if arrow in joined:
                name = arrow.source or arrow.target or ""
                self._lines.setdefault(name, arrow.line)
                add(equations.setdefault(name, {}), terms, -1 if arrow.source else 1)
            else:
                add(self._written[arrow.source, arrow.target], terms)
        if lines := ", ".join(map(str, sorted(arrow.line for arrow in joined))):
            self._source.notes.append(
                f"Deaths and births at the same rate are joined as flows (line {lines})."
            )
        self.joined += joined
        return equations

    def _terms(self, formula: Node, line: int, allowance: Allowance) -> Terms:
        """A logarithm below zero, as of a chance to survive, gives its sign to the coefficient."""
        terms: Terms = {}
        for factors, coefficient in multiplied_out(
            self._algebra.written_out(formula), allowance, line
        ).items():
            below = {
                (base, power)
                for base, power in factors
                if isinstance(base, log)
                and power.is_odd
                and self._is_fixed(base, power)
                and self._probe(base) < 0
            }
            add(terms, {factors - below | {(-b, p) for b, p in below}: coefficient}, (-1) ** len(below))
        return terms

    def _line(self, ends: Route) -> int:
        return self._lines[ends[0] or ends[1] or ""]

    def _is_fixed(self, base: Expr, power: Expr) -> bool:
        return base.free_symbols | power.free_symbols <= self._parameters

    def _unexplained(self, name: str) -> Terms:
        """An equation is the whole rate of change, so a flow that is also written out is a part of it."""
        line = self._lines[name]
        terms = self._terms(self._source.equations[name].formula, line, self._allowance)
        explained: Terms = {}
        arrows = [arrow for arrow in self._source.arrows if name in (arrow.source, arrow.target)]
        parts = [self._terms(arrow.rate, arrow.line, self._allowance) for arrow in arrows]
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
                for root in [f for f in roots(terms, 1) if remaining.get(f, 0) > 0 and target != source]:
                    if root in rivals:
                        raise self._ambiguity(root, target)
                    gain = _family(terms, [root]) if root in terms else {}
                    if gain.get(root, 0) > remaining.get(root, 0) * (1 + 1e3 * ROUNDING):
                        raise self._ambiguity(root, target)
                    add(self._routes[source, target], gain)
                    add(terms, gain, -1)
                    add(remaining, gain, -1)
                    moved = True
        deaths = _family(remaining, roots(remaining, 1))
        add(self._routes[source, None], deaths)
        add(remaining, deaths, -1)
        add(self._routes[None, source], remaining, -1)

    def _ambiguity(self, factors: Factors, target: str) -> ModelError:
        return UnpairedError(
            f"It is not clear where {quoted(printed(gathered({factors: 1.0})))} comes from: the gains"
            " and losses"
            f" of it do not pair up. Check them, or add it as a flow, like “X -> {target}: …”.",
            self._lines[target],
        )


def _family(terms: Terms, heads: list[Factors]) -> Terms:
    """The roots, with the terms that make shares of them."""
    family = {root: terms[root] for root in heads}
    for factors in sorted(terms, key=len):
        if any(member < factors and value * terms[factors] < 0 for member, value in family.items()):
            family[factors] = terms[factors]
    return family


def _losses(terms: Terms) -> Terms:
    return {factors: -value for factors, value in _family(terms, roots(terms, -1)).items()}


def _shortened(rate: Expr, source: str | None, shorthands: dict[Expr, Expr]) -> Expr:
    """With the text's own name for the rate per head, if it has one."""
    head = Symbol(source) if source else 1
    per_head = rate / head
    return shorthands[per_head] * head if per_head in shorthands and not per_head.is_Atom else rate

"""A flow that is written in two halves: deaths in one compartment, and the same births in another.

Left as they are, births into an infected compartment would count as new infections, and change Rc.
"""

from collections.abc import Collection, Mapping

from malaria_dash.models.typed.source import Arrow
from malaria_dash.models.typed.terms import ROUNDING, Factors, Terms, add, per_head, roots


def halves(
    arrows: Mapping[Arrow, Terms],
    equations: Mapping[str, Terms],
    host: Collection[str],
    infected: Collection[str],
) -> list[Arrow]:
    """Those of a host's births and deaths that must be paired up, as the terms of equations are."""
    losses = _losses(arrows, equations, host)
    shared: set[tuple[str, Factors]] = set()
    found = []
    births = {
        arrow: terms for arrow, terms in arrows.items() if arrow.target and arrow.target not in equations
    }
    for arrow, terms in births.items():
        matches = [
            [(name, f) for name in host if name != arrow.target and _covers(losses[name].get(f, 0), terms[f])]
            for f in roots(terms, 1)
        ]
        is_half = any(matches) or roots(terms, -1) if arrow.target in infected else matches and all(matches)
        if is_half:
            found.append(arrow)
            shared.update(*matches)
    for arrow, terms in births.items():  # a share p of a flow, where another half takes 1 − p
        if arrow not in found and any(name != arrow.target and f < g for name, f in shared for g in terms):
            found.append(arrow)
    deaths = ((arrow, terms) for arrow, terms in arrows.items() if arrow.source not in (None, *equations))
    return found + [
        arrow
        for arrow, terms in deaths
        if any(name == arrow.source and f <= g for name, f in shared for g in terms)
    ]


def _covers(loss: float, gain: float) -> bool:
    return loss * (1 + 1e3 * ROUNDING) >= gain


def _losses(
    arrows: Mapping[Arrow, Terms], equations: Mapping[str, Terms], host: Collection[str]
) -> dict[str, Terms]:
    """But for a death rate that all share: births that match it are births."""
    losses: dict[str, Terms] = {name: {} for name in host}
    for name, terms in equations.items():
        add(losses[name], terms, -1)
    for arrow, terms in arrows.items():
        if arrow.source:
            add(losses[arrow.source], terms)
        elif arrow.target:  # births at a net rate may hold losses
            add(losses[arrow.target], {factors: terms[factors] for factors in roots(terms, -1)}, -1)
    natural = set.intersection(
        *({(per_head(f, name), value) for f, value in terms.items()} for name, terms in losses.items())
    )
    return {
        name: {f: value for f, value in terms.items() if (per_head(f, name), value) not in natural}
        for name, terms in losses.items()
    }

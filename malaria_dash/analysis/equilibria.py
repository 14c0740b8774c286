"""A scenario's equilibria, and the regime that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from malaria_dash.analysis import nonlinear
from malaria_dash.analysis.endemic import endemic_states
from malaria_dash.analysis.populations import imports, steady_values
from malaria_dash.analysis.reproduction import ROUNDING, defined_number, spreads
from malaria_dash.analysis.steady import disease_free_state, prevalence_of
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model, Role
from malaria_dash.simulation.scenario import Scenario, model_of

SEEDED_SHARE = 0.001  # the share of people infected in a start from a few infections


@dataclass(frozen=True)
class Equilibrium:
    state: dict[str, float]
    prevalence: float
    endemic: bool
    stable: bool
    strain: str = ""


class Regime(StrEnum):
    DIES_OUT = "dies out"
    BISTABLE = "bistable"
    ENDEMIC = "endemic"


def equilibria(scenario: Scenario) -> list[Equilibrium]:
    """The disease-free state, then every endemic one by rising prevalence, at the parameters of day 0.

    Where infection arrives from outside, there is no disease-free state.
    """
    model, values = model_of(scenario), steady_values(scenario)
    number, endemic = defined_number(model, values), []
    for strain in model.strains:
        found = endemic_states(model, strain, values, 1)
        for i, (prevalence, stable) in enumerate(zip(found.prevalence, found.stable, strict=True)):
            state = {name: float(sizes[i]) for name, sizes in found.state.items()}
            endemic.append(Equilibrium(state, float(prevalence), True, bool(stable), strain))
    unsettled = model.typed and spreads(number) and not any(e.stable for e in endemic)
    if unsettled or not is_linear_at(model, values):
        endemic = _with_attractors(model, values, endemic, dict(scenario.initial))
    endemic.sort(key=lambda equilibrium: equilibrium.prevalence)
    if endemic and imports(model, values):
        return endemic
    # The leading eigenvalue has the sign of Rc − 1 (van den Driessche and Watmough). Where it is zero,
    # infection grows exactly when the branch leaves backwards, towards a stable endemic state.
    repels = spreads(number) or (number >= 1 - ROUNDING and any(e.stable for e in endemic))
    return [Equilibrium(disease_free_state(model, values), 0.0, False, not repels), *endemic]


def _with_attractors(
    model: Model, values: Values, found: list[Equilibrium], start: dict[str, float]
) -> list[Equilibrium]:
    """The scan takes one strain at a time, so follow the start and each unstable state to where they lead."""
    starts = [start, *(equilibrium.state for equilibrium in found if not equilibrium.stable)]
    ends = [] if model.delays else nonlinear.attractors(model, values, starts)
    distinct: list[Equilibrium] = []
    for new in [*found, *(Equilibrium(end, float(prevalence_of(model, end)), True, True) for end in ends)]:
        sizes = np.array(list(new.state.values()))
        alike = (np.allclose(sizes, list(old.state.values()), 1e-5, 1e-12 * sizes.max()) for old in distinct)
        if np.isfinite(sizes).all() and not any(alike):
            distinct.append(new)
    return distinct


def established(found: Sequence[Equilibrium]) -> Equilibrium | None:
    """Where established malaria settles: the highest stable endemic state."""
    return next((e for e in reversed(found) if e.endemic and e.stable), None)


def regime(number: float, found: Sequence[Equilibrium]) -> Regime:
    if spreads(number) or (found and found[0].endemic):
        return Regime.ENDEMIC
    return Regime.BISTABLE if established(found) else Regime.DIES_OUT


def few_infections(scenario: Scenario) -> dict[str, float]:
    """The disease-free state, with one person in a thousand moved to the infectious classes."""
    model = model_of(scenario)
    state = disease_free_state(model, steady_values(scenario))
    people = [model.compartments[name] for name in model.people]
    seeded = [c.name for c in people if c.infectious and (c.strain or c.role is Role.INFECTIOUS)]
    seeded = seeded or [c.name for c in people if c.infected]
    each = SEEDED_SHARE * sum(state[c.name] for c in people) / len(seeded)
    return state | {c.name: state[c.name] * (1 - SEEDED_SHARE) for c in people} | dict.fromkeys(seeded, each)

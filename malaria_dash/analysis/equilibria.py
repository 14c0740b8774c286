"""A scenario's equilibria, and the regime that they add up to."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from malaria_dash.analysis.endemic import endemic_states
from malaria_dash.analysis.reproduction import ROUNDING, largest_number, spreads
from malaria_dash.analysis.steady import disease_free_state
from malaria_dash.models.types import Role
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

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
    """The disease-free state, then every endemic one by rising prevalence, at the parameters of day 0."""
    model, values = model_of(scenario), opening_values(scenario)
    endemic = []
    for strain in model.strains:
        found = endemic_states(model, strain, values, 1)
        for i, (prevalence, stable) in enumerate(zip(found.prevalence, found.stable, strict=True)):
            state = {name: float(sizes[i]) for name, sizes in found.state.items()}
            endemic.append(Equilibrium(state, float(prevalence), True, bool(stable), strain))
    endemic.sort(key=lambda equilibrium: equilibrium.prevalence)
    # The leading eigenvalue has the sign of Rc − 1 (van den Driessche and Watmough). Where it is zero,
    # infection grows exactly when the branch leaves backwards, towards a stable endemic state.
    number = largest_number(model, values)
    repels = spreads(number) or (number >= 1 - ROUNDING and any(e.stable for e in endemic))
    return [Equilibrium(disease_free_state(model, values), 0.0, False, not repels), *endemic]


def established(found: Sequence[Equilibrium]) -> Equilibrium | None:
    """Where established malaria settles: the highest stable endemic state."""
    return next((e for e in reversed(found) if e.endemic and e.stable), None)


def regime(number: float, found: Sequence[Equilibrium]) -> Regime:
    if spreads(number):
        return Regime.ENDEMIC
    return Regime.BISTABLE if established(found) else Regime.DIES_OUT


def few_infections(scenario: Scenario) -> dict[str, float]:
    """The disease-free state, with one person in a thousand moved to the infectious classes."""
    model = model_of(scenario)
    state = disease_free_state(model, opening_values(scenario))
    people = [model.compartments[name] for name in model.people]
    seeded = [c.name for c in people if c.infectious and (c.strain or c.role is Role.INFECTIOUS)]
    each = SEEDED_SHARE * sum(state[c.name] for c in people) / len(seeded)
    return state | {c.name: state[c.name] * (1 - SEEDED_SHARE) for c in people} | dict.fromkeys(seeded, each)

"""A model as the system that the solvers step, with what they share of tolerances and delays.

The state is the compartments, then the tallies, then each delay's accumulated death rate. The rates are
its derivative without the delayed arrivals, followed by the inflow to each delay.
"""

from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np
import sympy
from sympy import Expr, Symbol

from malaria_dash.models import symbolic
from malaria_dash.models.derived import per_model
from malaria_dash.models.types import Model, N

NO_LATENCY = 1e-9  # days; anything shorter is taken as none
# Errors stay relative this far down, so that malaria returns on the right day after years of control.
NEGLIGIBLE = 1e-30
LATENT_NEGLIGIBLE = 1e-12  # a latent class is a difference, so it cannot be held as far down
UNCONTROLLED = 1e100


@dataclass(frozen=True, eq=False)
class System:
    model: Model
    state: list[Symbol]
    parameters: list[Symbol]
    rates: list[Expr]
    delays: np.ndarray  # (delays, 3): positions of the source, the target and the latency

    @property
    def reported(self) -> int:
        """How many entries of the state are results."""
        return len(self.state) - len(self.delays)


@per_model
def system_of(model: Model) -> System:
    names, parameters = list(model.compartments), list(model.parameters)
    # Rounding must not let a negative trace of infection grow.
    floored = {
        Symbol(c.name): sympy.Max(Symbol(c.name), 0)
        for c in model.compartments.values()
        if c.infectious and not c.human
    }
    flows = [
        replace(flow, rate=flow.rate.xreplace(floored)) if model.is_infection(flow) else flow
        for flow in symbolic.daily_flows(model)
    ]
    added_up = [
        *symbolic.tally_rates(model).values(),
        *(symbolic.death_rate(model, d.source) for d in model.delays),
    ]
    inflows = [symbolic.entry_rate(model, delay) for delay in model.delays]
    rates = [*symbolic.net_rates(model, flows), *added_up, *inflows]
    delays = [
        [names.index(d.source), names.index(d.target), parameters.index(d.latency.name)] for d in model.delays
    ]
    return System(
        model,
        [*map(Symbol, names), *(Symbol(f"total {i}") for i in range(len(added_up)))],
        [*map(Symbol, parameters)],
        [rate.xreplace({N: symbolic.population(model)}) for rate in rates],
        np.array(delays, dtype=np.int64).reshape(-1, 3),
    )


def starting_states(system: System, compartments: np.ndarray, constants: np.ndarray) -> np.ndarray:
    """The whole state on day 0, for each run. A latent class with no latency empties at once."""
    states = np.zeros((len(constants), len(system.state)))
    states[:, : compartments.shape[-1]] = compartments
    for source, target, latency in system.delays:
        moved = np.where(constants[:, latency] < NO_LATENCY, states[:, source], 0)
        states[:, target] += moved
        states[:, source] -= moved
    return states


def absolute_tolerances(system: System, states: np.ndarray) -> np.ndarray:
    """Tallies are integrals of what is already controlled, so they set no step."""
    people = [compartment.human for compartment in system.model.compartments.values()]
    tolerances = np.full(len(system.state), UNCONTROLLED)
    tolerances[: len(people)] = NEGLIGIBLE * states[0, : len(people)][people].sum()
    tolerances[system.delays[:, 0]] *= LATENT_NEGLIGIBLE / NEGLIGIBLE
    return tolerances


def kink_lags(latencies: np.ndarray) -> np.ndarray:
    """How long after a jump in the parameters its kinks return, for latencies of shape (..., kinds)."""
    kinds = range(latencies.shape[-1])
    loops = [loop for count in range(4) for loop in combinations_with_replacement(kinds, count)]
    return np.stack([latencies[..., list(loop)].sum(axis=-1) for loop in loops], axis=-1)

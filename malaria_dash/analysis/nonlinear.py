"""Steady states at a fixed force of infection, by Newton's method, where that is not a linear problem.

People's new infections are scaled together until they come to the force, for each person exposed. What they
would be without the scaling, over what they are, is the force ratio.
"""

from functools import partial
from typing import Any

import numpy as np

from malaria_dash.analysis.newton import EXTINCT, leading_roots, linearised, settle
from malaria_dash.analysis.populations import (
    died_out,
    disease_free,
    held_sizes,
    host_sizes,
    net_rates,
    start_of,
)
from malaria_dash.models import symbolic
from malaria_dash.models.derived import per_model
from malaria_dash.models.flow_rates import flattened, flow_rates, is_human
from malaria_dash.models.structure import structure_of
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

_FORCE, _OUTSIDE = "force on people", "people not counted"
_NEGLIGIBLE_FORCE = 1e-25
_TRIAL_FORCES = np.array([1e-4, 1e-2, 10])  # per day


@per_model
def bites_of(model: Model) -> tuple[np.ndarray, np.ndarray]:
    """The positions of the flows that infect people, and of the compartments that they leave."""
    flows, new = symbolic.steady_flows(model), structure_of(model).new
    bites = [i for i, flow in enumerate(flows) if new[i] and flow.target in model.people]
    exposed = np.isin(list(model.compartments), [flows[i].source or "" for i in bites])
    return np.array(bites, int), np.flatnonzero(exposed)


def _flows_and_ratio(model: Model, values: Values, state: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    (bites, exposed), flows = bites_of(model), flow_rates(model, values, state)
    wanted = values[_FORCE] * (state[exposed].sum(axis=0) if len(exposed) else values[_OUTSIDE])
    returned = flows[bites].sum(axis=0)
    flows[bites] = wanted * np.where(returned.real == 0, 1 / max(len(bites), 1), flows[bites] / returned)
    return flows, returned / wanted


def _forced_rates(model: Model, values: Values, state: np.ndarray) -> np.ndarray:
    return net_rates(model, values, state, _flows_and_ratio(model, values, state)[0])


def _scale(model: Model, values: Values, state: np.ndarray) -> np.ndarray:
    sizes = host_sizes(model, state)
    return np.where(sizes > 0, sizes, host_sizes(model, start_of(model, values))[:, None])


@np.errstate(all="ignore")
def solve(model: Model, strain: str, values: Values, force: Any) -> list[Any]:
    """Every compartment, and then the force ratio. All are NaN where no state was found."""
    structure, healthy = structure_of(model), disease_free(model, values)
    values, shape = flattened({**values, _FORCE: np.asarray(force + _NEGLIGIBLE_FORCE)})
    healthy = np.array([np.broadcast_to(size, shape).ravel() for size in healthy])
    sizes, infected = _scale(model, values, healthy), structure.infected[:, None]
    values |= held_sizes(model, values, healthy.shape[1], infected=True)
    values[_OUTSIDE] = start_of(model, values) @ is_human(model)
    scale = sizes * np.where(infected, np.minimum(100 * values[_FORCE], 1), 1)
    seeded = healthy + 1e-3 * scale * infected * structure.reach[strain][:, None]
    seeded[:, died_out(model, healthy, people=True) | died_out(model, healthy, people=False)] = np.nan
    rates = partial(_forced_rates, model)
    state = settle(rates, values, seeded, scale, structure.reach[strain], is_human(model))
    ratio = np.maximum(_flows_and_ratio(model, values, state)[1], 0)
    lost = (host_sizes(model, state) < 10 * EXTINCT * host_sizes(model, healthy)).any(axis=0)
    return [row.reshape(shape) for row in (*state, np.where(lost, np.nan, ratio))]


def greatest_force(model: Model, strain: str, values: Values) -> Any:
    """Well beyond the most that mosquitoes return, at forces from slight to overwhelming."""
    columns = {name: value[..., None] if np.ndim(value) else value for name, value in values.items()}
    returned = solve(model, strain, columns, _TRIAL_FORCES)[-1] * _TRIAL_FORCES
    return 3 * np.where(np.isfinite(returned), returned, 0).max(axis=-1) + 1e-12


def _states_among(model: Model, values: Values, count: int) -> np.ndarray:
    return np.array([np.broadcast_to(values[name], count) for name in model.compartments], float)


@np.errstate(all="ignore")
def decays(model: Model, values: Values, count: int) -> np.ndarray:
    """Whether each of `count` steady states, given among `values`, is stable."""
    state = _states_among(model, values, count)
    values = {**values, **held_sizes(model, values, count, infected=True)}
    scale, everything = _scale(model, values, state), np.ones(len(state), bool)
    jacobian = linearised(partial(net_rates, model), values, state, scale, everything)[1]
    return leading_roots(jacobian) <= 1e-13 * np.abs(np.diagonal(jacobian, axis1=1, axis2=2)).max(axis=1)


@np.errstate(all="ignore")
def attractors(model: Model, values: Values, starts: list[dict[str, float]]) -> list[dict[str, float]]:
    """The stable endemic states that these lead to, once a little of every infection is added."""
    state, infected = np.array([list(start.values()) for start in starts]).T, structure_of(model).infected
    scale, held = _scale(model, values, state), held_sizes(model, values, len(starts), infected=True)
    state, everything = state + 1e-3 * scale * infected[:, None], np.ones_like(infected)
    ends = settle(
        partial(net_rates, model),
        {**values, **held},
        state,
        scale,
        everything,
        is_human(model),
        attracting=True,
    )
    endemic = (ends / scale)[infected & is_human(model)].sum(axis=0) > 1e-9
    found = [dict(zip(model.compartments, end, strict=True)) for end in ends.T[endemic].tolist()]
    return [end for end in found if decays(model, {**values, **end}, 1)[0]]

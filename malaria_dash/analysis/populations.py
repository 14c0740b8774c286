"""The disease-free state of any model, and the populations that take their size from the start."""

from functools import partial
from typing import Any

import numpy as np

from malaria_dash.analysis.newton import EXTINCT, settle
from malaria_dash.models.flow_rates import combine, flattened, flow_rates, incidence, is_human
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.structure import structure_of, uneven
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values

_PULL = 0.01  # per day, towards a held size. It replaces a root at zero, and moves no other.


def start_values(scenario: Scenario) -> dict[str, float]:
    """Each starting size under a name such as `S(0)`, unless the steady states cannot depend on them."""
    if is_linear_at(model_of(scenario), opening_values(scenario)):
        return {}
    return {f"{name}(0)": size for name, size in scenario.initial.items()}


def steady_values(scenario: Scenario) -> dict[str, float]:
    """All that steady states depend on: the parameters of day 0, and perhaps the start."""
    return opening_values(scenario) | start_values(scenario)


def start_of(model: Model, values: Values) -> np.ndarray:
    preset = model.presets["district"].initial
    return np.array([values.get(f"{name}(0)", preset.get(name, 0)) for name in model.compartments], float)


def host_sizes(model: Model, state: np.ndarray) -> np.ndarray:
    """For each compartment, the size of its whole population."""
    return (is_human(model) == is_human(model)[:, None]) @ state


def held_sizes(model: Model, values: Values, count: int, *, infected: bool) -> dict[str, Any]:
    """The size of each group that has none of its own, for `net_rates`. It is NaN in a row where it has.

    With infection, births must match deaths. Without, it is enough that both are in proportion to the size.
    """
    structure, start = structure_of(model), start_of(model, values)
    state = host_sizes(model, start) * uneven(len(start)) * (infected | ~structure.infected)
    human = is_human(model)
    factors = np.stack([np.ones(len(start)), 1 + human, 2 - human], axis=1)  # each host doubled in turn
    rates = flow_rates(model, values, (state[:, None] * factors)[:, :, None] * np.ones(count))
    vital = structure.groups @ incidence(model)
    held = (np.abs(combine(vital, rates)) <= 1e-14 * combine(np.abs(vital), np.abs(rates))).all(axis=1)
    if not infected:
        doubled = np.where((human @ np.abs(incidence(model)) > 0)[:, None], rates[:, 1], rates[:, 2])
        in_proportion = np.isclose(doubled, 2 * rates[:, 0], rtol=1e-14, atol=0) & ~structure.fixed[:, None]
        held |= ~((vital != 0) @ ~in_proportion)
    return {
        f"size {number}": np.where(held[number], group @ start, np.nan)
        for number, group in enumerate(structure.groups)
        if held[number].any() and (infected or not structure.infected[group].all())
    }


def net_rates(model: Model, values: Values, state: np.ndarray, flows: np.ndarray | None = None) -> np.ndarray:
    """The right-hand side, in which a group with a size among `values` is held to it."""
    structure = structure_of(model)
    net = combine(incidence(model), flow_rates(model, values, state) if flows is None else flows)
    for number, (group, seat) in enumerate(zip(structure.groups, structure.seats, strict=True)):
        if (size := values.get(f"size {number}")) is not None:
            held, total = np.isfinite(size), state[group].sum(axis=0)
            net[group] -= state[group] * np.where(held & (total != 0), net[group].sum(axis=0) / total, 0)
            net[seat] += np.where(held, _PULL * (size - total), 0)
    return net


@np.errstate(all="ignore")
def disease_free(model: Model, values: Values) -> np.ndarray:
    """(compartments, ...): where the start leads once the infected are cured. NaN if it leads nowhere."""
    (values, shape), structure = flattened(values), structure_of(model)
    start, count, free = start_of(model, values), int(np.prod(shape)), ~structure.infected
    cured = start.copy()
    cured[structure.seats] += structure.groups @ (start * structure.infected)
    sizes = np.tile(host_sizes(model, start)[:, None], count)
    state = settle(
        partial(net_rates, model),
        values | held_sizes(model, values, count, infected=False),
        np.tile((cured * free)[:, None], count),
        sizes,
        free,
        is_human(model),
        attracting=True,
    )
    state[(state < 1e-14 * host_sizes(model, state)) | (host_sizes(model, state) < EXTINCT * sizes)] = 0
    return state.reshape(len(state), *shape)


def died_out(model: Model, state: np.ndarray, *, people: bool) -> Any:
    """Of a disease-free state. A model may count only the infected of a host, who are then rightly none."""
    counted = (is_human(model) == people) & ~structure_of(model).infected
    return (state[counted].sum(axis=0) == 0) & counted.any()


@np.errstate(all="ignore")
def imports(model: Model, values: Values) -> Any:
    """Whether infection arrives from outside, so that no state is free of it."""
    if is_linear_at(model, values) or not (structure := structure_of(model)).imported.any():
        return np.False_
    return (flow_rates(model, values, disease_free(model, values))[structure.imported] > 0).any(axis=0)


def is_fed(scenario: Scenario, imported: float) -> bool:
    """Whether infections keep arriving in a run by chance, as imports a year or by the model's own terms."""
    return bool(imported or imports(model_of(scenario), steady_values(scenario)))


@np.errstate(all="ignore")
def drifts(model: Model, values: Values) -> bool:
    """Whether some population grows or shrinks for ever, with malaria or without."""
    if is_linear_at(model, values):
        return False
    without, with_malaria = (held_sizes(model, values, 1, infected=infected) for infected in (False, True))
    return bool(without.keys() - with_malaria.keys())

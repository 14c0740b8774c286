"""One yearly cycle of a model, by Newton's method on the whole year at once.

As with steady states, an endemic cycle is sought at a given mean force of infection on people. Their new
infections are divided by whatever ratio gives that force. The ratio tends to the seasonal Rc as the force
tends to zero, and is 1 on a cycle of the model itself.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from malaria_dash.analysis.nonlinear import bites_of
from malaria_dash.analysis.populations import held_sizes, net_rates
from malaria_dash.analysis.seasonal import radau
from malaria_dash.analysis.seasonal.latencies import Latencies, latencies_of, mode_counts
from malaria_dash.errors import SolverError
from malaria_dash.models.flow_rates import COMPLEX_STEP, combine, flow_rates, incidence, is_human, solve_each
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.structure import structure_of
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import YEAR, Model
from malaria_dash.simulation import lsoda
from malaria_dash.simulation.schedule import build_schedule
from malaria_dash.simulation.season import Season, seasonal_factor
from malaria_dash.simulation.system import starting_states, system_of

_CLOSE = 1e-3  # a relative step this short leaves an error of about its square
_MOST_ITERATIONS = 14
_STEEPEST = 1.6  # the most that a compartment's logarithm may change in a step
_MOST_STEPS = 400
_NUDGE = 1e-6  # of the lever


class NoCycle(SolverError):
    def __init__(self, advice: str = "Weaken the season, or lower the fastest rate.") -> None:
        super().__init__(f"The yearly cycle could not be found here. {advice}")


@dataclass(frozen=True, eq=False)
class Orbit:
    model: Model
    values: Values
    season: Season
    curve: np.ndarray  # (steps, nodes, compartments and then the delays' modes)
    force: float = 0.0  # zero on the disease-free cycle
    log_ratio: float = 0.0
    lever: str = ""
    by_force: float = 0.0  # the slope of `log_ratio` against the logarithm of the force
    by_lever: float = 0.0  # and against the lever
    tangents: np.ndarray | None = None  # the same two slopes of `curve`

    @property
    def sizes(self) -> np.ndarray:
        """(compartments, steps, nodes)"""
        return np.moveaxis(self.curve[..., : len(self.model.compartments)], -1, 0)


def in_season(model: Model, values: Values, season: Season, steps: int, share: float = 1.0) -> Values:
    """The parameters at each node, under a `share` of the season's strength."""
    bumps = replace(season, strength=share * season.strength).bumps()
    factor = seasonal_factor(bumps, radau.node_days(steps).ravel()).reshape(steps, -1)
    return {**values, **{name: values[name] * factor for name in model.mosquito_numbers}}


def force_on_people(model: Model, flows: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """New infections for each person exposed, or in all if the model counts only the infected."""
    bites, exposed = bites_of(model)
    return flows[bites].sum(axis=0) / (sizes[exposed].sum(axis=0) if len(exposed) else 1)


@np.errstate(all="ignore")
def from_steady(steady: Orbit) -> Orbit:
    """The cycle that a steady state becomes as the season grows: in one stride, if Newton's method can."""
    if not is_linear_at(steady.model, steady.values):
        _require_sizes_to_hold(steady)
        with suppress(SolverError):
            if found := _resolved(_after_a_run(steady)):
                return found
    orbit, reached, stride = steady, 0.0, 1.0
    for _ in range(40):
        share = min(reached + stride, 1.0)
        if found := _resolved(orbit, share):
            orbit, reached, stride = found, share, 1.5 * stride
        else:
            stride = (share - reached) / 3
        if reached == 1:
            return orbit
        if stride < 1e-3:
            break
    raise NoCycle


def _require_sizes_to_hold(steady: Orbit) -> None:
    """A population with no size of its own is held at its start, which is wrong if the season swings it."""
    model, values, state = steady.model, steady.values, steady.curve[0, 0]
    doubled = {**values, **{name: 2 * values[name] for name in model.mosquito_numbers}}
    change = flow_rates(model, doubled, state) - flow_rates(model, values, state)
    held = held_sizes(model, values, 1, infected=False)
    for number, vital in enumerate(structure_of(model).groups @ incidence(model)):
        if f"size {number}" in held and abs(vital @ change) > 1e-9 * np.abs(vital) @ np.abs(change):
            raise NoCycle(
                "The season changes a population that has no steady size. Add crowding to the model."
            )


def _after_a_run(steady: Orbit) -> Orbit:
    """Crowded mosquitoes swing too far for Newton's method, so their numbers come from a run."""
    model, start, days = steady.model, steady.curve[0, 0], YEAR + radau.node_days(len(steady.curve))
    system, schedule = system_of(model), build_schedule(model, steady.values, seasons=[steady.season])
    run = lsoda.solve(
        system, schedule, starting_states(system, start, schedule.constants)[0], days.ravel(), 1e-4
    )
    run, mosquito = np.abs(run[:, : len(start)]).reshape(steady.curve.shape), ~is_human(model)
    if steady.force:  # the run's own force is not the one asked for
        run = start * run[..., mosquito].sum(axis=-1, keepdims=True) / start[mosquito].sum()
    return replace(steady, curve=np.where(mosquito & (start > 0), run, start))


@np.errstate(all="ignore")
def moved(orbit: Orbit, force: float, value: float | None = None) -> Orbit | None:
    """The cycle at a nearby force, and perhaps another value of the lever. None if that is too far."""
    change = {} if value is None else {orbit.lever: value}
    stride = np.array(
        [math.log(force / orbit.force), 0 if value is None else value - orbit.values[orbit.lever]]
    )
    curve, count = orbit.curve + orbit.tangents @ stride, len(orbit.model.compartments)
    relative = np.nan_to_num(curve[..., :count] / orbit.curve[..., :count] - 1)
    curve[..., :count] = orbit.curve[..., :count] * np.exp(np.clip(relative, -5, 5))
    log_ratio = orbit.log_ratio + stride @ [orbit.by_force, orbit.by_lever]
    values = {**orbit.values, **change}
    return _resolved(replace(orbit, values=values, curve=curve, force=force, log_ratio=log_ratio))


@np.errstate(all="ignore")
def is_stable(orbit: Orbit) -> bool:
    """Whether no Floquet multiplier is outside the unit circle, those of an absent strain included."""
    equations = _Equations(orbit, np.ones(len(orbit.model.compartments), bool))
    size = orbit.curve.shape[-1]
    monodromy = equations.responses(orbit.curve, orbit.log_ratio)[0][-1, -1, :, :size]
    return bool(np.isfinite(monodromy).all() and np.abs(np.linalg.eigvals(monodromy)).max() <= 1 + 1e-7)


def _resolved(guess: Orbit, share: float = 1.0) -> Orbit | None:
    """With the steps halved until they follow every rise and fall."""
    orbit = _converged(guess, share)
    while orbit and 2 * len(orbit.curve) <= _MOST_STEPS:
        ends = (orbit.sizes + _floors(orbit)[:, None, None])[_positive(orbit.model), :, -1]
        if not (np.abs(np.log(ends / np.roll(ends, 1, axis=1))) > _STEEPEST).any():
            break
        finer = radau.on_days(orbit.curve, radau.node_days(2 * len(orbit.curve)))
        orbit = _converged(replace(orbit, curve=np.abs(finer)), share)
    return orbit


def _positive(model: Model) -> np.ndarray:
    """A delay's latent class is a difference, so it has no relative accuracy."""
    return ~np.isin(list(model.compartments), [delay.source for delay in model.delays])


def _floors(orbit: Orbit) -> np.ndarray:
    """Sizes too small to matter. The lowest trace of infection does, since the next season grows from it."""
    return np.where(structure_of(orbit.model).infected, 1e-200, 1e-9) * orbit.sizes.max(axis=(1, 2))


def _converged(orbit: Orbit, share: float) -> Orbit | None:
    count, filled = len(orbit.model.compartments), orbit.sizes.max(axis=(1, 2)) > 0
    equations = _Equations(orbit, filled, share)
    curve, log_ratio = np.zeros((*orbit.curve.shape[:2], count + sum(equations.counts))), orbit.log_ratio
    known = count if curve.shape != orbit.curve.shape else curve.shape[-1]  # modes are linear, so any will do
    curve[..., :known] = orbit.curve[..., :known]
    watched = np.flatnonzero(filled & _positive(orbit.model))
    floors = _floors(orbit)[watched]
    for _ in range(_MOST_ITERATIONS):
        if lsoda.out_of_time():
            raise NoCycle
        steps, ratio_steps = equations.newton(curve, log_ratio)
        before = curve[..., watched]
        changes = np.abs(steps[..., watched, 0]) / (before + floors)
        if equations.linear and not orbit.force and (before + steps[..., watched, 0] > 0).all():
            changes = changes * is_human(orbit.model)[watched]  # given people, one step solves for mosquitoes
        length = max(changes.max(), abs(ratio_steps[0]))
        if not math.isfinite(length):
            return None
        curve, log_ratio = curve + steps[..., 0], log_ratio + np.clip(ratio_steps[0], -1, 1)
        curve[..., watched] = np.where(curve[..., watched] > 0, curve[..., watched], before / 10)
        if length < _CLOSE:
            slopes = dict(by_force=ratio_steps[1], by_lever=ratio_steps[2], tangents=steps[..., 1:])
            return replace(orbit, curve=curve, log_ratio=float(log_ratio), **slopes)
    return None


class _Equations:
    """The model at every node of the year, linearised in the compartments that are `free`."""

    def __init__(self, orbit: Orbit, free: np.ndarray, share: float = 1.0) -> None:
        model, values = orbit.model, orbit.values
        self.orbit, self.share, self.compartments = orbit, share, np.flatnonzero(free)
        self.counts = mode_counts(model, values, orbit.season) if orbit.force else []
        self.free = np.flatnonzero([*free, *[True] * sum(self.counts)])
        self.linear = is_linear_at(model, values)
        self.held = {} if self.linear else held_sizes(model, values, 1, infected=orbit.force > 0)
        self.terms = self._terms(values)
        if orbit.lever:
            self.nudge = _NUDGE * (values[orbit.lever] or 1e-3)
            self.nudged = self._terms({**values, orbit.lever: values[orbit.lever] + self.nudge})

    def _terms(self, values: Values) -> tuple[Values, Latencies | None]:
        model, season, steps = self.orbit.model, self.orbit.season, len(self.orbit.curve)
        latencies = latencies_of(model, values, self.counts) if self.counts else None
        return {**in_season(model, values, season, steps, self.share), **self.held}, latencies

    def _rates(
        self,
        terms: tuple[Values, Latencies | None],
        curve: np.ndarray,
        sizes: np.ndarray,
        log_ratio: np.ndarray,
    ) -> np.ndarray:
        """Of the free entries, and then the force. `sizes` are (compartments, cases, steps, nodes)."""
        model, (values, latencies) = self.orbit.model, terms
        flows = flow_rates(model, values, sizes)
        flows[bites_of(model)[0]] *= np.exp(-log_ratio)
        force = force_on_people(model, flows, sizes)
        if latencies:
            flows[~latencies.undelayed] = 0
        rates = net_rates(model, values, sizes, flows)
        if latencies:
            rates = np.concatenate([rates, combine(latencies.fed, flows)])
            rates += np.moveaxis(curve[..., len(sizes) :] @ latencies.carried.T, -1, 0)[:, None]
        return np.concatenate([rates[self.free], force[None]])

    def responses(self, curve: np.ndarray, log_ratio: float) -> tuple[np.ndarray, np.ndarray]:
        """Of the free entries, and of the mean force, to: a change on day 0, the ratio, the lever, and 1."""
        count, moving, size = len(self.orbit.model.compartments), len(self.compartments), len(self.free)
        sizes = np.moveaxis(curve[..., :count], -1, 0)[:, None]
        nudges = 1j * COMPLEX_STEP * np.eye(count + 1)[:, [*self.compartments, count], None, None]
        found = self._rates(self.terms, curve, sizes + nudges[:-1], log_ratio + nudges[-1]).transpose(
            2, 3, 0, 1
        )
        rates, slopes = found[..., 0].real, np.zeros((*curve.shape[:2], size + 1, size + 2))
        slopes[..., [*range(moving), size]] = found.imag / COMPLEX_STEP
        if latencies := self.terms[1]:
            slopes[..., :size, moving:size] = latencies.carried[self.free]
        if self.orbit.lever:
            nudged = self._rates(self.nudged, curve, sizes, np.array(log_ratio))[:, 0].transpose(1, 2, 0)
            slopes[..., -1] = (nudged - rates) / self.nudge
        of_curve = radau.responses(
            curve[..., self.free], rates[..., :size], slopes[..., :size, :size], slopes[..., :size, size:]
        )
        of_force = (slopes[..., size:, :size] @ of_curve)[..., 0, :]
        of_force[..., size:] += np.concatenate([slopes[..., size, size:], rates[..., size:]], axis=-1)
        return of_curve, radau.yearly_mean(of_force)

    def newton(self, curve: np.ndarray, log_ratio: float) -> tuple[np.ndarray, np.ndarray]:
        """For the curve and the ratio: Newton's step, then the slopes by log force and by the lever."""
        (of_curve, of_force), size, force = self.responses(curve, log_ratio), len(self.free), self.orbit.force
        # The year must end as it began, and have the mean force asked for. With none, the ratio stays.
        last = of_force / force - np.eye(size + 3)[-1] if force else np.eye(size + 3)[size]
        conditions = np.vstack([of_curve[-1, -1] - np.eye(size, size + 3), last])
        sides = np.stack([-conditions[:, -1], np.eye(size + 1)[-1], -conditions[:, -2]], axis=1)
        unknowns = solve_each(conditions[None, :, : size + 1], sides[None])[0]
        steps = np.zeros((*curve.shape, 3))
        steps[..., self.free, :] = of_curve @ np.vstack([unknowns, [0, 0, 1], [1, 0, 0]])
        return steps, unknowns[-1]

"""Endemic yearly cycles: where established malaria settles, and the fold at which it no longer can."""

import math
from dataclasses import dataclass

import numpy as np

from malaria_dash.analysis import steady
from malaria_dash.analysis.endemic import FORCE_GRID, NEWTON_GRID
from malaria_dash.analysis.equilibria import Equilibrium
from malaria_dash.analysis.seasonal import radau
from malaria_dash.analysis.seasonal.orbit import (
    NoCycle,
    Orbit,
    force_on_people,
    from_steady,
    is_stable,
    moved,
)
from malaria_dash.models.flow_rates import flow_rates
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import YEAR, Model
from malaria_dash.simulation.season import Season

_GENTLE = 0.01  # a change in the ratio's logarithm that shows which way a branch sets off
_LONGEST_STRIDE = 1.0  # in the logarithm of the force
_OUT_OF_REACH = -1.0  # a peak of the ratio's logarithm too low for a season to lift to zero
_SETTLED = 1e-7  # in the ratio's logarithm


@dataclass(frozen=True, kw_only=True)
class Cycle(Equilibrium):
    """Its `prevalence` is the mean over the year, and its `state` is that of 1 January."""

    low: float
    high: float


@dataclass(frozen=True)
class Branch:
    """One strain's steady states at the yearly mean, by force, from which its cycles are sought."""

    model: Model
    strain: str
    values: Values
    season: Season
    forces: np.ndarray
    log_ratios: np.ndarray
    sizes: np.ndarray  # (compartments, forces)

    @property
    def gentle_force(self) -> float:
        return float(self.forces[(np.abs(self.log_ratios - self.log_ratios[0]) > _GENTLE).argmax()])

    @property
    def hump(self) -> float | None:
        """The force at the ratio's last peak. With none, malaria cannot hold at the mean unless Rc > 1."""
        rising = np.flatnonzero(np.diff(self.log_ratios) > 1e-9)
        return float(self.forces[rising[-1] + 1]) if len(rising) else None

    @property
    def out_of_reach(self) -> bool:
        return bool(self.log_ratios.max() < _OUT_OF_REACH)

    def orbit(self, force: float, lever: str = "") -> Orbit:
        def at_force(logs: np.ndarray) -> float:
            return float(np.interp(math.log(force), np.log(self.forces), logs))

        sizes = np.exp([at_force(logs) for logs in np.log(np.maximum(self.sizes, 1e-300))])
        curve = _level(sizes, self.season)
        return from_steady(
            Orbit(self.model, self.values, self.season, curve, force, at_force(self.log_ratios), lever)
        )

    def summit(self, lever: str = "") -> tuple[Orbit, float] | None:
        """Even with no hump at the mean, a season may turn the branch backwards as it sets off."""
        least = self.gentle_force
        return summit(self.orbit(self.hump or least, lever), least, -0.3 if self.hump else -1e-3)


@np.errstate(all="ignore")
def branch_of(model: Model, strain: str, values: Values, season: Season) -> Branch | None:
    """None if the strain cannot be passed on at all."""
    grid = FORCE_GRID if is_linear_at(model, values) else NEWTON_GRID
    sizes, ratios = steady.states_and_ratios(
        model, strain, values, steady.greatest_force(model, strain, values) * grid[1:]
    )
    forces = force_on_people(model, flow_rates(model, values, sizes), sizes) / ratios
    if not (found := np.isfinite(np.log(forces))).any():
        return None
    return Branch(model, strain, values, season, forces[found], np.log(ratios[found]), sizes[:, found])


@np.errstate(all="ignore")
def orbit_near(model: Model, values: Values, season: Season, state: Values) -> Orbit | None:
    """The cycle that an endemic equilibrium becomes, whatever strains are in it."""
    sizes = np.array([state[name] for name in model.compartments], float)
    force = float(force_on_people(model, flow_rates(model, values, sizes), sizes))
    return balanced(from_steady(Orbit(model, values, season, _level(sizes, season), force)), 1e-3 * force)


def _level(sizes: np.ndarray, season: Season) -> np.ndarray:
    """A steady state as a curve, in enough steps to follow the season."""
    return np.tile(sizes * (sizes > 1e-200), (18 + 2 * math.ceil(season.concentration), len(radau.NODES), 1))


def towards(orbit: Orbit, stride: float, value: float | None = None) -> Orbit:
    """Move by `stride` in the logarithm of the force, and to the lever's `value`, or part of the way."""
    stride = float(np.clip(stride, -_LONGEST_STRIDE, _LONGEST_STRIDE))
    for _ in range(6):
        if found := moved(orbit, orbit.force * math.exp(stride), value):
            return found
        stride, value = stride / 3, None if value is None else (2 * orbit.values[orbit.lever] + value) / 3
    raise NoCycle


def highest_orbit(branch: Branch, number: float) -> Orbit | None:
    """The strain's endemic cycle of greatest force, given its seasonal Rc."""
    shifted = branch.log_ratios - branch.log_ratios[0] + math.log(number)
    above, least = np.flatnonzero(shifted[:-1] > 0), branch.gentle_force
    if len(above):
        pair = [above[-1] + 1, above[-1]]
        force = math.exp(np.interp(0, shifted[pair], np.log(branch.forces[pair])))
        return balanced(branch.orbit(force), least if number <= 1 else 0.0)
    if shifted.max() < _OUT_OF_REACH and (branch.out_of_reach or not branch.hump):
        return None
    if branch.hump:
        return balanced(branch.orbit(2 * branch.hump), least)
    top = branch.summit()
    return balanced(towards(top[0], 0.5), least) if top and top[0].log_ratio > 0 else None


def balanced(orbit: Orbit, least: float = 0.0) -> Orbit | None:
    """Follow the branch to where the ratio falls through 1. Unless `least` is 0, it may never reach 1.

    One over the ratio is nearly straight against the force, and curves upwards, which suits Newton's method.
    """
    low, high = 0.0, math.inf
    for _ in range(60):
        excess, slope = orbit.log_ratio, orbit.by_force
        if abs(excess) < _SETTLED and slope < 0:
            return orbit
        if excess > 0 or (slope >= 0 and least and high == math.inf):
            low = orbit.force if excess > 0 else low
            aim = orbit.force * (1 - math.expm1(excess) / slope if slope < 0 else math.e)
        else:
            high, aim = orbit.force, orbit.force * (1 - math.expm1(excess) / slope if slope < 0 else 0)
            if least and not low and (slope >= 0 or aim < least / 10):
                return None
        if not low < aim < high:
            aim = math.sqrt(low * high) if low else high / math.e
        if not least and not low and abs(slope) < 1e-5:  # Rc is 1, to within the steps' error
            return orbit
        orbit = towards(orbit, math.log(aim / orbit.force))
    raise NoCycle


def summit(orbit: Orbit, least: float, bend: float) -> tuple[Orbit, float] | None:
    """The nearest peak of the ratio, and its curvature. None if it only falls from the `least` force on."""
    for _ in range(30):
        if orbit.by_force**2 / -bend < max(_SETTLED, 0.02 * abs(orbit.log_ratio)) and (
            abs(orbit.by_force) < -0.3 * bend
        ):
            return orbit, bend
        if orbit.by_force < 0 and orbit.force <= least:
            return None
        before, orbit = orbit, towards(orbit, -orbit.by_force / bend)
        bend = (orbit.by_force - before.by_force) / math.log(orbit.force / before.force)
        bend = bend if bend < 0 else -abs(orbit.by_force) / _LONGEST_STRIDE
    raise NoCycle


def stable_cycle(orbit: Orbit | None, strain: str) -> Cycle | None:
    if not orbit or not is_stable(orbit):
        return None
    names = list(orbit.model.compartments)
    daily = np.maximum(radau.on_days(orbit.curve, np.arange(YEAR)), 0).T
    prevalence = steady.prevalence_of(orbit.model, dict(zip(names, daily, strict=False)))
    state = dict(zip(names, daily[:, 0].tolist(), strict=False))
    mean, low, high = (float(figure(prevalence)) for figure in (np.mean, np.min, np.max))
    return Cycle(state, mean, True, True, strain, low=low, high=high)


@np.errstate(all="ignore")
def stable_cycles(model: Model, values: Values, season: Season, numbers: dict[str, float]) -> list[Cycle]:
    """Each strain's highest cycle, if it is stable, by rising prevalence. `numbers` are their seasonal Rc."""
    branches = (branch_of(model, strain, values, season) for strain, number in numbers.items() if number > 0)
    found = (stable_cycle(highest_orbit(b, numbers[b.strain]), b.strain) for b in branches if b)
    return sorted(filter(None, found), key=lambda cycle: cycle.prevalence)

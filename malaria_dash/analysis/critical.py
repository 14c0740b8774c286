"""How far one parameter must go to stop malaria spreading, and to end it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from malaria_dash.analysis.endemic import endemic_states, persists
from malaria_dash.analysis.fold import nearest_fold
from malaria_dash.analysis.populations import imports, steady_values
from malaria_dash.analysis.reproduction import (
    ROUNDING,
    defined_number,
    largest_number,
    number_against,
    numbers_in_season,
    season_in_use,
    spreads,
    thresholds_between,
)
from malaria_dash.analysis.seasonal.crossings import Lever, Scan, last_cycle
from malaria_dash.analysis.seasonal.latency_lever import LatencyScan
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.errors import require_known
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.store import stored
from malaria_dash.models.symbolic import Values, evaluator
from malaria_dash.models.types import Model
from malaria_dash.numerals import LARGEST, Range, exact, rounded, rounded_near_one
from malaria_dash.simulation.lsoda import out_of_time
from malaria_dash.simulation.scenario import Scenario, model_of

_EITHER_SIDE = np.array([1 - 1e-7, 1 + 1e-7])
_BANDED = (
    "Rc below 1 is not enough: established malaria holds between the threshold and the elimination value."
)
_FED = "Infection also comes from outside, so malaria ends only where that stops, whatever Rc is."


@dataclass(frozen=True)
class CriticalValues:
    """Each value is the crossing nearest the current one, or None where no valid value does it."""

    threshold: float | None  # where Rc = 1: beyond it, a few imported infections fade
    elimination: float | None  # where the last stable endemic state goes, and established malaria fades
    reason: str  # why a value is missing, or why the two differ
    lowest_reproduction_number: float


@np.errstate(all="ignore")
def critical_values(scenario: Scenario, parameter: str, seasonal: bool = False) -> CriticalValues:
    """The threshold and the elimination value of any parameter, with the others as on day 0.

    A season is taken at its yearly mean, unless `seasonal`. Then they are those of the yearly cycles.
    """
    model, values, season = model_of(scenario), steady_values(scenario), season_in_use(scenario, seasonal)
    name = require_known(parameter, model.parameters, "parameter")
    defined_number(model, values)
    at_mean = _at_yearly_mean(model, values, name)
    if not season:
        return at_mean
    number = max(numbers_in_season(model, values, season).values())
    return critical_in_season(Lever(model, values, season, name), number, at_mean)


@np.errstate(all="ignore")
def critical_in_season(
    lever: Lever, number: float, at_mean: CriticalValues, *, rough: bool = False
) -> CriticalValues:
    """From the seasonal Rc, and the critical values at the yearly mean.

    If `rough`, the lowest Rc is only an estimate where it is below 1, which saves a moving slider some time.
    """
    mean_fold = None if at_mean.elimination == at_mean.threshold else at_mean.elimination
    scan: Scan | LatencyScan
    if lever.name in lever.model.latencies:
        scan = LatencyScan(lever, number)
    else:
        scan = Scan(lever, *_scan_numbers(lever.model, lever.values, lever.name, per_decade=4), number)
    crossings = scan.thresholds()
    if not rough:
        scan.refine_lowest()
    if crossings and isinstance(scan, LatencyScan):
        mean_fold = None  # it may be many crossings away
    threshold, grid, numbers = lever.nearest(crossings), scan.grid, scan.numbers
    imported = imports(lever.model, lever.values)  # malaria then stays, in any season
    elimination = at_mean.elimination if imported else last_cycle(lever, crossings, mean_fold)
    if out_of_time():  # the search has then skipped values
        raise NoCycle
    banded = threshold is not None and elimination is not None and elimination not in crossings
    reason = _reason(lever.name, threshold, elimination, grid, numbers, banded=banded, imported=imported)
    return CriticalValues(threshold, elimination, reason, float(numbers.min()))


def _at_yearly_mean(model: Model, values: Values, name: str) -> CriticalValues:
    grid, numbers = _scan_numbers(model, values, name, per_decade=16 if is_linear_at(model, values) else 4)
    crossings = _thresholds(model, values, name, grid, numbers)
    threshold = min(crossings, key=lambda value: abs(value - values[name]), default=None)
    elimination = _elimination(model, values, name, crossings)
    banded = _bistable_between(model, values, name, threshold, elimination, crossings)
    imported = imports(model, values)
    reason = _reason(name, threshold, elimination, grid, numbers, banded=banded, imported=imported)
    return CriticalValues(threshold, elimination, reason, float(numbers.min()))


@np.errstate(all="ignore")
def nearest_threshold(model: Model, values: Values, name: str) -> float | None:
    crossings = _thresholds(model, values, name, *_scan_numbers(model, values, name, per_decade=4))
    return min(crossings, key=lambda value: abs(value - values[name]), default=None)


def _bistable_between(
    model: Model,
    values: Values,
    name: str,
    threshold: float | None,
    elimination: float | None,
    crossings: list[float],
) -> bool:
    if threshold is None or elimination is None or threshold == elimination:
        return False
    between = np.linspace(threshold, elimination, 6)[1:-1]
    low, high = sorted((threshold, elimination))
    return (
        not any(low < value < high for value in crossings)
        and not spreads(number_against(model, values, name, between)).any()
        and bool(persists(model, {**values, name: between}, len(between)).all())
    )


def _scan_numbers(model: Model, values: Values, name: str, per_decade: int) -> tuple[np.ndarray, np.ndarray]:
    """The values at which Rc has one, and Rc at each."""
    grid = _scan(model.parameter_at(name, values).valid, values[name], per_decade)
    numbers = number_against(model, values, name, grid)
    return grid[np.isfinite(numbers)], numbers[np.isfinite(numbers)]


def _scan(valid: Range, current: float, per_decade: int) -> np.ndarray:
    """Values across the whole valid range, closest together round the current one."""
    grids: list[Any] = [
        [valid.low, current, valid.high],
        np.logspace(-15, 15, 30 * per_decade + 1),
        current * np.logspace(-1, 1, 12 * per_decade),
    ]
    if valid.high < LARGEST:
        grids.append(np.linspace(valid.low, valid.high, 12 * per_decade + 1))
    grid = np.unique(np.concatenate(grids))
    return grid[(grid >= valid.low) & (grid <= valid.high)]


@stored
def _critical_form(model: Model, name: str) -> Callable[[Values], list[Any]]:
    return evaluator(model, [model.critical_forms[name]])


def _thresholds(
    model: Model, values: Values, name: str, grid: np.ndarray, numbers: np.ndarray
) -> list[float]:
    def above_one(value: float) -> float:
        return largest_number(model, {**values, name: value}) - 1

    exactly = [float(values[name])] if abs(above_one(values[name])) <= ROUNDING else []
    if name in model.critical_forms and not exactly:
        value = float(_critical_form(model, name)({key: np.float64(v) for key, v in values.items()})[0])
        if value in model.parameter_at(name, values).valid and abs(above_one(value)) <= ROUNDING:
            return [value]
    clear = np.abs(numbers - 1) > ROUNDING
    grid, above = grid[clear], numbers[clear] > 1
    brackets = np.flatnonzero(above[:-1] != above[1:])
    return exactly + thresholds_between(model, values, name, grid[brackets], grid[brackets + 1])


def _elimination(model: Model, values: Values, name: str, thresholds: list[float]) -> float | None:
    valid, current = model.parameter_at(name, values).valid, values[name]

    def holds(grid: np.ndarray) -> np.ndarray:
        return persists(model, {**values, name: grid}, len(grid))

    beside = [np.clip(value * _EITHER_SIDE + [0, 1e-300], valid.low, valid.high) for value in thresholds]
    grid = np.unique(np.concatenate([_scan(valid, current, per_decade=1), *beside]))
    grid = grid[[not any(low < value < high for low, high in beside) for value in grid]]
    if model.typed:  # its valid ranges may hold values at which a population has no steady size
        grid = grid[np.isfinite(number_against(model, values, name, grid))]
    persisting = holds(grid)
    brackets = [
        (grid[i], grid[i + 1], persisting[i]) for i in np.flatnonzero(persisting[:-1] != persisting[1:])
    ]

    def distance(low: float, high: float) -> float:
        return max(low - current, current - high, 0)

    best: float | None = None
    for low, high, holds_at_low in sorted(brackets, key=lambda bracket: distance(*bracket[:2])):
        if best is not None and distance(low, high) > abs(best - current):
            break
        edge = next((value for value in thresholds if low <= value <= high), None)
        inside, outside = (low, high) if holds_at_low else (high, low)
        if edge is None and outside in (valid.low, valid.high) and imports(model, {**values, name: inside}):
            edge = outside  # the parameter turns off infection from outside
        if edge is None:
            edge = _last_stable(model, values, name, holds, inside, outside)
        if best is None or abs(edge - current) < abs(best - current):
            best = float(edge)
    return best


def _last_stable(
    model: Model,
    values: Values,
    name: str,
    holds: Callable[[np.ndarray], np.ndarray],
    inside: float,
    outside: float,
) -> float:
    """Narrow in on where the stable state goes. Nearly always that is a fold, found by Newton's method."""
    for attempt in range(40):
        for strain in model.strains if attempt < 3 else ():
            found = endemic_states(model, strain, {**values, name: inside}, 1)
            if not found.stable.any():
                continue
            fold = nearest_fold(model, strain, values, name, inside, float(found.force[-2:].mean()))
            if (
                fold
                and min(inside, outside) <= fold[0] <= max(inside, outside)
                and holds(fold[0] * _EITHER_SIDE).sum() == 1
            ):
                return fold[0]
        grid = np.linspace(inside, outside, 17)
        first_outside = 1 + int(np.argmin([*holds(grid[1:-1]), False]))
        inside, outside = grid[first_outside - 1], grid[first_outside]
        if abs(inside - outside) <= 1e-10 * abs(inside):
            break
    return (inside + outside) / 2


def _reason(
    name: str,
    threshold: float | None,
    elimination: float | None,
    grid: np.ndarray,
    numbers: np.ndarray,
    *,
    banded: bool,
    imported: bool,
) -> str:
    if imported and elimination != threshold:
        return _FED
    if banded:
        return _BANDED
    if threshold is None and spreads(numbers.min()):
        lowest = rounded_near_one(numbers.min())
        if np.ptp(numbers) <= ROUNDING * numbers.min():
            return f"{name} does not change Rc here, which stays at {lowest}."
        where = grid[numbers.argmin()]
        place = (
            "however large it is"
            if where > 1e9
            else f"at {exact(where) if where in (0, 1) else rounded(where)}"
        )
        return f"No valid {name} brings Rc below 1. The lowest is {lowest}, {place}."
    if threshold is None:
        fate = (
            ""
            if elimination is None
            else " Established malaria can still hold on one side of the elimination value."
        )
        return f"Rc is not above 1 at any valid {name}.{fate}"
    if elimination is None:
        return f"Rc reaches 1, but established malaria holds at every valid {name}."
    if elimination != threshold:
        return (
            f"{name} crosses more than once, and the nearest threshold and elimination value are unrelated."
        )
    return ""

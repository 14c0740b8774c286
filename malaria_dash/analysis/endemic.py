"""Every endemic state of a strain, for many sets of parameter values at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from malaria_dash.analysis import steady
from malaria_dash.analysis.populations import imports
from malaria_dash.analysis.reproduction import ROUNDING, largest_number, spreads
from malaria_dash.analysis.roots import bracketed_peaks, bracketed_roots
from malaria_dash.analysis.stability import stable
from malaria_dash.models.flow_rates import rows_of
from malaria_dash.models.solvable import is_linear_at
from malaria_dash.models.symbolic import Values
from malaria_dash.models.types import Model

# Forces as shares of the greatest. The force ratio is smooth in their logarithm, and bends most near the top.
FORCE_GRID = np.concatenate([[0], np.logspace(-16, -6.5, 20), np.logspace(-6, 0, 37)])
COARSE_FORCE_GRID = np.concatenate([[0], np.logspace(-6, 0, 19)])
# Each force costs Newton's method a hundred times as much.
NEWTON_GRID = np.concatenate([[0, 1e-9, 1e-7], np.logspace(-5, 0, 16)])
COARSE_NEWTON_GRID = np.concatenate([[0], np.logspace(-3, 0, 7)])
_FORCES_AT_ONCE = 6000  # with more, a formula's intermediate arrays overflow the processor's cache


@dataclass(frozen=True)
class EndemicStates:
    """One entry for each state found, ordered by row and then by force."""

    row: np.ndarray
    force: np.ndarray
    state: dict[str, np.ndarray]
    prevalence: np.ndarray
    stable: np.ndarray
    peak_imbalance: np.ndarray  # for each row, with or without a state


def _columns(values: Values) -> dict[str, Any]:
    return rows_of(values, np.s_[:, None])


@np.errstate(all="ignore")
def endemic_states(
    model: Model, strain: str, values: Values, count: int, *, rough: bool = False
) -> EndemicStates:
    """`values` are numbers, or arrays of `count` entries. `rough` is good enough to shade a chart."""
    greatest = np.broadcast_to(steady.greatest_force(model, strain, values), count)
    linear = is_linear_at(model, values)
    fine, coarse = (FORCE_GRID, COARSE_FORCE_GRID) if linear else (NEWTON_GRID, COARSE_NEWTON_GRID)
    forces = greatest[:, None] * (coarse if rough else fine)
    imbalance = _scan(model, strain, values, forces)
    _sharpen_turns(model, strain, values, forces, imbalance, rounds=1 if rough else 5 if linear else 4)

    # At Rc = 1 the sign near zero force is only rounding, so take it from the first clear value.
    first_clear = (np.abs(imbalance) > ROUNDING / 2).argmax(axis=1)
    above = np.take_along_axis(
        imbalance > 0, np.maximum(np.arange(forces.shape[1]), first_clear[:, None]), axis=1
    )
    row, level = np.nonzero((above[:, :-1] != above[:, 1:]) & np.isfinite(np.diff(imbalance)))
    peak = np.fmax.reduce(imbalance, axis=1, initial=-1)
    if not len(row):
        empty = np.zeros(0)
        return EndemicStates(row, empty, dict.fromkeys(model.compartments, empty), empty, empty > 0, peak)
    at_roots = rows_of(values, row)
    force = bracketed_roots(
        lambda force: steady.imbalance(model, strain, at_roots, force),
        forces[row, level],
        forces[row, level + 1],
        3 if rough else 13,
        at_ends=(imbalance[row, level], imbalance[row, level + 1]),
    )
    state = steady.steady_state(model, strain, at_roots, force)
    is_stable = stable(
        model, strain, at_roots | state, above[row, level], max(len(row) // 12, 1) if rough else 1
    )
    return EndemicStates(row, force, state, steady.prevalence_of(model, state), is_stable, peak)


def _scan(model: Model, strain: str, values: Values, forces: np.ndarray) -> np.ndarray:
    """The imbalance at each row's forces."""
    imbalance = np.empty(forces.shape)
    at_once = _FORCES_AT_ONCE // forces.shape[1] if is_linear_at(model, values) else len(forces) + 1
    for rows in (slice(first, first + at_once) for first in range(0, len(forces), at_once)):
        imbalance[rows] = steady.imbalance(model, strain, _columns(rows_of(values, rows)), forces[rows])
    return imbalance


def _sharpen_turns(
    model: Model, strain: str, values: Values, forces: np.ndarray, imbalance: np.ndarray, rounds: int
) -> None:
    """Move a force onto each peak or dip that nearly reaches zero, so that no close pair of roots hides."""
    rise, middle = np.diff(imbalance, axis=1), imbalance[:, 1:-1]
    turning = (rise[:, :-1] * rise[:, 1:] < 0) & (rise[:, :-1] * middle <= 0)
    reach = np.abs(rise[:, :-1]) + np.abs(rise[:, 1:])
    row, before = np.nonzero(turning & (reach > ROUNDING) & (np.abs(middle) < reach))
    if not len(row):
        return
    at_turns, sign = rows_of(values, row), np.sign(rise[row, before])[:, None]
    turns = bracketed_peaks(
        lambda force: sign * steady.imbalance(model, strain, _columns(at_turns), force),
        forces[row, before],
        forces[row, before + 2],
        rounds,
    )
    forces[row, before + 1], imbalance[row, before + 1] = (
        turns,
        steady.imbalance(model, strain, at_turns, turns),
    )


def holds_below_threshold(
    model: Model, values: Values, count: int, *, rough: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """For each row: whether it has a stable endemic state, and the greatest imbalance of any strain."""
    holds, peak = np.zeros(count, dtype=bool), np.full(count, -1.0)
    for strain in model.strains:
        found = endemic_states(model, strain, values, count, rough=rough)
        holds[found.row[found.stable]] = True
        peak = np.maximum(peak, found.peak_imbalance)
    return holds, peak


def greatest_imbalance(model: Model, values: Values, count: int) -> np.ndarray:
    """Roughly, of any strain in each row. It is positive where there is an endemic state."""
    peak = np.full(count, -1.0)
    shares = COARSE_FORCE_GRID if is_linear_at(model, values) else COARSE_NEWTON_GRID
    for strain in model.strains:
        forces = np.broadcast_to(steady.greatest_force(model, strain, values), count)[:, None] * shares
        peak = np.fmax(
            peak, np.fmax.reduce(steady.imbalance(model, strain, _columns(values), forces), axis=1)
        )
    return peak


def persists(model: Model, values: Values, count: int) -> np.ndarray:
    """Whether established malaria stays: it is endemic or bistable, or is fed from outside."""
    stays = np.array(np.broadcast_to(spreads(largest_number(model, values)) | imports(model, values), count))
    below = np.flatnonzero(~stays)
    if len(below):
        stays[below] = holds_below_threshold(model, rows_of(values, below), len(below))[0]
    return stays


def settled_prevalence(model: Model, values: Values, count: int) -> np.ndarray:
    """The highest stable endemic prevalence of each row, or zero."""
    highest = np.zeros(count)
    for strain in model.strains:
        found = endemic_states(model, strain, values, count)
        np.maximum.at(highest, found.row[found.stable], found.prevalence[found.stable])
    return highest

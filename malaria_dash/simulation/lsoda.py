"""SciPy's LSODA, which takes stiff systems in its stride: the default solver, and the reference."""

import math
import warnings
from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.integrate import LSODA, ODEintWarning, odeint

from malaria_dash.errors import SolverError
from malaria_dash.models.cpu_time import Deadline
from malaria_dash.simulation.plain_rates import plain_rates
from malaria_dash.simulation.schedule import Schedule
from malaria_dash.simulation.season import RADIANS_PER_DAY
from malaria_dash.simulation.system import NO_LATENCY, System, absolute_tolerances, kink_lags

SECONDS_ALLOWED = 4.0
ADVICE = (
    "Some rates are too fast, or too far apart, for a run of this length. Lower the largest, or shorten the"
    " run."
)
Rates = Callable[[np.ndarray, float], list[float]]

# A failure becomes a SolverError, so SciPy's warning adds nothing. Filters are shared by every thread, so
# this one is set once, and only for the calls made here.
warnings.filterwarnings("ignore", category=ODEintWarning, module=__name__)

_NEVER = Deadline(math.inf)
_deadline = ContextVar("deadline", default=_NEVER)


def _within(seconds: float) -> Deadline:
    return Deadline(min(seconds, _deadline.get().seconds_left()))


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Bounds the CPU time of all the runs inside it together, as each is bounded alone."""
    token = _deadline.set(_within(seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def out_of_time() -> bool:
    return _deadline.get().has_passed()


def _rates_in_piece(system: System, schedule: Schedule, piece: int, deadline: Deadline) -> Rates:
    """The rates of the schedule's first run, against the time since the piece began."""
    coefficients_of, rates = plain_rates(system.model)
    values, edge = schedule.constants[0].tolist(), float(schedule.edges[piece])
    bumps, moving = schedule.bumps[0].tolist(), []
    for column, seasonal, curve in zip(
        schedule.varying, schedule.seasonal, schedule.curves[0, piece].tolist(), strict=True
    ):
        values[column] = curve[0]
        if seasonal or any(curve[1:]):
            moving.append((int(column), bool(seasonal), *curve))

    steady = None if moving else coefficients_of(values)

    def at(state: np.ndarray, elapsed: float) -> list[float]:
        if deadline.has_passed():
            raise SolverError(f"The solver ran out of time near day {edge + elapsed:,.0f}. {ADVICE}")
        if moving:
            season = 0.0
            for height, concentration, peak in bumps:
                season += height * math.exp(
                    concentration * (math.cos(RADIANS_PER_DAY * (edge + elapsed - peak)) - 1)
                )
            for column, seasonal, level, slope, amplitude, decay in moving:
                value = level + slope * elapsed + amplitude * math.exp(-decay * elapsed)
                values[column] = value * season if seasonal else value
        return rates(state.tolist(), steady or coefficients_of(values))

    return at


def solve(
    system: System, schedule: Schedule, start: np.ndarray, days: np.ndarray, tolerance: float
) -> np.ndarray:
    """The state of one run on `days`, which ascend."""
    deadline = _within(SECONDS_ALLOWED)
    method = _solve_with_delays if len(system.delays) else _solve_ordinary
    try:
        pieces = [_rates_in_piece(system, schedule, piece, deadline) for piece in range(len(schedule.edges))]
        states = method(system, schedule, pieces, start, days, tolerance)
    except SolverError:
        raise
    except (ValueError, TypeError, ZeroDivisionError):  # a root of a negative number is complex, not an error
        raise SolverError(
            "A rate has no value during this run: it divides by zero, or takes the root or logarithm of a"
            " negative number."
        ) from None
    except (ArithmeticError, ODEintWarning, UserWarning):  # SciPy's two, where warnings are errors
        states = None
    if states is None or not np.isfinite(states).all():
        raise SolverError(f"The solver could not keep its accuracy. {ADVICE}")
    return states[:, : system.reported]


def _solve_ordinary(
    system: System,
    schedule: Schedule,
    pieces: list[Rates],
    state: np.ndarray,
    days: np.ndarray,
    tolerance: float,
) -> np.ndarray | None:
    states = np.tile(state, (len(days), 1))
    floor = absolute_tolerances(system, state[None])
    edges = [*schedule.edges[schedule.edges < days[-1]], days[-1]]
    for rates, (begin, end) in zip(pieces, pairwise(edges), strict=False):
        wanted = slice(*np.searchsorted(days, [begin, end], side="right"))
        times = np.concatenate([[0], days[wanted] - begin, [end - begin]])
        # A season must not be stepped over while nothing else is happening.
        longest = 30.0 if schedule.seasonal.any() else 0.0
        path, report = odeint(
            rates, state, times, rtol=tolerance, atol=floor, hmax=longest, mxstep=10**8, full_output=True
        )
        if report["message"] != "Integration successful.":
            return None
        states[wanted], state = path[1:-1], np.maximum(path[-1], 0)
    return states


class _DelayedRates:
    """The derivative of a system with delays, from the steps recorded so far."""

    def __init__(self, system: System, schedule: Schedule, pieces: list[Rates], start: np.ndarray) -> None:
        self.latencies = schedule.constants[0, system.delays[:, 2]]
        self._system, self._pieces, self._edges = system, pieces, schedule.edges.tolist()
        self._start, self._opening_rates = start, pieces[0](start, 0.0)
        self._begins: list[float] = []
        self._steps: list[tuple[float, Any]] = []

    def record_step(self, solver: LSODA, origin: float) -> None:
        """The solver counts its time from day `origin`."""
        self._begins.append(origin + solver.t_old)
        self._steps.append((origin, solver.dense_output()))

    def state_on(self, day: float) -> np.ndarray:
        origin, interpolant = self._steps[max(bisect_right(self._begins, day) - 1, 0)]
        return interpolant(day - origin)

    def derivative(self, origin: float, middle: float, elapsed: float, state: np.ndarray) -> list[float]:
        """Between two stops, from day `origin`. Their `middle` picks the right side of a jump."""
        day, size = origin + elapsed, len(state)
        rates = self._undelayed(state, day, middle)
        for delay, (source, target, _) in enumerate(self._system.delays):
            latency, hazard = self.latencies[delay], self._system.reported + delay
            if latency < NO_LATENCY:
                arriving = rates[size + delay]
            elif middle < latency:
                deaths = self._opening_rates[hazard]
                arriving = self._start[source] * deaths / -math.expm1(-deaths * latency)
                arriving *= math.exp(deaths * (day - latency) - state[hazard])
            else:
                then = self.state_on(day - latency)
                arriving = self._undelayed(then, day - latency, middle - latency)[size + delay]
                arriving *= math.exp(then[hazard] - state[hazard])
            rates[source] -= arriving
            rates[target] += arriving
        return rates[:size]

    def _undelayed(self, state: np.ndarray, day: float, middle: float) -> list[float]:
        piece = bisect_right(self._edges, middle) - 1
        return self._pieces[piece](state, day - self._edges[piece])


def _solve_with_delays(
    system: System,
    schedule: Schedule,
    pieces: list[Rates],
    start: np.ndarray,
    days: np.ndarray,
    tolerance: float,
) -> np.ndarray | None:
    """The method of steps: no step is longer than a latency, so every delayed term is already known."""
    delayed = _DelayedRates(system, schedule, pieces, start)
    lags = np.unique(delayed.latencies[delayed.latencies >= NO_LATENCY])
    stops = np.unique(np.round(np.add.outer(schedule.edges, kink_lags(lags)), 10))
    state = start
    floor = 1e12 * absolute_tolerances(system, start[None])  # interpolated history is too rough for less
    for begin, end in pairwise([*stops[stops < days[-1]], days[-1]]):
        derivative = partial(delayed.derivative, begin, (begin + end) / 2)
        solver = LSODA(
            derivative, 0.0, state, end - begin, rtol=tolerance, atol=floor, max_step=lags.min(initial=30.0)
        )
        while solver.status == "running":
            if solver.step() is not None:
                return None
            delayed.record_step(solver, begin)
        state = solver.y
    return np.array([delayed.state_on(day) if day > 0 else start for day in days])

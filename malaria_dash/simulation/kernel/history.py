"""The past, as the delays need it.

Each step leaves two quartics for each delay: its inflow, and its hazard, the accumulated death rate. They are
kept in a ring. What arrives now is the inflow of one latency ago, less those who have died since.
"""

import math
from typing import NamedTuple

import numpy as np

from malaria_dash.simulation.jit import ZERO, inlined
from malaria_dash.simulation.kernel.interpolation import interpolate
from malaria_dash.simulation.kernel.problem import Problem, Step, Work, evaluate
from malaria_dash.simulation.system import NO_LATENCY

RING = 8192  # steps within the longest latency
NODES = np.array([0, 0.15, 0.5, 0.85, 1])
NODES_TO_QUARTIC = np.linalg.inv(np.vander(NODES, increasing=True))
SOURCE, TARGET, LATENCY = range(3)


class History(NamedTuple):
    delays: np.ndarray  # the system's
    first_hazard: int  # its position in the state
    latencies: np.ndarray
    opening_sizes: np.ndarray  # of each latent class, on day 0
    opening_deaths: np.ndarray  # its death rate, on day 0
    cursors: np.ndarray  # the step that each delay last looked up
    begins: np.ndarray  # (ring,)
    lengths: np.ndarray  # (ring,)
    quartics: np.ndarray  # (ring, inflows then hazards, powers)
    at_nodes: np.ndarray  # (inflows then hazards, nodes), for the step being recorded


def empty_history(delays: np.ndarray, first_hazard: int) -> History | None:
    """None without delays: Numba then leaves their code out of the kernel, which compiles far sooner."""
    if not (count := len(delays)):
        return None
    return History(
        delays,
        first_hazard,
        latencies=np.empty(count),
        opening_sizes=np.empty(count),
        opening_deaths=np.empty(count),
        cursors=np.empty(count, np.int64),
        begins=np.empty(RING),
        lengths=np.empty(RING),
        quartics=np.empty((RING, 2 * count, len(NODES))),
        at_nodes=np.empty((2 * count, len(NODES))),
    )


@inlined
def open_history(problem: Problem, work: Work, history: History) -> float:
    """Note how things stand on day 0, and return the shortest latency."""
    evaluate(problem, work.state, 0.0, ZERO, work.rates)
    shortest = np.inf
    for d in range(len(history.delays)):
        history.latencies[d] = problem.values[history.delays[d, LATENCY]]
        history.opening_sizes[d] = work.state[history.delays[d, SOURCE]]
        history.opening_deaths[d] = work.rates[history.first_hazard + d]
        history.cursors[d] = 0
        if history.latencies[d] >= NO_LATENCY:
            shortest = min(shortest, history.latencies[d])
    return shortest


@inlined
def begin_step(history: History, step: Step) -> None:
    slot = step.number % RING
    history.begins[slot], history.lengths[slot] = step.begin, step.length


@inlined
def guess_step(problem: Problem, work: Work, history: History, step: Step) -> None:
    """For a step that reaches into its own history: suppose that inflows and death rates stay as they are."""
    count, slot, quartics = len(history.delays), step.number % RING, history.quartics
    evaluate(problem, work.state, step.begin, step.piece, work.rates)
    for d in range(count):
        for power in range(len(NODES)):
            quartics[slot, d, power] = quartics[slot, count + d, power] = 0.0
        quartics[slot, d, 0] = work.rates[len(work.state) + d]
        quartics[slot, count + d, 0] = work.state[history.first_hazard + d]
        quartics[slot, count + d, 1] = work.rates[history.first_hazard + d] * step.length


@inlined
def record_step(problem: Problem, work: Work, history: History, step: Step) -> None:
    count, slot, at_nodes = len(history.delays), step.number % RING, history.at_nodes
    for node in range(len(NODES)):
        interpolate(work, NODES[node], step.length)
        evaluate(problem, work.trial, step.begin + NODES[node] * step.length, step.piece, work.rates)
        for d in range(count):
            at_nodes[d, node] = work.rates[len(work.state) + d]
            at_nodes[count + d, node] = work.trial[history.first_hazard + d]
    for series in range(2 * count):
        for power in range(len(NODES)):
            total = at_nodes[series, 0] if power == 0 else 0.0
            for node in range(1, len(NODES)):
                total += NODES_TO_QUARTIC[power, node] * (at_nodes[series, node] - at_nodes[series, 0])
            history.quartics[slot, series, power] = total


@inlined
def add_arrivals(history: History, work: Work, step: Step, time: float) -> bool:
    """Add to `work.rates` those whose latency ends at `time`. False if the ring has lost their entry."""
    count, rates = len(history.delays), work.rates
    # Looking up from just inside the step picks the right side of a jump.
    margin = min(1e-10, step.length / 2)
    inside = min(max(time, step.begin + margin), step.end - margin)
    for d in range(count):
        latency, hazard = history.latencies[d], work.trial[history.first_hazard + d]
        if latency < NO_LATENCY:
            arriving = rates[len(work.state) + d]
        elif inside < latency:  # they entered before day 0
            deaths = history.opening_deaths[d]
            arriving = history.opening_sizes[d] * deaths / -math.expm1(-deaths * latency)
            arriving *= math.exp(deaths * (time - latency) - hazard)
        else:
            cursor = _find_step(history.begins, inside - latency, history.cursors[d], step.number)
            if cursor <= step.number - RING:
                return False
            history.cursors[d], slot = cursor, cursor % RING
            x = (time - latency - history.begins[slot]) / history.lengths[slot]
            survival = math.exp(_recall(history.quartics, slot, count + d, x) - hazard)
            arriving = max(_recall(history.quartics, slot, d, x), 0.0) * survival
        rates[history.delays[d, SOURCE]] -= arriving
        rates[history.delays[d, TARGET]] += arriving
    return True


@inlined
def _find_step(begins: np.ndarray, day: float, near: int, latest: int) -> int:
    cursor = min(near, latest)
    while cursor < latest and begins[(cursor + 1) % RING] <= day:
        cursor += 1
    while cursor > max(latest - RING, 0) and begins[cursor % RING] > day:
        cursor -= 1
    return cursor


@inlined
def _recall(quartics: np.ndarray, slot: int, series: int, x: float) -> float:
    total = 0.0
    for power in range(4, -1, -1):
        total = total * x + quartics[slot, series, power]
    return total

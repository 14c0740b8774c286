"""Runs, step by step. The steps never depend on which days are recorded, so neither do the runs."""

import math

import numpy as np

from malaria_dash.simulation.chance.draws import binomial
from malaria_dash.simulation.chance.due_days import add_cohort
from malaria_dash.simulation.chance.exact import record_before, take_singles
from malaria_dash.simulation.chance.heads import MOST_HEADS
from malaria_dash.simulation.chance.layout import (
    MOST_COHORTS,
    MOST_SINGLES,
    NAMED_SLOTS,
    ONE,
    OUTSIDE,
    SEASON,
    Lane,
    Results,
    Status,
    Table,
)
from malaria_dash.simulation.chance.leaps import leap, mend_records, prepare_first_leap, prepare_second_leap
from malaria_dash.simulation.chance.rates import update_all
from malaria_dash.simulation.chance.step_length import plan_step
from malaria_dash.simulation.jit import compiled, inlined


@compiled
def advance(table: Table, lane: Lane, results: Results, stride: int, work: int) -> None:
    """Carry on with every `stride`th run, until they are done, one fails, or about `work` is spent."""
    enough, room = lane.work + work, MOST_SINGLES + 2 * lane.event_count + len(table.openings)
    while lane.run < len(results.ended) and lane.work < enough and lane.status == Status.GOING:
        if lane.cohort_count + room > MOST_COHORTS:
            lane.status = Status.CROWDED.value
            return
        if not lane.begun:
            _begin_run(table, lane, results)
        record_before(lane, results, np.nextafter(lane.time, math.inf))
        has_all_days = results.days[lane.recorded] == math.inf
        if has_all_days and (lane.time >= results.last_day or lane.ended < math.inf):
            results.ended[lane.run] = lane.ended if lane.ended <= results.last_day else math.nan
            lane.run, lane.begun, lane.time = lane.run + stride, False, 0.0
        else:
            _step(lane, results, _set_parameters(table, lane))


@inlined
def _begin_run(table: Table, lane: Lane, results: Results) -> None:
    values = lane.values
    lane.begun, lane.piece, lane.tick, lane.recorded, lane.cohort_count = True, -1, 0, 0, 0
    lane.infected, lane.ended = table.infected_at_start, math.inf if table.infected_at_start else 0.0
    for word in range(results.seeds.shape[1]):
        lane.random[word] = results.seeds[lane.run, word]
    for slot in range(lane.compartments):
        values[slot] = lane.tallies[slot].heads = table.start[slot]
    lane.infections, values[lane.compartments + ONE] = 0.0, 1.0
    values[lane.compartments + OUTSIDE] = MOST_HEADS**2
    for position in range(lane.event_count):
        lane.order[position], lane.events[position].owed = position, 0.0
    for place in range(len(table.openings)):
        opening = table.openings[place]
        waiting = lane.tallies[lane.events[opening.delay].source]
        count = binomial(lane.random, waiting.heads, opening.share)
        add_cohort(lane, opening.delay, count, opening.begin, opening.end)
        waiting.heads -= count


@inlined
def _set_parameters(table: Table, lane: Lane) -> float:
    """Return the time until which they hold."""
    if lane.time >= table.edges[lane.piece + 1]:
        lane.piece += 1
        for position in range(lane.event_count):
            lane.coefficients[position] = table.coefficients[lane.piece, position]
            lane.events[position].in_force = lane.coefficients[position]
        for place in range(table.constants.shape[1]):
            lane.values[lane.compartments + NAMED_SLOTS + place] = table.constants[lane.piece, place]
    if lane.time >= (lane.tick + 1) / table.ticks_a_day:
        lane.tick += 1
    lane.values[lane.compartments + SEASON] = table.season[lane.tick % len(table.season)]
    return min((lane.tick + 1) / table.ticks_a_day, table.edges[lane.piece + 1])


@inlined
def _step(lane: Lane, results: Results, latest: float) -> None:
    begin, first_record = lane.time, lane.recorded
    update_all(lane)
    length, leaps = plan_step(lane, latest - begin)
    middle = begin + length / 2
    if leaps:
        prepare_first_leap(lane, length / 2)
        leap(lane, begin, middle, np.True_)  # a plain True and False would each compile a copy
        update_all(lane)
    take_singles(lane, results, begin + length if length < latest - begin else latest)
    if leaps:
        prepare_second_leap(lane, lane.time - begin)
        leap(lane, min(middle, lane.time), lane.time, np.False_)
        mend_records(lane, results, first_record, begin)
    if lane.infected == 0:
        lane.ended = min(lane.ended, lane.time)
    for slot in range(lane.compartments):
        if lane.values[slot] > MOST_HEADS:
            lane.status, lane.culprit = Status.EXPLODED.value, slot
    lane.work += lane.event_count + lane.instruction_count + lane.cohort_count

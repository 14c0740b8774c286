"""Runs, step by step. The steps never depend on which days are recorded, so neither do the runs."""

import math

import numpy as np

from malaria_dash.simulation.chance.draws import binomial
from malaria_dash.simulation.chance.due_days import add_cohort
from malaria_dash.simulation.chance.exact import record_before, take_singles
from malaria_dash.simulation.chance.heads import MOST_HEADS
from malaria_dash.simulation.chance.layout import (
    INFECTIONS,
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
    clock = lane.clock
    enough, room = clock.work + work, MOST_SINGLES + 2 * len(table.events) + len(table.openings)
    while clock.run < len(results.ended) and clock.work < enough and clock.status == Status.GOING:
        if len(table.openings) and clock.cohorts + room > len(lane.cohorts):
            clock.status = Status.CROWDED.value
            return
        if not clock.begun:
            _begin_run(table, lane, results)
        record_before(table, lane, results, np.nextafter(clock.time, math.inf))
        has_all_days = results.days[clock.recorded] == math.inf
        if has_all_days and (clock.time >= results.last_day or clock.ended < math.inf):
            results.ended[clock.run] = clock.ended if clock.ended <= results.last_day else math.nan
            clock.run, clock.begun, clock.time = clock.run + stride, False, 0.0
        else:
            _step(table, lane, results)


@inlined
def _begin_run(table: Table, lane: Lane, results: Results) -> None:
    clock, values = lane.clock, lane.values
    clock.begun, clock.piece, clock.tick, clock.recorded, clock.cohorts = True, -1, 0, 0, 0
    clock.infected, clock.ended = table.infected_at_start, math.inf if table.infected_at_start else 0.0
    for word in range(results.seeds.shape[1]):
        lane.random[word] = results.seeds[clock.run, word]
    for slot in range(table.compartments):
        values[slot] = lane.tallies[slot].heads = table.start[slot]
    values[table.compartments + INFECTIONS], values[table.compartments + ONE] = 0.0, 1.0
    values[table.compartments + OUTSIDE] = MOST_HEADS**2
    for position in range(len(lane.events)):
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
    clock = lane.clock
    if clock.time >= table.edges[clock.piece + 1]:
        clock.piece += 1
        for place in range(table.constants.shape[1]):
            lane.values[table.compartments + NAMED_SLOTS + place] = table.constants[clock.piece, place]
    if clock.time >= (clock.tick + 1) / table.ticks_a_day:
        clock.tick += 1
    lane.values[table.compartments + SEASON] = table.season[clock.tick % len(table.season)]
    return min((clock.tick + 1) / table.ticks_a_day, table.edges[clock.piece + 1])


@inlined
def _step(table: Table, lane: Lane, results: Results) -> None:
    clock = lane.clock
    begin, first_record, latest = clock.time, clock.recorded, _set_parameters(table, lane)
    update_all(table, lane, False)
    length, leaps = plan_step(table, lane, latest - begin)
    middle = begin + length / 2
    if leaps:
        prepare_first_leap(lane, length / 2)
        leap(table, lane, begin, middle, True)
        update_all(table, lane, True)
    take_singles(table, lane, results, begin + length if length < latest - begin else latest)
    if leaps:
        prepare_second_leap(table, lane, clock.time - begin)
        leap(table, lane, min(middle, clock.time), clock.time, False)
        mend_records(table, lane, results, first_record, begin)
    if clock.infected == 0:
        clock.ended = min(clock.ended, clock.time)
    for slot in range(table.compartments):
        if lane.values[slot] > MOST_HEADS:
            clock.status, clock.culprit = Status.EXPLODED.value, slot
    clock.work += len(lane.events) + len(table.instructions) + clock.cohorts

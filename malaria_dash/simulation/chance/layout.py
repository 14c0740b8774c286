"""What the kernel reads and writes. A model enters as tables, so one compiled kernel runs every model.

All of a run's numbers are in one array, `values`: the heads in each compartment, then the slots named below,
then constants, and then the results of instructions. An event's rate is a coefficient times three of them.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

# Counted from the last compartment. OUTSIDE is where births come from and deaths go, and never runs short.
OUTSIDE, ONE, SEASON, NAMED_SLOTS = range(4)
NO_DELAY = -1
MOST_EVENTS, MOST_SLOTS, MOST_COHORTS = 2500, 20_000, 50_000
MOST_SINGLES = 2000  # events in a step, which then ends early, so that a compartment that has grown can leap
POSITION = np.uint32  # unsigned, so that Numba does not test each one for being negative


class Operation(IntEnum):
    SUM = 0  # of products, each of a pair of operands
    PRODUCT = 1
    RECIPROCAL = 2
    POWER = 3
    EXP = 4
    LOG = 5
    SIN = 6
    COS = 7
    TANH = 8
    MIN = 9
    MAX = 10
    LESS = 11  # comparisons give 1 or 0
    AT_MOST = 12
    EQUAL = 13
    UNEQUAL = 14
    IF = 15


class Status(IntEnum):
    GOING = 0
    CROWDED = 1  # with cohorts
    NEGATIVE = 2  # this and the next two are faults of an event
    NO_VALUE = 3
    OVERDRAWN = 4
    EXPLODED = 5


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


# It reads the slots in `operands[begin:end]`, and writes the slot `result`.
INSTRUCTION = _record(operation=np.int32, result=POSITION, begin=POSITION, end=POSITION)
# The event at `position` has a rate of its coefficient times the values in these slots.
FACTORS = _record(position=POSITION, first=POSITION, second=POSITION, third=POSITION)
EVENT = _record(
    source=POSITION,
    target=POSITION,
    first_repeat=POSITION,  # the range of `repeats` that lists the instructions to repeat after it,
    end_repeat=POSITION,
    first_factors=POSITION,  # and of `factors` that lists the rates that it changes
    end_factors=POSITION,
    leaves=np.int32,  # if its source is latent, the event that ends that latency
    enters=np.int32,  # the same for its target
    latency=float,  # above zero only for an event that ends one. Such an event has due days, and no rate
    infections=float,  # what it adds to the count of infections,
    infected=float,  # and to the number of infected people and mosquitoes
    # The rest change during a run.
    in_force=float,  # its coefficient in this piece of the scenario
    leaping=np.bool_,
    per_head=float,  # its rate for each of its source, when the step began
    owed=float,  # the mean that its leaps have yet to draw; below zero if they have drawn too much
    first_mean=float,  # of the step's first leap
    first_moved=float,  # how many it moved in that leap,
    moved=float,  # and in the whole step
    waits=float,  # the sum of how far into the step each of its single events came
)
TALLY = _record(losses=float, change=float, heads=float)  # what a step notes of a compartment
# Latent people or mosquitoes. One is due on day `soonest`, and the others evenly between then and `latest`.
COHORT = _record(delay=np.int64, count=float, soonest=float, latest=float)
# Of those latent on day 0 and not due before `begin`, a share is due by `end`.
OPENING = _record(delay=np.int64, share=float, begin=float, end=float)
# One thread's runs: the model's tables and the state of the current run. The kernel can leave it between any
# two steps, and come back. As one record it passes between functions as one address, which compiles and runs
# much faster than a tuple of arrays. Room that is never written takes no memory.
LANE = _record(
    compartments=np.int64,
    event_count=np.int64,
    instruction_count=np.int64,
    has_latencies=np.bool_,
    nothing=float,  # a rate no further below zero than this is rounding
    large=float,  # heads, from which a compartment may leap
    fewest=float,  # events in a step, from which a leap is worth its cost
    run=np.int64,
    begun=np.bool_,
    time=float,
    piece=np.int64,
    tick=np.int64,
    recorded=np.int64,  # how many of the days
    cohort_count=np.int64,
    infected=float,
    infections=float,
    ended=float,  # infinite until it has
    singles=np.int64,  # events taken one at a time, in all the runs so far
    work=np.int64,  # in all the runs so far, in units of about one such event
    status=np.int64,
    culprit=np.int64,  # the event at fault, or the compartment that exploded
    random=(np.uint64, 4),
    tallies=(TALLY, 1000),  # for each compartment and named slot
    order=(POSITION, MOST_EVENTS),  # of the events, the most frequent first
    shares=(float, MOST_EVENTS),  # of the total rate, added up in that order
    events=(EVENT, MOST_EVENTS),
    coefficients=(float, MOST_EVENTS),  # those in force, but zero for events that are between two leaps
    rates=(float, MOST_EVENTS),
    values=(float, MOST_SLOTS),
    instructions=(INSTRUCTION, MOST_SLOTS),
    operands=(POSITION, 4 * MOST_SLOTS),
    repeats=(POSITION, 10 * MOST_SLOTS),
    factors=(FACTORS, 5 * MOST_SLOTS),  # each event's own, in order, and then the events' lists
    cohorts=(COHORT, MOST_COHORTS),
)
Lane = Any  # a record of that type


class Table(NamedTuple):
    """What a run starts from, and how its parameters move. A piece is the time between two of the scenario's
    changes, and a tick is a day or, in a steep season, a part of one.
    """

    start: np.ndarray
    infected_at_start: float
    openings: np.ndarray
    edges: np.ndarray  # (pieces + 1,): where each begins, then infinity
    coefficients: np.ndarray  # (pieces, events)
    constants: np.ndarray  # (pieces, slots after the named ones)
    ticks_a_day: int
    season: np.ndarray  # for each tick of a year


class Results(NamedTuple):
    days: np.ndarray  # ascending, then infinity
    last_day: float
    seeds: np.ndarray  # (runs, 4)
    counts: np.ndarray  # (compartments and infections, runs, days)
    ended: np.ndarray

"""What the kernel reads and writes. A model enters as tables, so one compiled kernel runs every model.

All of a run's numbers are in one array, `values`: the heads in each compartment, then the slots named below,
then constants, and then the results of instructions. An event's rate is a coefficient times three of them.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

# Counted from the last compartment. OUTSIDE is where births come from and deaths go, and never runs short.
INFECTIONS, OUTSIDE, ONE, SEASON, NAMED_SLOTS = range(5)
NO_DELAY = -1
MOST_SINGLES = 2000  # events in a step, which then ends early, so that a compartment that has grown can leap
MOST_TURNOVER = 1 / 3  # the share of a large compartment that may leave it in one step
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
    CROWDED = 1  # it needs more room for cohorts
    NEGATIVE = 2  # this and the next two are faults of an event
    NO_VALUE = 3
    OVERDRAWN = 4
    EXPLODED = 5


def _record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


# It reads the slots in `operands[begin:end]`, and writes the slot `result`.
INSTRUCTION = _record(operation=np.int32, result=POSITION, begin=POSITION, end=POSITION)
EVENT = _record(
    source=POSITION,
    target=POSITION,
    first=POSITION,  # the three slots in its rate
    second=POSITION,
    third=POSITION,
    instructions=POSITION,  # `affected[instructions:rates]` are the instructions to repeat after it,
    rates=POSITION,  # and `affected[rates:end]` the events whose rates it changes
    end=POSITION,
    leaves=np.int32,  # if its source is latent, the event that ends that latency
    enters=np.int32,  # the same for its target
    latency=float,  # above zero only for an event that ends one. Such an event has due days, and no rate
    infections=float,  # what it adds to the count of infections,
    infected=float,  # and to the number of infected people and mosquitoes
    # The rest change during a run.
    coefficient=float,
    rate=float,
    leaping=np.bool_,
    per_head=float,  # its rate for each of its source, when the step began
    owed=float,  # the mean that its leaps have yet to draw; below zero if they have drawn too much
    first_mean=float,  # of the step's first leap
    first_moved=float,  # how many it moved in that leap,
    moved=float,  # and in the whole step
)
# What a step notes of a compartment. `waits` adds up its single changes, each times how late in the step it came.
TALLY = _record(losses=float, change=float, waits=float, heads=float)
# Latent people or mosquitoes. One is due on day `soonest`, and the others evenly between then and `latest`.
COHORT = _record(delay=np.int64, count=float, soonest=float, latest=float)
# Of those latent on day 0 and not due before `begin`, a share is due by `end`.
OPENING = _record(delay=np.int64, share=float, begin=float, end=float)
CLOCK = _record(
    run=np.int64,
    begun=np.bool_,
    time=float,
    piece=np.int64,  # how many of the scenario's changes have passed
    tick=np.int64,
    recorded=np.int64,  # how many of the days
    cohorts=np.int64,
    infected=float,
    ended=float,  # infinite until it has
    singles=np.int64,  # events taken one at a time, in all the runs so far
    work=np.int64,  # in all the runs so far, in units of about one such event
    status=np.int64,
    culprit=np.int64,  # the event at fault, or the compartment that exploded
)


class Table(NamedTuple):
    """A scenario, as the kernel reads it. A piece is the time between changes, and a tick a part of a day."""

    compartments: int
    events: np.ndarray
    instructions: np.ndarray
    operands: np.ndarray
    affected: np.ndarray
    slots: int
    edges: np.ndarray  # (pieces + 1,): where each begins, then infinity
    coefficients: np.ndarray  # (pieces, events)
    constants: np.ndarray  # (pieces, constants)
    ticks_a_day: int
    season: np.ndarray  # for each tick of a year
    start: np.ndarray
    infected_at_start: float
    openings: np.ndarray
    nothing: float  # a rate no further below zero than this is rounding
    large: float  # heads, from which a compartment may leap
    fewest: float  # events in a step, from which a leap is worth its cost


class Lane(NamedTuple):
    """The state of one thread's runs. The kernel can leave it between any two steps, and come back."""

    clock: Any
    random: np.ndarray
    values: np.ndarray
    events: np.ndarray
    order: np.ndarray  # of the events, the most frequent first
    cohorts: np.ndarray
    tallies: np.ndarray  # for each compartment and named slot


class Results(NamedTuple):
    days: np.ndarray  # ascending, then infinity
    last_day: float
    seeds: np.ndarray  # (runs, 4)
    counts: np.ndarray  # (compartments and infections, runs, days)
    ended: np.ndarray


def new_lane(table: Table, first_run: int) -> Lane:
    clock = np.zeros(1, CLOCK).view(np.recarray)[0]
    clock.run = first_run
    # Spare room keeps two threads from writing to one line of the processor's cache.
    spare = 16
    return Lane(
        clock,
        np.zeros(4 + spare, np.uint64),
        np.zeros(table.slots + spare),
        table.events.copy(),
        np.zeros(len(table.events), POSITION),
        np.zeros(0, COHORT),
        np.zeros(table.compartments + NAMED_SLOTS, TALLY),
    )

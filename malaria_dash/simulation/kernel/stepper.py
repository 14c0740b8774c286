"""The stages of Dormand and Prince's 5(4) method. The coefficients are SciPy's."""

import numpy as np
from scipy.integrate import RK45

from malaria_dash.simulation.jit import inlined
from malaria_dash.simulation.kernel.history import History, add_arrivals
from malaria_dash.simulation.kernel.problem import Problem, Step, Work, evaluate

STAGES = 7
STAGE_TIMES = np.append(RK45.C, 1.0)
STAGE_WEIGHTS = np.vstack([np.pad(RK45.A, ((0, 0), (0, 1))), RK45.B])


@inlined
def take_stages(problem: Problem, work: Work, history: History | None, step: Step, first_stage: int) -> bool:
    """Fill the slopes, and leave the step's end in `work.trial`. False if the history is too short."""
    state, trial, slopes = work.state, work.trial, work.slopes
    for stage in range(first_stage, STAGES):
        for i in range(len(state)):
            total = 0.0
            for s in range(STAGES - 1):  # a fixed count unrolls; later stages weigh nothing
                total += STAGE_WEIGHTS[stage, s] * slopes[s, i]
            trial[i] = state[i] + step.length * total
        time = step.begin + STAGE_TIMES[stage] * step.length
        evaluate(problem, trial, time, step.piece, work.rates)
        if history is not None and not add_arrivals(history, work, step, time):
            return False
        for i in range(len(state)):
            slopes[stage, i] = work.rates[i]
    return True


@inlined
def accept(work: Work) -> None:
    """The last stage is at the step's end, so it serves as the next step's first."""
    for i in range(len(work.state)):
        work.state[i], work.slopes[0, i] = work.proposed[i], work.slopes[STAGES - 1, i]


@inlined
def reject(work: Work) -> None:
    """Clear the later slopes, or one that overflowed would spoil the next try."""
    for stage in range(1, STAGES):
        for i in range(len(work.state)):
            work.slopes[stage, i] = 0.0

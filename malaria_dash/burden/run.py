"""Many programmes from one start, on all cores, and what they give."""

import numpy as np

from malaria_dash.burden import illness
from malaria_dash.burden.kernel import run_programmes
from malaria_dash.burden.population import CHILD_SHARE
from malaria_dash.burden.start import Start
from malaria_dash.burden.state import DAYS_A_YEAR, PENTADS_A_YEAR
from malaria_dash.burden.steady import State
from malaria_dash.simulation.threads import on_all_cores

MONTHS = 12
_YEARS_A_TASK = 100  # enough to outweigh handing a task to a thread


def run(
    start: Start, programmes: np.ndarray, rows_a_year: int = 1, state: State | None = None, skipped: int = 0
) -> np.ndarray:
    """Tallies by programme, and then by year or by pentad. Programmes follow the start's nine years.

    With `state`, runs begin from that instead, after `skipped` years of their programmes.
    """
    runs, years = len(programmes), programmes.shape[1] - skipped
    whole = np.concatenate([np.broadcast_to(start.run_in, (runs, len(start.run_in))), programmes], axis=1)
    whole, first_year = np.ascontiguousarray(whole, start.run_in.dtype), len(start.run_in) + skipped
    tallies = np.zeros((runs, years * rows_a_year, len(illness.TALLIES)))

    def run_some(some: slice) -> None:
        run_programmes(start.site.conditions, state or start.state, whole[some], first_year, tallies[some])

    on_all_cores(run_some, runs, max(_YEARS_A_TASK // years, 1))
    return tallies


def by_year_and_month(start: Start, programmes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A pentad that straddles two months is shared between them."""
    pentads = run(start, programmes, PENTADS_A_YEAR).reshape(*programmes.shape, PENTADS_A_YEAR, -1)
    month_ends = np.arange(MONTHS + 1) * PENTADS_A_YEAR / MONTHS
    overlap = np.diff(np.clip(month_ends[:, None] - np.arange(PENTADS_A_YEAR), 0, 1), axis=0)
    return pentads.sum(axis=2), (overlap @ pentads).reshape(len(programmes), -1, pentads.shape[-1])


def burden_of(tallies: np.ndarray, case_scale: float = 1, death_scale: float = 1) -> dict[str, np.ndarray]:
    """From a year's tallies: mean prevalences, and counts for one person times their scale."""
    total = dict(zip(illness.TALLIES, np.moveaxis(tallies, -1, 0), strict=True))
    cases, child_cases = case_scale * total["cases"], case_scale * total["child_cases"]
    severe, child_severe = death_scale * total["severe"], death_scale * total["child_severe"]
    return {
        "prevalence": total["positive_days"] / DAYS_A_YEAR,
        "child_prevalence": total["child_positive_days"] / (DAYS_A_YEAR * CHILD_SHARE),
        "cases": cases,
        "child_cases": child_cases,
        "severe": severe,
        "child_severe": child_severe,
        "deaths": illness.DEATHS_PER_SEVERE_CASE * severe,
        "child_deaths": illness.DEATHS_PER_SEVERE_CASE * child_severe,
        "dalys": illness.dalys(death_scale * total["years_lost"], severe, cases, child_cases),
    }

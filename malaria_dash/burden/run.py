"""Runs many programmes from one start, on all cores, and turns their tallies into cases and deaths."""

from typing import Any

import numpy as np

from malaria_dash.burden import illness
from malaria_dash.burden.kernel import run_programmes
from malaria_dash.burden.start import Start
from malaria_dash.burden.state import PENTADS_A_YEAR
from malaria_dash.burden.steady import State
from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.threads import on_all_cores

MONTHS = 12
_YEARS_A_TASK = 100  # enough to outweigh handing a task to a thread


def run(
    start: Start, programmes: np.ndarray, years: range, rows_a_year: int = 1, state: State | None = None
) -> np.ndarray:
    """Tallies for each plan and each year, or each five days. `programmes` has a row of rounds for each plan.

    A run begins from the start's own state, unless it is given another.
    """
    tallies = np.zeros((len(programmes), len(years) * rows_a_year, len(illness.TALLIES)))
    conditions, ends = start.site.conditions, (years[0], years[-1])

    def run_some(some: slice) -> None:
        run_programmes(conditions, state or start.state, start.run_in, programmes[some], ends, tallies[some])

    on_all_cores(run_some, len(programmes), max(_YEARS_A_TASK // len(years), 1))
    return tallies


def by_year_and_month(start: Start, programmes: np.ndarray, years: range) -> tuple[np.ndarray, np.ndarray]:
    """Tallies for each year, and for each month."""
    pentads = run(start, programmes, years, PENTADS_A_YEAR)
    pentads = pentads.reshape(len(programmes), len(years), PENTADS_A_YEAR, -1)
    return pentads.sum(axis=2), by_month(pentads).reshape(len(programmes), -1, pentads.shape[-1])


def by_month(pentads: np.ndarray) -> np.ndarray:
    """From a year's tallies by pentad. One that straddles two months is shared between them."""
    month_ends = np.arange(MONTHS + 1) * PENTADS_A_YEAR / MONTHS
    return np.diff(np.clip(month_ends[:, None] - np.arange(PENTADS_A_YEAR), 0, 1), axis=0) @ pentads


def burden_of(tallies: np.ndarray, case_scale: Any = 1, death_scale: Any = 1) -> dict[str, np.ndarray]:
    """A year's mean prevalences and its counts.

    Tallies are for one person, so the scales multiply them up.
    """
    total = dict(zip(illness.TALLIES, np.moveaxis(tallies, -1, 0), strict=True))
    cases, child_cases = case_scale * total["cases"], case_scale * total["child_cases"]
    severe, child_severe = death_scale * total["severe"], death_scale * total["child_severe"]
    return {
        "prevalence": total["positive_days"] / DAYS_A_YEAR,
        "child_prevalence": total["child_positive_days"] / DAYS_A_YEAR,
        "cases": cases,
        "child_cases": child_cases,
        "severe": severe,
        "child_severe": child_severe,
        "deaths": illness.DEATHS_PER_SEVERE_CASE * severe,
        "child_deaths": illness.DEATHS_PER_SEVERE_CASE * child_severe,
        "dalys": illness.dalys(death_scale * total["years_lost"], severe, cases, child_cases),
    }


def by_origin(tallies: np.ndarray, case_scale: Any = 1) -> dict[str, np.ndarray]:
    """The cases that were caught elsewhere, and those that were caught here."""
    parts = {}
    for who in ("", "child_"):
        cases, imported = (
            tallies[..., illness.TALLIES.index(who + name)] for name in ("cases", "imported_cases")
        )
        parts[f"{who}imported_cases"] = case_scale * imported
        parts[f"{who}local_cases"] = case_scale * np.maximum(cases - imported, 0)
    return parts

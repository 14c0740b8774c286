"""Cases, severe cases, deaths and DALYs. The constants are those of postie 1.0.3, with no discounting."""

from typing import Any

import numpy as np

from malaria_dash.measures.delivery import DAYS_A_YEAR
from malaria_dash.simulation.jit import vectorised

SEVERE_AVERTED_BY_TREATMENT, SEVERE_AT_REFERENCE_TREATMENT = 0.42, 0.958
DEATHS_PER_SEVERE_CASE = 0.215
SEVERE_CASE_DALYS = 0.00638
CASE_YEARS, CHILD_CASE_WEIGHT, OLDER_CASE_WEIGHT = 0.01375, 0.051, 0.006
# Years of life left, by age in years: the UN's figures for sub-Saharan Africa in 2020.
YEARS_LEFT = {
    0: 60.3, 1: 62.5, 5: 60.0, 10: 56.0, 20: 47.1, 30: 38.7, 40: 30.5, 50: 22.8, 60: 15.7, 70: 10.0, 80: 5.8,
}  # fmt: skip

# What the kernel adds up, for one person of the whole population. Children's positive days are for one child.
TALLIES = (
    "positive_days",
    "child_positive_days",
    "cases",
    "child_cases",
    "severe",
    "child_severe",
    "years_lost",
    "imported_cases",
    "child_imported_cases",
)


def years_left(age: np.ndarray) -> np.ndarray:
    return np.interp(age / DAYS_A_YEAR, list(YEARS_LEFT), list(YEARS_LEFT.values()))


def dalys(
    years_lost: np.ndarray, severe: np.ndarray, cases: np.ndarray, child_cases: np.ndarray
) -> np.ndarray:
    weighted_cases = CHILD_CASE_WEIGHT * child_cases + OLDER_CASE_WEIGHT * (cases - child_cases)
    return years_lost + SEVERE_CASE_DALYS * severe + CASE_YEARS * weighted_cases


@vectorised
def tally_a_pentad(people: Any, treatment: float, tallies: np.ndarray, row: int) -> None:
    """Add the pentad's sums to a row of `tallies`, in the order of TALLIES."""
    still_severe = (1 - SEVERE_AVERTED_BY_TREATMENT * treatment) / SEVERE_AT_REFERENCE_TREATMENT
    positive = child_positive = cases = child_cases = severe = child_severe = years_lost = 0.0
    for i in range(people.cells):
        share, child = people.counted_share[i], people.under_five[i]
        seen = people.ill_days[i] + people.detection_chance[i] * people.asymptomatic_days[i]
        ill = share * people.infections[i] * people.clinical_chance[i]
        gravely_ill = share * people.infections[i] * people.severe_chance[i] * still_severe
        positive += share * seen
        child_positive += people.child_share[i] * seen
        cases += ill
        child_cases += child * ill
        severe += gravely_ill
        child_severe += child * gravely_ill
        years_lost += DEATHS_PER_SEVERE_CASE * gravely_ill * people.years_left[i]
    imported, child_imported = people.imported_share * cases, people.imported_share * child_cases
    for column, total in enumerate(
        (
            positive,
            child_positive,
            cases,
            child_cases,
            severe,
            child_severe,
            years_lost,
            imported,
            child_imported,
        )
    ):
        tallies[row, column] += total

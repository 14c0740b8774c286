"""The state of people and mosquitoes that a run changes, and the steps of time in which it does so.

People are one record of arrays of a fixed size. The compiler then knows where each array lies, and can work
on several groups of people in one instruction.
"""

import numpy as np

from malaria_dash.measures.delivery import DAYS_A_YEAR

# Infection and mosquitoes move daily. Ageing and immunity are slow, and move once a pentad, which is five
# days.
PENTAD = 5
PENTADS_A_YEAR = DAYS_A_YEAR // PENTAD
EXPOSURE_GROUPS = 5  # four would put R0 15% too low
# A cell is one exposure group of one age class. The oldest come first, so that cell i takes its entrants from
# cell i + 5 and ageing can work in place. Five cells after the last hold what people are born with.
MOST_CELLS = 328
REMEMBERED_DAYS = 16  # longer than any delay

_FIXED = (
    "counted_share",  # of the real population
    "child_share",  # of the under-fives
    "exposure",  # how much its people are bitten, against the mean (ζψ)
    "bite_share",  # of all bites on people
    "turnover",  # the daily rate at which a cell's people are replaced by younger ones
    "leavers_weight",  # of its oldest people's immunity, against its youngest's, in the cell's own
    "under_five",
    "detection_by_age",  # how well immunity hides infections at this age (f_D)
    "severity_by_age",  # how well it prevents severe illness (f_V)
    "mothers_clinical_share",
    "mothers_severe_share",
    "years_left",
)
# As shares of the cell: S, T, D, A, U and P.
_STATES = ("susceptible", "treated", "diseased", "asymptomatic", "subpatent", "protected")
# The immunities of the people who are about to age out of the cell: I_B, I_C, I_D and I_V.
_IMMUNITIES = ("infection_immunity", "clinical_immunity", "detection_immunity", "severe_immunity")
_FROM_MOTHER = ("mothers_clinical", "mothers_severe")
_CHANCES = (
    "infection_chance",  # that an infectious bite infects (b)
    "clinical_chance",  # that an infection makes a person ill (φ)
    "detection_chance",  # that microscopy finds an infection with no symptoms (q)
    "severe_chance",  # that an infection is severe (θ)
    "asymptomatic_infectivity",
    "vaccine_risk",  # the share of infections that vaccines let through
    "risk",  # the share that both vaccines and drugs let through
)
_SUMS_OVER_A_PENTAD = ("force", "infections", "ill_days", "asymptomatic_days")

PEOPLE = np.dtype(
    [
        (name, float, MOST_CELLS)
        for name in (
            *_FIXED,
            *_STATES,
            *_IMMUNITIES,
            *_FROM_MOTHER,
            *_CHANCES,
            *_SUMS_OVER_A_PENTAD,
        )
    ]
    + [("cells", np.int64), ("mothers_cell", np.int64)]
    # The infectious bites a day that are got elsewhere, and their share of the last pentad's.
    + [("eir_away", float), ("imported_share", float)],
    align=True,
)

# Numbers are per person. Each `past_` array holds the last few days, and is overwritten in a circle.
MOSQUITOES = np.dtype(
    [
        *((name, float) for name in ("early_larvae", "late_larvae", "pupae", "capacity")),
        *((name, float) for name in ("adults", "susceptible", "infectious")),
        *((name, float, REMEMBERED_DAYS) for name in ("past_eir", "past_infectivity", "past_infected")),
        ("day", np.int64),
    ],
    align=True,
)

# Added each day, so that numbers that are dying away never get so tiny that the processor slows down.
VANISHING = 1e-200

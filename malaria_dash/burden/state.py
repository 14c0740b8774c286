"""What the kernel steps, and its clock.

People are one record of fixed-size arrays. Their offsets are then known when compiling, which is what lets
a loop over them use vector instructions.
"""

import numpy as np

DAYS_A_YEAR = 365
# Infection and mosquitoes move daily. Ageing and immunity are slow, and move once a pentad.
PENTAD = 5
PENTADS_A_YEAR = DAYS_A_YEAR // PENTAD
EXPOSURE_GROUPS = 5  # four would put R0 15% too low
# A cell is one exposure group of one age class. The oldest come first, so that cell i takes its entrants from
# cell i + 5 and ageing can work in place. Five cells after the last hold what people are born with.
MOST_CELLS = 328
REMEMBERED_DAYS = 16  # longer than any delay

_FIXED = (
    "population_share",
    "exposure",  # ζψ
    "bite_share",  # of all bites on people
    "turnover",  # the daily rate at which a cell's people are replaced by younger ones
    "leavers_weight",  # in the cell's immunity; its entrants' makes up the rest
    "under_five",
    "chemoprevention_age",
    "detection_by_age",  # f_D
    "severity_by_age",  # f_V
    "mothers_clinical_share",
    "mothers_severe_share",
    "years_left",
)
# As shares of the cell: S, T, D, A, U and P.
_STATES = ("susceptible", "treated", "diseased", "asymptomatic", "subpatent", "protected")
# Of those who are leaving the cell by age: I_B, I_C, I_D and I_V.
_IMMUNITIES = ("infection_immunity", "clinical_immunity", "detection_immunity", "severe_immunity")
_FROM_MOTHER = ("mothers_clinical", "mothers_severe")
_CHANCES = (
    "infection_chance",  # b
    "clinical_chance",  # φ
    "detection_chance",  # q
    "severe_chance",  # θ
    "asymptomatic_infectivity",
    "vaccine_risk",  # the share of infections that the vaccine lets through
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
            "scratch",
        )
    ]
    + [("cells", np.int64), ("mothers_cell", np.int64)],
    align=True,
)

# Numbers are per person. The histories are rings, indexed by the day.
MOSQUITOES = np.dtype(
    [
        *((name, float) for name in ("early_larvae", "late_larvae", "pupae", "capacity")),
        *((name, float) for name in ("adults", "susceptible", "infectious")),
        *((name, float, REMEMBERED_DAYS) for name in ("past_eir", "past_infectivity", "past_infected")),
        ("day", np.int64),
    ],
    align=True,
)

# Keeps a run that has lost its malaria or its mosquitoes out of denormal numbers, which are very slow.
VANISHING = 1e-200

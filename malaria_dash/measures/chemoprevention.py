"""Seasonal malaria chemoprevention. The drug's values are the defaults of malariasimulation 3.0.0."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import BUFFER, TREASURE, Assumption
from malaria_dash.measures.declaration import Measure, Offered, Product, Purchase, Search
from malaria_dash.measures.delivery import ThroughTheSeason
from malaria_dash.measures.effects import Drug
from malaria_dash.measures.eligibility import AgedUpTo
from malaria_dash.measures.option import (
    CHEMOPREVENTION_WORDS,
    COVERAGE_WORDS,
    INFANCY_WORDS,
    MASS_WORDS,
    PREGNANCY_WORDS,
    ROUND_WORDS,
    SCHOOL_WORDS,
    Column,
    Option,
    both,
)

USUAL_ROUNDS = 4
FIRST_OF_AUGUST = 212
SP_WITH_AMODIAQUINE = Drug(works_in=0.9, protection_days=38.1, protection_shape=4.3)
WORDS = rf"smc|cps|qps|qsm|{CHEMOPREVENTION_WORDS}"
OTHER_DRUGS = rf"{INFANCY_WORDS}|{SCHOOL_WORDS}|discharge|{PREGNANCY_WORDS}|{MASS_WORDS}"

ROUNDS = Option(
    name="chemoprevention_rounds",
    label=N_("Rounds of seasonal chemoprevention"),
    choices={3: N_("3 rounds"), 4: N_("4 rounds"), 5: N_("5 rounds")},
    default=USUAL_ROUNDS,
    phrase="{}",
    as_now=N_("As many rounds as now"),
    column=Column(words=both(ROUND_WORDS, WORDS, rf"{COVERAGE_WORDS}|{OTHER_DRUGS}|\d"), examples=("4", "")),
)
AGE = Option(
    name="chemoprevention_age",
    label=N_("Age limit of seasonal chemoprevention"),
    choices={5: N_("to age 5"), 10: N_("to age 10")},
    default=5,
    phrase="{}",
    as_now=N_("To the same age as now"),
    column=Column(words=both("age|idade", WORDS, rf"{COVERAGE_WORDS}|{OTHER_DRUGS}|\d+"), examples=("5", "")),
)

MEASURE = Measure(
    name="chemoprevention",
    position=50,
    label=N_("Seasonal chemoprevention"),
    help=N_("Young children on preventive drugs, each month round the peak."),
    eligible=AgedUpTo(youngest=0.25, oldest=AGE),
    delivery=ThroughTheSeason(
        count=ROUNDS, days_apart=30, days_before_peak=30, peak_without_season=FIRST_OF_AUGUST
    ),
    product=Product(
        name="sp_aq",
        label="SP+AQ",
        spellings=r"sp ?aq|aq ?sp|(sp|sulfadoxin\w+ p[yi]rimeth?amin\w+) (\w+ )?amodiaquin\w",
        effect=SP_WITH_AMODIAQUINE,
        price=Assumption(
            "chemoprevention_cost", N_("Seasonal chemoprevention, a child for four rounds"), 3.63, TREASURE
        ),
    ),
    purchase=Purchase(unit=N_("monthly courses"), units_priced=USUAL_ROUNDS, buffer=BUFFER),
    search=Search(offered=Offered.IN_A_SHORT_SEASON),
    column=Column(
        words=WORDS,
        but_not=rf"{ROUND_WORDS}|eligib\w+|{OTHER_DRUGS}",
        examples=("70", "0"),
        coded_as="smc",
    ),
)

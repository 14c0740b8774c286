"""Seasonal malaria chemoprevention. The drug's values are the defaults of malariasimulation 3.0.0."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import BUFFER, TREASURE, Assumption
from malaria_dash.measures.declaration import Measure, Offered, Product, Purchase, Search
from malaria_dash.measures.delivery import ThroughTheSeason
from malaria_dash.measures.effects import Drug
from malaria_dash.measures.eligibility import Aged
from malaria_dash.measures.option import MASS_WORDS, PREGNANCY_WORDS, Column

USUAL_ROUNDS = 4
FIRST_OF_AUGUST = 212
SP_WITH_AMODIAQUINE = Drug(works_in=0.9, protection_days=38.1, protection_shape=4.3)

MEASURE = Measure(
    name="chemoprevention",
    position=50,
    label=N_("Seasonal chemoprevention"),
    help=N_("Young children on preventive drugs, for four months round the peak."),
    eligible=Aged(youngest=0.25, oldest=5),
    delivery=ThroughTheSeason(
        count=USUAL_ROUNDS, days_apart=30, days_before_peak=30, peak_without_season=FIRST_OF_AUGUST
    ),
    product=Product(
        name="sp_aq",
        effect=SP_WITH_AMODIAQUINE,
        price=Assumption("chemoprevention_cost", N_("Chemoprevention, a child a year"), 3.63, TREASURE),
    ),
    purchase=Purchase(unit=N_("monthly courses"), units_priced=USUAL_ROUNDS, buffer=BUFFER),
    search=Search(offered=Offered.IN_A_SHORT_SEASON),
    column=Column(
        words=r"smc|cps|qps|qsm|(chemo|chimio|quimio) ?prev\w+",
        but_not=r"cycles?|rounds?|ciclos?|eligib\w+|perenn\w+|perene|pmc|cpp|qpp|infan(ts?|cy)|nourrissons?"
        rf"|lactentes?|school\w*|scolaires?|escolar\w*|discharge|{PREGNANCY_WORDS}|{MASS_WORDS}",
        examples=("70", "0"),
    ),
)

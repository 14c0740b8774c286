"""Perennial malaria chemoprevention: sulfadoxine-pyrimethamine (SP) for infants, at their vaccination visits.

The drug's values and the ages are from malariasimulation 3.0.0 and mrc-ide/site 1.0.13.
"""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import BUFFER, TREASURE, Assumption
from malaria_dash.measures.declaration import Measure, Offered, Product, Purchase, Search
from malaria_dash.measures.delivery import AtAges
from malaria_dash.measures.effects import InfantDrug
from malaria_dash.measures.eligibility import Births
from malaria_dash.measures.option import (
    CHEMOPREVENTION_WORDS,
    COVERAGE_WORDS,
    INFANCY_WORDS,
    NUMBER_WORDS,
    SP_SPELLINGS,
    Column,
    Option,
    both,
)

_PREVENTION = rf"{CHEMOPREVENTION_WORDS}|ipt|tpi|intermit\w+"
WORDS = rf"(pmc|cpp|qpp|ipti|tpi[ni])\d?|{both(INFANCY_WORDS, _PREVENTION)}"

DOSES = Option(
    name="pmc_doses",
    label=N_("Doses of PMC"),
    choices={3: N_("3 doses"), 6: N_("6 doses")},
    default=3,
    phrase="{}",
    as_now=N_("As many doses as now"),
    column=Column(words=both("doses", WORDS, rf"{COVERAGE_WORDS}|\d"), examples=("", "3")),
)

MEASURE = Measure(
    name="pmc",
    position=70,
    label=N_("Perennial chemoprevention (PMC)"),
    help=N_("Infants who get each dose of SP, at their vaccination visits."),
    eligible=Births(),
    delivery=AtAges(days_old=(70, 98, 274, 183, 365, 548), count=DOSES),
    product=Product(
        name="sp",
        label="SP",
        spellings=SP_SPELLINGS,
        effect=InfantDrug(works_in=0.9, protection_days=46.68, protection_shape=2.516),
        price=Assumption("pmc_dose_cost", N_("A dose of PMC, delivered"), 0.39, TREASURE),
    ),
    purchase=Purchase(unit=N_("doses"), buffer=BUFFER),
    caveat=N_(
        "PMC's effect allows for no resistance to SP, so it is too hopeful in east and southern Africa."
    ),
    search=Search(offered=Offered.IN_A_LONG_SEASON),
    column=Column(words=WORDS, but_not=rf"{NUMBER_WORDS}|eligib\w+", examples=("0", "40"), coded_as="pmc"),
)

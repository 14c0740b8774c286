"""Intermittent preventive treatment in pregnancy, with sulfadoxine-pyrimethamine (SP)."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import BUFFER, TREASURE, Assumption
from malaria_dash.measures.declaration import Measure, Offered, Product, Purchase, Search
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import InPregnancy
from malaria_dash.measures.eligibility import Births
from malaria_dash.measures.option import (
    CHEMOPREVENTION_WORDS,
    INFANCY_WORDS,
    NUMBER_WORDS,
    PREGNANCY_WORDS,
    SCHOOL_WORDS,
    SP_SPELLINGS,
    Column,
    both,
)

# An assumption. In the model of Walker et al. 2014, three doses cut the days of placental infection by 43% to
# 50%.
THREE_DOSES = InPregnancy(prevents=0.45)
_PREVENTION = rf"{CHEMOPREVENTION_WORDS}|preventi(ve|f|vo)|intermit\w+"
_OTHER_DOSES = r"(ipt|tpi|tip)[pg]? ?[1245]|[12] doses?"  # the coverage is that of three

MEASURE = Measure(
    name="iptp",
    position=90,
    label=N_("Preventive treatment in pregnancy (IPTp)"),
    help=N_("Pregnant women who get three doses of SP."),
    eligible=Births(),
    delivery=AllYear(),
    product=Product(
        name="sp",
        label="SP",
        spellings=SP_SPELLINGS,
        effect=THREE_DOSES,
        price=Assumption("iptp_dose_cost", N_("A dose of IPTp, delivered"), 0.79, TREASURE),
    ),
    purchase=Purchase(unit=N_("doses"), units_each=3, buffer=BUFFER),
    search=Search(offered=Offered.AS_NOW),
    column=Column(
        words=rf"^(?!.*\b({INFANCY_WORDS}|{SCHOOL_WORDS})\b)"
        rf"(.*\b(ipt|tpi|tip)[pg]?\d?|{both(PREGNANCY_WORDS, _PREVENTION)})",
        but_not=rf"{NUMBER_WORDS}|{_OTHER_DOSES}",
        examples=("45", "50"),
        coded_as="iptp",
    ),
)

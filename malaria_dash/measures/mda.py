"""Mass drug administration with dihydroartemisinin-piperaquine, as in malariasimulation 3.0.0."""

from malaria_dash.language import MONTHS, N_
from malaria_dash.measures.assumption import BUFFER, Assumption
from malaria_dash.measures.declaration import Measure, Offered, Product, Purchase, Search
from malaria_dash.measures.delivery import FromMonth
from malaria_dash.measures.effects import Drug
from malaria_dash.measures.eligibility import Aged
from malaria_dash.measures.option import (
    CHEMOPREVENTION_WORDS,
    COVERAGE_WORDS,
    MONTH_WORDS,
    NUMBER_WORDS,
    ROUND_WORDS,
    Column,
    Option,
    both,
)

_DRUGS = rf"drugs?|medicament\w+|treatment|traitement|tratamento|{CHEMOPREVENTION_WORDS}"
# Nets are given out in mass campaigns too, and some of them are called treated.
WORDS = rf"mda|tdm|amm|{both('mass[ae]?|massiv[ae]', _DRUGS)}"
# Smaller campaigns against malaria, and those against other diseases.
_OTHERS = (
    r"reactiv\w+|focal|test\w*|screen\w*|ntds?|mtn|ivermectin\w?|azithro\w+"
    r"|filari\w+|oncho\w*|schisto\w*"
)

ROUNDS = Option(
    name="mda_rounds",
    label=N_("Rounds of MDA a year"),
    choices={1: N_("1 round"), 2: N_("2 rounds"), 3: N_("3 rounds")},
    default=2,
    phrase="{}",
    as_now=N_("As many rounds as now"),
    column=Column(words=both(ROUND_WORDS, WORDS, rf"{COVERAGE_WORDS}|{MONTH_WORDS}|\d"), but_not=_OTHERS),
)
MONTH = Option(
    name="mda_month",
    label=N_("First month of MDA"),
    choices=dict(enumerate(MONTHS, 1)),
    default=1,
    phrase=N_("from {}"),
    as_now=N_("In the same month as now"),
    column=Column(words=both(MONTH_WORDS, WORDS, COVERAGE_WORDS), but_not=_OTHERS),
)

MEASURE = Measure(
    name="mda",
    position=80,
    label=N_("Mass drug administration (MDA)"),
    help=N_("People from six months of age who take a course in each round, whether ill or not."),
    eligible=Aged(youngest=0.5),
    delivery=FromMonth(count=ROUNDS, days_apart=30, month=MONTH),
    product=Product(
        name="dha_pq",
        label="DHA-PQ",
        spellings=r"dha ?pp?q?|dp|dihydroartemisinin\w? piperaquin\w",
        effect=Drug(works_in=0.95, protection_days=28.1, protection_shape=4.4),
        price=Assumption(
            "mda_course_cost", N_("A course of MDA, delivered"), 3, N_("A placeholder, with no source.")
        ),
    ),
    purchase=Purchase(unit=N_("courses"), buffer=BUFFER),
    caveat=N_(
        "In the model each round of MDA reaches people at random. If the same people are always missed, it"
        " does much less."
    ),
    fades=True,
    search=Search(offered=Offered.WITH_A_CEILING),
    column=Column(
        words=WORDS, but_not=rf"{NUMBER_WORDS}|eligib\w+|{_OTHERS}", examples=("0", "0"), coded_as="mda"
    ),
)

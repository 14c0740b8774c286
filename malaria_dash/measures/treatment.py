"""Treatment of clinical cases. It is paid for by the case, so prevention saves some of its cost."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import ASSUMED, Assumption
from malaria_dash.measures.declaration import Extra, Measure, Product, Purchase
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import Cure
from malaria_dash.measures.eligibility import Cases
from malaria_dash.measures.option import CARE_SEEKING_WORDS, MASS_WORDS, NUMBER_WORDS, PREGNANCY_WORDS, Column
from malaria_dash.numerals import Range

_UNPRICED = N_("They are counted, but cost nothing until you set a price.")
RAPID_TESTS = Extra(
    name="rapid_tests",
    label=N_("Rapid tests"),
    unit=N_("tests"),
    price=Assumption("rapid_test_cost", N_("A rapid test"), 0, _UNPRICED),
    share_used=Assumption(
        "test_positivity", N_("Rapid tests that are positive"), 0.5, ASSUMED, Range(0.001, 1)
    ),
)
SEVERE_CASES = Extra(
    name="severe_cases",
    label=N_("Care of severe cases"),
    unit=N_("severe cases"),
    price=Assumption("severe_case_cost", N_("Caring for a severe case"), 0, _UNPRICED),
    for_each="severe",
)

MEASURE = Measure(
    name="treatment",
    position=40,
    label=N_("Treatment"),
    help=N_("Cases that are treated."),
    eligible=Cases(),
    delivery=AllYear(),
    product=Product(
        effect=Cure(),
        price=Assumption(
            "treatment_cost", N_("Treating a case"), 5.84, N_("White et al. 2011, Malaria Journal 10:337.")
        ),
    ),
    purchase=Purchase(unit=N_("cases treated"), extras=(RAPID_TESTS, SEVERE_CASES)),
    column=Column(
        words=r"treat\w+|traite\w*|trata\w+|acts?|cta|prise en charge|case management|manejo de casos"
        rf"|^(cm|pec)|(cm|pec) (cov|couv|cob)\w*|{CARE_SEEKING_WORDS}",
        but_not=rf"{PREGNANCY_WORDS}|{MASS_WORDS}|preventi\w+|fail\w+|echec|{NUMBER_WORDS}|water|eau|agua",
        is_broad=True,
        is_never_tiny=True,
        examples=("40", "45"),
    ),
)

"""Treatment of clinical cases. It is paid for by the case, so prevention saves some of its cost."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.declaration import Measure, Product, Purchase
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import Cure
from malaria_dash.measures.eligibility import Cases
from malaria_dash.measures.option import CARE_SEEKING_WORDS, MASS_WORDS, NUMBER_WORDS, PREGNANCY_WORDS, Column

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
    purchase=Purchase(unit=N_("cases treated")),
    column=Column(
        words=r"treat\w+|traite\w*|trata\w+|acts?|cta|prise en charge|case management|manejo de casos"
        rf"|^(cm|pec)|(cm|pec) (cov|couv|cob)\w*|{CARE_SEEKING_WORDS}",
        but_not=rf"{PREGNANCY_WORDS}|{MASS_WORDS}|preventi\w+|fail\w+|echec|{NUMBER_WORDS}|water|eau|agua",
        is_broad=True,
        is_never_tiny=True,
        examples=("40", "45"),
    ),
)

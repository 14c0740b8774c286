"""The R21 and RTS,S vaccines, given to infants.

Efficacy against infection is from the antibody curves of malariasimulation 3.0.0, averaged over children, of
whom 80% get a booster at 605 days.
"""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import BUFFER, TREASURE, Assumption
from malaria_dash.measures.declaration import Measure, Product, ProductChoice, Purchase
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import Vaccine
from malaria_dash.measures.eligibility import Infants
from malaria_dash.measures.option import PRODUCT_WORDS, Column

AGES = (240, 300, 365, 480, 604, 605, 730, 1095, 1460, 1825, 2555, 3650, 5475)

R21 = Product(
    name="r21",
    label="R21",
    phrase=N_("R21 vaccine"),
    price=Assumption("vaccine_dose_cost", N_("An R21 dose delivered, of four"), 7, TREASURE),
    effect=Vaccine(
        AGES, (0.812, 0.777, 0.740, 0.692, 0.660, 0.781, 0.736, 0.659, 0.584, 0.503, 0.354, 0.196, 0.072)
    ),
    spellings=r"r ?21|matrix m",
)
RTSS = Product(
    name="rtss",
    label="RTS,S",
    phrase=N_("RTS,S vaccine"),
    price=Assumption("rtss_dose_cost", N_("An RTS,S dose delivered, of four"), 13, TREASURE),
    effect=Vaccine(
        AGES, (0.730, 0.611, 0.491, 0.364, 0.302, 0.558, 0.403, 0.278, 0.218, 0.170, 0.104, 0.050, 0.016)
    ),
    spellings=r"rts ?s|mosquirix",
)

MEASURE = Measure(
    name="vaccination",
    position=60,
    label=N_("Vaccination of children"),
    help=N_("Infants vaccinated. Cover of older children builds up over the years."),
    eligible=Infants(days_old=150),
    delivery=AllYear(),
    product=ProductChoice(
        name="vaccine",
        label=N_("Vaccine"),
        as_now=N_("The vaccine in place, or R21"),
        products=(R21, RTSS),
        column=Column(
            words=rf"(?=.*\b({PRODUCT_WORDS}|name|nom|nome)\b).*\b(vaccine?|vacina)|^(vaccin|vacina)$",
            examples=("", "R21"),
        ),
    ),
    purchase=Purchase(unit=N_("doses"), units_each=4, buffer=BUFFER),
    for_higher_transmission=True,  # Malaria vaccine: WHO position paper, May 2024
    column=Column(
        words=r"vacc?in\w*|rts ?s|r21",
        but_not=r"measles|rougeole|sarampo|dtp\d?|penta\d?|bcg|polio|efficac\w+",
        title=N_("Vaccination"),
        examples=("0", "30"),
        coded_as="vacc|vaccine",
    ),
)

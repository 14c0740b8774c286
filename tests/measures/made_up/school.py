"""A made-up measure: preventive drugs for schoolchildren, in the months of the rains."""

from malaria_dash.measures.assumption import ASSUMED, Assumption
from malaria_dash.measures.declaration import Measure, Product, ProductChoice, Purchase, Search
from malaria_dash.measures.delivery import ThroughTheSeason
from malaria_dash.measures.effects import Drug
from malaria_dash.measures.eligibility import Aged
from malaria_dash.measures.option import Column, Option

ROUNDS = Option(
    name="school_rounds", label="School rounds", choices={2: "Two rounds", 3: "Three rounds"}, default=3
)
SHORT = Product(
    name="short",
    label="Short-acting",
    phrase="short-acting school drugs",
    effect=Drug(works_in=0.9, protection_days=14, protection_shape=4),
    price=Assumption("short_drug_price", "A short-acting course", 0.2, ASSUMED),
)
LONG = Product(
    name="long",
    label="Long-acting",
    phrase="long-acting school drugs",
    effect=Drug(works_in=0.95, protection_days=40, protection_shape=4),
    price=Assumption("long_drug_price", "A long-acting course", 0.3, ASSUMED),
)

MEASURE = Measure(
    name="school_drugs",
    position=70,
    label="Drugs at school",
    help="Schoolchildren who take a course in each round.",
    eligible=Aged(youngest=6, oldest=14),
    delivery=ThroughTheSeason(count=ROUNDS, days_apart=30, days_before_peak=0, peak_without_season=212),
    product=ProductChoice(name="school_drug", label="School drug", products=(SHORT, LONG)),
    purchase=Purchase(unit="courses"),
    search=Search(ceiling=0.9, compares_products=True),
    column=Column(words="iptsc"),
)

"""Larval source management, which leaves fewer places for mosquitoes to breed."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import Assumption
from malaria_dash.measures.declaration import Measure, Product, Purchase, Search
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import Larval
from malaria_dash.measures.eligibility import Everyone
from malaria_dash.measures.option import PRODUCT_WORDS, Column

MEASURE = Measure(
    name="larval",
    position=30,
    label=N_("Larval control"),
    help=N_("The cut in mosquito breeding."),
    eligible=Everyone(),
    delivery=AllYear(),
    product=Product(
        label=N_("Any larvicide"),
        spellings=r"bti|bacillus|vecto(bac|lex|max)|larvicid\w+|temephos",
        effect=Larval(),
        price=Assumption(
            "larval_cost",
            N_("Larval control at 40%, a person for three years"),
            10,
            N_("MINT v2's default. Scaling it with coverage is an assumption."),
        ),
    ),
    purchase=Purchase(unit=N_("person-years covered"), units_priced=3, priced_at=0.4),
    search=Search(ceiling=0.4),
    column=Column(
        words=r"larv\w+|lsm|lal|antilarv\w+", but_not=PRODUCT_WORDS, examples=("0", "0"), coded_as="lsm"
    ),
)

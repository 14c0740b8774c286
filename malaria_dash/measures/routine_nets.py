"""Nets that are handed out at clinics all year round, of the same type as a campaign's."""

from malaria_dash.language import N_
from malaria_dash.measures.declaration import Measure, Offered, Search
from malaria_dash.measures.delivery import Monthly
from malaria_dash.measures.eligibility import Everyone
from malaria_dash.measures.nets import NET_TYPE, NET_WORDS, PURCHASE
from malaria_dash.measures.option import NUMBER_WORDS, Column

MEASURE = Measure(
    name="routine_nets",
    position=15,
    label=N_("Routine nets"),
    help=N_("People who get a new net at a clinic in a year. About 10% is usual."),
    coverage_unit=N_("% of people a year"),
    eligible=Everyone(),
    delivery=Monthly(),
    product=NET_TYPE,
    purchase=PURCHASE,
    search=Search(ceiling=0.1, offered=Offered.AS_NOW),
    column=Column(
        words=rf"(?=.*\b(routine|rotina|continu\w+|anc|epi|cpn|pev|pav)\b).*\b({NET_WORDS})",
        but_not=NUMBER_WORDS,
        examples=("10", "0"),
        coded_as="itn routine",
    ),
)

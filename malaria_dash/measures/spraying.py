"""Indoor residual spraying with pirimiphos-methyl. The values are those of MINT's pipeline."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import MINT, Assumption
from malaria_dash.measures.declaration import Measure, Product, Purchase, Search
from malaria_dash.measures.delivery import BeforeTheSeason
from malaria_dash.measures.effects import Spray
from malaria_dash.measures.eligibility import Everyone
from malaria_dash.measures.option import PRODUCT_WORDS, Column
from malaria_dash.numerals import SHARE

PEOPLE_PER_HOME = 4

MEASURE = Measure(
    name="spraying",
    position=20,
    label=N_("Indoor spraying"),
    help=N_("People whose home is sprayed, each year."),
    eligible=Everyone(),
    delivery=BeforeTheSeason(days_before_peak=60),
    product=Product(
        name="pirimiphos",
        effect=Spray(killed=(2.025, -0.009), fed=(-2.222, 0.008), kept_out=(-1.232, -0.009)),
        price=Assumption("spraying_cost", N_("Spraying a home of four, a year"), 24, MINT),
    ),
    purchase=Purchase(unit=N_("homes sprayed"), units_each=1 / PEOPLE_PER_HOME),
    field_effect=Assumption(
        "spraying_effect",
        N_("Effect of spraying in the field, against the published model"),
        0.3,
        N_("Our judgement, from twelve field comparisons that no single value fits."),
        SHARE,
        as_published=1,
        uncertain=(0.15, 0.75),
    ),
    search=Search(works_from=0.8),
    column=Column(
        words=r"irs|pid|pidom|aid|cid|spray\w*|pulveri\w+|aspersion",
        but_not=rf"{PRODUCT_WORDS}|rounds?|month|mois|mes",
        examples=("0", "20"),
    ),
)

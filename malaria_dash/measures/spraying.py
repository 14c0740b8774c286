"""Indoor residual spraying, with one of three insecticides.

The values for pirimiphos-methyl are those of MINT's pipeline, and the others are from mrc-ide/site 1.0.13.
"""

from malaria_dash.language import MONTHS, N_
from malaria_dash.measures.assumption import MINT, Assumption
from malaria_dash.measures.declaration import Measure, Product, ProductChoice, Purchase, Search
from malaria_dash.measures.delivery import BeforeTheSeason
from malaria_dash.measures.effects import Spray
from malaria_dash.measures.eligibility import Everyone
from malaria_dash.measures.option import COVERAGE_WORDS, MONTH_WORDS, PRODUCT_WORDS, Column, Option, both
from malaria_dash.numerals import SHARE

PEOPLE_PER_HOME = 4
SPRAY_WORDS = r"irs|pid|pidom|aid|cid|spray\w*|pulveri\w+|aspersion"

PRICE = Assumption("spraying_cost", N_("Spraying a home of four, a year"), 24, MINT)
PIRIMIPHOS = Product(
    name="pirimiphos",
    label=N_("Pirimiphos-methyl (Actellic)"),
    price=PRICE,
    effect=Spray(killed=(2.025, -0.009), fed=(-2.222, 0.008), kept_out=(-1.232, -0.009)),
    phrase=N_("spraying with pirimiphos-methyl"),
    spellings=r"p[yi]rimi(ph|f)os\w*|actell?ic\w*",
)
CLOTHIANIDIN = Product(
    name="clothianidin",
    label=N_("Clothianidin (SumiShield)"),
    price=PRICE,
    effect=Spray(killed=(0.792, -0.007), fed=(-1.382, 0.009), kept_out=(-0.458, -0.007)),
    phrase=N_("spraying with clothianidin"),
    spellings=r"cloth?ianidin[ae]?|sumi ?shield\w*|fludora( ?fusion)?|klypson\w*|2 ?gard",
)
BENDIOCARB = Product(
    name="bendiocarb",
    label=N_("Bendiocarb (Ficam)"),
    price=PRICE,
    effect=Spray(killed=(1.095, -0.025), fed=(-1.278, 0.02), kept_out=(-1.697, -0.025)),
    phrase=N_("spraying with bendiocarb"),
    spellings=r"bendiocarb[eo]?|ficam",
)
SPRAY = ProductChoice(
    name="spray",
    label=N_("Insecticide sprayed"),
    as_now=N_("The insecticide in place"),
    products=(PIRIMIPHOS, CLOTHIANIDIN, BENDIOCARB),
    column=Column(
        words=both(rf"{PRODUCT_WORDS}|insec?ticid[ae]s?", SPRAY_WORDS, rf"{COVERAGE_WORDS}|resist\w+"),
        examples=("", "Actellic"),
    ),
)
SPRAY_MONTH = Option(
    name="spray_month",
    label=N_("Month of spraying"),
    choices=dict(enumerate(MONTHS, 1)),
    default=None,
    own_rule=N_("Two months before the peak"),
    phrase=N_("in {}"),
    as_now=N_("In the same month as now"),
    column=Column(words=both(MONTH_WORDS, SPRAY_WORDS, COVERAGE_WORDS), examples=("", "June")),
)

MEASURE = Measure(
    name="spraying",
    position=20,
    label=N_("Indoor spraying"),
    help=N_("People whose home is sprayed, each year."),
    eligible=Everyone(),
    delivery=BeforeTheSeason(days_before_peak=60, month=SPRAY_MONTH),
    product=SPRAY,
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
        words=SPRAY_WORDS,
        but_not=rf"{PRODUCT_WORDS}|rounds?|{MONTH_WORDS}",
        examples=("0", "20"),
        coded_as="irs",
    ),
)

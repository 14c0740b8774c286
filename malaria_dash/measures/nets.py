"""Mass campaigns of bed nets, of three types. The values are those of MINT's pipeline."""

from functools import partial

from malaria_dash.language import MONTHS, N_
from malaria_dash.measures.assumption import BUFFER, MINT, Assumption
from malaria_dash.measures.declaration import Measure, Product, ProductChoice, Purchase, Search
from malaria_dash.measures.delivery import Campaign
from malaria_dash.measures.effects import Net
from malaria_dash.measures.eligibility import Everyone
from malaria_dash.measures.option import PRODUCT_WORDS, Column, Option
from malaria_dash.numerals import Range

PEOPLE_PER_NET = 1.8
NET_WORDS = r"(bed)?nets?|itns?|llins?|milda?s?|mii|mtis?|remilds?|moustiquaires?|redes?|mosquiteir\w+"

_net = partial(
    Net,
    resistance=(0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 1),
    worn_repels=0.24,
    years_in_use=2.1,
)
STANDARD = Product(
    name="pyrethroid",
    label=N_("Standard (pyrethroid only)"),
    phrase=N_("standard nets"),
    price=Assumption("net_price", N_("A standard net"), 1.85, MINT),
    effect=_net(
        kills=(0.317, 0.313, 0.308, 0.303, 0.297, 0.29, 0.281, 0.269, 0.254, 0.227, 0.201, 0),
        repels=(0.655, 0.659, 0.662, 0.666, 0.671, 0.676, 0.682, 0.69, 0.701, 0.717, 0.731, 0.743),
        insecticide_years=(3.81, 3.73, 3.64, 3.54, 3.44, 3.31, 3.17, 2.99, 2.77, 2.43, 2.15, 0.86),
    ),
    spellings=r"^((llin|itn|milda) )?(p[yi]reth?r\w+|pyr?|standard|std|padrao|conventional|classique)"
    r"( (p[yi]reth?r\w+|standard|only|seule?|apenas|llins?|itns?|nets?))*$",
)
WITH_PIPERONYL_BUTOXIDE = Product(
    name="pbo",
    label=N_("PBO (pyrethroid and PBO)"),
    phrase=N_("PBO nets"),
    price=Assumption("pbo_net_price", N_("A PBO net"), 2.14, MINT),
    effect=_net(
        kills=(0.467, 0.463, 0.459, 0.454, 0.447, 0.44, 0.43, 0.417, 0.398, 0.364, 0.33, 0.098),
        repels=(0.526, 0.53, 0.534, 0.539, 0.545, 0.552, 0.561, 0.572, 0.589, 0.618, 0.646, 0.764),
        insecticide_years=(3.81, 3.73, 3.63, 3.53, 3.41, 3.27, 3.1, 2.89, 2.61, 2.18, 1.82, 0.6),
    ),
    spellings=r"pbo|piperon\w+|olyset plus|permanet 3",
)
WITH_CHLORFENAPYR = Product(
    name="pyrrole",
    label=N_("Dual-ingredient (with chlorfenapyr)"),
    phrase=N_("dual-ingredient nets"),
    price=Assumption("pyrrole_net_price", N_("A dual-ingredient net"), 2.56, MINT),
    effect=_net(
        kills=(0.524, 0.521, 0.519, 0.516, 0.512, 0.507, 0.501, 0.493, 0.481, 0.457, 0.432, 0.188),
        repels=(0.474, 0.476, 0.478, 0.481, 0.485, 0.489, 0.495, 0.503, 0.514, 0.536, 0.559, 0.737),
        insecticide_years=(3.81, 3.76, 3.7, 3.64, 3.56, 3.47, 3.36, 3.21, 3, 2.63, 2.3, 0.66),
    ),
    spellings=r"p[yi]rrol\w*|ch?lorfenap[yi]r\w?|cfp|ig2|g2|dual|double|dupl[ao]|permanet dual",
)
NET_TYPE = ProductChoice(
    name="net_type",
    label=N_("Type of net"),
    as_now=N_("The net in place"),
    products=(STANDARD, WITH_PIPERONYL_BUTOXIDE, WITH_CHLORFENAPYR),
    column=Column(
        words=rf"(?=.*\b({PRODUCT_WORDS})\b).*\b({NET_WORDS})",
        title=N_("Net type"),
        examples=("PBO", N_("pyrethroid")),
    ),
)
NET_EVERY = Option(
    name="net_every",
    label=N_("Years between campaigns"),
    choices={2: N_("every 2 years"), 3: N_("every 3 years"), 4: N_("every 4 years")},
    default=3,
    phrase="{}",
    as_now=N_("As often as now"),
    column=Column(
        words=r"(?=.*\b(between|entre|every|intervall?[eo]?|frequenc\w+)\b).*\b(campaigns?|campagnes?|campanhas?)",
        examples=("3", ""),
    ),
)
NET_MONTH = Option(
    name="net_month",
    label=N_("Month of the campaign"),
    choices=dict(enumerate(MONTHS, 1)),
    default=1,
    phrase=N_("in {}"),
    as_now=N_("In the same month as now"),
    column=Column(
        words=r"(?=.*\b(month|mois|mes)\b).*\b(campaigns?|campagnes?|campanhas?)", examples=("May", "")
    ),
)
PURCHASE = Purchase(
    unit=N_("nets"),
    units_each=1 / PEOPLE_PER_NET,
    delivery=Assumption("net_delivery", N_("Delivering a net"), 2.75, MINT),
    buffer=BUFFER,
    full_coverage=Assumption(
        "full_campaign_use",
        N_("Net use after a campaign for everyone"),
        0.8,
        N_("An assumption. The package mrc-ide/netz suggests that it is often nearer 62%."),
        Range(0.1, 1),
        as_published=1,
    ),
)

MEASURE = Measure(
    name="nets",
    position=10,
    label=N_("Bed nets"),
    help=N_("People using a net just after a campaign. Nets are then lost, and wear out."),
    coverage_unit=N_("% using one just after a campaign"),
    eligible=Everyone(),
    delivery=Campaign(every=NET_EVERY, month=NET_MONTH),
    product=NET_TYPE,
    purchase=PURCHASE,
    search=Search(compares_products=True),
    column=Column(
        words=NET_WORDS,
        but_not=r"own\w*|posse\w*|access?|acesso|distribu\w+|households?|menages?|agregados?|number"
        r"|nombre|numero|age|schools?|scolaires?|escolas?",
        is_broad=True,
        is_never_tiny=True,
        title=N_("Net use"),
        examples=("55", "50"),
        coded_as="itn campaign",
    ),
)

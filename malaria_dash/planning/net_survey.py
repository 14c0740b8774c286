"""Turns the net use that a survey found into the coverage of the campaigns behind it."""

import math
from typing import cast

from malaria_dash.measures.catalogue import NET_CAMPAIGNS
from malaria_dash.measures.effects import Net
from malaria_dash.numerals import Range
from malaria_dash.planning.plan import Plan

MONTHS_SINCE = Range(0, 36)  # from a campaign to the survey


def campaign_coverage(use: float, months_since: float, in_place: Plan) -> float:
    """The coverage of regular campaigns at which a survey would find this use, old nets included.

    It is infinite where even a net for everyone would leave fewer in use.
    """
    years_in_use = cast(Net, NET_CAMPAIGNS.product_for(in_place.options).effect).years_in_use
    just_after = use * math.exp(months_since / 12 / years_in_use)
    lasting = math.exp(-NET_CAMPAIGNS.years_between(in_place.options) / years_in_use)
    return just_after * (1 - lasting) / (1 - lasting * just_after) if just_after <= 1 else math.inf

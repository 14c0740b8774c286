"""WHO's strata, and where each measure is eligible. Both are known before the model is run."""

from malaria_dash.language import N_
from malaria_dash.measures.catalogue import MEASURES
from malaria_dash.measures.declaration import Measure, Offered
from malaria_dash.planning.country.districts import District
from malaria_dash.planning.country.estimates import is_likely_highly_seasonal
from malaria_dash.planning.limits import FOR_A_SHORT_SEASON
from malaria_dash.planning.setting import WHO_BANDS

# From the lowest up: each one's name in a rule, and its label.
STRATA = {"none": N_("no malaria")} | {
    band.removesuffix(" transmission"): band for band in reversed(WHO_BANDS)
}
_NAMES = {label: name for name, label in STRATA.items()}
HIGHER = ("moderate", "high")
_BY_SEASON = (Offered.IN_A_SHORT_SEASON, Offered.IN_A_LONG_SEASON)
# The measures that some districts with malaria are not eligible for.
TARGETED = [
    name for name, m in MEASURES.items() if m.for_higher_transmission or m.search.offered in _BY_SEASON
]


def stratum_of(district: District) -> str:
    return "none" if district.malaria_free else _NAMES[district.setting.who_band]


def is_eligible(measure: Measure, district: District) -> bool:
    """A measure that is in place stays eligible."""
    setting, offered = district.setting, measure.search.offered
    if getattr(setting.in_place, measure.name):
        return True
    if district.malaria_free:
        return False
    if offered is Offered.IN_A_SHORT_SEASON:
        return is_likely_highly_seasonal(setting, district.prevalence)
    is_higher = stratum_of(district) in HIGHER
    if offered is Offered.IN_A_LONG_SEASON:
        return is_higher and not any(is_eligible(MEASURES[name], district) for name in FOR_A_SHORT_SEASON)
    return is_higher or not measure.for_higher_transmission

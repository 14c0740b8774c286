"""What measures cost, in US dollars a person of the whole population, for one year at full coverage."""

from typing import Any

from malaria_dash.planning.assumptions import Assumptions

PEOPLE_PER_NET, PEOPLE_PER_HOME = 1.8, 4  # MINT v2's defaults
LARVAL_PRICED_AT, LARVAL_PRICED_FOR = 0.4, 3  # coverage, and years
DOSES = 4


def at_full_coverage(
    assumptions: Assumptions, *, net_price: Any, dose_cost: Any, cases: Any, children: float, infants: float
) -> dict[str, Any]:
    """Nets are priced for a year with a campaign. `cases`, `children` and `infants` are those eligible."""
    return {
        "nets": (net_price + assumptions["net_delivery"]) / PEOPLE_PER_NET,
        "spraying": assumptions["spraying_cost"] / PEOPLE_PER_HOME,
        "larval": assumptions["larval_cost"] / LARVAL_PRICED_FOR / LARVAL_PRICED_AT,
        "treatment": assumptions["treatment_cost"] * cases,
        "chemoprevention": assumptions["chemoprevention_cost"] * children,
        "vaccination": dose_cost * DOSES * infants,
    }

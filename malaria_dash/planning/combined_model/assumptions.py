"""The effects and prices of the `combined` model that users may change."""

from malaria_dash.language import N_
from malaria_dash.measures.assumption import ASSUMED, Assumption
from malaria_dash.measures.catalogue import PRICES
from malaria_dash.models.combined import DISTRICT
from malaria_dash.numerals import SHARE, Range

FITTED = N_("Fitted to the predictions of MINT, Imperial College's Malaria Intervention Tool.")
KILLING = Range(0, 10)


def _parameter(name: str, label: str, source: str, valid: Range = SHARE) -> Assumption:
    return Assumption(name, label, DISTRICT[name], source, valid)


TREATMENT_FAILURE = _parameter(
    "treatment_failure", N_("Treatments that fail on resistant infections"), ASSUMED
)
_EFFECTS = (
    _parameter("net_blocking", N_("Bites that new nets block"), FITTED),
    _parameter("net_killing", N_("Extra mosquito deaths from nets, times the natural rate"), FITTED, KILLING),
    Assumption("net_half_life", N_("Years until nets have half their effect"), 0.73, FITTED, Range(0.1, 100)),
    _parameter(
        "spray_killing", N_("Extra mosquito deaths from spraying, times the natural rate"), FITTED, KILLING
    ),
    _parameter("symptomatic_share", N_("Infections with symptoms"), ASSUMED, Range(0, 0.9)),
    TREATMENT_FAILURE,
    _parameter("fitness_cost", N_("Transmission that resistant infections lose"), ASSUMED, Range(0, 0.9)),
    _parameter(
        "chemoprevention_efficacy",
        N_("Infections that chemoprevention prevents, for four months"),
        N_("Against illness, in doi:10.4269/ajtmh.23-0481. Applying it to infection is an assumption."),
    ),
    _parameter(
        "vaccine_efficacy",
        N_("Infections that the vaccine prevents, over five years"),
        N_("An assumption, from 75% against illness at first (Datoo et al. 2024, read second-hand)."),
    ),
    Assumption(
        "days_infectious",
        N_("Days that an untreated infection lasts"),
        1 / DISTRICT["recovery"],
        FITTED,
        Range(20, 1000),
    ),
    _parameter("high_exposure", N_("Bites on the most exposed fifth, times the mean"), FITTED, Range(1, 4.8)),
)
_PRICES = (
    "net_price", "net_delivery", "spraying_cost", "larval_cost", "treatment_cost", "chemoprevention_cost",
    "vaccine_dose_cost",
)  # fmt: skip
COMBINED_ASSUMPTIONS = {effect.name: effect for effect in _EFFECTS} | {name: PRICES[name] for name in _PRICES}

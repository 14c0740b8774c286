"""The effects and unit costs that plans are judged by, each with its source."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_
from malaria_dash.models.combined import DISTRICT
from malaria_dash.numerals import SHARE, Range

Assumptions = Mapping[str, float]

FITTED = N_("Fitted to the predictions of MINT, Imperial College's Malaria Intervention Tool.")
ASSUMED = N_("An assumption.")
MINT = N_("MINT v2's default.")
TREASURE = N_("From the costing package mrc-ide/treasure.")
COST, KILLING = Range(0, 1e4), Range(0, 10)


@dataclass(frozen=True)
class Assumption:
    label: str
    value: float
    valid: Range
    source: str

    @property
    def is_share(self) -> bool:
        return self.valid.high <= 1

    def is_default(self, value: float) -> bool:
        return math.isclose(value, self.value)


def _of_model(name: str, label: str, valid: Range, source: str) -> tuple[str, Assumption]:
    return name, Assumption(label, DISTRICT[name], valid, source)


EFFECTS = dict(
    [
        _of_model("net_blocking", N_("Bites that new nets block"), SHARE, FITTED),
        _of_model(
            "net_killing", N_("Extra mosquito deaths from nets, times the natural rate"), KILLING, FITTED
        ),
        (
            "net_half_life",
            Assumption(N_("Years until nets have half their effect"), 0.73, Range(0.1, 100), FITTED),
        ),
        _of_model(
            "spray_killing",
            N_("Extra mosquito deaths from spraying, times the natural rate"),
            KILLING,
            FITTED,
        ),
        _of_model("symptomatic_share", N_("Infections with symptoms"), Range(0, 0.9), ASSUMED),
        _of_model("treatment_failure", N_("Treatments that fail on resistant infections"), SHARE, ASSUMED),
        _of_model("fitness_cost", N_("Transmission that resistant infections lose"), Range(0, 0.9), ASSUMED),
        _of_model(
            "chemoprevention_efficacy",
            N_("Infections that chemoprevention prevents, for four months"),
            SHARE,
            N_("Against illness, in doi:10.4269/ajtmh.23-0481. Applying it to infection is an assumption."),
        ),
        _of_model(
            "vaccine_efficacy",
            N_("Infections that the vaccine prevents, over five years"),
            SHARE,
            N_("An assumption, from 75% against illness at first (Datoo et al. 2024, read second-hand)."),
        ),
        (
            "days_infectious",
            Assumption(
                N_("Days that an untreated infection lasts"),
                1 / DISTRICT["recovery"],
                Range(20, 1000),
                FITTED,
            ),
        ),
        _of_model(
            "high_exposure", N_("Bites on the most exposed fifth, times the mean"), Range(1, 4.8), FITTED
        ),
    ]
)
COSTS = {
    "net_price": Assumption(N_("A standard net"), 1.85, COST, MINT),
    "pbo_net_price": Assumption(N_("A PBO net"), 2.14, COST, MINT),
    "pyrrole_net_price": Assumption(N_("A dual-ingredient net"), 2.56, COST, MINT),
    "net_delivery": Assumption(N_("Delivering a net"), 2.75, COST, MINT),
    "spraying_cost": Assumption(N_("Spraying a home of four, a year"), 24, COST, MINT),
    "larval_cost": Assumption(
        N_("Larval control at 40%, a person for three years"),
        10,
        COST,
        N_("MINT v2's default. Scaling it with coverage is an assumption."),
    ),
    "treatment_cost": Assumption(
        N_("Treating a case"), 5.84, COST, N_("White et al. 2011, Malaria Journal 10:337.")
    ),
    "chemoprevention_cost": Assumption(N_("Chemoprevention, a child a year"), 3.63, COST, TREASURE),
    "vaccine_dose_cost": Assumption(N_("An R21 dose delivered, of four"), 7, COST, TREASURE),
    "rtss_dose_cost": Assumption(N_("An RTS,S dose delivered, of four"), 13, COST, TREASURE),
}
NET_PRICES = {"pyrethroid": "net_price", "pbo": "pbo_net_price", "pyrrole": "pyrrole_net_price"}
DOSE_COSTS = {"r21": "vaccine_dose_cost", "rtss": "rtss_dose_cost"}
ASSUMPTIONS = EFFECTS | COSTS
BURDEN_ASSUMPTIONS = {"treatment_failure": EFFECTS["treatment_failure"]} | COSTS
COMBINED_ASSUMPTIONS = {
    name: assumption
    for name, assumption in ASSUMPTIONS.items()
    if name not in ("pbo_net_price", "pyrrole_net_price", "rtss_dose_cost")
}


def read_assumptions(given: object, known: Mapping[str, Assumption]) -> dict[str, float]:
    """Every one of a model's `known` assumptions, at its default unless given."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"assumptions must map names to numbers, not be {quoted(given)}.", "assumptions")
    values = {name: float(assumption.value) for name, assumption in known.items()}
    for name, value in (given or {}).items():
        if name in ASSUMPTIONS and name not in known:
            raise InputError(f"This model cannot honour {name}. It takes: {', '.join(known)}.", name)
        values[name] = known[require_known(name, known, "assumption")].valid.check(value, name)
    return values

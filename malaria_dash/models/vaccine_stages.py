"""Chiyaka, Garira and Dube, "Mathematical modelling of the impact of vaccination…", (2.5) and (4.1)."""

from sympy import exp

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import (
    A_SHARE,
    CONTROLS,
    DISTRICT_BITES,
    DISTRICT_LIVES,
    DISTRICT_NOTE,
    TRANSMISSION,
)
from malaria_dash.models.types import YEAR, N, Paper, Preset, Role
from malaria_dash.numerals import Range

d = Declaration()

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 0))
V = d.people("V", Role.PROTECTED, "Vaccinated", at=(0, 1.4))
E = d.people("E", Role.LATENT, at=(1.3, 0))
Ev = d.people("Ev", Role.LATENT_OTHER, "Latent, vaccinated", at=(1.3, 1.4))
I = d.people("I", Role.INFECTIOUS, at=(2.6, 0))
Y = d.people("Y", Role.INFECTIOUS_OTHER, "Infectious, vaccinated", at=(2.6, 1.4))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0))
Em = d.mosquitoes("Em", Role.LATENT, at=(1.3, 0))
Im = d.mosquitoes("Im", Role.INFECTIOUS, at=(2.6, 0))

LATENCY = dict(unit="days", group=TRANSMISSION, slider=(0, 30), valid=Range(0, 10 * YEAR))

phi = d.parameter("vaccination_rate", "φ", slider=(0, 0.003))
sigma = d.parameter(
    "vaccine_waning",
    "σ",
    label="Loss of vaccine protection",
    group=CONTROLS,
    slider=(0, 0.005),
    help="How fast vaccinated people become susceptible again.",
    wait="protected for about {}",
)
gamma = d.parameter(
    "infection_blocking",
    "γ",
    label="Infection blocking",
    group=CONTROLS,
    **A_SHARE,
    help="Share of infections that the pre-erythrocytic subunit prevents.",
    action="A vaccine that blocks {percent} of infections",
)
theta1 = d.parameter(
    "recovery_boost",
    "θ_1",
    label="Faster recovery",
    unit="times",
    group=CONTROLS,
    slider=(1, 10),
    help="How many times faster the blood-stage subunit makes recovery.",
)
theta2 = d.parameter(
    "death_reduction",
    "θ_2",
    label="Fewer deaths",
    group=CONTROLS,
    **A_SHARE,
    help="Share of malaria deaths that the blood-stage subunit prevents.",
)
epsilon = d.parameter(
    "transmission_blocking",
    "ε",
    label="Transmission blocking",
    group=CONTROLS,
    **A_SHARE,
    help="Share of onward infections of mosquitoes that the third subunit prevents.",
    action="A vaccine that blocks {percent} of onward transmission",
)
c = d.parameter("biting_rate", "c")
beta_h = d.parameter("human_infection_chance", "β_h")
beta_m = d.parameter("mosquito_infection_chance", "β_m")
tau_h = d.parameter(
    "human_latency",
    "τ_h",
    label="Latency in people",
    **LATENCY,
    help="From the bite until a person is infectious.",
)
tau_m = d.parameter(
    "mosquito_latency",
    "τ_m",
    label="Latency in mosquitoes",
    **LATENCY,
    help="From the bite until a mosquito is infectious.",
)
r = d.parameter("recovery", "r")
alpha = d.parameter("disease_death", "α")
Lambda_h = d.parameter("human_births", "Λ_h")
mu = d.parameter("human_death", "μ")
Lambda_m = d.parameter("mosquito_births", "Λ_m")
mu_m = d.parameter("mosquito_death", "μ_m")

d.births(S, Lambda_h)
d.flow(S, V, phi * S)
d.flow(V, S, sigma * V)
d.flow(S, E, beta_h * c * Im * S / N)
d.flow(V, Ev, beta_h * c * (1 - gamma) * Im * V / N)
d.delay(E, I, tau_h)
d.delay(Ev, Y, tau_h)
d.flow(I, S, r * I)
d.flow(Y, S, theta1 * r * Y)
d.deaths(mu, S, V, E, Ev)
d.deaths(mu + alpha, I)
d.deaths(mu + (1 - theta2) * alpha, Y)
d.births(Sm, Lambda_m)
d.flow(Sm, Em, beta_m * c * Sm * (I + (1 - epsilon) * Y) / N)
d.delay(Em, Im, tau_m)
d.deaths(mu_m, Sm, Em, Im)

survival = exp(-mu * tau_h - mu_m * tau_m)
R0 = d.define(
    "R_0",
    "Rc with no vaccination",
    beta_h * beta_m * c**2 * Lambda_m * mu * survival / (Lambda_h * mu_m**2 * (r + alpha + mu)),
)
f = d.define(
    "f",
    "Transmission through a vaccinated person, relative to an unvaccinated one",
    (1 - gamma) * (1 - epsilon) * (r + alpha + mu) / (theta1 * r + (1 - theta2) * alpha + mu),
)

SUBUNITS = {
    "Pre-erythrocytic": dict(infection_blocking=0.0),
    "Blood-stage": dict(recovery_boost=1.0, death_reduction=0.0),
    "Transmission-blocking": dict(transmission_blocking=0.0),
}
TABLE_1 = dict(
    human_births=0.11,
    vaccination_rate=0.06,
    vaccine_waning=0.009,
    human_infection_chance=0.5,
    biting_rate=0.5,
    recovery=0.005,
    disease_death=0.0004,
    human_death=4.5e-5,
    infection_blocking=0.34,
    human_latency=14,
    recovery_boost=4,
    death_reduction=0.06,
    transmission_blocking=0.85,
    mosquito_births=6,
    mosquito_infection_chance=0.15,
    mosquito_death=0.05,
    mosquito_latency=12,
)
START = dict(S=100, V=20, E=5, I=10, Y=15, Sm=50, Im=25)

MODEL = d.model(
    "vaccine_stages",
    title=N_("Vaccine stages"),
    summary=N_("A vaccine's three subunits act on infection, recovery and onward transmission."),
    paper=Paper(
        "Chiyaka, Garira and Dube",
        "Mathematical modelling of the impact of vaccination on malaria epidemiology",
        assumptions=(
            "Compartments count heads. Bites are shared among everyone alive.",
            (
                "The latent periods are fixed delays, which only survivors complete. They cannot change"
                " during a run."
            ),
            "The vaccine is leaky, it wanes, and recovery from an infection ends its protection.",
            "θ1 = 1 and θ2 = ε = 0 give the paper's system (2.5), whose infectious class is I + Y.",
        ),
        departures=(
            (
                "Before day 0, infections ran at the constant rate that leaves exactly the starting latent"
                " classes. Holding the starting state constant instead would drive them negative."
            ),
            (
                "When a death rate changes, survival follows it through the latent period, and a delayed"
                " infection uses the parameters of its own day."
            ),
            (
                "The printed R0 of 6.16 follows if both survival exponents change sign; formula (3.1) gives"
                " 1.854. The Table 2 preset reaches 6.164 through more mosquitoes."
            ),
            (
                "The paper's characteristic equation has no delay in it. Ours does, which changes growth"
                " rates but not the threshold."
            ),
            (
                "Lemma 3.1 says that infection dies out whenever Rc < 1. The model can have a stable endemic"
                " state there, and we report it."
            ),
        ),
    ),
    reproduction_numbers={"": R0 * (mu + sigma + f * phi) / (mu + sigma + phi)},
    critical_forms={"vaccination_rate": (mu + sigma) * (R0 - 1) / (1 - f * R0)},
    malaria_deaths=alpha * I + (1 - theta2) * alpha * Y,
    controls=("vaccination_rate",),
    mosquito_numbers=("mosquito_births",),
    axes=("vaccination_rate", "biting_rate"),
    subunits=SUBUNITS,
    presets={
        "district": Preset(
            "District",
            DISTRICT_NOTE,
            dict(
                TABLE_1 | DISTRICT_LIVES | DISTRICT_BITES,
                vaccination_rate=0,
                vaccine_waning=1 / 1095,
                infection_blocking=0.7,
                mosquito_births=47_000,
                mosquito_latency=10,
            ),
            dict(S=90_000, I=10_000, Sm=470_000),
        ),
        "table-1": Preset(
            "Table 1", "The paper's Table 1, with all three subunits.", TABLE_1, START, 80 * YEAR
        ),
        "pre-erythrocytic": Preset(
            "Pre-erythrocytic only",
            "The paper's Table 1 in system (2.5): the vaccine only blocks infection.",
            TABLE_1 | SUBUNITS["Blood-stage"] | SUBUNITS["Transmission-blocking"],
            START | dict(E=20, Y=0),
            axes=("infection_blocking", "vaccination_rate"),
        ),
        "table-2": Preset(
            "Tables 2 and 3",
            "The efficacies of the paper's Table 2, with enough mosquitoes to give its R0 of 6.16.",
            TABLE_1 | dict(infection_blocking=0.85, recovery_boost=7.2, mosquito_births=19.946),
            START,
            30 * YEAR,
        ),
        "bistable": Preset(
            "Bistable",
            "Illustrative: Table 1 with slower vaccination. Rc is below 1, yet malaria holds.",
            TABLE_1 | dict(vaccination_rate=0.02),
            START,
            30 * YEAR,
        ),
    },
)

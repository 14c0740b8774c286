"""Marijani, "Modelling Drug Resistance in Malaria", chapter 3."""

from sympy import sqrt

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import DISTRICT_LIVES, DISTRICT_NOTE
from malaria_dash.models.types import YEAR, Paper, Preset, Role

d = Declaration()

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 1))
I = d.people("I", Role.INFECTIOUS, at=(2, 1))
R = d.people("R", Role.IMMUNE, at=(1, 0))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0))
Im = d.mosquitoes("Im", Role.INFECTIOUS, at=(2, 0))

beta_h = d.parameter(
    "human_infection_rate",
    "β_h",
    unit="per mosquito per day",
    slider=(0, 2e-7),
    help="Infections of a susceptible person from each infectious mosquito.",
)
beta_v = d.parameter(
    "mosquito_infection_rate",
    "β_v",
    unit="per person per day",
    slider=(0, 3e-6),
    help="Infections of a susceptible mosquito from each infectious person.",
)
gamma = d.parameter("recovery", "γ")
nu = d.parameter("clearance", "ν")
epsilon = d.parameter("immunity_waning", "ε")
sigma = d.parameter("disease_death", "σ")
Pi_h = d.parameter("human_births", "Π_h")
mu = d.parameter("human_death", "μ")
Pi_v = d.parameter("mosquito_births", "Π_v")
mu_v = d.parameter("mosquito_death", "μ_v")

d.births(S, Pi_h)
d.flow(S, I, beta_h * S * Im)
d.flow(I, S, nu * I)
d.flow(I, R, gamma * I)
d.flow(R, S, epsilon * R)
d.deaths(mu, S, R)
d.deaths(mu + sigma, I)
d.births(Sm, Pi_v)
d.flow(Sm, Im, beta_v * Sm * I)
d.deaths(mu_v, Sm, Im)

K = d.define("K", "Transmission in both directions", beta_h * beta_v * Pi_h * Pi_v / mu)

CONSTANT = dict(
    human_births=0.54,
    human_death=5.4e-5,
    immunity_waning=0.03,
    recovery=0.14,
    clearance=0.07,
    disease_death=0,
)
VARIABLE = dict(human_births=0.52, human_death=5.4e-5, mosquito_births=2500)
START = dict(S=9990, I=10, Sm=24_970, Im=30)


def _both_ways(rate: float) -> dict[str, float]:
    return dict(human_infection_rate=rate, mosquito_infection_rate=rate)


MODEL = d.model(
    "immunity",
    title=N_("Immunity"),
    summary=N_("Recovery brings immunity that fades."),
    paper=Paper(
        "Marijani (2009), chapter 3",
        "Modelling Drug Resistance in Malaria",
        prints_square_root=True,
        assumptions=(
            "Compartments count heads, and infection is by mass action: more people means more bites.",
            "Some people recover with immunity and some without. There is no latent period.",
            "σ = 0, with births equal to deaths, gives the thesis's constant-population model.",
        ),
        departures=(
            (
                "The captions of figures 3.2 and 3.3 give no births. We set them to hold the text's 10,000"
                " people and 25,000 mosquitoes constant."
            ),
        ),
    ),
    reproduction_numbers={"": K / (mu_v**2 * (gamma + nu + sigma + mu))},
    critical_forms={
        "mosquito_death": sqrt(K / (gamma + nu + sigma + mu)),
        "recovery": K / mu_v**2 - nu - sigma - mu,
    },
    malaria_deaths=sigma * I,
    levers=("mosquito_death", "recovery", "human_infection_rate", "mosquito_infection_rate"),
    mosquito_numbers=("mosquito_births",),
    axes=("mosquito_death", "recovery"),
    presets={
        "district": Preset(
            "District",
            DISTRICT_NOTE,
            dict(
                DISTRICT_LIVES,
                mosquito_births=40_000,
                immunity_waning=1 / 274,
                clearance=0,
                human_infection_rate=5.5e-8,
                mosquito_infection_rate=9e-7,
            ),
            dict(S=99_000, I=1000, Sm=400_000),
        ),
        "fig-3.2": Preset(
            "Figure 3.2",
            "The thesis's constant population, below the threshold.",
            dict(CONSTANT | _both_ways(1e-5), mosquito_births=4000, mosquito_death=0.16),
            START,
            YEAR,
        ),
        "fig-3.3": Preset(
            "Figure 3.3",
            "The thesis's constant population, with endemic malaria.",
            dict(CONSTANT | _both_ways(2.7e-5), mosquito_births=2500, mosquito_death=0.1),
            START,
            YEAR,
        ),
        "fig-3.4": Preset(
            "Figure 3.4",
            "The thesis's variable population, below the threshold.",
            dict(
                VARIABLE | _both_ways(9e-6),
                mosquito_death=0.1,
                immunity_waning=0.07,
                recovery=0.25,
                clearance=0.02,
                disease_death=0.004,
            ),
            START,
            YEAR,
        ),
        "fig-3.5": Preset(
            "Figure 3.5",
            "The thesis's variable population, with endemic malaria.",
            dict(
                VARIABLE | _both_ways(2.5e-5),
                mosquito_death=0.095,
                immunity_waning=0.03,
                recovery=0.2,
                clearance=0.04,
                disease_death=0.008,
            ),
            START,
            5 * YEAR,
        ),
    },
)

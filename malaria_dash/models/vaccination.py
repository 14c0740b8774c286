"""Adamu and Wilson, "Modeling the Spread of Malaria", after Tumwiine et al. (2007)."""

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import DISTRICT_BITES, DISTRICT_NOTE, POPULATIONS
from malaria_dash.models.types import Paper, Preset, Role
from malaria_dash.numerals import POSITIVE

d = Declaration()

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 1))
I = d.people("I", Role.INFECTIOUS, at=(2, 1))
R = d.people("R", Role.IMMUNE, "Immune or vaccinated", at=(1, 0))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0))
Im = d.mosquitoes("Im", Role.INFECTIOUS, at=(2, 0))

alpha = d.parameter("vaccination_rate", "α")
a = d.parameter("biting_rate", "a")
b = d.parameter("human_infection_chance", "b")
c = d.parameter("mosquito_infection_chance", "c")
r = d.parameter("recovery", "r")
nu = d.parameter("clearance", "ν")
gamma = d.parameter("immunity_waning", "γ")
delta = d.parameter("disease_death", "δ")
m = d.parameter("mosquitoes_per_human", "m")
lambda_h = d.parameter(
    "human_birth",
    "λ_h",
    label="Birth rate",
    help="Births for each person alive.",
    group=POPULATIONS,
    valid=POSITIVE,
    slider=(2e-5, 2e-4),
)
lambda_v = d.parameter("mosquito_death", "λ_v")

d.births(S, lambda_h)
d.flow(S, I, a * b * m * S * Im)
d.flow(I, S, nu * I)
d.flow(I, R, r * I)
d.flow(S, R, alpha * S)
d.flow(R, S, gamma * R)
d.deaths(lambda_h, S, I, R)
# A malaria death raises the shares of everybody else.
d.flow(I, S, delta * I * S)
d.flow(I, R, delta * I * R)
d.births(Sm, lambda_v)
d.flow(Sm, Im, a * c * Sm * I)
d.deaths(lambda_v, Sm, Im)

R0 = d.define("R_0", "Rc with no vaccination", a**2 * b * c * m / (lambda_v * (r + nu + delta + lambda_h)))

DISTRICT = dict(
    DISTRICT_BITES,
    mosquitoes_per_human=3.7,
    recovery=1 / 180,
    clearance=0,
    immunity_waning=1 / 274,
    disease_death=1.8e-5,
    human_birth=4.5e-5,
    mosquito_death=0.1,
    vaccination_rate=0,
)
START = dict(S=0.99, I=0.01, Sm=1)

MODEL = d.model(
    "vaccination",
    title=N_("Vaccination"),
    summary=N_("A vaccine gives the same passing immunity as recovery does."),
    paper=Paper(
        "Adamu and Wilson",
        "Modeling the Spread of Malaria",
        assumptions=(
            "Compartments are shares of each population, with a fixed number of mosquitoes per person.",
            "Vaccination protects fully, until immunity wanes. There is no latent period.",
            (
                "With α = 0 this is the model of Tumwiine et al. (2007); with ν = 0 it is the paper's"
                " (3.1.13) to (3.1.17)."
            ),
        ),
        departures=(
            (
                "The paper writes malaria deaths as −δI + δI². We write −δI(S+R), which is the same while the"
                " shares add up to 1, but keeps their sum from drifting and adds no false eigenvalue."
            ),
            "The paper gives no numbers, so every preset is illustrative.",
        ),
    ),
    counts_heads=False,
    reproduction_numbers={"": R0 * (lambda_h + gamma) / (lambda_h + gamma + alpha)},
    critical_forms={"vaccination_rate": (lambda_h + gamma) * (R0 - 1)},
    malaria_deaths=delta * I,
    controls=("vaccination_rate",),
    levers=("biting_rate", "mosquitoes_per_human"),
    mosquito_numbers=("mosquitoes_per_human",),
    axes=("vaccination_rate", "biting_rate"),
    presets={
        "district": Preset("District", DISTRICT_NOTE, DISTRICT, START),
        "no-vaccine": Preset(
            "Without a vaccine",
            "Illustrative: Tumwiine's model, in which some people recover without immunity.",
            DISTRICT | dict(clearance=0.002),
            START,
        ),
        "with-vaccine": Preset(
            "With a vaccine",
            "Illustrative: the district, vaccinating 1% of susceptible people a day.",
            DISTRICT | dict(vaccination_rate=0.01),
            START,
        ),
    },
)

"""The Ross-Macdonald model."""

from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import DISTRICT_BITES
from malaria_dash.models.types import Paper, Preset, Role

d = Declaration()
S, I = d.people("S", Role.SUSCEPTIBLE), d.people("I", Role.INFECTIOUS)
Sm, Im = d.mosquitoes("Sm", Role.SUSCEPTIBLE), d.mosquitoes("Im", Role.INFECTIOUS)

a = d.parameter("biting_rate", "a")
b = d.parameter("human_infection_chance", "b")
c = d.parameter("mosquito_infection_chance", "c")
m = d.parameter("mosquitoes_per_human", "m")
r = d.parameter("recovery", "r")
g = d.parameter("mosquito_death", "g")
mu = d.parameter("human_death", "μ")

d.births(S, mu)
d.flow(S, I, m * a * b * Im * S)
d.flow(I, S, r * I)
d.deaths(mu, S, I)
d.births(Sm, g)
d.flow(Sm, Im, a * c * I * Sm)
d.deaths(g, Sm, Im)

VALUES = dict(
    DISTRICT_BITES, mosquitoes_per_human=2, recovery=1 / 180, mosquito_death=0.1, human_death=4.5e-5
)

MODEL = d.model(
    "ross_macdonald",
    title="Ross-Macdonald",
    summary="The simplest model of malaria.",
    paper=Paper("After Ross and Macdonald", ""),
    counts_heads=False,
    reproduction_numbers={"": m * a**2 * b * c / (g * (r + mu))},
    mosquito_numbers=("mosquitoes_per_human",),
    axes=("mosquitoes_per_human", "biting_rate"),
    presets={"district": Preset("District", "Illustrative.", VALUES, dict(S=0.99, I=0.01, Sm=1))},
)

"""Marijani, "Modelling Drug Resistance in Malaria", chapter 4, reconstructed from its prose and captions."""

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import DISTRICT_LIVES, DISTRICT_NOTE, RECOVERY, TRANSMISSION
from malaria_dash.models.types import YEAR, N, Paper, Preset, Role

d = Declaration()

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 1))
Is = d.people("Is", Role.INFECTIOUS, "Sensitive strain", strain="sensitive", at=(1.2, 0))
Ir = d.people("Ir", Role.INFECTIOUS_OTHER, "Resistant strain", strain="resistant", at=(1.2, 2))
R = d.people("R", Role.IMMUNE, at=(2.4, 1))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(1.2, 0))
Ims = d.mosquitoes("Ims", Role.INFECTIOUS, "Sensitive strain", strain="sensitive", at=(0, 0))
Imr = d.mosquitoes("Imr", Role.INFECTIOUS_OTHER, "Resistant strain", strain="resistant", at=(2.4, 0))

beta_h = d.parameter("human_infection_rate", "β_h", label="Sensitive strain to people")
beta_v = d.parameter("mosquito_infection_rate", "β_v", label="Sensitive strain to mosquitoes")
beta_r = d.parameter(
    "resistant_human_infection_rate",
    "β_r",
    label="Resistant strain to people",
    group=TRANSMISSION,
    slider=(0, 0.02),
    help="Bites times the chance that a bite infects a person.",
)
beta_r1 = d.parameter(
    "resistant_mosquito_infection_rate",
    "β_r1",
    label="Resistant strain to mosquitoes",
    group=TRANSMISSION,
    slider=(0, 0.3),
    help="Bites times the chance that a bite infects a mosquito.",
)
gamma = d.parameter("recovery", "γ", label="Recovery, sensitive strain")
gamma_r = d.parameter(
    "resistant_recovery",
    "γ_r",
    label="Recovery, resistant strain",
    group=RECOVERY,
    slider=(0, 0.03),
    help="How fast a resistant infection ends.",
    wait="recovery after about {}",
    extension=True,
)
nu = d.parameter(
    "clearance",
    "ν",
    label="Clearance by treatment",
    slider=(0, 0.02),
    help="Clears the sensitive strain only, and leaves no immunity.",
)
epsilon = d.parameter("immunity_waning", "ε")
delta = d.parameter("disease_death", "δ", help="Extra deaths among people with the resistant strain.")
Pi_h = d.parameter("human_births", "Π_h")
mu = d.parameter("human_death", "μ")
Pi_v = d.parameter("mosquito_births", "Π_v")
mu_v = d.parameter("mosquito_death", "μ_v")

d.births(S, Pi_h)
d.flow(S, Is, beta_h * Ims * S / N)
d.flow(S, Ir, beta_r * Imr * S / N)
d.flow(Is, S, nu * Is)
d.flow(Is, R, gamma * Is)
d.flow(Ir, R, gamma_r * Ir)
d.flow(R, S, epsilon * R)
d.deaths(mu, S, Is, R)
d.deaths(mu + delta, Ir)
d.births(Sm, Pi_v)
d.flow(Sm, Ims, beta_v * Is * Sm / N)
d.flow(Sm, Imr, beta_r1 * Ir * Sm / N)
d.deaths(mu_v, Sm, Ims, Imr)

k = d.define("k", "Mosquitoes per person, times a mosquito's life", Pi_v * mu / (Pi_h * mu_v**2))

DISTRICT = dict(
    DISTRICT_LIVES,
    mosquito_births=37_000,
    immunity_waning=1 / 274,
    clearance=0,
    human_infection_rate=0.0055,
    mosquito_infection_rate=0.09,
    resistant_human_infection_rate=0.0055,
    resistant_mosquito_infection_rate=0.0765,
    resistant_recovery=1 / 180,
)
DISTRICT_START = dict(S=98_900, Is=1000, Ir=100, Sm=370_000)
THESIS = dict(human_births=500, mosquito_births=250_000, human_death=4.6e-5, resistant_recovery=0)
CAPTIONED = (beta_h, beta_v, beta_r, beta_r1, gamma, nu, epsilon, delta, mu_v)


def _figure(number: str, caption: tuple[float, ...], years: float, births: float = 500) -> Preset:
    """A figure's preset, starting with each strain in 1% of people and 1% of mosquitoes."""
    values = THESIS | {symbol.name: value for symbol, value in zip(CAPTIONED, caption, strict=True)}
    people, mosquitoes = births / values["human_death"], values["mosquito_births"] / values["mosquito_death"]
    start = dict(S=0.98 * people, Is=0.01 * people, Ir=0.01 * people)
    start |= dict(Sm=0.98 * mosquitoes, Ims=0.01 * mosquitoes, Imr=0.01 * mosquitoes)
    return Preset(
        f"Figure {number}",
        f"The caption's values for the thesis's figure {number}. The starting state is ours.",
        values | dict(human_births=births),
        {name: round(count) for name, count in start.items()},
        years * YEAR,
        ("mosquito_death", "resistant_human_infection_rate"),
    )


MODEL = d.model(
    "resistance",
    title=N_("Drug resistance"),
    summary=N_("A drug-sensitive and a drug-resistant strain compete."),
    caveat="These equations are reconstructed from the thesis's prose and captions: our copy lacks them.",
    paper=Paper(
        "Marijani (2009), chapter 4",
        "Modelling Drug Resistance in Malaria",
        prints_square_root=True,
        assumptions=(
            "Compartments count heads. Bites are shared among everyone alive.",
            "Nobody carries both strains, and neither strain turns into the other.",
            "Treatment clears only the sensitive strain, and only the resistant strain kills.",
            "The strains coexist only where their reproduction numbers are equal.",
        ),
        departures=(
            (
                "Our copy of the thesis lacks this chapter's equations. These follow its prose and captions,"
                " and reproduce five of its printed values to four decimals."
            ),
            "Recovery from the resistant strain, γr, is ours; γr = 0 gives the thesis's model.",
            (
                "The figures' starting states are not in our copy. Ours put each strain in 1% of people and"
                " of mosquitoes."
            ),
            "Figure 4.4's caption omits mosquito emergence. We take 250,000 a day, as in the other captions.",
        ),
    ),
    reproduction_numbers={
        "sensitive": k * beta_h * beta_v / (gamma + nu + mu),
        "resistant": k * beta_r * beta_r1 / (delta + gamma_r + mu),
    },
    malaria_deaths=delta * Ir,
    levers=("mosquito_death", "clearance", "mosquito_births"),
    mosquito_numbers=("mosquito_births",),
    axes=("mosquito_death", "clearance"),
    presets={
        "district": Preset("District", DISTRICT_NOTE, DISTRICT, DISTRICT_START),
        "drug-pressure": Preset(
            "Drug pressure",
            "Illustrative: the district with treatment, which favours the resistant strain.",
            DISTRICT | dict(clearance=0.005),
            DISTRICT_START,
        ),
        "fig-4.2": _figure("4.2", (0.1, 0.1, 0.002, 0.05, 0.13, 0.04, 0.01, 0.02, 0.1), years=1),
        "fig-4.3": _figure("4.3", (0.16, 0.16, 0.002, 0.05, 0.1425, 0.004, 0.01, 0.008, 0.09), years=2),
        "fig-4.4": _figure("4.4", (0.1, 0.1, 0.019, 0.0135, 0.13, 0.05, 0.01, 0.001, 0.04), years=20),
        "fig-4.5": _figure("4.5", (0.08, 0.17, 0.12, 0.02, 0.005, 0.003, 0.0001, 0.008, 0.06), years=5),
        "fig-4.6": _figure(
            "4.6", (0.04, 0.1, 0.1, 0.02, 0.0078, 0.0012, 0.0001, 0.001, 0.07), years=20, births=5000
        ),
    },
)

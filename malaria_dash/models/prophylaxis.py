"""Nyabadza, "Modelling the role of prophylaxis in malaria prevention", system (1)."""

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import A_SHARE, CALIBRATED, CONTROLS, DISTRICT_NOTE, TRANSMISSION
from malaria_dash.models.types import YEAR, Paper, Preset, Role

d = Declaration(rate_unit="per year")

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 1))
V = d.people("V", Role.PROTECTED, "On prophylaxis", at=(0, 0))
I = d.people("I", Role.INFECTIOUS, at=(1, 1))
R = d.people("R", Role.IMMUNE, at=(2, 1))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0))
Im = d.mosquitoes("Im", Role.INFECTIOUS, at=(1, 0))

kappa = d.parameter(
    "uptake_rate",
    "κ",
    label="Uptake of prophylaxis",
    group=CONTROLS,
    slider=(0, 100),
    help="How fast susceptible people of any age start prophylaxis.",
    wait="started after about {}",
    extension=True,
)
epsilon = d.parameter(
    "coverage",
    "ε",
    label="Coverage of newborns",
    group=CONTROLS,
    **A_SHARE,
    help="Share of newborns put on prophylaxis.",
    action="Covering {percent} of newborns",
)
psi = d.parameter(
    "protection",
    "ψ",
    label="Protection",
    group=CONTROLS,
    **A_SHARE,
    help="Share of infections that prophylaxis prevents.",
)
theta = d.parameter("protection_waning", "θ", slider=(0, 40))
beta1 = d.parameter(
    "human_infection_rate",
    "β_1",
    slider=(0, 25),
    source=CALIBRATED,
    help="Infections of an unprotected person if every mosquito were infectious.",
)
beta2 = d.parameter(
    "protected_infection_rate",
    "β_2",
    label="Transmission to protected people",
    group=TRANSMISSION,
    slider=(0, 25),
    source=CALIBRATED,
    help="The same for a person on prophylaxis, before its protection.",
)
beta3 = d.parameter("mosquito_infection_rate", "β_3", slider=(0, 100))
gamma = d.parameter("recovery", "γ", slider=(0, 10))
sigma = d.parameter("immunity_waning", "σ", slider=(0, 6))
mu = d.parameter("human_death", "μ", slider=(0.005, 0.06))
nu = d.parameter("mosquito_death", "ν", slider=(5, 150))

d.births(S, mu * (1 - epsilon))
d.births(V, mu * epsilon)
d.flow(S, V, kappa * S)
d.flow(V, S, theta * V)
d.flow(S, I, beta1 * S * Im)
d.flow(V, I, (1 - psi) * beta2 * V * Im)
d.flow(I, R, gamma * I)
d.flow(R, S, sigma * R)
d.deaths(mu, S, V, I, R)
d.births(Sm, nu)
d.flow(Sm, Im, beta3 * Sm * I)
d.deaths(nu, Sm, Im)

phi = d.define("φ", "Share on prophylaxis without malaria", (mu * epsilon + kappa) / (mu + theta + kappa))
Rv = d.define("R_v", "Mosquito part of Rc", beta3 / nu)
Rh = d.define("R_h", "Human part of Rc", ((1 - phi) * beta1 + phi * (1 - psi) * beta2) / (gamma + mu))
R0 = d.define("R_0", "Rc with nobody on prophylaxis", Rv * beta1 / (gamma + mu))
Rm = d.define("R_m", "Rc with everybody on it, before its protection", Rv * beta2 / (gamma + mu))
needed = d.define("φ_c", "Share on prophylaxis at which Rc = 1", (R0 - 1) / (R0 - (1 - psi) * Rm))

CAPTION = dict(
    coverage=0.2,
    uptake_rate=0,
    protection=0.5,
    protection_waning=0.06,
    human_infection_rate=0.46,
    protected_infection_rate=0.2,
    mosquito_infection_rate=0.75,
    recovery=0.98,
    immunity_waning=0.08,
    human_death=0.0264,
    mosquito_death=0.4,
)
START = dict(S=0.6, V=0.2, I=0.1, R=0.1, Sm=0.9, Im=0.1)


MODEL = d.model(
    "prophylaxis",
    title=N_("Prophylaxis"),
    summary=N_("Preventive drugs give partial protection that wears off."),
    paper=Paper(
        "Nyabadza (2007)",
        "Modelling the role of prophylaxis in malaria prevention",
        prints_square_root=True,
        assumptions=(
            "Both populations are constant, and compartments are shares of them. Rates are per year.",
            "Prophylaxis lowers the chance of infection but does not remove it, and it wears off.",
            "Recovery gives immunity for a time. Nobody dies of malaria, and there is no latent period.",
        ),
        departures=(
            (
                "The uptake rate κ is ours. Covering newborns alone protects at most μ/(μ+θ) of people; κ = 0"
                " gives the paper's model."
            ),
            "The captions give π = 0.2, where its definition gives 0.101. These equations need no π.",
            (
                "We find endemic states numerically. The paper's quadratic (11) gives 0.0001 at the"
                " near-threshold preset, where the prevalence is 0.00628."
            ),
            (
                "Table II is headed “per year”, though the text derives several of its values per day. We"
                " keep the table's values and unit."
            ),
        ),
    ),
    counts_heads=False,
    days_per_unit=YEAR,
    reproduction_numbers={"": Rv * Rh},
    critical_forms={
        "coverage": (needed * (mu + theta + kappa) - kappa) / mu,
        "uptake_rate": (needed * (mu + theta) - mu * epsilon) / (1 - needed),
    },
    controls=("uptake_rate", "coverage"),
    mosquito_numbers=("human_infection_rate", "protected_infection_rate"),
    axes=("uptake_rate", "protection"),
    presets={
        "district": Preset(
            "District",
            DISTRICT_NOTE,
            dict(
                coverage=0,
                uptake_rate=0,
                protection=0.88,
                protection_waning=13,
                human_infection_rate=7.45,
                protected_infection_rate=7.45,
                mosquito_infection_rate=32.85,
                recovery=2.03,
                immunity_waning=1.33,
                human_death=0.0164,
                mosquito_death=36.5,
            ),
            dict(S=0.99, I=0.01, Sm=1),
        ),
        "fig-2": Preset(
            "Figure 2",
            "The values of the paper's figures 1 and 2.",
            CAPTION,
            START,
            50 * YEAR,
            ("mosquito_death", "coverage"),
        ),
        "fig-3": Preset(
            "Figure 3",
            "The values of the paper's figure 3.",
            CAPTION | dict(mosquito_death=0.35),
            START,
            50 * YEAR,
            ("mosquito_death", "protection"),
        ),
        "near-threshold": Preset(
            "Near the threshold",
            "Illustrative: figure 2 with longer-lived mosquitoes, so Rc is just above 1.",
            CAPTION | dict(mosquito_death=0.3),
            START,
            100 * YEAR,
            ("coverage", "mosquito_death"),
        ),
        "bistable": Preset(
            "Bistable",
            "Illustrative: protection is lasting but leaky, and infection strips it away.",
            dict(
                CAPTION,
                coverage=0.95,
                protection=0.8,
                protection_waning=0.002,
                human_infection_rate=4,
                protected_infection_rate=3,
                mosquito_infection_rate=0.4,
                immunity_waning=4,
                mosquito_death=0.5,
            ),
            START,
            50 * YEAR,
            ("mosquito_death", "coverage"),
        ),
    },
)

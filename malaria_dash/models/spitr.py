"""Kobe, Nune and Kadiso, "Modeling the Consequence of Multi-Intervention Campaigns…", systems (1), (2)."""

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import (
    A_SHARE,
    CONTROLS,
    DISTRICT_BITES,
    DISTRICT_LIVES,
    DISTRICT_NOTE,
    RECOVERY,
)
from malaria_dash.models.types import YEAR, N, Paper, Preset, Role

d = Declaration()

S = d.people("S", Role.SUSCEPTIBLE, at=(0, 1))
P = d.people("P", Role.PROTECTED, at=(0, 0))
I = d.people("I", Role.INFECTIOUS, at=(1.2, 1))
T = d.people("T", Role.TREATED, at=(2.4, 1))
R = d.people("R", Role.IMMUNE, "Just recovered", at=(1.2, 0))
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0))
Im = d.mosquitoes("Im", Role.INFECTIOUS, at=(1.2, 0))

g = d.parameter(
    "protection_rate",
    "g",
    label="Protection rate",
    group=CONTROLS,
    slider=(0, 0.01),
    help="How fast susceptible people gain the protection of nets and spraying.",
    wait="protected after about {}",
    action="Protecting {percent} of susceptible people a day",
)
lam = d.parameter(
    "treatment_rate",
    "λ",
    label="Treatment rate",
    group=CONTROLS,
    slider=(0, 0.04),
    help="How fast infectious people start treatment.",
    wait="treated after about {}",
    action="Treating {percent} of infectious people a day",
)
Psi = d.parameter("vaccination_rate", "Ψ", slider=(0, 0.01))
epsilon = d.parameter(
    "mosquito_killing",
    "ε",
    label="Mosquito killing",
    group=CONTROLS,
    slider=(0, 0.2),
    help="Extra deaths of mosquitoes from insecticide.",
)
gamma = d.parameter(
    "born_protected",
    "γ",
    label="Born protected",
    group=CONTROLS,
    **A_SHARE,
    help="Share of newborns who start out protected.",
    action="Protecting {percent} of newborns",
)
w = d.parameter("protection_waning", "w", extension=True)
a = d.parameter("biting_rate", "a")
theta_mh = d.parameter("human_infection_chance", "θ_mh")
theta_hm = d.parameter("mosquito_infection_chance", "θ_hm")
tau = d.parameter("recovery", "τ")
eta = d.parameter(
    "treated_recovery",
    "η",
    label="Recovery under treatment",
    group=RECOVERY,
    slider=(0, 0.3),
    help="How fast treatment is completed.",
    wait="treatment lasts about {}",
)
phi = d.parameter(
    "unprotected_share",
    "φ",
    label="Unprotected after recovery",
    group=RECOVERY,
    **A_SHARE,
    help="Share of recovered people who become susceptible again; the rest are protected.",
)
delta = d.parameter("disease_death", "δ")
psi = d.parameter("human_births", "ψ")
mu = d.parameter("human_death", "μ")
rho = d.parameter("mosquito_births", "ρ")
omega = d.parameter("mosquito_death", "ω")

d.births(S, (1 - gamma) * psi)
d.births(P, gamma * psi)
d.flow(S, P, (g + Psi) * S)
d.flow(P, S, w * P)
d.flow(S, I, theta_mh * a * Im * S / N)
d.flow(I, T, lam * I)
d.flow(I, R, tau * I)
d.flow(T, R, eta * T)
d.flow(R, S, phi * R)
d.flow(R, P, (1 - phi) * R)
d.deaths(mu, S, P, T, R)
d.deaths(mu + delta, I)
d.births(Sm, rho)
d.flow(Sm, Im, theta_hm * a * I * Sm / N)
d.deaths(omega + epsilon, Sm, Im)

s = d.define("s", "Share susceptible without malaria", ((1 - gamma) * mu + w) / (mu + g + Psi + w))
K = d.define(
    "K",
    "Infections a day from one infectious person, if all were susceptible",
    a**2 * theta_mh * theta_hm * rho * mu / (psi * (omega + epsilon) ** 2),
)
protection_needed = K * ((1 - gamma) * mu + w) / (tau + lam + mu + delta) - mu - w

TABLE_3 = dict(
    born_protected=0.111,
    human_births=2.7e-5,
    mosquito_births=0.0655,
    human_death=5.48e-5,
    disease_death=7.1e-7,
    treated_recovery=0.00722,
    protection_rate=0.78,
    treatment_rate=0.01,
    mosquito_death=0.04,
    recovery=1 / 7,
    unprotected_share=1 / 121,
    human_infection_chance=0.42,
    mosquito_infection_chance=0.0655,
    mosquito_killing=0.0034,
    vaccination_rate=0.0909,
    biting_rate=0.4,
    protection_waning=0,
)
TABLE_3_START = dict(S=47186, P=600, I=47473, T=1300, R=47470, Sm=17500, Im=26250)
NO_PROTECTION = dict(born_protected=0, protection_rate=0, treatment_rate=0, vaccination_rate=0)
TABLE_3_AXES = ("mosquito_births", "protection_rate")

MODEL = d.model(
    "spitr",
    title=N_("Protection and treatment"),
    summary=N_("Nets, spraying, vaccination and treatment act together."),
    paper=Paper(
        "Kobe, Nune and Kadiso (2020)",
        "Modeling the Consequence of Multi-Intervention Campaigns for the Spread of Malaria",
        prints_square_root=True,
        assumptions=(
            "Compartments count heads. Bites are shared among everyone alive.",
            "Protected people cannot be infected, and people under treatment infect no mosquitoes.",
            "Recovered people move on within about a day, to the susceptible or the protected class.",
            "Ψ = ε = 0 gives the paper's system (1).",
        ),
        departures=(
            (
                "System (2) takes vaccinated people out of S and adds them nowhere. We add them to P, as its"
                " disease-free state and R0 require."
            ),
            (
                "The equations print θhm in the infection of people; we use θmh, as the text and R0 do. One"
                " symbol serves two rates, so we write η for recovery under treatment."
            ),
            "The loss of protection w is ours; w = 0 gives the paper's model.",
            (
                "Table 3's births sustain under one person, so its starting population dwindles. They look"
                " like rates per head, but we keep them as printed."
            ),
            "The starting values name the infectious class several times. We read them in compartment order.",
        ),
    ),
    reproduction_numbers={"": K * s / (tau + lam + mu + delta)},
    critical_forms={
        "protection_rate": protection_needed - Psi,
        "vaccination_rate": protection_needed - g,
        "treatment_rate": K * s - tau - mu - delta,
    },
    malaria_deaths=delta * I,
    controls=("protection_rate", "treatment_rate", "vaccination_rate", "mosquito_killing", "born_protected"),
    mosquito_numbers=("mosquito_births",),
    axes=("protection_rate", "treatment_rate"),
    presets={
        "district": Preset(
            "District",
            DISTRICT_NOTE,
            dict(
                DISTRICT_LIVES | DISTRICT_BITES | NO_PROTECTION,
                mosquito_births=49_000,
                treated_recovery=1 / 14,
                unprotected_share=0.5,
                mosquito_killing=0,
                protection_waning=1 / 730,
            ),
            dict(S=99_000, I=1000, Sm=490_000),
        ),
        "table-3": Preset(
            "Table 3",
            "The paper's Table 3, in system (2). Its births are too few to sustain the population.",
            TABLE_3,
            TABLE_3_START,
            120,
            TABLE_3_AXES,
        ),
        "table-3-base": Preset(
            "Table 3, system (1)",
            "The paper's Table 3 without vaccination or mosquito killing.",
            TABLE_3 | dict(mosquito_killing=0, vaccination_rate=0),
            TABLE_3_START,
            120,
            TABLE_3_AXES,
        ),
        "bistable": Preset(
            "Bistable",
            "Illustrative: malaria deaths shrink the population, which raises bites per person.",
            dict(
                TABLE_3 | NO_PROTECTION,
                human_births=5.48,
                mosquito_births=187,
                disease_death=0.0004,
                recovery=0.005,
                unprotected_share=1,
            ),
            dict(S=20_000, I=10_000, Sm=4000, Im=300),
            50 * YEAR,
            ("mosquito_births", "disease_death"),
        ),
    },
)

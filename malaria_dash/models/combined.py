"""Every measure in one model, with young children and unequal exposure. It is ours, and the Planner's."""

from itertools import product
from typing import Any

from sympy import Add, Rational

from malaria_dash.language import N_
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.glossary import (
    A_SHARE,
    CONTROLS,
    DISTRICT_BITES,
    DISTRICT_NOTE,
    POPULATIONS,
    RECOVERY,
    TRANSMISSION,
)
from malaria_dash.models.types import N, Paper, Preset, Role
from malaria_dash.numerals import POSITIVE, Range

EFFECTS = "Effects of the measures"
FITTED = "Fitted to MINT's predictions: an effective value, not a measurement"
ASSUMED = "An assumption"

d = Declaration()

GROUPS = list(product(("child", "adult"), ("low", "high")))
STRAINS = {"s": "sensitive", "r": "resistant"}
ROLES = {"s": Role.INFECTIOUS, "r": Role.INFECTIOUS_OTHER}
S, I = {}, {}
for kind, column in (("", 1.25), ("s", 0), ("r", 2.5)):
    for age, exposure in GROUPS:
        place: dict[str, Any] = dict(
            group=f"{age}, {exposure} exposure", at=(column, (age == "adult") + 2.2 * (exposure == "high"))
        )
        if kind:
            I[kind, age, exposure] = d.people(
                f"I{kind}_{age}_{exposure}",
                ROLES[kind],
                f"{STRAINS[kind].capitalize()} strain",
                strain=STRAINS[kind],
                **place,
            )
        else:
            S[age, exposure] = d.people(f"S_{age}_{exposure}", Role.SUSCEPTIBLE, **place)
Sm = d.mosquitoes("Sm", Role.SUSCEPTIBLE, at=(0, 0.5))
Em = {
    "s": d.mosquitoes("Ems", Role.LATENT, "Latent, sensitive", strain="sensitive", at=(1.25, 0)),
    "r": d.mosquitoes("Emr", Role.LATENT_OTHER, "Latent, resistant", strain="resistant", at=(1.25, 1)),
}
Im = {
    k: d.mosquitoes(f"Im{k}", ROLES[k], f"{strain.capitalize()} strain", strain=strain, at=(2.5, k == "r"))
    for k, strain in STRAINS.items()
}

CONTROL, EFFECT = dict(A_SHARE, group=CONTROLS), dict(A_SHARE, group=EFFECTS)
KILLING = dict(group=EFFECTS, unit="times", slider=(0, 4), source=FITTED)
u_n = d.parameter(
    "net_use",
    "u_n",
    label="Net use",
    help="Share of people under a net that is as good as new.",
    action="Keeping {percent} of people under fresh nets",
    **CONTROL,
)
u_s = d.parameter(
    "spray_cover",
    "u_s",
    label="Indoor spraying",
    help="Share of people in sprayed homes.",
    action="Spraying {percent} of homes",
    **CONTROL,
)
u_l = d.parameter(
    "larval_control",
    "u_l",
    label="Larval control",
    help="Share by which fewer mosquitoes emerge.",
    action="Cutting mosquito emergence by {percent}",
    **CONTROL,
)
u_t = d.parameter(
    "treatment_cover",
    "u_t",
    label="Treatment",
    help="Share of infections with symptoms that are treated.",
    action="Treating {percent} of infections with symptoms",
    **CONTROL,
)
u_c = d.parameter(
    "chemoprevention_cover",
    "u_c",
    label="Chemoprevention",
    help="Share of under-fives on preventive drugs.",
    **CONTROL,
)
u_v = d.parameter(
    "vaccine_cover", "u_v", label="Vaccination", help="Share of under-fives vaccinated.", **CONTROL
)
e_b = d.parameter(
    "net_blocking",
    "e_b",
    label="Bites a net blocks",
    help="Share of bites prevented if everyone used one.",
    source=FITTED,
    **EFFECT,
)
e_n = d.parameter(
    "net_killing",
    "e_n",
    label="Killing by nets",
    help="Extra mosquito deaths at full use, in natural death rates.",
    **KILLING,
)
e_s = d.parameter(
    "spray_killing",
    "e_s",
    label="Killing by spraying",
    help="Extra mosquito deaths at full cover, in natural death rates.",
    **KILLING,
)
sigma = d.parameter(
    "symptomatic_share",
    "σ",
    label="Infections with symptoms",
    help="Only these can be treated.",
    source=ASSUMED,
    **dict(EFFECT, valid=Range(0, 0.9), slider=(0, 0.9)),
)
phi = d.parameter(
    "treatment_failure",
    "φ",
    label="Treatment failure",
    help="Share of treatments that fail against the resistant strain.",
    source=ASSUMED,
    **EFFECT,
)
kappa = d.parameter(
    "fitness_cost",
    "κ",
    label="Cost of resistance",
    help="How much less the resistant strain infects mosquitoes.",
    source=ASSUMED,
    **EFFECT,
)
e_c = d.parameter(
    "chemoprevention_efficacy",
    "e_c",
    label="Chemoprevention efficacy",
    help="Share of infections that it prevents.",
    source="Rate ratio 0.27 against illness, doi:10.4269/ajtmh.23-0481",
    **EFFECT,
)
e_v = d.parameter(
    "vaccine_efficacy",
    "e_v",
    label="Vaccine efficacy",
    help="Share of infections that it prevents, as a mean over five years.",
    source=ASSUMED,
    **EFFECT,
)
a = d.parameter("biting_rate", "a")
b = d.parameter("human_infection_chance", "b")
c = d.parameter("mosquito_infection_chance", "c")
n = d.parameter(
    "mosquito_incubation",
    "n",
    label="Incubation in mosquitoes",
    group=TRANSMISSION,
    slider=(0, 0.3),
    help="How fast latent mosquitoes become infectious.",
    wait="latent for about {}",
)
h = d.parameter(
    "high_exposure_share",
    "h",
    label="People bitten more",
    group=TRANSMISSION,
    help="Share of people with high exposure.",
    source=ASSUMED,
    **dict(A_SHARE, valid=Range(0, 0.999), slider=(0, 0.25)),
)
z_high = d.parameter(
    "high_exposure",
    "z_h",
    label="Bites on the most exposed",
    group=TRANSMISSION,
    unit="times",
    slider=(1, 5),
    help="Their bites, relative to the mean.",
    source=FITTED,
)
gamma = d.parameter("recovery", "γ", group=RECOVERY, source=FITTED)
P = d.parameter(
    "population",
    "P",
    label="Population",
    group=POPULATIONS,
    unit="people",
    valid=POSITIVE,
    slider=(1000, 500_000),
    help="The number that births sustain. A different start drifts to it over decades.",
)
p = d.parameter(
    "child_share",
    "p",
    label="Under-fives",
    group=POPULATIONS,
    help="Their share of people. It fixes the birth and death rate.",
    source=ASSUMED,
    **dict(A_SHARE, valid=Range(1e-6, 0.999), slider=(0.02, 0.3)),
)
m = d.parameter("mosquitoes_per_human", "m")
g = d.parameter("mosquito_death", "g")

alpha = d.define("α", "Ageing out of the first five years", Rational(1, 1825))
mu = d.define("μ", "Birth and death rate", alpha * p / (1 - p))
z = {
    "high": z_high,
    "low": d.define("z_l", "Exposure of everyone else, which makes the mean 1", (1 - h * z_high) / (1 - h)),
}
A = d.define("A", "Bites by one mosquito", a * (1 - e_b * u_n))
G = d.define("G", "Mosquito death rate under control", g * (1 + e_n * u_n + e_s * u_s))
M = d.define("M", "Mosquitoes emerging for each person", g * m * (1 - u_l))
q = d.define("q", "Share of children's infections that get through", (1 - e_v * u_v) * (1 - e_c * u_c))
f = d.define("f", "Share of infections treated", u_t * sigma)
r = {
    "s": d.define("r_s", "Recovery from the sensitive strain", gamma / (1 - f)),
    "r": d.define("r_r", "Recovery from the resistant strain", gamma * (1 - phi * f) / (1 - f)),
}
fitness = {"s": 1, "r": 1 - kappa}
on_people = {
    k: d.define(f"λ_{k}", f"Force of the {STRAINS[k]} strain on people", A * b * Im[k] / N) for k in STRAINS
}
on_mosquitoes = {
    k: d.define(
        f"ν_{k}",
        f"Force of the {STRAINS[k]} strain on mosquitoes",
        A * c * fitness[k] * Add(*(z[e] * (I[k, "child", e] + I[k, "adult", e]) for e in z)) / N,
    )
    for k in STRAINS
}
infection = {(k, age, e): z[e] * (q if age == "child" else 1) * on_people[k] * S[age, e] for k, age, e in I}

for exposure, share in (("low", 1 - h), ("high", h)):
    d.births(S["child", exposure], mu * P * share)
    d.flow(S["child", exposure], S["adult", exposure], alpha * S["child", exposure])
    for k in STRAINS:
        d.flow(I[k, "child", exposure], I[k, "adult", exposure], alpha * I[k, "child", exposure])
for (k, age, exposure), infected in I.items():
    d.flow(S[age, exposure], infected, infection[k, age, exposure])
    d.flow(infected, S[age, exposure], r[k] * infected)
d.deaths(mu, *S.values(), *I.values())
d.births(Sm, M * N)
for k in STRAINS:
    d.flow(Sm, Em[k], on_mosquitoes[k] * Sm)
    d.flow(Em[k], Im[k], n * Em[k])
d.deaths(G, Sm, *Em.values(), *Im.values())

W = d.define(
    "W",
    "Unequal exposure and the shield of children together",
    (h * z_high**2 + (1 - h) * z["low"] ** 2) * (p * q + 1 - p),
)
K = d.define("K", "Infections a day from one infected person", M * A**2 * b * c * n * W / (G**2 * (n + G)))

CONTROL_NAMES = tuple(symbol.name for symbol in (u_n, u_s, u_l, u_t, u_c, u_v))
# `python -m benchmarks.fit_mint` gives the first five, and the half-life in planning/assumptions.py.
DISTRICT = dict(
    DISTRICT_BITES | dict.fromkeys(CONTROL_NAMES, 0),
    recovery=1 / 205, high_exposure=3.56, net_blocking=0.52, net_killing=0.76, spray_killing=2.03,
    symptomatic_share=0.4, treatment_failure=0.5, fitness_cost=0.1, chemoprevention_efficacy=0.73,
    vaccine_efficacy=0.5, mosquito_incubation=0.1, high_exposure_share=0.2, population=100_000,
    child_share=0.17, mosquitoes_per_human=2.9, mosquito_death=0.1,
)  # fmt: skip


def _start(mosquitoes: float) -> dict[str, float]:
    """One person in ten has the sensitive strain, and one in a hundred the resistant one."""
    groups = dict(child_low=13_600, child_high=3400, adult_low=66_400, adult_high=16_600)
    classes = dict(S=89, Is=10, Ir=1)
    return {f"{c}_{g}": size * share / 100 for c, share in classes.items() for g, size in groups.items()} | {
        "Sm": mosquitoes
    }


MODEL = d.model(
    "combined",
    title=N_("Combined"),
    summary=N_("Every measure together, with young children and unequal exposure."),
    paper=Paper(
        "Ours, joining the papers' measures",
        "",
        assumptions=(
            (
                "People are under five or older, and have low or high exposure. Without unequal exposure,"
                " elimination looks far too easy."
            ),
            "Recovery brings no immunity, and nobody dies of malaria. Everyone is born susceptible.",
            (
                "Chemoprevention uses other drugs than treatment, and acts on both strains alike, so the"
                " strains do not coexist."
            ),
        ),
        departures=(
            (
                "It counts infections, not clinical cases or deaths. Cured people can be infected again, so"
                " treatment can lower prevalence while it raises new infections."
            ),
            (
                "Nets, spraying and larval control are checked against MINT's predictions. Treatment,"
                " chemoprevention, vaccines and drug resistance are unchecked."
            ),
            "The trial efficacies are against illness; applying them to infection is an assumption.",
        ),
    ),
    reproduction_numbers={strain: K * fitness[k] / (r[k] + mu) for k, strain in STRAINS.items()},
    tallies={
        "child_infections": Add(*(rate for (_, age, _), rate in infection.items() if age == "child")),
        "infected_days": Add(*I.values()),
        "child_infected_days": Add(*(infected for (_, age, _), infected in I.items() if age == "child")),
    },
    shared_limits=(("high_exposure_share", "high_exposure"),),
    controls=CONTROL_NAMES,
    mosquito_numbers=("mosquitoes_per_human",),
    axes=("net_use", "spray_cover"),
    presets={
        "district": Preset("District", DISTRICT_NOTE, DISTRICT, _start(290_000)),
        "drug-pressure": Preset(
            "Drug pressure",
            "Illustrative: more mosquitoes, and treatment that favours the resistant strain.",
            DISTRICT | dict(treatment_cover=0.8, mosquitoes_per_human=4),
            _start(400_000),
            30 * 365,
        ),
    },
)

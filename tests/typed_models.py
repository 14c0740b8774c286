"""Models that come with flows alone."""

from dataclasses import replace

import numpy as np

from malaria_dash.models import MODELS, symbolic
from malaria_dash.models.declaration import Declaration
from malaria_dash.models.types import N, Preset, Role


def parameters(d, values):
    return [d.parameter(name, name, label=name, help="", group="", slider=(0, 1)) for name in values]


def finished(d, name, values, start):
    return d.model(name, presets={"district": Preset("", "", values, start)})


def typed_copy(name):
    """A built-in model with no closed forms, and with N spelled out."""
    model = MODELS[name]
    people = {N: symbolic.population(model)}
    flows = [
        replace(f, rate=symbolic.expand_definitions(model, f.rate).xreplace(people)) for f in model.flows
    ]
    return replace(
        model, name=f"typed_{name}", flows=tuple(flows), reproduction_numbers={}, critical_forms={}
    )


CHITNIS_LOW = dict(
    immigration=0.041, psi_h=5.5e-5, psi_v=0.13, sigma_v=0.33, sigma_h=4.3, beta_hv=0.022, beta_vh=0.24,
    beta_rh=0.024, nu_h=0.1, nu_v=0.083, gamma=0.0035, delta=1.8e-5, rho=0.0027, mu_1h=8.8e-6, mu_2h=2e-7,
    mu_1v=0.033, mu_2v=4e-5,
)  # fmt: skip
CHITNIS_HIGH = CHITNIS_LOW | dict(
    immigration=0.033, psi_h=1.1e-4, sigma_v=0.5, sigma_h=19, beta_vh=0.48, beta_rh=0.048, nu_v=0.091,
    delta=9e-5, rho=5.5e-4, mu_1h=1.6e-5, mu_2h=3e-7, mu_2v=2e-5,
)  # fmt: skip


def chitnis(recovered=Role.INFECTIOUS_OTHER):
    """Chitnis, Hyman and Cushing (2008), Bulletin of Mathematical Biology 70, 1272."""
    d = Declaration()
    roles = (Role.SUSCEPTIBLE, Role.LATENT, Role.INFECTIOUS, recovered)
    S, E, I, R = map(d.people, "SEIR", roles)
    Sv, Ev, Iv = map(d.mosquitoes, ("Sv", "Ev", "Iv"), roles)
    p = dict(zip(CHITNIS_LOW, parameters(d, CHITNIS_LOW), strict=True))
    Nh, Nv = d.define("Nh", "", S + E + I + R), d.define("Nv", "", Sv + Ev + Iv)
    contact = p["sigma_v"] * p["sigma_h"] / (p["sigma_v"] * Nv + p["sigma_h"] * Nh)
    d.births(S, p["immigration"] + p["psi_h"] * Nh)
    d.flow(S, E, contact * p["beta_hv"] * Iv * S)
    d.flow(E, I, p["nu_h"] * E)
    d.flow(I, R, p["gamma"] * I)
    d.flow(R, S, p["rho"] * R)
    d.deaths(p["mu_1h"] + p["mu_2h"] * Nh, S, E, I, R)
    d.deaths(p["delta"], I)
    d.births(Sv, p["psi_v"] * Nv)
    d.flow(Sv, Ev, contact * (p["beta_vh"] * I + p["beta_rh"] * R) * Sv)
    d.flow(Ev, Iv, p["nu_v"] * Ev)
    d.deaths(p["mu_1v"] + p["mu_2v"] * Nv, Sv, Ev, Iv)
    return finished(d, "chitnis", CHITNIS_LOW, dict(S=600, E=20, I=3, Sv=2400, Ev=30, Iv=50))


def closed(names=("S", "I", "Sm", "Im", "a", "r", "g"), more=lambda d, *symbols: None):
    """People are neither born nor die, and mosquitoes are replaced. Rc is a² M / (N r g)."""
    d, roles = Declaration(), (Role.SUSCEPTIBLE, Role.INFECTIOUS)
    (S, I), (Sm, Im) = map(d.people, names[:2], roles), map(d.mosquitoes, names[2:4], roles)
    values = dict(zip(names[4:], (0.05, 0.02, 0.1), strict=True))
    a, r, g = parameters(d, values)
    d.flow(S, I, a * Im * S / (S + I))
    d.flow(I, S, r * I)
    d.births(Sm, g * (Sm + Im))
    d.flow(Sm, Im, a * I * Sm / (S + I))
    d.deaths(g, Sm, Im)
    more(d, S, I, Sm, Im, a, r, g)
    return finished(d, "closed", values, dict(zip(names, (990, 10, 2000), strict=False)))


def random_model(seed):
    """Each has its own mix of demography, relapse, infectious classes and direct infection."""
    random, d, values = np.random.default_rng(seed), Declaration(), {}

    def rate(low, high):
        name = f"k{len(values)}"
        values[name] = float(np.exp(random.uniform(np.log(low), np.log(high))))
        return parameters(d, [name])[0]

    def vital(host, size, death):
        kind, total = random.integers(4), sum(host)
        d.births(host[0], death * [size, total, 2 * total, size / 2 + total][kind])
        d.deaths(death * (1 + total / size if kind > 1 else 1), *host)
        return kind

    roles = (Role.SUSCEPTIBLE, Role.INFECTIOUS, Role.INFECTIOUS_OTHER, Role.IMMUNE)
    S, I, A, R = people = list(map(d.people, "SIAR", roles))
    Sm, Im, Jm = mosquitoes = list(map(d.mosquitoes, ("Sm", "Im", "Jm"), roles))
    if random.random() < 0.8 and vital(people, 1000, rate(2e-4, 2e-3)) != 1:
        d.deaths(rate(1e-4, 1e-2), I)
    vital(mosquitoes, 3000, rate(0.05, 0.2))
    d.flow(S, I, rate(0.003, 0.1) * (Im + Jm * int(random.integers(2))) * S / sum(people))
    d.flow(Sm, Im, rate(0.003, 0.1) * (I + A / 3) * Sm / sum(people))
    for source, target in ((I, A), (A, R), (R, S), (Im, Jm), *[(R, I), (A, I)][: random.integers(3)]):
        d.flow(source, target, rate(0.005, 0.05) * source)
    if random.random() < 0.3:
        d.flow(S, A, rate(0.001, 0.01) * I * S / sum(people))
    return finished(d, f"random_{seed}", values, dict(S=900, I=100, Sm=2000))

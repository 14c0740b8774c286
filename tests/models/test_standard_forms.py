"""The ways in which papers write one model, each held against its closed form."""

import math
import random

import pytest

from malaria_dash import Scenario, equilibria, load_model, reproduction_number, simulate
from malaria_dash.errors import SolverError
from malaria_dash.exchange.model_text import to_text
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.models.typed.faults import ModelError
from tests.exchange.examples import CASES, ROSS, ROSS_NUMBER
from tests.exchange.test_sbml_import import add, libsbml, react, species

VALUES = "a = 0.3\nb = 0.2\nc = 0.25\nr = 0.01\ng = 0.1\n"
BITES = 0.3**2 * 0.2 * 0.25 / (0.01 * 0.1)  # Rc with a mosquito for each person


def number(source, *answers, **values):
    return reproduction_number(Scenario(load_model(source, *answers), parameters=values))


def test_a_flow_written_as_two_reactions():
    model = load_model(CASES / "split-flow.xml", ["S", "E", "I"], ["Sm", "Im"], ["E", "I", "Im"])
    assert reproduction_number(Scenario(model)) == pytest.approx(13.5) == 3 * BITES
    assert [(f.source, f.target) for f in model.flows if model.is_infection(f)] == [("S", "E"), ("Sm", "Im")]


def test_a_death_rate_from_a_chance_to_survive():
    assert number(CASES / "minus-log.txt") == pytest.approx(12.16124)
    assert number(CASES / "minus-log.txt", p=0.8) == pytest.approx(0.3 * 0.45 / math.log(0.8) ** 2)
    assert number(ROSS.replace("1/100", "-ln(1 - q)/30\nq = 1 - exp(-0.3)")) == pytest.approx(ROSS_NUMBER)


def test_infection_that_spreads_in_mosquitoes_alone():
    with pytest.raises(SolverError, match="among the mosquitoes alone"):
        number(CASES / "reservoir.txt")
    assert "No infected people infect mosquitoes" in load_model(CASES / "reservoir.txt").warnings[0]


def test_shares_that_carry_their_populations_sizes():
    model = load_model(CASES / "shares-and-totals.xml", ["x", "H"], ["y", "M"], ["x", "y"])
    scenario = Scenario(model, parameters={"L": 800})
    assert reproduction_number(Scenario(model)) == pytest.approx(18) == 4 * BITES
    assert scenario.initial == {"S_h": 990, "x_H": 10, "S_m": 4000, "y_M": 0} and not model.warnings
    assert equilibria(scenario)[-1].prevalence == pytest.approx(35 / 36.75)
    assert simulate(scenario).prevalence.iloc[-1] == pytest.approx(35 / 36.75)
    assert [number(write(scenario)) for write in (to_text, to_sbml)] == pytest.approx([36, 36])


FORMS = {
    "over the total": ("a*b*y*(1 - x/H) - r*x", "a*c*x/H*(M - y) - g*y", "H = 1000\nM = 4000", 1),
    "a total by formula": ("a*b*y*(1 - x/H) - r*x", "a*c*x/H*(M - y) - g*y", "H = 9\nM = m*H\nm = 4", 1),
    "multiplied out": ("4*a*b*y - 4*a*b*y*x - r*x", "a*c*x - (a*c*x + g)*y", "", 1),
    "Macdonald": ("4*a*b*y*(1 - x) - r*x", "a*c*x*(exp(-g*n) - y) - g*y", "n = 10", math.exp(-1)),
    "daily survival": ("4*a*b*y*(1 - x) - r*x", "a*c*x*(p^n - y) - g*y", "n = 10\np = 0.9", 0.9**10),
    "counts": (
        "a*b*y/H*(H - x) - r*x",
        "a*c*x/H*(M*exp(-g*n) - y) - g*y",
        "n = 5\nH = 5\nM = 20",
        math.exp(-0.5),
    ),
}


@pytest.mark.parametrize(("people", "mosquitoes", "more", "survival"), FORMS.values(), ids=FORMS)
def test_the_susceptible_may_be_implied(people, mosquitoes, more, survival):
    text = f"x' = {people}\ny' = {mosquitoes}\n{VALUES}{more}\nx(0) = 0.01"
    model, expected = load_model(text, ["x"], ["y"], ["x", "y"]), 4 * BITES * survival
    assert reproduction_number(Scenario(model)) == pytest.approx(expected) and not model.warnings
    level = (expected - 1) / (expected + 0.75)
    assert equilibria(Scenario(model))[-1].prevalence == pytest.approx(level)
    assert simulate(Scenario(model)).prevalence.iloc[-1] == pytest.approx(level)


def test_macdonalds_survival_follows_its_parameters():
    people, mosquitoes, more, _ = FORMS["Macdonald"]
    text = f"x' = {people}\ny' = {mosquitoes}\n{VALUES}{more}"
    assert number(text, ["x"], ["y"], ["x", "y"], g=0.2) == pytest.approx(2 * BITES * math.exp(-2))


@pytest.mark.parametrize(
    "equations",
    [
        # Shares that births dilute, as Chitnis, Cushing and Hyman (2006) write them.
        "i' = a*b*y*M/H*(1 - i - u) - (r + B/H + δ)*i + δ*i^2\nu' = r*i - (r + B/H)*u + δ*i*u\n"
        "H' = B - d*H - δ*i*H\ny' = a*c*i*(1 - y) - L/M*y\ni(0) = 0.01\nmalaria deaths: δ*i*H",
        "i' = a*b*y/H*(H - i - u) - (r + d + δ)*i\nu' = r*i - (r + d)*u\n"
        "H' = B - d*H - δ*i\ny' = a*c*i/H*(M - y) - g*y\ni(0) = 10\nmalaria deaths: δ*i",
    ],
    ids=["shares", "counts"],
)
def test_a_total_may_have_an_equation(equations):
    values = f"{VALUES}B = 1\nd = 0.001\nδ = 0.002\nL = 400\nH(0) = 1000\nM(0) = 4000\nM' = L - g*M\n"
    model = load_model(f"{values}{equations}", ["i", "u", "H"], ["y", "M"], ["i", "y"])
    assert reproduction_number(Scenario(model)) == pytest.approx(4 * BITES / 1.3)
    assert {f.target: str(f.rate) for f in model.flows if not f.source} == {"S_h": "B", "S_m": "L"}
    assert not model.warnings


@pytest.mark.parametrize("gain", ["a*b*y", "a*b*y*(c/r - x)"])
def test_a_gain_with_no_fixed_total_is_refused(gain):
    text = f"x' = {gain} - r*x\ny' = a*c*x*(1 - y) - g*y\n{VALUES}"
    with pytest.raises(ModelError, match="All the people are infected"):
        load_model(text, ["x"], ["y"], ["x", "y"])


def test_births_to_the_infected_stay_new_infections():
    text = ROSS.replace("-> Sm: Λ", "-> Sm: g*Sm + (1 - p)*g*Im\n-> Im: p*g*Im\np = 0.2")
    assert number(text) == pytest.approx(ROSS_NUMBER / 0.8)


LATENT = ROSS.replace("Sm, Im", "Sm, Em, Im").replace("I, Im", "I, Em, Im").replace("Sm -> Im", "Sm -> Em")


@pytest.mark.parametrize(
    "halves", ["-> Em: -(b + g)*Em\n-> Im: b*Em", "Em ->: (b + g)*Em\n-> Im: b*Em/2\n-> Im: b*Em/2"]
)
def test_halves_may_be_net_rates_or_come_in_parts(halves):
    model = load_model(LATENT + halves)
    assert reproduction_number(Scenario(model)) == pytest.approx(ROSS_NUMBER / 2) and not model.warnings
    assert [(f.source, f.target) for f in model.flows if model.is_infection(f)] == [("S", "I"), ("Sm", "Em")]


def test_births_that_may_be_half_of_a_flow_are_warned_of():
    (warning,) = load_model(LATENT + "Em ->: c*Em\n-> Im: b*c*Em").warnings
    assert "write “Em -> Im: …”" in warning


@pytest.mark.parametrize(
    ("right", "slip", "words", "line"),
    [
        ("- μ*S", "+ μ*S", "People appear in S at “S*μ”", "-> S: S*μ"),
        ("+ gamma*I", "+ c*I", "People appear in S at “I*c”", "-> S: I*c"),
        ("+ gamma*I", "", "People vanish from I at “I*gamma”", "I ->: I*gamma"),
    ],
)
def test_a_slip_in_copying_is_warned_of_until_it_is_declared(right, slip, words, line):
    text = ROSS.replace(right, slip)
    assert any(words in warning and line in warning for warning in load_model(text).warnings)
    assert not any(words in warning for warning in load_model(text + line).warnings)


LATENT_MOSQUITOES = """
    people: S, I
    mosquitoes: U, E, V
    infected: I, E, V
    dS/dt = μ*1000 - a*S*V/1000 + r*I - μ*S
    dI/dt = a*S*V/1000 - (r + μ)*I
    dU/dt = 200 - a*U*I/1000 - g*U
    dE/dt = a*U*I/1000 - (s + g)*E
    dV/dt = s*E - g*V
    a = 0.1
    r = 0.01
    s = 0.1
    g = 0.1
    μ = 5e-5
    S(0) = 990
    I(0) = 10
    U(0) = 2000
"""


@pytest.mark.parametrize(
    ("right", "slip", "words"),
    [("(s + g)*E", "s*E", "No mosquito dies in E"), ("g*V", "μ*V", "in V die at people's rate")],
)
def test_a_slip_in_the_mosquitoes_deaths_is_warned_of(right, slip, words):
    assert not load_model(LATENT_MOSQUITOES).warnings
    (warning,) = load_model(LATENT_MOSQUITOES.replace(right, slip)).warnings
    assert words in warning


def random_flows(chance):
    """A model with latency in both hosts and two kinds of case, its values, and its Rc worked by hand."""
    v = {name: round(chance.uniform(0.05, 0.9), 3) for name in "abcpkvwrqg"}
    v |= {"d": round(chance.uniform(0.001, 0.01), 4), "B": chance.randint(1, 9), "L": chance.randint(50, 900)}
    people, mosquitoes = ["S", "E", "I", "A", "R"], ["Sm", "Em", "Im"]
    everyone = f"({' + '.join(people)})"
    flows = [
        *((None, "S", "B"), (None, "Sm", "L"), ("R", "S", "k*R"), ("Em", "Im", "w*Em")),
        ("S", "E", f"a*b*S*Im/{everyone}"),
        ("Sm", "Em", f"a*c*Sm*(I + k*A)/{everyone}"),
        *(("E", "I", "p*v*E"), ("E", "A", "(1 - p)*v*E")),
        *(("I", (after := chance.choice("SAR")), "r*I"), ("A", chance.choice("SR"), "q*A")),
        *((name, None, f"d*{name}") for name in people),
        *((name, None, f"g*{name}") for name in mosquitoes),
    ]
    chance.shuffle(flows)
    ill = v["p"] / (v["r"] + v["d"])
    carrying = (1 - v["p"] + (after == "A") * v["r"] * ill) / (v["q"] + v["d"])
    survival = v["v"] / (v["v"] + v["d"]) * v["w"] / (v["w"] + v["g"])
    bites = v["a"] ** 2 * v["b"] * v["c"] * (v["L"] / v["g"]) / (v["B"] / v["d"]) / v["g"]
    return (
        flows,
        v,
        (people, mosquitoes, ["E", "I", "A", "Em", "Im"]),
        bites * survival * (ill + v["k"] * carrying),
    )


def split_some(chance, flows):
    """Some flows as two halves, and a compartment's losses perhaps as one."""
    found, share = [], chance.choice([0.3, 0.6, 1])
    for source, target, rate in flows:
        is_split = source and target and chance.random() < share
        found += [(source, None, rate), (None, target, rate)] if is_split else [(source, target, rate)]
    lumped = chance.choice(["E", "I", "Em", "S"])
    losses = " + ".join(rate for source, target, rate in found if (source, target) == (lumped, None))
    return [flow for flow in found if flow[:2] != (lumped, None)] + [(lumped, None, losses)]


def as_sbml(flows, values, start):
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()
    add(model, "Compartment", Id="village", Size=1, Constant=True)
    for name, size in start.items():
        species(model, name, InitialAmount=size)
    for name, value in values.items():
        add(model, "Parameter", Id=name, Value=value, Constant=True)
    for place, (source, target, rate) in enumerate(flows):
        react(model, f"reaction{place}", source or "", target or "", rate)
    return libsbml.writeSBMLToString(document)


@pytest.mark.parametrize("seed", range(12))
def test_equations_flows_and_split_reactions_give_the_same_rc(seed):
    chance = random.Random(seed)
    flows, values, answers, expected = random_flows(chance)
    start = dict.fromkeys([*answers[0], *answers[1]], 0) | {"S": 990, "I": 10, "Sm": 3000}
    given = [f"{n} = {value}" for n, value in values.items()] + [f"{n}(0) = {s}" for n, s in start.items()]

    def arrows(flows):
        return [f"{source or ''} -> {target or ''}: {rate}" for source, target, rate in flows]

    equations = [
        f"d{name}/dt = " + " ".join(f"{'-+'[name == t]} {rate}" for s, t, rate in flows if name in (s, t))
        for name in start
    ]
    texts = [
        "\n".join(lines + given) for lines in (equations, arrows(flows), arrows(split_some(chance, flows)))
    ]
    for source in (*texts, as_sbml(split_some(chance, flows), values, start)):
        model = load_model(source, *answers)
        assert reproduction_number(Scenario(model)) == pytest.approx(expected) and not model.warnings

"""The typed language: what a text means, and how a faulty one is refused."""

import builtins
import random

import pytest
import sympy
from sympy import Symbol

from malaria_dash import Scenario, load_model, reproduction_number, simulate
from malaria_dash.models import symbolic
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.reading import read_text
from malaria_dash.models.types import Role
from tests.exchange.examples import FRAGMENTS, ROSS, ROSS_NUMBER, SHARES, survives

ADDED = len(ROSS.splitlines()) + 1  # the line of whatever is appended


def with_people(equations, people="S, I, R", infected="I"):
    lines = [f"people: {people}", "mosquitoes: Sm, Im", f"infected: {infected}, Im"]
    lines += [f"N = {people.replace(',', ' +')}", *ROSS.splitlines()[6:], "p = 0.2", "q = 0.4", equations]
    return "\n".join(lines)


def flows_of_people(model):
    people = {None, *model.people}
    return {(f.source, f.target): f.rate for f in model.flows if {f.source, f.target} <= people}


def test_the_example_has_ross_and_macdonalds_number():
    assert reproduction_number(Scenario(load_model(ROSS))) == pytest.approx(ROSS_NUMBER)


def test_what_is_read_and_guessed():
    model = load_model(ROSS)
    assert model is load_model(ROSS) and model.text == ROSS and not model.warnings
    assert set(flows_of_people(model)) == {(None, "S"), ("S", None), ("S", "I"), ("I", "S"), ("I", None)}
    assert [c.role for c in model.compartments.values()] == [Role.SUSCEPTIBLE, Role.INFECTIOUS] * 2
    assert (model.parameters["a"].label, model.parameters["a"].slider) == ("Biting rate", (0, 1))
    assert model.parameters["b"].is_share and model.axes == ("g", "a")
    assert Scenario(model, parameters={"g": 0.2}).initial == {"S": 990, "I": 10, "Sm": 1000, "Im": 0}


def test_the_cache_is_bounded():
    first = load_model(ROSS + "# first")
    for number in range(read_text.cache_info().maxsize):
        load_model(f"{ROSS}# {number}")
    assert load_model(ROSS + "# first") is not first


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("2^3^2", 512),
        ("-2**2 + 5", 1),
        ("2^-1", 0.5),
        ("8/4/2", 1),
        ("3/10", 0.3),
        ("1 -\n 0.25\n + 2", 2.75),
        ("[1 − 0.5]·3²", 4.5),
        ("if(1 >= 2, 1/0, max(1, abs(-3)))", 3),
    ],
)
def test_arithmetic(formula, value):
    assert Scenario(load_model(f"{ROSS}z = {formula}")).parameters["z"] == value


@pytest.mark.parametrize(
    "name", ["lambda", "pi", "E", "N", "exp", "force", "total_0", "β̃₁", "__import__", "None", "numpy"]
)
def test_any_name_may_be_a_parameter(name):
    text = ROSS.replace("N", "H").replace("gamma", name)
    scenario = Scenario(load_model(text), days=50)
    assert reproduction_number(scenario) == pytest.approx(ROSS_NUMBER)
    expected = simulate(Scenario(load_model(ROSS), days=50)).prevalence
    assert simulate(scenario).prevalence.tolist() == pytest.approx(expected.tolist())


def test_reading_runs_no_text(monkeypatch):
    load_model(ROSS + "z = exp(a)")  # SymPy imports some modules only when it first needs them
    with monkeypatch.context() as patch:
        for name in ("eval", "exec", "compile"):
            patch.setattr(builtins, name, None)
        model = load_model(ROSS.replace("gamma", "quit") + "z = exp(a)")
    assert "quit" in model.parameters


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        (
            "S' = -a*S*Im\nI' = (1 - p)*a*S*Im\nR' = p*a*S*Im",
            {("S", "I"): "(1 - p)*a*S*Im", ("S", "R"): "p*a*S*Im"},
        ),
        (
            "k = p + q\nS' = -a*S*Im\nI' = a*S*Im - k*I\nR' = p*I",
            {("S", "I"): "a*S*Im", ("I", "R"): "p*I", ("I", None): "q*I"},
        ),
        (
            "S' = -a*S*Im + 0.3*I\nI' = a*Im*(S + p*R) - I\nR' = 0.7*I - a*p*R*Im",
            {("S", "I"): "a*S*Im", ("R", "I"): "a*p*R*Im", ("I", "S"): "0.3*I", ("I", "R"): "0.7*I"},
        ),
        (
            "S' = (p - q)*S - a*S*Im\nI' = a*S*Im + c*I\n-> I: c*I",
            {(None, "S"): "p*S", ("S", None): "q*S", ("S", "I"): "a*S*Im", (None, "I"): "c*I"},
        ),
    ],
)
def test_equations_are_split_into_flows(equations, expected):
    names = {name: Symbol(name) for name in ("S", "I", "R", "Im")}
    flows = flows_of_people(load_model(with_people(equations)))
    assert set(flows) == set(expected)
    assert all(sympy.expand(flows[ends] - sympy.sympify(rate, names)) == 0 for ends, rate in expected.items())


@pytest.mark.parametrize("seed", range(25))
def test_splitting_keeps_the_right_hand_side(seed):
    chance, names = random.Random(seed), ["S", "R", "V", "I"]
    terms = {"S": ["-a*S*Im"], "I": ["+a*S*Im"], "R": ["+0"], "V": ["+0"]}
    for _ in range(6):
        source, target = chance.choice(names), chance.choice(["S", "R", "V", None])
        rate = "*".join([source, *chance.sample(["p", "(1-q)", "(b+c)", "2", "1/(1+I)", "exp(-g)"], 2)])
        terms[source].append(f"-{rate}")
        terms.get(target, []).append(f"+{rate}")
    equations = {name: "".join(parts) for name, parts in terms.items()}
    model = load_model(with_people("\n".join(f"{n}' = {e}" for n, e in equations.items()), ", ".join(names)))
    symbols = {name: Symbol(name) for name in (*model.compartments, *model.parameters)}
    point = {symbol: chance.random() for symbol in symbols.values()}
    for name, rate in zip(names, symbolic.net_rates(model, model.flows), strict=False):
        expected = sympy.sympify(equations[name], symbols).xreplace(point)
        assert float(rate.xreplace(point)) == pytest.approx(float(expected), abs=1e-12)


def test_the_susceptible_may_be_left_as_a_remainder():
    model = load_model(SHARES)
    scenario = Scenario(model)
    assert scenario.initial == {"S_h": 0.99, "x": 0.01, "S_m": 1, "y": 0} and not model.counts_heads
    assert reproduction_number(scenario) == pytest.approx(12.5)
    assert simulate(scenario).prevalence.iloc[-1] == pytest.approx(11.5 / (12.5 + 2.5))


def test_a_remainders_total_is_no_parameter():
    text = SHARES.replace("m*a*b*y*(1 - x)", "a*b*y*(H - x)/H").replace("x*(1 - y)", "x/H*(M - y)")
    text = text.replace("m = 2", "H = 1000\nM = 2000").replace("x(0) = 0.01", "x(0) = H/100")
    scenario = Scenario(load_model(text))
    assert scenario.initial == {"S_h": 990, "x": 10, "S_m": 2000, "y": 0}
    assert set(scenario.parameters) == {"a", "b", "r", "g"}
    assert reproduction_number(scenario) == pytest.approx(12.5)
    more_people = Scenario(load_model(text), initial={"S_h": 1990})
    assert reproduction_number(more_people) == pytest.approx(12.5 / 2)
    with pytest.raises(ModelError, match="fixed total of the mosquitoes"):
        load_model(text + "mosquito numbers: M")


def test_a_keyboards_micro_sign_is_mu():
    assert load_model(ROSS.replace("μ*N", "\N{MICRO SIGN}*N")).flows == load_model(ROSS).flows


def test_time_in_years():
    yearly, daily = (Scenario(load_model(ROSS + line)) for line in ("time: years", ""))
    assert simulate(yearly, at=[730]).I[0] == pytest.approx(simulate(daily, at=[2]).I[0])


CHAIN = "k0 = a + S\n" + "".join(f"k{n + 1} = k{n}*b + k{n}*c\n" for n in range(60))
PRODUCT = "*".join(f"(a + {n}*b + c^{n} + g^{n})" for n in range(2, 30))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (ROSS.replace("gamma*I -", "gama*I -"), 5, "Did you mean “gamma”"),
        (ROSS.replace("μ*N", "mu*N"), 5, "Did you mean “μ”"),
        (ROSS.replace("c = 0.3", "c ="), 13, "has no value"),
        (ROSS.replace("b = 0.1", "b = 2"), 12, "from 0 to 1"),
        (ROSS.replace("a*c*Sm", "a c Sm"), 8, "Write * to multiply"),
        (ROSS.replace("infected: I, Im", ""), None, "infected: I, Im"),
        (ROSS.replace("dI/dt = a*", "dI/dt = c*"), 6, "add it as a flow"),
        (ROSS.replace("dI/dt = a*", "dI/dt = 2*a*"), 6, "add it as a flow"),
        (ROSS.replace("Sm(0) = Λ/g", ""), 2, "no mosquitoes"),
        (ROSS.replace("g*Im", "g*Im/Im" + "/Im"), 10, "no value"),
        (ROSS + "x = y\ny = x", ADDED, "circular"),
        (ROSS + "a = 1", ADDED, "already given on line 11"),
        (ROSS + "S = 1", ADDED, "S(0)"),
        (ROSS + "S -> Sm: a", ADDED, "joins people and mosquitoes"),
        (ROSS + "S -> I: c*S", ADDED, "lacks this flow"),
        (ROSS + "control: a", ADDED, "Did you mean “controls”"),
        (ROSS + "z = a*t", ADDED, "season"),
        (ROSS + "z = ab*S", ADDED, "Did you mean “a*b”"),
        (ROSS + "z = 2*pi", ADDED, "3.14159"),
        (ROSS + "z = e^(-g)", ADDED, "exp(x)"),
        (ROSS + "z = I(t - 10)", ADDED, "no delays"),
        (ROSS + "z = __import__('os')", ADDED, "not a function"),
        (ROSS + "z = a.real", ADDED, "no meaning"),
        (ROSS + "z = 9^9^9^9", ADDED, "too large"),
        (ROSS + "z = (9 + a - a)^(9 + a - a)^9^9", ADDED, "too large"),
        (ROSS + "z = ((9*a)^99)^99", ADDED, "too large"),
        (ROSS + "z = " + "(" * 9000 + "a" + ")" * 9000, ADDED, "nests"),
        (ROSS + "z = " + "-" * 9000 + "a", ADDED, "nests"),
        (ROSS + "z = " + "exp(" * 9 + "a" + ")" * 9, ADDED, "nests"),
        (ROSS + CHAIN, ADDED + 12, "50,000 operations"),
        (ROSS + "z = " + "+".join(f"a/(S + {n})" for n in range(3000)), ADDED, "limit on algebra"),
        (ROSS.replace("μ*N", PRODUCT), 5, "too many terms"),
        (ROSS + "#" * 100_000, None, "100 kB"),
        (ROSS + "".join(f"z{n} = 1\n" for n in range(300)), ADDED + 293, "300 parameters"),
        (ROSS.replace("S, I", ", ".join(f"X{n}" for n in range(61))), 1, "60 compartments"),
        (with_people("S -> I: a*S*Im\nI -> R: p*I\nR -> I: q*R"), 23, "Add it to “infected:”"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_fault_is_refused_at_its_line(text, line, words):
    with pytest.raises(ModelError) as caught:
        load_model(text)
    assert words in str(caught.value) and caught.value.line == line


@pytest.mark.parametrize(
    ("line", "words"),
    [("Sm ->: a*Im", "Sm can go negative"), ("-> Im: a", "can never end"), ("z = 1", "Nothing uses z")],
)
def test_warnings(line, words):
    (warning,) = load_model(ROSS + line).warnings
    assert words in warning and f"Line {ADDED}" in warning


def test_arguments_say_only_what_the_text_does_not():
    bare = ROSS.replace("infected: I, Im", "")
    assert load_model(bare, people=["S", "I"], infected=["I", "Im"]).compartments["I"].infected
    with pytest.raises(ModelError, match="already lists"):
        load_model(ROSS, people=["S"])
    with pytest.raises(ValueError, match="give a Path"):
        load_model("ross.txt")


def test_a_season_asks_for_mosquito_numbers():
    with pytest.raises(ValueError, match="mosquito numbers:"):
        Scenario(load_model(ROSS), season={"strength": 1, "peaks": [3]})


def test_damaged_text_gives_a_model_or_a_fault():
    chance, outcomes = random.Random(1), []
    for _ in range(250):
        text = ROSS
        for _ in range(chance.randint(1, 3)):
            place = chance.choice([place for place, letter in enumerate(text) if letter in "*\n"])
            text = text[:place] + chance.choice(FRAGMENTS) + text[place + (chance.random() < 0.1) :]
        outcomes.append(survives(text))
    assert 30 < sum(outcomes) < 220

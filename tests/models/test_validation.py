"""Faulty declarations, each made by one edit to the manual's model."""

import re
from pathlib import Path

import pytest

import malaria_dash.models
from malaria_dash import Scenario, equilibria, simulate

SOURCE = (Path(__file__).parents[1] / "ross_macdonald.py").read_text()
IMPORTS = "from sympy import Function, Max, Symbol, sqrt\nfrom malaria_dash.models.types import N\n"
RC = "m * a**2 * b * c / (g * (r + mu))"


def declare(*edits, source=SOURCE):
    for old, new in edits:
        assert old in source
        source = source.replace(old, new)
    namespace = {}
    exec(IMPORTS + source, namespace)
    return namespace["MODEL"]


def line(text):
    return "d.births(S, mu)", f"{text}\nd.births(S, mu)"


def argument(text):
    return "counts_heads=False,", f"counts_heads=False, {text},"


FAULTS = [
    (line('d.people("S", Role.IMMUNE)'), "“S” is declared twice. Give one of them another name"),
    (line('d.mosquitoes("recovery", Role.LATENT)'), "“recovery” is declared twice"),
    (line('d.parameter("recovery", "r")'), "“recovery” is declared twice"),
    (line('d.define("k", "", a); d.define("k", "", b)'), "“k” is declared twice"),
    (line('d.define("N", "", S + I)'), "“N” is reserved for the living population"),
    (line('d.people("prevalence", Role.IMMUNE)'), "“prevalence” is reserved for a column"),
    (line('d.parameter("new", "n", label="New")'), "Parameter “new”: Give its help, group, slider"),
    (("r * I)", 'Symbol("rr") * I)'), "flow from I to S: Nothing defines “rr”. Declare it first"),
    (line('d.define("k", "", Symbol("j")); d.define("j", "", a)'), "definition of k: Nothing defines “j”"),
    (argument('malaria_deaths=Symbol("x")'), "malaria_deaths: Nothing defines “x”"),
    (argument('tallies={"bites": Symbol("x")}'), "tally “bites”: Nothing defines “x”"),
    (argument('tallies={"infections": r * I}'), "tallies: “infections” is declared twice"),
    (argument('tallies={"I": r * I}'), "tallies: “I” is declared twice"),
    (argument('tallies={"prevalence": I}'), "tallies: “prevalence” is reserved"),
    (argument('malaria_deaths="mu * I"'), "malaria_deaths: Write it with the declared symbols"),
    (("r * I)", 'Function("f")(r) * I)'), "Nothing defines the function in “f(recovery)”"),
    ((f'{{"": {RC}}}', RC), "reproduction_numbers: Give a dict"),
    (argument("days_per_unit=0"), "days_per_unit must be above zero"),
    (argument('subunits={"one": {"recovery": -1}}'), "subunit “one”: recovery must be zero or more"),
    ((RC, 'Symbol("x")'), "reproduction_numbers: Nothing defines “x”"),
    ((RC, f"S * {RC}"), "reproduction_numbers: “S” changes during a run"),
    (("d.flow(I, S,", "d.flow(I, r,"), "flow from I to recovery: Unknown compartment “recovery”"),
    (("d.flow(I, S,", "d.flow(I, Sm,"), "It joins people and mosquitoes"),
    (line("d.delay(I, S, 2 * r)"), "latency of I: Unknown parameter"),
    (("recovery=1 / 180, ", ""), "Model “ross_macdonald”: preset “district”: Give a value for recovery."),
    (("recovery=1", "recovry=1"), "Unknown parameter “recovry”. Did you mean “recovery”?"),
    (("Sm=1", "Sv=1"), "preset “district”: Unknown compartment “Sv”"),
    (("recovery=1", "recovery=-1"), "preset “district”: recovery must be zero or more"),
    (("S=0.99", "S=990"), "S must be from 0 to 1"),
    ((", Sm=1", ""), "It starts with no mosquitoes"),
    (("Sm=1)", "Sm=1), days=0"), "days must be above zero"),
    (("Sm=1)", 'Sm=1), axes=("recovery", "x")'), "preset “district”: axes: Unknown parameter “x”"),
    (argument('shared_limits=(("mosquitoes_per_human",) * 2,)'), "must be at most 1"),
    (('"district"', '"town"'), "Add a preset named “district”"),
    (('"biting_rate"),', '"bites"),'), "axes: Unknown parameter “bites”"),
    (('"biting_rate"),', "),"), "axes: Name two different parameters"),
    (argument('controls=("nets",)'), "controls: Unknown parameter “nets”"),
    (argument('controls="recovery"'), 'controls: Give a tuple of names, as in ("recovery",)'),
    (argument('control=("recovery",)'), "Did you mean “controls”?"),
    (argument('levers=("nets",)'), "levers: Unknown parameter “nets”"),
    (argument('subunits={"one": {"nets": 0}}'), "subunits: Unknown parameter “nets”"),
    (argument('critical_forms={"nets": a}'), "critical_forms: Unknown parameter “nets”"),
    (('("mosquitoes_per_human",)', '("m",)'), "mosquito_numbers: Unknown parameter “m”"),
    (('{"": ', '{"wild": '), "No mosquitoes carry the strain “wild”"),
    (("(r + mu)", "r"), "At preset “district”, Rc is 1.782, but the flows give 1.767682"),
    ((RC, f"sqrt({RC})"), "square a paper's square root"),
    (
        argument('critical_forms={"mosquito_death": m * a**2 * b * c / r}'),
        "the form for mosquito_death gives",
    ),
]


@pytest.mark.parametrize(("edit", "message"), FAULTS, ids=[message for _, message in FAULTS])
def test_a_fault_is_refused_by_name(edit, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        declare(edit)


@pytest.mark.parametrize("name", malaria_dash.models.MODELS)
def test_each_models_closed_form_is_judged(name):
    source = (Path(malaria_dash.models.__file__).parent / f"{name}.py").read_text()
    extra_deaths = "d.deaths(1e-4, *(Symbol(name) for name in d._compartments if name.startswith('Im')))"
    with pytest.raises(ValueError, match="but the flows give"):
        declare(("MODEL = ", f"{extra_deaths}\nMODEL = "), source=source)


def test_a_closed_form_that_cannot_be_judged_is_accepted():
    assert declare(("r * I)", "Max(r, 0) * I)")).name == "ross_macdonald"


# As in Chitnis et al. (2008): births in proportion to mosquitoes, and deaths that rise with their number.
CROWDING = [("d.births(Sm, g)", "d.births(Sm, g * (Sm + Im))"), ("deaths(g,", "deaths(g * (Sm + Im),")]


def scenario_of(monkeypatch, *edits):
    model = declare(*edits)
    monkeypatch.setattr(malaria_dash.models, "MODELS", {model.name: model})
    return Scenario(model.name)


@pytest.mark.parametrize(
    "edits",
    [
        CROWDING,
        CROWDING[1:],
        [("d.births(S, mu)", ""), ("d.deaths(mu, S, I)", "d.flow(I, S, mu * I)")],
        [("d.births(S, mu)", "d.births(S, mu * (S + I))")],
        [("Im * S)", "Im * S / (Sm + Im))")],
        [line("d.flow(S, I, r * I * S)")],
        [("counts_heads=False,", ""), ("deaths(mu,", "deaths(mu * N,")],
    ],
)
def test_a_declaration_that_is_not_linear_settles_at_its_equilibrium(monkeypatch, edits):
    scenario = scenario_of(monkeypatch, *edits)
    _, endemic = equilibria(scenario)
    assert endemic.stable and endemic.prevalence == pytest.approx(
        simulate(scenario, at=[30_000]).prevalence[0]
    )


@pytest.mark.parametrize(
    "edit",
    [
        ("m * a * b * Im * S)", 'd.define("force", "Force of infection", m * a * b * Im) * S)'),
        ("c * I * Sm)", 'c * d.define("prevalence", "Prevalence", I / N) * Sm)'),
        ("r * I)", 'Symbol("recovery", positive=True) * I)'),
    ],
)
def test_another_way_to_write_the_same_model_is_accepted(monkeypatch, edit):
    rewritten, plain = (simulate(scenario_of(monkeypatch, *edits), at=[900]) for edits in ([edit], []))
    assert rewritten.prevalence[0] == pytest.approx(plain.prevalence[0])
    assert len(equilibria(scenario_of(monkeypatch, edit))) == 2


def test_crowded_mosquitoes_can_still_be_run(monkeypatch):
    crowded, plain = (simulate(scenario_of(monkeypatch, *edits), at=[900]) for edits in (CROWDING, []))
    assert crowded.prevalence[0] == pytest.approx(plain.prevalence[0])

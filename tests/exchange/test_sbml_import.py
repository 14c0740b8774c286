"""SBML as other tools write it, held against libRoadRunner."""

import libsbml
import pandas as pd
import pytest
import roadrunner

from malaria_dash import Scenario, load_model, reproduction_number, simulate
from malaria_dash.cli import main
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.exchange.sbml_import.reading import read_sbml
from malaria_dash.exchange.scenario_file import from_json
from malaria_dash.models.typed.faults import ModelError
from tests.exchange.examples import CASES, ROSS
from tests.helpers import error_by_peak

ANSWERS = dict(people=["Sh", "Ih"], mosquitoes=["Sv", "Iv"], infected=["Ih", "Iv"])


def add(model, kind, math=None, **attributes):
    element = getattr(model, f"create{kind}")()
    for name, value in attributes.items():
        getattr(element, f"set{name}")(value)
    if math:
        element.setMath(libsbml.parseL3Formula(math))
    return element


def species(model, name, place="village", **attributes):
    defaults = dict(HasOnlySubstanceUnits=False, BoundaryCondition=False, Constant=False)
    add(model, "Species", Id=name, Compartment=place, **defaults | attributes)


def react(model, name, used, made, rate, reversible=False):
    reaction = add(model, "Reaction", Id=name, Reversible=reversible)
    for kind, names in (("Reactant", used), ("Product", made)):
        for key in names.split():
            add(reaction, kind, Species=key, Stoichiometry=1, Constant=True)
    return add(reaction, "KineticLaw", rate)


def document(change, level=(3, 2)):
    sbml = libsbml.SBMLDocument(*level)
    model = sbml.createModel()
    add(model, "Compartment", Id="village", Size=2, Constant=True)
    add(model, "Compartment", Id="pond", Size=0.5, Constant=True)
    species(model, "Sh", InitialConcentration=400)
    species(model, "Ih", InitialAmount=20)
    species(model, "Sv", "pond", InitialAmount=900, HasOnlySubstanceUnits=True)
    species(model, "Iv", "pond", InitialConcentration=6)
    for name, value in dict(a=1e-4, r=0.02, g=0.1).items():
        add(model, "Parameter", Id=name, Value=value, Constant=True)
    react(model, "bite", "Sh Iv", "Ih Iv", "village*a*Sh*Iv")
    react(model, "cure", "Ih", "Sh", "r*Ih")
    react(model, "feed", "Sv", "Iv", "a*Sv*Ih")
    react(model, "die", "Iv", "Sv", "g*Iv*pond")
    change(model)
    return libsbml.writeSBMLToString(sbml)


def functions(model):
    add(model, "FunctionDefinition", "lambda(a, g, a/(g - -a^2))", Id="f")
    add(model, "FunctionDefinition", "lambda(x, f(x + 1, 2) - (x - 1))", Id="h")
    react(model, "more", "", "Sv", "h(r)*root(3, 8 + Ih)*log(2, 4 + r)*sqrt(g)/(pi*exponentiale)")


def assignments(model):
    for name in ("H", "H0", "k"):
        add(model, "Parameter", Id=name, Constant=name == "H0")
    add(model, "AssignmentRule", "Sh + Ih", Variable="H")
    add(model, "AssignmentRule", "piecewise(0.01, g > 1 || !(r < 1 && a > 0), 0.03)", Variable="k")
    add(model, "InitialAssignment", "H/2", Symbol="H0")
    add(model, "InitialAssignment", "Sh/10 + r", Symbol="Ih")
    react(model, "leave", "Sh", "", "k*Sh*H/H0 + cure/9")


def rate_rules(model):
    for name in ("feed", "die"):
        model.removeReaction(name)
    model.getSpecies("Iv").setBoundaryCondition(True)
    model.removeSpecies("Sv")
    add(model, "Parameter", Id="Sv", Value=900, Constant=False)
    add(model, "RateRule", "g*Iv*pond - a*Sv*Ih", Variable="Sv")
    add(model, "RateRule", "a*Sv*Ih/pond - g*Iv", Variable="Iv")


def local_parameters(model):
    kind = "LocalParameter" if model.getLevel() == 3 else "Parameter"
    add(model.getReaction("cure").getKineticLaw(), kind, Id="r", Value=0.07)
    add(react(model, "leave", "Ih", "", "r*Ih"), kind, Id="r", Value=0.003)


def boundaries(model):
    species(model, "eggs", "pond", InitialAmount=30, BoundaryCondition=True)
    species(model, "larvae", "pond", InitialConcentration=7, BoundaryCondition=True)
    react(model, "hatch", "eggs", "Sv Sv", "g*eggs + r*larvae")


def both_ways(model):
    model.removeReaction("cure")
    model.removeReaction("bite")
    react(model, "bite", "Sh", "Ih", "village*(a*Sh*Iv - r*Ih)", reversible=True)


def check(sbml, days_per_unit=1):
    peer = roadrunner.RoadRunner(sbml)
    peer.integrator.relative_tolerance, peer.integrator.absolute_tolerance = 1e-10, 1e-12
    names = ["Sh", "Ih", "Sv", "Iv"]
    theirs = pd.DataFrame(peer.simulate(0, 100, 21, ["time", *names]).tolist(), columns=["time", *names])
    ours = simulate(Scenario(load_model(sbml, **ANSWERS)), at=theirs.time * days_per_unit)
    assert error_by_peak(theirs, ours, names) < 1e-6


@pytest.mark.parametrize("level", [(2, 4), (3, 2)], ids=str)
@pytest.mark.parametrize(
    "change", [functions, assignments, rate_rules, local_parameters, boundaries, both_ways]
)
def test_libroadrunner_agrees(change, level):
    check(document(change, level))


@pytest.mark.parametrize(("level", "days"), [((2, 4), 7), ((3, 2), 1 / 24), ((3, 2), 10)])
def test_units_of_time(level, days):
    def change(model):
        unit = add(model, "UnitDefinition", Id="time")
        add(unit, "Unit", Kind=libsbml.UNIT_KIND_SECOND, Exponent=1, Scale=2, Multiplier=864 * days)
        model.setTimeUnits("time")

    check(document(change, level), days)


def test_it_asks_and_guesses():
    content = document(boundaries)
    sbml = read_sbml(content.encode())
    assert (
        sbml.needs_answers
        and sbml.guess._asdict() == ANSWERS
        and list(sbml.species) == ["Sh", "Ih", "Sv", "Iv"]
    )
    with pytest.raises(ModelError, match="A guess: people Sh, Ih"):
        load_model(content)
    with pytest.raises(ModelError, match="whether “Sv” is"):
        sbml.to_text(["Sh", "Ih"], ["Iv"], ["Ih", "Iv"])


def test_the_guess_finds_recovered_people_who_infect_mosquitoes():
    def change(model):
        species(model, "Recovered", InitialAmount=0)
        react(model, "recover", "Ih", "Recovered", "r*Ih")
        react(model, "feed_again", "Sv", "Iv", "a*Sv*Recovered")

    assert read_sbml(document(change)).guess.infected == ["Ih", "Iv", "Recovered"]


def test_a_counter_becomes_a_tally():
    def change(model):
        species(model, "cumulative", InitialAmount=0)
        add(model.getReaction("bite"), "Product", Species="cumulative", Stoichiometry=1, Constant=True)

    run = simulate(Scenario(load_model(document(change), **ANSWERS), days=50))
    assert run.total_cumulative.iloc[-1] == pytest.approx(run.total_infections.iloc[-1])


def doubling(model):
    add(model, "FunctionDefinition", "lambda(x, x*x)", Id="f0")
    for n in range(12):
        add(model, "FunctionDefinition", f"lambda(x, f{n}(f{n}(x)))", Id=f"f{n + 1}")
    react(model, "x", "Sh", "", "f12(a)")


def recursion(model):
    add(model, "FunctionDefinition", "lambda(x, f(x))", Id="f")
    react(model, "x", "Sh", "", "f(a)")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m: add(m, "Event", Id="spray", UseValuesFromTriggerTime=True), "event “spray”"),
        (lambda m: add(m, "AlgebraicRule", "a - r"), "algebraic rule"),
        (lambda m: add(m, "Constraint", "a < r"), "constraint"),
        (lambda m: add(m, "RateRule", "a", Variable="pond"), "compartment “pond”"),
        (lambda m: add(m, "AssignmentRule", "Sh", Variable="village"), "compartment “village”"),
        (lambda m: m.setConversionFactor("a"), "conversion factor"),
        (lambda m: react(m, "x", "Sh", "", "delay(Sh, 3)"), "a delay"),
        (lambda m: react(m, "x", "Sh", "", "time*Sh"), "depends on time"),
        (lambda m: react(m, "x", "Sh", "", "floor(Sh)"), "“floor”"),
        (lambda m: react(m, "x", "Sh", "", "x"), "circular"),
        (lambda m: [species(m, f"X{n}") for n in range(60)], "60 compartments"),
        (recursion, "circular"),
        (doubling, "limit on length"),
    ],
)
def test_what_cannot_be_honoured_is_named(change, words):
    with pytest.raises(ModelError, match=words):
        load_model(document(change), **ANSWERS)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('<!DOCTYPE sbml [<!ENTITY x SYSTEM "other.txt">]><sbml level="3">&x;</sbml>', "DOCTYPE"),
        ('<sbml level="3">' + "<a>" * 9000, "nesting"),
        ('<sbml level="3">' + " " * 5_000_000, "5 MB"),
        ('<sbml level="3"', "well-formed"),
        ('<sbml level="1"/>', "level “1”"),
        ('<sbml level="3" xmlns:c="sbml/comp/version1" c:required="true"/>', "package “comp”"),
        ("<html/>", "not SBML"),
    ],
    ids=lambda value: value[:16],
)
def test_bad_xml_is_refused(content, words):
    with pytest.raises(ModelError, match=words):
        load_model(content)


CHANGES = [{"day": 9, "parameters": {"μ": 0.001}}, {"day": 40.5, "parameters": {"Λ": 90, "a": 0.3}}]


@pytest.mark.parametrize(
    "timing",
    [
        {"season": {"strength": 1, "peaks": [3]}},
        {"season": {"strength": 0, "peaks": [0.5]}},
        {"changes": CHANGES},
        {"season": {"strength": 2.345, "peaks": [4.1, 10], "balance": 1 / 3}, "changes": CHANGES},
    ],
)
def test_an_export_with_a_season_or_changes_loads_again(timing, tmp_path, capsys):
    scenario = Scenario(load_model(ROSS + "mosquito numbers: Λ\ntime: weeks"), days=200, **timing)
    (path := tmp_path / "export.xml").write_text(to_sbml(scenario), encoding="utf-8")
    assert main(["export", str(path)]) == 0
    again = from_json(capsys.readouterr().out)
    assert (again.season, again.changes) == (scenario.season, scenario.changes)
    assert error_by_peak(simulate(again), simulate(scenario), ["I", "Sm"]) < 1e-6
    assert "A model holds no" in load_model(path).warnings[0]


def test_a_season_or_event_that_another_program_edited_is_refused():
    export = to_sbml(
        Scenario(
            load_model(ROSS + "mosquito numbers: Λ"), season={"strength": 1, "peaks": [3]}, changes=CHANGES
        )
    )
    with pytest.raises(ModelError, match="season was edited"):
        load_model(export.replace("<cos/>", "<sin/>"))
    with pytest.raises(ModelError, match="the event “change_1”"):
        load_model(export.replace("<geq/>", "<leq/>"))


def test_a_rational_stoichiometry():
    model = load_model(CASES / "rational-stoichiometry.xml", ["S", "I"], ["Sv", "Iv"], ["I", "Iv"])
    assert "-> Sv: 0.5*L" in model.text
    assert reproduction_number(Scenario(model)) == pytest.approx(0.1**2 * (250 / 0.1 / 1000) / (0.02 * 0.1))


def with_units(model_unit, **units_of_laws):
    def change(model):
        for name, days in {"daily": 1, "weekly": 7, "time": model_unit}.items():
            if days:
                unit = add(model, "UnitDefinition", Id=name)
                add(unit, "Unit", Kind=libsbml.UNIT_KIND_SECOND, Multiplier=86400.0 * days)
        for name, unit in units_of_laws.items():
            model.getReaction(name).getKineticLaw().setTimeUnits(unit)

    return document(change, (2, 1))


def test_a_kinetic_law_may_have_its_own_unit_of_time():
    check(with_units(None, **dict.fromkeys(["bite", "cure", "feed", "die"], "weekly")), 7)
    usual, slow_cure = (
        reproduction_number(Scenario(load_model(with_units(1, cure=unit), **ANSWERS)))
        for unit in ("daily", "weekly")
    )
    assert slow_cure == pytest.approx(7 * usual)
    with pytest.raises(ModelError, match="none for the others"):
        load_model(with_units(None, cure="weekly"), **ANSWERS)

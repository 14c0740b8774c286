import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malaria_dash import Scenario, bifurcation, simulate
from malaria_dash.numerals import exact, parse_number, percent, rounded, rounded_near_one


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.000027", 2.7e-5),
        (" 2.7E-5 ", 2.7e-5),
        ("0,5", 0.5),
        ("1/180", 1 / 180),
        ("7 %", 0.07),
        ("0,125", 0.125),
        ("1,000,000", 1e6),
        ("100 000", 1e5),
    ],
)
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text, "x", share=True) == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,000", "ambiguous"),
        ("", "needs a number"),
        ("1/0", "zero"),
        ("nan", "such as"),
        ("2**9", "such as"),
        ("5%", "not a share"),
    ],
)
def test_bad_numbers_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_number(text, "x")


@given(st.floats(0, 1e15))
def test_a_box_holds_the_exact_value(value):
    assert parse_number(exact(value), "x") == value


def test_rounding_never_misleads():
    assert [rounded(22_712), rounded(0.0081234, 2), rounded_near_one(0.99996), percent(0.9996)] == [
        "22,700",
        "0.0081",
        "0.99996",
        "99.96%",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (dict(model="vacine_stages"), "Did you mean “vaccine_stages”"),
        (dict(preset="table1"), "Did you mean “table-1”"),
        (dict(parameters={"bitting_rate": 1}), "Did you mean “biting_rate”"),
        (dict(parameters={"infection_blocking": 1.2}), "infection_blocking must be from 0 to 1, not 1.2"),
        (dict(parameters={"human_death": 0}), "human_death must be above zero, not 0"),
        (dict(parameters={"recovery": float("nan")}), "recovery must be zero or more, not nan"),
        (dict(parameters={"recovery": "1"}), "recovery must be a number"),
        (dict(initial={"Sm": 0}), "starting mosquitoes"),
        (dict(days=73_001), "200 years"),
        (dict(changes=[{"day": 1, "parameters": {}}] * 101), "at most 100 changes"),
        (dict(changes=[{"day": 1, "parameters": {"human_latency": 3}}]), "cannot change during a run"),
        (dict(changes=[{"day": 1}]), "needs a “day” and “parameters”"),
        (dict(season={"strength": 1, "peaks": [13]}), "peak month"),
    ],
)
def test_bad_scenarios_name_the_field(arguments, message):
    with pytest.raises(ValueError, match=message):
        Scenario(**{"model": "vaccine_stages"} | arguments)


def test_bad_arguments_name_the_field():
    with pytest.raises(ValueError, match="at must be from 0"):
        simulate(Scenario("spitr"), at=[-1])
    with pytest.raises(ValueError, match="below the high end"):
        bifurcation(Scenario("spitr"), "recovery", 2, 1)


def test_importing_the_package_does_not_import_dash():
    check = "import sys; from malaria_dash import *; print('dash' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"

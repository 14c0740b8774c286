"""Lines as a paper's PDF pastes them."""

import pytest

from malaria_dash import Scenario, load_model, reproduction_number
from malaria_dash.models.typed.faults import ModelError
from tests.exchange.examples import ROSS, ROSS_NUMBER


@pytest.mark.parametrize(
    ("pasted", "value"),
    [
        *((text, 5e-5) for text in ("5 × 10−5", "5×10-5", "5 x 10–5", "5 · 10 −5", "5*10−5", "5 × 10⁻⁵")),
        ("5\N{THIN SPACE}×\N{NO-BREAK SPACE}10−5, (12)", 5e-5),
        ("1 − 2.5 × 10−1", 0.75),
        ("10−3", 0.001),
        ("1/10⁴", 1e-4),
        ("1.5 × 10¹²", 1.5e12),
        ("4⁻¹", 0.25),
        ("5 × 10^−5", 5e-5),
        ("0·25", 0.25),
        ("0·10", 0.1),
        ("5·0 × 10−5", 5e-5),
        ("5·10−5", 5e-5),
        ("5·10^−5", 5e-5),
        ("55 · 365", 20075),
        ("1/(55 × 365)", 1 / 20075),
        ("1−1/5", 0.8),
        ("1–0.2", 0.8),
        ("0.1 - 0.5", -0.4),
        ("5*10 - 5", 45),
        ("10 − 5", 5),
        ("110-5", 105),
        ("10-0.5", 9.5),
        ("2 × 100", 200),
        ("2*104", 208),
        ("3 * (2)", 6),
        ("sqrt (4)", 2),
        ("3 *\n(2)", 6),
        ("max(1, (2)\n)", 2),
    ],
)
def test_powers_of_ten_and_their_near_misses(pasted, value):
    assert Scenario(load_model(f"{ROSS}z = {pasted}")).parameters["z"] == pytest.approx(value)


@pytest.mark.parametrize(
    ("pasted", "words"),
    [
        ("2 × 104", "2e4"),
        ("5*10-5", "5e-5"),
        ("10-5", "1e-5"),
        ("1/2 × 10−5", "brackets"),
        ("2·5", "2.5"),
        ("1/55×365", "brackets"),
        ("(55 × 365)−1", "flattened"),
        ("180−1", "flattened"),
        *((text, "range") for text in ("0.1–0.5", "0.1-0.5", "1/50–1/200", "5 × 10−5 − 9 × 10−5")),
    ],
)
def test_what_may_be_either_is_asked_about(pasted, words):
    with pytest.raises(ModelError, match=words):
        load_model(f"{ROSS}z = {pasted}")


@pytest.mark.parametrize("ending", ["   (1)", ", (2.3)", ". (4a)", ",(A.1)", ",", ".", ",\n(7)"])
def test_an_equations_number_and_punctuation_are_dropped(ending):
    text = ROSS.replace("- μ*S", f"- μ*S{ending}").replace("μ)*I", f"μ)*I{ending}")
    assert reproduction_number(Scenario(load_model(text))) == pytest.approx(ROSS_NUMBER)


def test_each_guess_is_noted():
    notes = load_model(ROSS.replace("1/20000", "5 × 10−5").replace("dS/dt", "(1) dS/dt")).notes
    assert "Line 16: “5 × 10−5” is read as 5e-5." in notes
    assert "Line 5: (1) is taken for the equation's number, and left out." in notes

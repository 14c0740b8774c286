"""Typed models that several tests, and the fuzzer, start from."""

from pathlib import Path

from malaria_dash import Scenario
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.reading import read_text

CASES = Path(__file__).parents[1] / "models" / "cases"
ROSS = """\
people: S, I
mosquitoes: Sm, Im
infected: I, Im
N = S + I
dS/dt = μ*N - a*b*S*Im/N + gamma*I - μ*S
dI/dt = a*b*S*Im/N - (gamma + μ)*I
-> Sm: Λ
Sm -> Im: a*c*Sm*I/N
Sm ->: g*Sm
Im ->: g*Im
a = 0.25  # Biting rate
b = 0.1 in 0..1
c = 0.3
g = 0.1
Λ = 200
μ = 1/20000
gamma = 1/100
S(0) = 990
I(0) = 10
Sm(0) = Λ/g
"""
ROSS_NUMBER = 0.25**2 * 0.1 * 0.3 * 2 / (0.1 * (0.01 + 1 / 20000))

SHARES = """\
people: x
mosquitoes: y
infected: x, y
x' = m*a*b*y*(1 - x) - r*x
y' = a*x*(1 - y) - g*y
m = 2
a = 0.25
b = 0.1
r = 0.01
g = 0.1
x(0) = 0.01
"""

FRAGMENTS = [
    *("*a", "/a", "+b", "-b", "^2", "^a", "^-0.5", "^99", "*S", "/I", "*N", "+Im", "*9999", "*1e99", "²"),
    *("*(1-c)", "*(a+b+S)", "/(a-a)", "*exp(-g*I)", "*log(9*a)", "*sqrt(b-S)", "*abs(a-I)", "*sqrt(-a^2)"),
    *("*min(S, a)", "*max(0, I, b)", "*if(a > b, S, 1)", "*if(I == 0, 0, if(c < 1, 0, g))", "*tanh(I)"),
    *("*exp(9999*log(9999*a))", "*cos(a)", "*(Sm+Im)", "*I(0)", "*k", "\nk = a", "\nk = (S+b)", " in 0..9"),
    *("\nS -> I: c", "\n-> I: b*I", "\nI ->: g", "\ntime: years", "\nstrain x: I, Im", "\ntally y: I"),
    *("\ncontrols: a", "\ninfectious: I", "\ncopy of: spitr", "\nmalaria deaths: I", "\nIm(0) = a"),
    "*0",
]  # fmt: skip


def seeds():
    return [ROSS, SHARES, ROSS.replace("gamma*I -", "k*I -") + "k = gamma\n", to_text(MODELS["resistance"])]


def survives(text):
    try:
        model = read_text(text)
    except ModelError as error:
        assert error.line is None or 1 <= error.line <= len(text.splitlines())
        return False
    assert all(p.slider[0] < p.slider[1] for p in model.parameters.values())
    written = to_text(Scenario(model, days=77))
    try:
        assert list(read_text(written).compartments) == list(model.compartments)
    except ModelError as error:  # written another way, a model may pass a limit
        assert "limit" in str(error), error
    return True

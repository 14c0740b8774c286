"""Small typed models for the tests of chance."""

from malaria_dash import Scenario
from malaria_dash.models.typed.reading import read_text

ROSS_MACDONALD = """
people: x
mosquitoes: z
infected: x, z
mosquito numbers: m
dx/dt = m*a*b*z*(1 - x) - r*x
dz/dt = a*c*x*(1 - z) - g*z
m = 2
a = 0.3
b = 0.2
c = 0.4
r = 0.1
g = 0.15
x(0) = 0.25
z(0) = 0.1
"""
_IN_HEADS = """
people: S, I
mosquitoes: Sm, Im
infected: I, Im
N = S + I
S -> I: b*S*Im/N
I -> S: r*I
Sm -> Im: 0.1*Sm*I/N
Im -> Sm: 0.1*Im
b = 0.02
r = 0.01
S(0) = 900
I(0) = 100
Sm(0) = 2000
"""


def ross_macdonald(**fields):
    return Scenario(read_text(ROSS_MACDONALD), **fields)


def with_lines(lines, **fields):
    """A model in heads, with these lines added."""
    return Scenario(read_text(_IN_HEADS + lines), **fields)

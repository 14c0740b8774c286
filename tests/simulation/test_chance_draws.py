"""The random numbers have the distributions that SciPy gives."""

import numpy as np
import pytest
from scipy import stats

from malaria_dash.simulation.chance.draws import binomial, exponential, poisson, starting_states
from malaria_dash.simulation.jit import compiled

DRAWS = 400_000


@compiled
def drawn(random, size, chance):
    found = np.empty(DRAWS)
    for i in range(DRAWS):
        if size < 0:
            found[i] = exponential(random)
        else:
            found[i] = poisson(random, size) if chance < 0 else binomial(random, size, chance)
    return found


def assert_follows(expected, size=-1.0, chance=-1.0):
    tails = np.logspace(-4, -2, 5)
    edges = np.unique(expected.ppf([*tails, *np.linspace(0.02, 0.98, 49), *(1 - tails)]))
    found = drawn(starting_states(1, 1)[0], float(size), float(chance))
    counts = np.bincount(np.searchsorted(edges, found), minlength=len(edges) + 1)
    shares = np.diff([0, *expected.cdf(edges), 1])
    assert not counts[shares == 0].any()
    assert stats.chisquare(counts[shares > 0], DRAWS * shares[shares > 0]).pvalue > 0.001


def test_exponential():
    assert_follows(stats.expon())


@pytest.mark.parametrize("mean", [0.02, 3, 9.99, 10, 47.5, 5000, 1e9])
def test_poisson(mean):
    assert_follows(stats.poisson(mean), mean)


@pytest.mark.parametrize(
    "trials, chance", [(1, 0.3), (19, 0.5), (20, 0.5), (300, 0.9), (1e4, 1e-5), (1e9, 0.05)]
)
def test_binomial(trials, chance):
    assert_follows(stats.binom(int(trials), chance), trials, chance)


@pytest.mark.parametrize("size, chance, only", [(0, -1, 0), (0, 0.5, 0), (7, 0, 0), (7, 1, 7)])
def test_a_certain_count(size, chance, only):
    assert set(drawn(starting_states(1, 1)[0], float(size), float(chance))) == {only}

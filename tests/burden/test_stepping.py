import numba
import numpy as np
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Setting
from malaria_dash.burden import power
from malaria_dash.burden.site import AGE_CLASSES
from malaria_dash.planning.burden_model import BURDEN
from malaria_dash.planning.model import Situation
from malaria_dash.planning.starting import start_of
from tests.burden import equations


def ours_and_scipys():
    """Nine years of every measure, and four of a plan that changes them all and ends in a rebound."""
    now = dict(spraying=0.2, larval=0.1, treatment=0.4, chemoprevention=0.3, vaccination=0.4, vaccine="rtss")
    then = dict(larval=0.3, treatment=0.6, chemoprevention=0.8, vaccination=0.7, vaccine="r21")
    campaign = dict(nets=0.4, net_type="pbo")
    by_year = [
        *[now | campaign, now, now] * 3,
        then | dict(spraying=0.6),
        then | dict(nets=0.7, net_type="pyrrole"),
        then,
        then,
    ]
    plan = Plan(
        **then,
        nets=0.7,
        net_type="pyrrole",
        spraying=0.6,
        periods={"nets": (2, 4), "spraying": (1, 1)},
        replaces=True,
    )
    setting = Setting(
        population=1,
        prevalence=0.3,
        season={"strength": 1.5, "peaks": [11]},  # so late that a round of drugs wraps into January
        in_place=Plan(**now, **campaign),
        resistant_share=0.3,
        insecticide_resistance=equations.RESISTANCE,
        bites_on_people=0.8,
        bites_in_bed=0.7,
        under_fives=0.2119,
    )
    situation = Situation.checked(BURDEN, setting, 4, AS_PUBLISHED | {"treatment_failure": 0.6})
    simulation = equations.Simulation(
        AGE_CLASSES.years,
        start_of(situation).eir,
        by_year,
        strength=1.5,
        peak_month=11,
        habits=(0.8, 0.7),
        cure_chance=0.95 * (1 - 0.3 * 0.6),
    )
    return BURDEN.before(situation), situation.run([plan], course=True), simulation.monthly()


@pytest.mark.slow
def test_compiled_stepping_follows_scipy_by_year_and_by_month():
    before, ours, scipys = ours_and_scipys()
    for name, months in scipys.items():
        yearly = [before[name], *ours.yearly[name][0]]
        assert yearly == pytest.approx(months.reshape(-1, 12).sum(axis=1)[8:], rel=0.015), name
        rates = 12 * months[9 * 12 :]
        assert ours.course[name][0] == pytest.approx(rates, abs=0.03 * rates.max()), name


@numba.njit
def plain_arithmetic(bases, exponents, logarithms):
    results = np.empty((3, len(bases)))
    for i in range(len(bases)):
        results[0, i] = power.log(bases[i])
        results[1, i] = power.power(bases[i], exponents[i])
        results[2, i] = power.exp(logarithms[i])
    return results


def test_plain_logarithms_and_powers_match_numpy():
    random = np.random.default_rng(0)
    seams = np.outer(2.0 ** np.arange(-20, 20, 0.5), [1 - 1e-15, 1, 1 + 1e-15]).ravel()
    bases = np.concatenate([seams, 10 ** random.uniform(-30, 10, 20_000)])
    exponents, logarithms = random.uniform(0.4, 2.4, len(bases)), np.linspace(-700, 700, len(bases))
    logs, powers, exponentials = plain_arithmetic(bases, exponents, logarithms)
    np.testing.assert_allclose(logs, np.log(bases), rtol=0, atol=1e-8)
    np.testing.assert_allclose(powers, bases**exponents, rtol=1e-8)
    np.testing.assert_allclose(exponentials, np.exp(logarithms), rtol=1e-8)


def test_a_power_of_no_immunity_is_as_good_as_zero():
    assert 0 <= plain_arithmetic(np.zeros(1), np.array([0.476614]), np.zeros(1))[1, 0] < 1e-14

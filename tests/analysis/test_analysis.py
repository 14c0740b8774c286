import numpy as np
import pytest
from scipy.optimize import newton

from malaria_dash import Scenario, bifurcation, critical_values, equilibria, reproduction_number, simulate
from malaria_dash.analysis.equilibria import regime
from malaria_dash.analysis.plane import plane
from malaria_dash.analysis.stability import growth_rates
from malaria_dash.models import MODELS
from malaria_dash.simulation.scenario import with_values
from tests.helpers import every_preset

CHIYAKA = Scenario("vaccine_stages", "table-1")


def test_branch_goes_round_its_fold():
    found = bifurcation(CHIYAKA, "vaccination_rate", 0, 0.06)
    assert found.folds == pytest.approx([0.0354251253], rel=1e-8)
    endemic = found.points.query("branch == 'endemic'").sort_values("prevalence")
    assert endemic.iloc[0][["value", "prevalence"]].tolist() == pytest.approx([0.00812501231, 0])
    at_fold = endemic.prevalence[endemic.value.idxmax()]
    assert (endemic.stable == (endemic.prevalence > at_fold)).all()


def test_each_strain_has_a_branch_and_the_winner_changes():
    scenario = Scenario("resistance")
    points = bifurcation(scenario, "clearance", 0, 0.01).points
    values = scenario.parameters
    # Equal numbers: the resistant strain transmits 85% as well, but is not cleared.
    switch = (
        (values["disease_death"] + values["recovery"] + values["human_death"]) / 0.85
        - values["recovery"]
        - values["human_death"]
    )
    for strain, wins in (("sensitive", np.less), ("resistant", np.greater)):
        branch = points[(points.branch == strain) & (abs(points.value - switch) > 1e-4)]
        assert len(branch) > 50 and (branch.stable == wins(branch.value, switch)).all()


def test_states_a_hair_from_the_fold_are_both_found():
    fold = critical_values(CHIYAKA, "vaccination_rate").elimination
    counts = [
        len(equilibria(with_values(CHIYAKA, {"vaccination_rate": fold * f}))) for f in (1 - 1e-8, 1 + 1e-8)
    ]
    assert counts == [3, 1]


@pytest.mark.parametrize(
    ("scenario", "expected"), [(Scenario("vaccination"), [True]), (CHIYAKA, [False, True])]
)
def test_rc_of_exactly_one(scenario, expected):
    threshold = critical_values(scenario, "vaccination_rate").threshold
    at_one = with_values(scenario, {"vaccination_rate": threshold})
    assert [e.stable for e in equilibria(at_one)] == expected
    assert critical_values(at_one, "vaccination_rate").threshold == threshold


def test_nearest_of_two_crossings_is_given():
    # More deaths shrink the population, which raises Rc, until few survive the latency.
    near, far = (
        critical_values(with_values(CHIYAKA, {"human_death": mu}), "human_death") for mu in (1e-5, 1)
    )
    assert near.threshold < 1e-3 < 0.1 < far.threshold


def test_lever_that_cannot_get_there_says_how_low_rc_goes():
    found = critical_values(Scenario("prophylaxis"), "coverage")
    lowest = reproduction_number(Scenario("prophylaxis", parameters={"coverage": 1}))
    assert found.lowest_reproduction_number == pytest.approx(lowest)
    assert found.threshold is None and f"{lowest:.2f}" in found.reason


@every_preset
def test_stability_is_what_a_nudged_run_shows(name, preset):
    scenario, model = Scenario(name, preset), MODELS[name]
    for equilibrium in equilibria(scenario)[1:]:
        infectious = [c.name for c in model.compartments.values() if c.infectious and not c.human]
        total = sum(equilibrium.state[n] for n in infectious)
        start = equilibrium.state | {n: equilibrium.state[n] + 1e-3 * total for n in infectious}
        run = simulate(Scenario(name, preset, initial=start), at=[36500, 73000])
        halfway, end = sum(abs(run[n] - equilibrium.state[n]) for n in infectious) / total
        assert (end < min(1e-3, max(halfway, 1e-6))) == equilibrium.stable


def test_growth_rate_solves_the_characteristic_equation_with_its_delays():
    scenario = Scenario("vaccine_stages")
    v, number = scenario.parameters, reproduction_number(scenario)
    leaving, lag = (
        v["recovery"] + v["disease_death"] + v["human_death"],
        v["human_latency"] + v["mosquito_latency"],
    )
    root = newton(
        lambda z: (1 + z / leaving) * (1 + z / v["mosquito_death"]) - number * np.exp(-z * lag),
        0.0,
        tol=1e-14,
    )
    found = growth_rates(MODELS["vaccine_stages"], {**v, **equilibria(scenario)[0].state}, 1)
    assert found.real.max() == pytest.approx(root, rel=1e-9)


def test_bistable_band_agrees_with_the_regime_cell_by_cell():
    axes, x, y = ("vaccination_rate", "biting_rate"), np.linspace(0, 0.08, 9), np.linspace(0.2, 1, 7)
    band = plane(MODELS["vaccine_stages"], CHIYAKA.parameters, axes, x, y).bistable
    cells = [[with_values(CHIYAKA, dict(zip(axes, (a, b), strict=True))) for a in x] for b in y]
    expected = [[regime(reproduction_number(s), equilibria(s)) == "bistable" for s in row] for row in cells]
    assert band.any() and band.tolist() == expected


def test_a_band_one_cell_wide_is_not_stepped_over():
    """The bistable case holds between rates of 0.0081 and 0.0354, which only the second column has."""
    axes, x = ("vaccination_rate", "biting_rate"), np.linspace(0, 0.8, 41)
    y = CHIYAKA.parameters["biting_rate"] * np.linspace(1, 1.001, 41)
    band = plane(MODELS["vaccine_stages"], CHIYAKA.parameters, axes, x, y).bistable
    assert band[:, 1].all() and band.sum() == 41

"""The seasonal Rc, cycles and critical values, against SciPy's Floquet multipliers and against long runs."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import circulant
from scipy.special import i0

from malaria_dash import Scenario, critical_values, equilibria, load_model, reproduction_number, simulate
from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.summary import summarise, summarise_in_season
from malaria_dash.errors import InputError, SolverError
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS
from malaria_dash.simulation.run import trajectory
from malaria_dash.simulation.scenario import with_values
from tests.helpers import every_model

STRONG = {"strength": 3, "peaks": [8]}
SHARPEST = {"strength": 5, "peaks": [4, 10], "balance": 0.8}
# People are neither born nor die, and mosquitoes are crowded.
CROWDED = """
people: S, I
mosquitoes: Sm, Im
infected: I, Im
mosquito numbers: psi
M = Sm + Im
S -> I: a*Im*S/(S + I)
I -> S: r*I
-> Sm: psi*M
Sm -> Im: a*I*Sm/(S + I)
Sm ->: (g + k*M)*Sm
Im ->: (g + k*M)*Im
a = 0.05
r = 0.02
psi = 0.13
g = 0.033
k = 0.00004
S(0) = 990
I(0) = 10
Sm(0) = 2000
"""


def curve(season):
    """The season, written out afresh from the manual."""
    peaks, balance = np.array(season["peaks"]), season.get("balance", 1)
    kappa, weights = season["strength"] * len(peaks) ** 2, [balance, 1 - balance][: len(peaks)]
    return lambda t: weights @ np.exp(kappa * np.cos(2 * np.pi * (t / 365 - (peaks - 0.5) / 12))) / i0(kappa)


def integrate(rates, start, days=365):
    return solve_ivp(rates, (0, days), start, "LSODA", rtol=1e-9, atol=1e-200, max_step=5).y[:, -1]


def multiplier(mosquito_rate, mosquitoes, matrix):
    """Of a trace whose rates are `matrix(mosquitoes)`, once mosquitoes have settled into their cycle."""

    def rates(t, y):
        return [mosquito_rate(t, y[0]), *(np.array(matrix(y[0])) @ y[1:].reshape(2, 2)).ravel()]

    settled = integrate(lambda t, y: mosquito_rate(t, y), [mosquitoes], 2 * 365)
    return np.abs(np.linalg.eigvals(integrate(rates, [*settled, 1, 1e-9, 1e-9, 1])[1:].reshape(2, 2))).max()


def changed(scenario, **fields):
    return Scenario(**scenario.to_dict() | fields)


def in_season(scenario, lever):
    return summarise_in_season(summarise(scenario, lever), scenario.season)


def settled_year(scenario):
    """Prevalence after a thousand years. Past a fold, malaria takes centuries to leave."""
    for _ in range(5):
        run = trajectory(scenario, 365.0 * 199 + np.arange(366), warm=True)
        scenario = changed(scenario, initial={name: run[name][-1] for name in scenario.initial})
    return run["prevalence"][1:]


@pytest.mark.parametrize(
    ("preset", "season"), [("district", STRONG), ("district", SHARPEST), ("fig-4.3", STRONG)]
)
def test_dividing_by_the_seasonal_number_leaves_a_floquet_multiplier_of_one(preset, season):
    scenario = Scenario("resistance", preset, {"resistant_human_infection_rate": 0}, season=season)
    p, number, factor = scenario.parameters, reproduction_number(scenario, seasonal=True), curve(season)
    people, deaths = p["human_births"] / p["human_death"], p["mosquito_death"]

    def divided_by(divisor):
        return multiplier(
            lambda t, m: p["mosquito_births"] * factor(t) - deaths * m,
            p["mosquito_births"] / deaths,
            lambda m: [
                [-p["clearance"] - p["recovery"] - p["human_death"], p["human_infection_rate"] / divisor],
                [p["mosquito_infection_rate"] * m / people, -deaths],
            ],
        )

    assert divided_by(number * 1.0001) < 1 < divided_by(number * 0.9999)
    assert number < 0.95 * reproduction_number(scenario)


@pytest.mark.parametrize("season", [{"strength": 1, "peaks": [8]}, {"strength": 5, "peaks": [2]}, SHARPEST])
def test_crowded_mosquitoes_have_their_cycle_found(season):
    scenario = Scenario(load_model(CROWDED), season=season)
    number, factor = reproduction_number(scenario, seasonal=True), curve(season)

    def divided_by(divisor):
        return multiplier(
            lambda t, m: (0.13 * factor(t) - 0.033 - 4e-5 * m) * m,
            2000,
            lambda m: [[-0.02, 0.05 / divisor], [0.05 * m / 1000, -0.033 - 4e-5 * m]],
        )

    assert divided_by(number * 1.0005) < 1 < divided_by(number * 0.9995)


def test_a_closed_population_settles_on_the_cycle_of_its_own_size():
    scenario = Scenario(load_model(CROWDED), initial={"S": 490}, season=STRONG)
    cycle = in_season(scenario, "r").established
    run = simulate(scenario, at=np.arange(9 * 365.0, 3650)).prevalence
    assert (cycle.prevalence, cycle.low, cycle.high) == pytest.approx(
        (run.mean(), run.min(), run.max()), rel=1e-3
    )


def test_fast_rates_give_the_limit_in_which_growth_follows_the_day():
    """Both hosts lose infection at one rate, so a trace grows as √(season · Rc / divisor) − 1."""
    fast = {"mosquito_death": 1e6, "recovery": 1e6, "mosquito_births": 1e12}
    scenario = Scenario("immunity", parameters=fast, season=STRONG)
    ratio = reproduction_number(scenario, seasonal=True) / reproduction_number(scenario)
    assert ratio == pytest.approx(i0(1.5) ** 2 / i0(3), rel=1e-3)


@every_model
def test_a_fading_season_gives_the_plain_figures(model):
    plain, lever = Scenario(model.name), model.axes[0]
    for season in (None, {"strength": 0, "peaks": [8]}):
        scenario = changed(plain, season=season)
        assert reproduction_number(scenario, seasonal=True) == reproduction_number(plain)
        assert critical_values(scenario, lever, seasonal=True) == critical_values(plain, lever)
    faint = in_season(changed(plain, season={"strength": 1e-4, "peaks": [8]}), lever)
    assert faint.strain_numbers == pytest.approx(faint.at_mean.strain_numbers, rel=1e-7)
    assert faint.critical.elimination == pytest.approx(faint.at_mean.critical.elimination, rel=1e-6)
    assert faint.established.prevalence == pytest.approx(faint.at_mean.established.prevalence, rel=1e-5)


def test_the_defaults_leave_the_season_out():
    plain, seasonal = Scenario("vaccine_stages"), Scenario("vaccine_stages", season=STRONG)
    assert reproduction_number(seasonal) == reproduction_number(plain)
    assert critical_values(seasonal, "biting_rate") == critical_values(plain, "biting_rate")


@pytest.mark.parametrize("wrong", ["yes", 1, None])
def test_seasonal_must_be_true_or_false(wrong):
    with pytest.raises(InputError, match="seasonal must be True or False"):
        reproduction_number(Scenario("spitr"), seasonal=wrong)
    with pytest.raises(InputError, match="seasonal must be True or False"):
        critical_values(Scenario("spitr"), "recovery", seasonal=wrong)


@pytest.mark.parametrize(
    ("name", "lever", "values", "season"),
    [
        *((name, "mosquito_death", {}, STRONG) for name in MODELS),
        ("vaccine_stages", "vaccination_rate", {}, STRONG),
        ("vaccine_stages", "mosquito_latency", {}, SHARPEST),
        ("vaccine_stages", "biting_rate", {"human_latency": 0, "mosquito_latency": 0}, STRONG),
        ("vaccine_stages", "biting_rate", {"human_latency": 400}, STRONG),
    ],
)
def test_a_trace_grows_on_one_side_of_the_threshold_and_fades_on_the_other(name, lever, values, season):
    scenario = Scenario(name, parameters=values, season=season)
    threshold = critical_values(scenario, lever, seasonal=True).threshold
    assert reproduction_number(with_values(scenario, {lever: threshold}), True) == pytest.approx(1, abs=1e-6)
    grew = []
    for factor in (0.998, 1.002):
        near = with_values(scenario, {lever: factor * threshold})
        start = equilibria(near)[0].state
        start |= {MODELS[name].carrier(strain): 1e-12 for strain in MODELS[name].strains}
        earlier, later = trajectory(changed(near, initial=start), np.array([59, 60]) * 365.0, warm=True)[
            "prevalence"
        ]
        grew.append(later > earlier)
        assert grew[-1] == (reproduction_number(near, seasonal=True) > 1)
    assert grew[0] != grew[1]


def number_with_exact_delays(scenario, points=256):
    """Of unvaccinated `vaccine_stages`: the next-generation operator, where a delay shifts each harmonic."""
    p, days = scenario.parameters, np.arange(points) * 365 / points
    frequencies = 2j * np.pi * np.fft.fftfreq(points, 365 / points)

    def stage(leaving, latency=0, deaths=0):
        response = np.exp(-(deaths + frequencies) * latency) / (leaving + frequencies)
        return circulant(np.fft.ifft(response).real)

    factor, g, mu = curve(scenario.season.to_dict()), p["mosquito_death"], p["human_death"]
    per_person = stage(g) @ [p["mosquito_births"] * factor(day) for day in days] * mu / p["human_births"]
    bites = p["biting_rate"] ** 2 * p["human_infection_chance"] * p["mosquito_infection_chance"] * per_person
    people = stage(p["recovery"] + p["disease_death"] + mu, p["human_latency"], mu)
    return np.abs(np.linalg.eigvals(stage(g, p["mosquito_latency"], g) * bites @ people)).max()


@pytest.mark.parametrize(
    ("values", "strength"),
    [
        ({}, 3),
        ({"recovery": 0.1, "human_latency": 270}, 5),
        ({"recovery": 0.1, "human_latency": 340, "mosquito_latency": 30}, 1.5),
    ],
)
def test_latencies_give_the_number_of_the_exact_operator(values, strength):
    season = {"strength": strength, "peaks": [8], "balance": 1}
    scenario = Scenario("vaccine_stages", parameters=values, season=season)
    expected = number_with_exact_delays(scenario)
    assert reproduction_number(scenario, seasonal=True) == pytest.approx(expected, rel=2e-4)


def test_a_latency_has_the_nearest_of_its_many_thresholds():
    scenario = Scenario("vaccine_stages", season=STRONG | {"balance": 1})
    threshold = critical_values(scenario, "human_latency", seasonal=True).threshold
    *before, at = (
        number_with_exact_delays(with_values(scenario, {"human_latency": latency}), points=64)
        for latency in np.linspace(0, threshold, 20)
    )
    assert min(before) > 1
    assert at == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "preset", "lever"),
    [
        ("vaccine_stages", "table-2", "vaccination_rate"),
        ("prophylaxis", "bistable", "mosquito_death"),
        ("resistance", "fig-4.6", "mosquito_death"),
    ],
)
def test_established_malaria_holds_until_the_seasonal_elimination_value(name, preset, lever):
    scenario = Scenario(name, preset, season=STRONG)
    critical = critical_values(scenario, lever, seasonal=True)
    assert critical.threshold < critical.elimination < critical_values(scenario, lever).elimination
    inside, outside = (with_values(scenario, {lever: critical.elimination * f}) for f in (0.995, 1.005))
    summary = in_season(inside, lever)
    assert (summary.regime, in_season(outside, lever).regime) == (Regime.BISTABLE, Regime.DIES_OUT)
    start = summary.established.state
    assert settled_year(changed(inside, initial=start)).mean() == pytest.approx(
        summary.established.prevalence, rel=5e-3
    )
    assert settled_year(changed(outside, initial=start)).mean() < 0.1 * summary.established.prevalence


@pytest.mark.parametrize(
    ("name", "preset"), [*((name, "district") for name in MODELS), ("immunity", "fig-3.5")]
)
def test_the_cycle_is_where_a_long_run_settles(name, preset):
    scenario = Scenario(name, preset, season=STRONG)
    cycle, run = in_season(scenario, "mosquito_death").established, settled_year(scenario)
    assert (cycle.prevalence, cycle.high) == pytest.approx((run.mean(), run.max()), rel=3e-3)
    assert cycle.low == pytest.approx(run.min(), rel=0.01)


def test_a_branch_of_unstable_cycles_does_not_put_off_elimination():
    """The resistant strain's branch goes on past the threshold, but it is unstable there."""
    scenario = Scenario("resistance", "fig-4.5", season=STRONG)
    critical = critical_values(scenario, "mosquito_death", seasonal=True)
    assert critical.elimination == critical.threshold
    assert settled_year(with_values(scenario, {"mosquito_death": 1.01 * critical.elimination})).max() < 1e-6


def test_a_typed_copy_has_the_figures_of_the_built_in():
    built_in = Scenario("spitr", "bistable", season=STRONG)
    typed = Scenario(load_model(to_text(Scenario("spitr", "bistable"))), season=STRONG)
    ours, theirs = (in_season(scenario, "mosquito_births") for scenario in (typed, built_in))
    assert ours.number == pytest.approx(theirs.number)
    assert ours.critical.elimination == pytest.approx(theirs.critical.elimination, rel=1e-5)
    assert ours.established.prevalence == pytest.approx(theirs.established.prevalence, rel=1e-5)


def test_no_transmission_has_a_number_of_zero_and_still_a_threshold():
    biting, silent = (
        Scenario("vaccine_stages", parameters={"human_infection_chance": p}, season=STRONG) for p in (0.1, 0)
    )
    assert reproduction_number(silent, seasonal=True) == 0
    found = critical_values(silent, "human_infection_chance", seasonal=True)
    assert found.threshold == pytest.approx(0.1 / reproduction_number(biting, seasonal=True), rel=1e-5)
    assert critical_values(silent, "recovery", seasonal=True).elimination is None


def test_a_lever_that_falls_short_gives_its_lowest_seasonal_number():
    scenario = Scenario("prophylaxis", season=STRONG)
    found = critical_values(scenario, "coverage", seasonal=True)
    best = reproduction_number(with_values(scenario, {"coverage": 1}), seasonal=True)
    assert (found.threshold, found.lowest_reproduction_number) == (None, pytest.approx(best))


def test_a_season_that_swings_a_population_with_no_steady_size_is_refused():
    scenario = Scenario(load_model(CROWDED), parameters={"k": 0, "g": 0.13}, season=STRONG)
    with pytest.raises(SolverError, match="no steady size"):
        reproduction_number(scenario, seasonal=True)

"""Runs by chance, against the master equation, closed forms, the equations, and each other."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, stats

from malaria_dash import Scenario, simulate, simulate_by_chance
from malaria_dash.models import MODELS
from malaria_dash.simulation.chance import lanes
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.chance.table import AUTOMATIC, EXACT, LEAPS
from malaria_dash.simulation.scenario import model_of
from tests.simulation.chance_models import ross_macdonald, with_lines

SEASON = {"strength": 1.5, "peaks": [4]}
NO_BITES = {"biting_rate": 0}


def in_heads(study, days):
    """The equations' compartments, by day."""
    return simulate(study.scenario, days)[list(study.scenario.initial)].to_numpy() * study.heads.sizes


def assert_mean_is(counts, expected):
    error = counts.std(axis=0) / np.sqrt(len(counts))
    assert (np.abs(counts.mean(axis=0) - expected) <= 4 * error + 0.01).all()


def chance_of_having_ended(scenario, people, mosquitoes, days):
    """Ross and Macdonald's master equation, from 3 infected people and 2 infected mosquitoes."""
    m, a, b, c, r, g = (scenario.parameters[name] for name in "mabcrg")
    states = {state: i for i, state in enumerate(itertools.product(range(people + 1), range(mosquitoes + 1)))}
    generator = np.zeros((len(states), len(states)))
    for (x, z), i in states.items():
        for end, rate in [
            ((x + 1, z), m * a * b * z / mosquitoes * (people - x)),
            ((x - 1, z), r * x),
            ((x, z + 1), a * c * x / people * (mosquitoes - z)),
            ((x, z - 1), g * z),
        ]:
            if rate:
                generator[i, [states[end], i]] += rate, -rate
    return np.array([linalg.expm(generator * day)[states[3, 2], states[0, 0]] for day in days])


def test_the_time_to_the_end_follows_the_master_equation():
    scenario, days = ross_macdonald(days=300), np.array([10, 20, 40, 80, 150, 300])
    ended = simulate_by_chance(scenario, 20_000, at=[0], people=12, mosquitoes=20).ended.to_numpy()
    expected = chance_of_having_ended(scenario, 12, 20, days)
    assert 0.01 < expected[0] < 0.5 < expected[-1] < 0.9999
    assert_mean_is(100.0 * (ended[:, None] <= days), 100 * expected)


FADING = {
    "immunity": dict(
        parameters=dict(recovery=0.05, human_infection_rate=5e-5, mosquito_infection_rate=4e-4)
        | dict(mosquito_births=60, human_births=1e-9, immunity_waning=0.03),
        initial=dict(S=100, I=150, R=50, Sm=400, Im=200),
    ),
    "vaccine_stages": dict(
        parameters=dict(recovery=0.05, human_infection_chance=0.4, mosquito_births=70, human_births=1e-9)
        | dict(mosquito_infection_chance=0.8, mosquito_latency=6.3, human_latency=9, biting_rate=0.2),
        initial=dict(S=150, E=50, I=200, Sm=400, Em=150, Im=150),
        changes=[{"day": 40.5, "parameters": {"biting_rate": 0.07}}],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FADING)
def test_leaps_match_exact_runs_in_mean_spread_and_the_chance_of_ending(name):
    scenario, days, runs = Scenario(name, days=220, **FADING[name]), np.array([5, 20, 40, 100]), 1500
    exact, leaps = (ChanceStudy(scenario, runs, method=method).run(days) for method in (EXACT, LEAPS))
    assert leaps.singles < exact.singles / 10
    ours, theirs = (np.dstack([found.heads, found.infections]) for found in (leaps, exact))
    assert_mean_is(ours - theirs[::-1], 0)
    spread = theirs.std(axis=0) > 2
    assert ours.std(axis=0)[spread] == pytest.approx(theirs.std(axis=0)[spread], rel=0.1)
    assert 0.1 < np.isnan(exact.ended).mean() < 0.9
    assert stats.ks_2samp(*(np.nan_to_num(found.ended, nan=999) for found in (exact, leaps))).pvalue > 0.01


def test_leaps_keep_the_spread_of_a_fast_compartment():
    """Births and deaths leave a Poisson number. Plain leaps of a day would add 20% to its variance."""
    scenario = Scenario(
        "spitr", parameters=NO_BITES | dict(mosquito_death=0.33, mosquito_births=3300), days=30
    )
    counts = simulate_by_chance(scenario, 1500, at=[40, 50, 60, 70]).paths["Sm"]
    assert (counts.mean(), counts.var()) == (pytest.approx(10_000, abs=6), pytest.approx(10_000, rel=0.06))


@pytest.mark.parametrize("varying", [False, True], ids=["steady", "season and change"])
@pytest.mark.parametrize("name", MODELS)
def test_the_mean_of_large_runs_follows_the_equations(name, varying):
    deaths = MODELS[name].presets["district"].parameters["mosquito_death"]
    change = {"day": 200.25, "parameters": {"mosquito_death": 1.5 * deaths}}
    scenario = Scenario(name, days=730, season=SEASON if varying else None, changes=[change] * varying)
    study, days = ChanceStudy(scenario, 2, people=1e10, mosquitoes=3e10), np.array([30.4, 120, 205.7, 730])
    found = study.run(days)
    assert found.heads.mean(axis=0) == pytest.approx(in_heads(study, days), rel=0.004, abs=3000)
    infections = simulate(scenario, days)["total_infections"].to_numpy() * study.heads.people_size
    assert found.infections.mean(axis=0) == pytest.approx(infections, rel=0.004)


@pytest.mark.parametrize("latency", [0, 0.05, 0.7, 10.4, 60])
def test_any_latency_follows_the_equations(latency):
    latencies = dict(mosquito_latency=latency, human_latency=2 * latency, vaccination_rate=0.002)
    start = dict(E=5000, Ev=1000, Em=30_000)
    study = ChanceStudy(
        Scenario("vaccine_stages", parameters=latencies, initial=start, days=130), 2, people=1e8
    )
    days = np.array([0, 4, 55, 130])
    assert study.run(days).heads.mean(axis=0) == pytest.approx(in_heads(study, days), rel=0.01, abs=300)


@pytest.mark.parametrize("method", [EXACT, AUTOMATIC], ids=["exact", "automatic"])
def test_the_latent_survive_or_die_each_on_their_own(method):
    """Those latent on day 0 are due within the latency, the later ones more often, as fewer have died."""
    start, lasting = dict(S=10, I=0, Sm=0, Em=200, Im=0), NO_BITES | dict(mosquito_births=1e-9)
    scenario = Scenario("vaccine_stages", parameters=lasting, initial=start, days=10)
    heads = ChanceStudy(scenario, 4000, method=method).run(np.array([4, 10])).heads
    latent = np.exp(-0.4) * (np.e - np.exp(0.4)) / (np.e - 1)
    assert not heads[:, 1, -2].any()
    for counts, chance in [(heads[:, 0, -2], latent), (heads[:, 1, -1], np.exp(-1))]:
        assert_mean_is(counts, 200 * chance)
        assert counts.var() == pytest.approx(200 * chance * (1 - chance), rel=0.08)


def test_exact_runs_wake_up_after_a_trough_with_no_events():
    season = {"strength": 5, "peaks": [4, 10]}  # births fall to a hundred-millionth of their peak
    few = NO_BITES | dict(mosquito_births=2, mosquito_death=0.5, human_births=1e-9, human_death=1e-9)
    change = {"day": 280.5, "parameters": {"mosquito_births": 6}}
    scenario = Scenario("spitr", "district", few, dict(S=1, I=0, Sm=1), 365, [change], season)
    study, days = ChanceStudy(scenario, 600, method=EXACT), np.array([20, 85.5, 106, 200, 280, 283, 310])
    assert_mean_is(study.run(days).heads, in_heads(study, days))


def test_every_function_of_a_typed_model_is_worked_out():
    lines = """
    x = I/N
    I -> S: 0.002*I*(exp(-x) + ln(1 + x) + sqrt(x) + sin(x)*cos(x) + tanh(x) + abs(x - 0.3) + 2^x + x^3)
    I -> S: 0.002*I*(min(x, 0.2, r*30) + max(x, 0.4) + if(x > 0.3, 1, x) + if(x <= 0.2, 2, 0) + 1/(1 + x)^2)
    I -> S: 0.002*I*(if(x < 0.25, x, 0.1) + if(x >= 0.15, 1, 0) + if(r > 0.02, 3, x^2) + x^-0.5/10)
    """
    change = {"day": 100, "parameters": {"r": 0.025}}
    study = ChanceStudy(with_lines(lines, days=200, changes=[change], initial=dict(Sm=8000)), 2, people=1e9)
    days = np.array([20, 60, 100, 200])
    assert study.run(days).heads.mean(axis=0) == pytest.approx(in_heads(study, days), rel=0.005)


def test_a_few_infected_in_a_district_move_one_at_a_time_while_mosquitoes_leap():
    scenario = Scenario("immunity", parameters=dict(human_infection_rate=0), initial=dict(I=1), days=2000)
    found = ChanceStudy(scenario, 200).run(np.array([0.0]))
    assert found.singles < 200 * 2000  # of 80,000 events a day
    leaving = sum(scenario.parameters[name] for name in ("recovery", "human_death", "disease_death"))
    assert np.nanmean(found.ended) == pytest.approx(1 / leaving + 6, rel=0.2)


def test_the_table_is_in_whole_heads_and_keeps_a_closed_population():
    found = simulate_by_chance(ross_macdonald(days=30), 3, at=[30, 0, 2.5, 2.5], people=1001, mosquitoes=4999)
    paths = found.paths
    assert list(paths) == ["run", "day", "S_h", "x", "S_m", "z", "prevalence", "total_infections"]
    assert paths["run"].tolist() == [0] * 4 + [1] * 4 + [2] * 4
    assert paths["day"].tolist() == [30, 0, 2.5, 2.5] * 3
    assert paths.iloc[1, 2:].tolist() == [751, 250, 4499, 500, 250 / 1001, 0]
    assert set(paths["S_h"] + paths["x"]) == {1001} and set(paths["S_m"] + paths["z"]) == {4999}
    assert paths["x"].dtype == paths["total_infections"].dtype == np.int64
    assert found.ended.isna().tolist() == [True] * 3


def test_a_model_in_heads_needs_no_numbers_and_its_mosquitoes_scale_with_its_people():
    scenario = Scenario("spitr", days=2)
    own, scaled = (simulate_by_chance(scenario, 1, people=people).paths for people in (None, 500))
    assert own["day"].tolist() == [0, 1, 2]
    assert own.loc[0, ["S", "I", "Sm"]].tolist() == [99_000, 1000, 490_000]
    assert scaled.loc[0, ["S", "I", "Sm"]].tolist() == [495, 5, 2450]


def test_a_run_ends_when_the_last_infected_person_or_mosquito_has_gone():
    scenario = Scenario("vaccine_stages", parameters=dict(recovery=0.05), days=300)
    found = simulate_by_chance(scenario, 40, people=300)
    infected = found.paths[["E", "Ev", "I", "Y", "Em", "Im"]].sum(axis=1).to_numpy().reshape(40, -1)
    assert found.ended.notna().sum() > 30
    assert ((infected == 0) == (np.arange(301) >= found.ended.to_numpy()[:, None])).all()
    assert found.paths["Sm"].iloc[-30:].nunique() > 10  # life goes on


def test_a_village_can_die_out():
    deadly = dict(human_births=1e-9, human_death=0.2)
    paths = simulate_by_chance(Scenario("spitr", parameters=deadly, days=200), 5, people=200).paths
    assert paths.notna().all(axis=None) and (paths >= 0).all(axis=None)
    assert not paths.query("day == 200")[["S", "I", "prevalence"]].any(axis=None)


@pytest.mark.parametrize("imported", [6, 5000])
def test_imports_are_a_poisson_stream(imported):
    scenario = Scenario("vaccine_stages", parameters=NO_BITES, initial=dict(I=0, V=50_000), days=73)
    found = simulate_by_chance(scenario, 1000, at=[73], imported=imported)
    assert_mean_is(found.paths["total_infections"].to_numpy(), imported / 5)
    assert found.paths["total_infections"].var() == pytest.approx(imported / 5, rel=0.15)
    assert found.paths["E"].any() and found.paths["I"].any() and not found.paths["Ev"].any()
    assert (found.ended == 0).all()


def test_imports_follow_risk_and_the_strains_at_the_start():
    fixed = dict(mosquito_infection_chance=0, recovery=0, chemoprevention_cover=1, chemoprevention_efficacy=1)
    scenario = Scenario("combined", parameters=fixed, days=1)
    paths = simulate_by_chance(scenario, 300, at=[0, 1], imported=365 * 100).paths
    gained = paths.query("day == 1").mean() - paths.query("day == 0").mean()
    assert gained.filter(like="Ir_").sum() == pytest.approx(100 / 11, rel=0.15)
    assert gained["Is_adult_high"] == pytest.approx(100 * 10 / 11 * 0.2 * 3.56, rel=0.05)
    assert (gained.filter(regex="I._child") <= 0).all()


def test_imports_need_someone_susceptible():
    scenario = ross_macdonald(parameters=dict(r=0, b=0), days=365)
    paths = simulate_by_chance(scenario, 5, at=[365], people=8, mosquitoes=10, imported=1000).paths
    assert (paths["x"] == 8).all() and (paths["total_infections"] == 6).all()


def test_malaria_can_return_after_it_has_ended():
    found = simulate_by_chance(Scenario("spitr", initial=dict(I=0)), 10, at=[3650], people=300, imported=2)
    assert (found.ended == 0).all() and (found.paths["prevalence"] > 0.1).all()


@pytest.mark.parametrize("name", ["combined", "vaccine_stages"])
def test_a_seed_gives_the_same_runs_whatever_the_cores_the_days_and_the_number_of_runs(name, monkeypatch):
    scenario = Scenario(name, days=200, season=SEASON, parameters=dict(recovery=0.06))

    def run(runs, at, seed=7):
        found = simulate_by_chance(scenario, runs, seed, at, people=2000, imported=1)
        return found.paths.query("run < 5 and day in (50.5, 120)").reset_index(drop=True), found.ended[:5]

    paths, ended = run(5, [50.5, 120])
    monkeypatch.setattr(lanes, "WORK_A_ROUND", 3000)
    for cores in (1, 3):
        monkeypatch.setattr(lanes, "cores", lambda count=cores: count)
        again = run(8, np.arange(0, 200, 0.25))
        pd.testing.assert_frame_equal(again[0], paths)
        pd.testing.assert_series_equal(again[1], ended)
    assert not run(5, [50.5, 120], seed=8)[0].equals(paths)


def test_one_long_run_reports_its_progress_and_can_be_cancelled():
    study, shares = ChanceStudy(Scenario("immunity"), 1, method=EXACT), []

    def progress(share):
        shares.append(share)
        if len(shares) == 3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.run(np.array([3650.0]), progress)
    assert 0 == shares[0] < shares[1] < shares[2] < 0.05


def test_memory_does_not_grow_with_the_length_of_a_run(monkeypatch):
    made, new_lane = [], lanes._new_lane
    monkeypatch.setattr(lanes, "_new_lane", lambda *given: made.append(new_lane(*given)) or made[-1])
    scenario = Scenario("vaccine_stages", days=20_000)
    paths = simulate_by_chance(scenario, 1, at=[20_000]).paths
    cohorts = made[0]["cohorts"][: made[0]["cohort_count"]]
    latent = [delay.source for delay in model_of(scenario).delays]
    assert cohorts["count"].sum() == paths[latent].sum(axis=None) > 10_000
    assert np.count_nonzero(made[0]["cohorts"]["latest"]) < 1000

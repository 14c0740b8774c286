import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from malaria_dash import Scenario, elasticities, equilibria, reproduction_number, simulate, simulate_many
from malaria_dash.analysis.elasticity import prevalence_elasticities
from malaria_dash.analysis.indices import partial_rank_correlations, sobol_indices
from malaria_dash.analysis.uncertainty import Banded, Study, spread
from malaria_dash.simulation import lsoda
from malaria_dash.simulation.scenario import with_values
from malaria_dash.ui.long_work import run_job
from tests.client import SHORT_STUDY
from tests.helpers import error_by_peak, every_model, every_preset


def by_differences(scenario, measure, name, step):
    lower = with_values(scenario, {name: scenario.parameters[name] * np.exp(-step)})
    return np.log(measure(scenario) / measure(lower)) / step


@every_preset
def test_elasticities_match_finite_differences(name, preset):
    scenario = Scenario(name, preset)
    expected = {n: by_differences(scenario, reproduction_number, n, 1e-8) for n in scenario.parameters}
    assert elasticities(scenario).to_dict() == pytest.approx(expected, abs=1e-5, rel=1e-5)


@every_model
def test_elasticities_of_prevalence_match_the_equilibria(model):
    scenario = Scenario(model.name)
    expected = by_differences(
        scenario, lambda s: max(e.prevalence for e in equilibria(s) if e.stable), "mosquito_death", 1e-6
    )
    assert prevalence_elasticities(scenario)["mosquito_death"] == pytest.approx(expected, rel=1e-4)


def test_sobol_indices_of_the_ishigami_function():
    def ishigami(points):
        x, y, z = (np.pi * (2 * points - 1)).T
        return np.sin(x) + 7 * np.sin(y) ** 2 + 0.1 * z**4 * np.sin(x)

    alone = np.array([(1 + 0.1 * np.pi**4 / 5) ** 2 / 2, 49 / 8, 0])
    together = 8 * 0.01 * np.pi**8 / 225
    variance = alone.sum() + together
    for index, exact in zip(
        sobol_indices(ishigami, 3, 2**15, 1), (alone, alone + together * np.array([1, 0, 1])), strict=True
    ):
        assert index.value == pytest.approx(exact / variance, abs=0.01)
        assert (index.low < exact / variance).all() and (exact / variance < index.high).all()


def test_partial_rank_correlation_is_the_inverse_of_spearmans_matrix():
    random = np.random.default_rng(0)
    inputs = random.random((300, 4))
    output = np.exp(3 * inputs[:, 0]) - 9 * inputs[:, 1] * inputs[:, 2] + random.normal(size=300)
    precision = np.linalg.inv(stats.spearmanr(inputs, output).statistic)
    found = partial_rank_correlations(inputs, output)
    assert found.value == pytest.approx(
        -precision[-1, :-1] / np.sqrt(precision[-1, -1] * np.diag(precision)[:-1])
    )
    assert (found.low > 0).tolist() == [True, False, False, False] and found.high[3] > 0


@every_model
def test_a_batch_matches_single_runs_even_where_some_are_stiff(model):
    scenario = Scenario(
        model.name,
        days=3650,
        changes=[
            {
                "day": 900,
                "parameters": {"mosquito_death": 1.2 * Scenario(model.name).parameters["mosquito_death"]},
            }
        ],
    )
    random, days = np.random.default_rng(4), np.linspace(0, 3650, 74)
    names = ["recovery", "mosquito_death", model.mosquito_numbers[0], *sorted(model.latencies)]
    samples = pd.DataFrame(
        {n: scenario.parameters[n] * 2 ** random.uniform(-1, 1, 8) for n in names}, index=range(8, 0, -1)
    )
    samples.iloc[3, 0] = 40 * model.days_per_unit
    batch = simulate_many(scenario, samples, at=days)
    for run, values in enumerate(samples.to_dict("records")):
        single = simulate(with_values(scenario, values), at=days)
        assert list(batch.columns) == [*single.columns, "run"]
        assert error_by_peak(batch[batch.run == run], single, list(model.compartments)) < 1e-4


def test_a_failed_run_is_counted_and_keeps_its_rows():
    samples = pd.DataFrame({"recovery": [0.01, 1e9, 0.02]})
    with pytest.warns(RuntimeWarning, match="1 of 3 runs failed"), pytest.MonkeyPatch.context() as patch:
        patch.setattr(lsoda, "SECONDS_ALLOWED", -1)
        batch = simulate_many(Scenario("immunity"), samples, at=[3650])
    assert batch.I.isna().tolist() == [False, True, False] and list(batch.attrs["failures"]) == [1]


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        ({"recovery": np.ones(50_001)}, "at most 50,000 runs"),
        ({"recovery": [0.1, -1]}, "recovery, in run 1, must be zero or more"),
        ({"recovery": [np.nan]}, "in run 0"),
        ({"recovery": ["fast"]}, "must be a number"),
        ({"recovry": [1]}, "Did you mean “recovery”"),
        ({}, "an empty one"),
    ],
)
def test_bad_samples_are_named(samples, cause):
    with pytest.raises(ValueError, match=cause):
        simulate_many(Scenario("immunity"), pd.DataFrame(samples), at=[1])


def test_shares_of_the_regimes_follow_from_the_critical_values():
    study = Study(
        Scenario("vaccine_stages", "table-1", days=10), {"vaccination_rate": (0, 0.06)}, "number", 600, 0, 1
    )
    days = np.array([0, 10.0])
    regimes = spread(
        study, days, Banded(lambda run: run["prevalence"], days), lambda done: None
    ).opening.regimes
    expected = np.diff([0, 0.00813, 0.03543, 0.06]) / 0.06
    assert [np.mean(regimes == name) for name in ("endemic", "bistable", "dies out")] == pytest.approx(
        expected, abs=0.004
    )


def study(**texts):
    return run_job({"tab": "vaccination", "texts": SHORT_STUDY | texts}, lambda done: None)


def test_the_seed_reproduces_a_study():
    first, again, other = (study(seed=seed, **{"sobol-base": "128"})["tables"] for seed in "112")
    assert first == again and set(first) == {"bands", "draws", "correlations", "sobol"}
    assert first["sobol"] != other["sobol"]


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ({"vary-vaccination_rate": "on"}, "is empty"),
        ({"range-biting_rate-low": "0.9"}, "is reversed"),
        ({"sobol-base": "8192"}, "at most 50,000 runs"),
        ({"p-biting_rate": "0.01"}, "the same in every draw"),
    ],
)
def test_a_study_that_cannot_be_done_says_why(texts, cause):
    assert cause in str(study(**texts))


def test_sobol_indices_set_no_warning_filters_even_when_resamples_are_constant(monkeypatch):
    during, bootstrap = [], stats.bootstrap

    def watched(*arguments, **options):
        during.append(list(warnings.filters))
        return bootstrap(*arguments, **options)

    monkeypatch.setattr(stats, "bootstrap", watched)
    before = list(warnings.filters)
    indices = sobol_indices(lambda points: 1.0 * (points[:, 0] > 15 / 16), 2, 16, seed=0)
    assert during == [before] and np.isfinite(indices).all()

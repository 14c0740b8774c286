import numpy as np
import pytest
from scipy import stats

from malaria_dash import Scenario, load_model, reproduction_number
from malaria_dash.fitting import optimiser
from malaria_dash.fitting.fit import fit
from malaria_dash.fitting.likelihood import NegativeBinomial
from malaria_dash.surveillance.series.observations import Observations
from tests.exchange.examples import ROSS, ROSS_NUMBER
from tests.helpers import every_model
from tests.synthetic import as_series, monthly_truth, noisy
from tests.typed_models import closed

SEASON = {"strength": 1.5, "peaks": [8]}


@pytest.fixture(autouse=True)
def few_starts(monkeypatch):
    monkeypatch.setattr(optimiser, "CANDIDATES", 32)
    monkeypatch.setattr(optimiser, "STARTS", 2)


def test_likelihood_is_scipys_negative_binomial():
    counts, mean, other = np.array([0.0, 3, 40]), np.array([0.5, 7, 31]), np.array([2.0, 1, 55])
    likelihood = NegativeBinomial(counts, 4)
    assert likelihood.log(mean) == pytest.approx(stats.nbinom.logpmf(counts, 4, 4 / (4 + mean)).sum())
    deviance = (likelihood.residuals(other) ** 2 - likelihood.residuals(mean) ** 2).sum()
    assert deviance == pytest.approx(2 * (likelihood.log(mean) - likelihood.log(other)))


@pytest.mark.slow
def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    truth = {"mosquitoes": 0.8, "trend": 0.95, "strength": 1.5, "peak1": 8, "share": 0.2}
    edges, incidence, _ = monthly_truth("vaccination", 6, 0.8, SEASON, 0.95)
    random, covered, inside = np.random.default_rng(0), [], []
    for _ in range(40):
        counts = noisy(random, 0.2 * 100_000 * incidence, 60)
        found = fit(Scenario("vaccination"), as_series(edges, counts), peaks="1", population=100_000)
        covered.append(
            [
                found.estimates[name].low <= value <= found.estimates[name].high
                for name, value in truth.items()
            ]
        )
        inside.append((found.interval[0] <= counts) & (counts <= found.interval[1]))
    assert 0.9 <= np.mean(covered) <= 0.99 and np.mean(covered, axis=0).min() >= 0.85
    assert 0.93 <= np.mean(inside) <= 0.98


@every_model
def test_every_model_fits_a_season(model):
    edges, incidence, _ = monthly_truth("vaccination", 3, 1, SEASON)
    counts = noisy(np.random.default_rng(1), 10_000 * incidence, 100)
    found = fit(Scenario(model.name), as_series(edges, counts), peaks="1")
    assert abs(found.peak_month - 1 - incidence.reshape(-1, 12).sum(axis=0).argmax()) <= 1
    assert np.abs(found.fitted - counts).mean() < 0.2 * counts.mean()


def test_two_peaks_are_found_where_there_are_two():
    edges, incidence, _ = monthly_truth(
        "vaccination", 5, 1, {"strength": 1, "peaks": [4, 10], "balance": 0.6}
    )
    estimates = fit(
        Scenario("vaccination"), as_series(edges, noisy(np.random.default_rng(2), 20_000 * incidence, 80))
    ).estimates
    assert sorted(estimates[name].value for name in ("peak1", "peak2")) == pytest.approx([4, 10], abs=0.2)


def test_surveys_give_rc():
    edges, _, prevalence = monthly_truth("vaccination", 4, 0.7, SEASON)
    tested = np.full(len(prevalence), 800.0)
    positive = np.random.default_rng(3).binomial(800, prevalence)
    number = fit(
        Scenario("vaccination"), as_series(edges, positive, "survey", tested), ["mosquitoes", "season"], "1"
    ).number
    assert number.low < 0.7 * reproduction_number(Scenario("vaccination")) < number.high < 1.2 * number.low


def test_rates_with_everything_reported_give_mosquito_numbers():
    edges, incidence, _ = monthly_truth("immunity", 4, 0.6, SEASON)
    rates = 1000 * incidence * np.random.default_rng(4).gamma(400, 1 / 400, len(incidence))
    found = fit(Scenario("immunity"), as_series(edges, rates, "rate"), ["mosquitoes", "season"], "1")
    assert found.estimates["mosquitoes"].value == pytest.approx(0.6, rel=0.03)


def test_a_flat_series_gives_no_rc():
    edges, incidence, _ = monthly_truth("vaccination", 4, 1, None)
    found = fit(
        Scenario("vaccination"),
        as_series(edges, noisy(np.random.default_rng(5), 10_000 * incidence, 30)),
        ["mosquitoes", "share"],
    )
    assert found.number is None and any("cannot tell" in text for text in found.warnings)


def test_noise_gives_no_season_and_a_guessed_population_no_rc():
    data = as_series(monthly_truth("vaccination", 5, 1, None)[0], np.random.default_rng(6).poisson(200, 60))
    found = fit(Scenario("vaccination"), data, peaks="1")
    assert not found.is_seasonal and any("no clear season" in text for text in found.warnings)
    guessed, given = (
        fit(Scenario("vaccination"), data, ["mosquitoes"], population=p) for p in (None, 10_000)
    )
    assert guessed.number is None and given.number


def test_an_estimate_on_a_bound_is_flagged():
    edges, incidence, _ = monthly_truth("vaccination", 3, 1, None)
    found = fit(
        Scenario("vaccination"),
        as_series(edges, np.round(300_000 * incidence)),
        ["share"],
        population=100_000,
    )
    assert "“Share of infections reported” sits on a bound" in found.warnings[0]


def test_the_held_out_fifth_is_not_seen_and_a_loss_is_admitted():
    edges = monthly_truth("vaccination", 5, 1, None)[0]
    counts = np.tile([5, 90, 5, 70, 5, 5, 80, 5, 60, 5, 5, 99], 5)
    raised = counts + 10 * (np.arange(60) >= 48)
    same, other = (fit(Scenario("vaccination"), as_series(edges, c), peaks="1") for c in (counts, raised))
    assert (same.holdout.naive_error, other.holdout.naive_error, same.holdout.periods) == (0, 10, 12)
    assert (
        np.array_equal(same.holdout.predicted, other.holdout.predicted) and "The model loses" in same.check()
    )


@pytest.mark.parametrize(("values", "cause"), [([0] * 20, "Every value is zero"), ([4, 5, 6], "too few")])
def test_a_series_that_cannot_be_fitted_says_why(values, cause):
    days = np.datetime64("2020-01-01") + 30 * np.arange(len(values))
    with pytest.raises(ValueError, match=cause):
        fit(Scenario("vaccination"), Observations(days, days + 29, np.array(values, dtype=float)))


def test_a_typed_model_with_closed_populations_fits_a_rate(scenario_of):
    scenario = scenario_of(closed())
    edges = monthly_truth("vaccination", 2, 1, SEASON)[0]
    # At a = 0.05, (Rc - 1) / (Rc + a / g) is half the people, and each recovers at 0.02 a day.
    counts = noisy(np.random.default_rng(0), 50_000 * 0.02 * np.full(len(edges) - 1, 30.4), 2000)
    data = as_series(edges, counts)
    found = fit(scenario_of(closed(), parameters={"a": 0.07}), data, free=["a"], population=100_000)
    assert found.estimates["a"].value == pytest.approx(0.05, rel=0.03)
    with pytest.raises(ValueError, match="which parameters are mosquito numbers"):
        fit(scenario, data, free=["mosquitoes"], population=100_000)


CONSTANT_MOSQUITOES = ROSS.replace("Λ/g", "M").replace("Λ = 200", "M = 2000") + "mosquito numbers: M"


def test_mosquito_numbers_in_no_rate_are_refused_by_a_fit_and_the_remedy_fits():
    model = load_model(CONSTANT_MOSQUITOES.replace("Λ", "g*(Sm + Im)"))  # saved work must still open
    assert "“M” is in no rate" in model.warnings[0]
    with pytest.raises(ValueError, match=r"Line 21: “M” is in no rate.*“-> Sm: g\*M”"):
        steady_fit(Scenario(model), ["mosquitoes"], 2)
    scenario = Scenario(load_model(CONSTANT_MOSQUITOES.replace("Λ", "g*M")))
    assert steady_fit(scenario, ["mosquitoes"], 2).estimates["mosquitoes"].value == pytest.approx(2, rel=0.1)


def steady_fit(scenario, free, scale, share=1):
    """To cases at the steady level of `ROSS`, with its Rc multiplied by `scale`."""
    number, edges = scale * ROSS_NUMBER, monthly_truth("vaccination", 2, 1, SEASON)[0]
    cases = share * 100_000 * (number - 1) / (number + 0.75) * 0.01005 * np.diff(edges).astype(float)
    data = as_series(edges, noisy(np.random.default_rng(0), cases, 20_000))
    return fit(scenario, data, free=free, population=100_000)


def test_a_parameter_may_have_the_name_of_one_of_the_fits_unknowns():
    scenario = Scenario(load_model(ROSS.replace("a*c*", "a*share*").replace("c = ", "share = ")))
    found = steady_fit(scenario, ["share"], 1, share=0.05)
    assert found.estimates["share"].value == pytest.approx(0.05, rel=0.03)
    assert found.scenario.parameters["share"] == 0.3
    scenario = Scenario(load_model(ROSS.replace("a*b*", "a*strength*").replace("b = ", "strength = ")))
    found = steady_fit(scenario, ["strength"], 0.5)
    assert found.estimates["model.strength"].value == pytest.approx(0.05, rel=0.05)

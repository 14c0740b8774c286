"""A typed model may be anyone's: its names are never code, and what it can cost is bounded."""

import builtins
import gc
import linecache
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

from malaria_dash import equilibria, simulate, simulate_many
from malaria_dash.errors import SolverError
from malaria_dash.models import derived
from malaria_dash.simulation import compiled_rates
from malaria_dash.simulation.run import trajectory
from tests.typed_models import closed

SAMPLES = pd.DataFrame({"r": [0.01, 0.02, 0.03, 0.04]})


@pytest.fixture(autouse=True)
def nothing_compiled(monkeypatch):
    monkeypatch.setattr(compiled_rates, "_typed", {})


def test_no_name_reaches_code(scenario_of, monkeypatch):
    sources, run = [], builtins.compile
    monkeypatch.setattr(
        builtins, "compile", lambda source, *a, **k: sources.append(source) or run(source, *a, **k)
    )
    names = ("lambda", "exp", "v0", "force", "marked_β", "math", "step0")
    odd, plain = scenario_of(closed(names)), scenario_of(closed())
    assert equilibria(odd)[1].prevalence == pytest.approx(equilibria(plain)[1].prevalence)
    assert simulate(odd, at=[90]).to_numpy() == pytest.approx(simulate(plain, at=[90]).to_numpy())
    sources.append(compiled_rates._source(closed(names)))
    assert len(sources) > 4 and not any("marked" in str(source) for source in sources)


def test_what_is_derived_goes_with_its_model(scenario_of, monkeypatch):
    def use(model):
        equilibria(scenario_of(model))
        simulate(scenario_of(model), at=[9])
        monkeypatch.undo()
        return weakref.ref(model)

    def sources():
        gc.collect()
        return {name for name in linecache.cache if "lambdify" in name}

    before, model = sources(), use(closed())
    assert sources() <= before and model() is None


def test_only_a_batch_compiles_and_only_so_often(scenario_of, monkeypatch):
    monkeypatch.setattr(compiled_rates, "MOST_TYPED", 1)
    first = scenario_of(closed())
    second = scenario_of(closed(more=lambda d, S, I, Sm, Im, a, r, g: d.flow(I, S, r * I)))
    alone = trajectory(first, np.array([90.0]), warm=True)["prevalence"][0]
    assert not compiled_rates._typed
    assert simulate_many(first, SAMPLES, at=[90]).prevalence[1] == pytest.approx(alone, rel=1e-5)
    assert simulate_many(second, SAMPLES, at=[90]).prevalence[0] == pytest.approx(alone, rel=1e-5)
    assert len(compiled_rates._typed) == 1 and all(compiled_rates._typed.values())


def test_algebra_that_does_not_end_is_stopped_in_any_thread(scenario_of, monkeypatch):
    def doubling(d, S, I, *_):
        value = I
        for number in range(60):
            value = d.define(f"d{number}", "", (value + 1) / (value + 2))
        d.flow(I, S, value * I)

    monkeypatch.setattr(derived, "SECONDS_OF_ALGEBRA", 0.2)
    with ThreadPoolExecutor(1) as pool, pytest.raises(SolverError, match="too involved"):
        pool.submit(equilibria, scenario_of(closed(more=doubling))).result()


def test_a_tower_of_powers_is_refused(scenario_of):
    def tower(d, S, I, *_):
        nine = d.define("nine", "", 9 + I - I)
        d.flow(I, S, nine**nine**nine**nine * I)

    with pytest.raises(SolverError, match="too large to work out"):
        simulate(scenario_of(closed(more=tower)))


def test_a_rate_with_no_value_is_reported(scenario_of):
    with pytest.raises(SolverError, match="A rate has no value"):
        simulate(scenario_of(closed(more=lambda d, S, I, *_: d.flow(I, S, (5 - I) ** 0.5))))

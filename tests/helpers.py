"""Scenarios to test on, and checks that share no code with the engine's fast paths."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import sympy

from malaria_dash import Scenario
from malaria_dash.models import MODELS, symbolic

every_model = pytest.mark.parametrize("model", MODELS.values(), ids=list(MODELS))
every_preset = pytest.mark.parametrize(
    ("name", "preset"), [(name, preset) for name, model in MODELS.items() for preset in model.presets]
)


def reference(name):
    return json.loads((Path(__file__).parent / "reference" / name).read_text())["cases"]


def far_scenarios(model, count, spread=30.0, zeros=0.08, seed=0):
    """Presets with every parameter moved by up to `spread` times either way, and some on an edge."""
    random = np.random.default_rng(seed)
    for _ in range(count):
        preset = str(random.choice(list(model.presets)))
        values = {}
        for name, parameter in model.parameters.items():
            base, valid = model.presets[preset].parameters[name] or parameter.slider[1] / 10, parameter.valid
            if random.random() < zeros and valid.low == 0:
                values[name] = random.choice([0.0, valid.high]) if parameter.is_share else 0.0
            elif valid.high < 100:
                values[name] = random.uniform(valid.low, valid.high)
            else:
                values[name] = float(np.clip(base * spread ** random.uniform(-1, 1), valid.low, valid.high))
        for first, second in model.shared_limits:
            values[second] = min(values[second], 1 / max(values[first], 1e-9))
        yield Scenario(model.name, preset, values, days=730)


@cache
def steady_rates(model):
    """The right-hand side with delays at rest, and its flows' sizes for scale."""
    flows = symbolic.steady_flows(model)
    through = [sum(f.rate for f in flows if name in (f.source, f.target)) for name in model.compartments]
    return symbolic.evaluator(model, symbolic.net_rates(model, flows)), symbolic.evaluator(model, through)


@cache
def _next_generation_parts(model):
    infected = [name for name, compartment in model.compartments.items() if compartment.infected]
    rows = [list(model.compartments).index(name) for name in infected]
    parts = []
    for new in (True, False):
        flows = [flow for flow in symbolic.steady_flows(model) if model.is_infection(flow) == new]
        rates = sympy.Matrix(symbolic.net_rates(model, flows))[rows, :]
        parts += list(rates.jacobian([sympy.Symbol(name) for name in infected]))
    return len(infected), symbolic.evaluator(model, parts)


def next_generation_number(model, values):
    """The spectral radius of F V⁻¹, squared because a cycle has two hosts."""
    size, parts = _next_generation_parts(model)
    new, moves = np.array(parts(values), dtype=float).reshape(2, size, size)
    return np.abs(np.linalg.eigvals(new @ np.linalg.inv(-moves))).max() ** 2


def error_by_peak(table, expected, names, peaks=None):
    peaks = np.asarray(expected[names].max() if peaks is None else peaks)
    return (np.abs(table[names].to_numpy() - expected[names].to_numpy()) / np.maximum(peaks, 1e-18)).max()

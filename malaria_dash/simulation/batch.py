"""One scenario, run for many sets of parameter values."""

import warnings
from collections.abc import Iterable, Iterator, Mapping

import numpy as np
import pandas as pd

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.models.types import Model
from malaria_dash.simulation.compiled import solve_many
from malaria_dash.simulation.outputs import Columns, outputs
from malaria_dash.simulation.run import read_days
from malaria_dash.simulation.scenario import Scenario, model_of, opening_values
from malaria_dash.simulation.schedule import schedule_of

MOST_RUNS, MOST_ROWS = 50_000, 25_000_000
TOLERANCE = 5e-7
_ROWS_AT_ONCE, _RUNS_AT_ONCE = 100_000, 1024  # keep the working arrays small, and progress frequent
_RUNS_FOR_THREADS, _MOST_ROWS_AT_ONCE = 128, 1_000_000  # enough runs to share out, unless they are very long


def simulate_many(
    scenario: Scenario, samples: pd.DataFrame, at: Iterable[float] | None = None
) -> pd.DataFrame:
    """Run the scenario once for each row of `samples`, whose columns replace parameters of day 0.

    The result has `simulate`'s columns, and `run`, the row's position. A run that fails keeps its rows,
    empty; a warning counts such runs, and `attrs["failures"]` has each one's reason.
    """
    days, values = read_days(scenario, at), _read_samples(model_of(scenario), samples)
    if len(samples) * len(days) > MOST_ROWS:
        raise InputError(
            f"A batch returns at most {MOST_ROWS:,} rows, not {len(samples) * len(days):,}. Pick fewer days"
            " with `at`.",
            "at",
        )
    table, failures = None, dict[int, str]()
    for runs, columns, failed in in_chunks(scenario, values, days):
        if table is None:
            table = np.empty((len(columns), len(samples), len(days)))
        for block, column in zip(table, columns.values(), strict=True):
            block[runs] = column
        failures |= failed
    assert table is not None
    result = pd.DataFrame(table.reshape(len(table), -1).T, columns=list(columns), copy=False)
    result["run"] = np.repeat(np.arange(len(samples)), len(days))
    result.attrs["failures"] = failures
    if failures:
        first = min(failures)
        warnings.warn(
            f"{len(failures)} of {len(samples)} runs failed, and their rows are empty. Run {first}:"
            f" {failures[first]}",
            RuntimeWarning,
            stacklevel=2,
        )
    return result


def require_batch_size(runs: int) -> None:
    if runs > MOST_RUNS:
        raise InputError(f"A batch takes at most {MOST_RUNS:,} runs, not {runs:,}.", "samples")


def _read_samples(model: Model, samples: object) -> dict[str, np.ndarray]:
    if not isinstance(samples, pd.DataFrame) or samples.empty:
        given = "an empty one" if isinstance(samples, pd.DataFrame) else quoted(samples)
        raise InputError(
            "samples must be a DataFrame with a column for each parameter to vary and a row for each run,"
            f" not {given}.",
            "samples",
        )
    require_batch_size(len(samples))
    values = {}
    for label, column in samples.items():
        name = require_known(label, model.parameters, "parameter")
        if name in values:
            raise InputError(f"samples has two columns named {name}.", name)
        valid = model.parameters[name].valid
        numbers = (
            column.to_numpy(float, na_value=np.nan)
            if column.dtype.kind in "fiu"
            else np.full(len(column), np.nan)
        )
        for row in np.flatnonzero(~((valid.low <= numbers) & (numbers <= valid.high))):
            valid.check(column.iloc[row], f"{name}, in run {row},")
        values[name] = column.to_numpy(float)
    return values


def in_chunks(
    scenario: Scenario, samples: Mapping[str, np.ndarray], days: np.ndarray, effective: bool = True
) -> Iterator[tuple[slice, Columns, dict[int, str]]]:
    """Which runs, their outputs on `days`, and why any of them failed."""
    model, count = model_of(scenario), len(next(iter(samples.values())))
    model.check_together(opening_values(scenario) | dict(samples))
    ascending, order = np.unique(days, return_inverse=True)
    initial = np.array(list(scenario.initial.values()))
    fewest = np.clip(_MOST_ROWS_AT_ONCE // len(days), 1, _RUNS_FOR_THREADS)
    size = int(np.clip(_ROWS_AT_ONCE // len(days), fewest, _RUNS_AT_ONCE))
    for first in range(0, count, size):
        runs = slice(first, first + size)
        schedule = schedule_of(scenario, {name: column[runs] for name, column in samples.items()})
        states, failures = solve_many(model, schedule, initial, ascending, TOLERANCE)
        states = states if np.array_equal(ascending, days) else states[:, order]
        yield (
            runs,
            outputs(model, schedule, days, states, effective),
            {first + run: why for run, why in failures.items()},
        )

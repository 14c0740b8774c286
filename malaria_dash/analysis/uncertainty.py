"""How results spread when parameters are drawn, evenly and independently, from ranges."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from malaria_dash.analysis.endemic import settled_prevalence
from malaria_dash.analysis.equilibria import Regime
from malaria_dash.analysis.indices import Index, partial_rank_correlations, sobol_indices
from malaria_dash.analysis.populations import imports, steady_values
from malaria_dash.analysis.reproduction import largest_number, spreads
from malaria_dash.errors import InputError, SolverError
from malaria_dash.simulation.batch import in_chunks, require_batch_size
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.scenario import Scenario, after_changes, changed_values, model_of, opening_values
from malaria_dash.simulation.thinning import thinned

OUTPUTS = {
    "number": "Rc",
    "endemic": "Endemic prevalence",
    "peak": "Peak prevalence",
    "infections": "Total infections",
}
QUANTILES = (2.5, 25, 50, 75, 97.5)
Samples = dict[str, np.ndarray]
Progress = Callable[[float], None]
_STEADY_AT_ONCE = 500


@dataclass(frozen=True)
class Study:
    scenario: Scenario
    ranges: Mapping[str, tuple[float, float]]
    output: str
    draws: int
    sobol_base: int  # a power of two, or zero for no Sobol indices
    seed: int

    @property
    def sobol_runs(self) -> int:
        return self.sobol_base * (len(self.ranges) + 2)

    def check(self) -> None:
        model = model_of(self.scenario)
        if not self.ranges:
            raise InputError("Tick at least one parameter to vary.")
        for name, (low, high) in self.ranges.items():
            if not low < high:
                raise InputError(
                    f"The range of “{model.parameters[name].label}” is empty or reversed: it runs from"
                    f" {low:g} to {high:g}.",
                    name,
                )
        model.check_together(
            opening_values(self.scenario) | {name: high for name, (_, high) in self.ranges.items()}
        )
        require_batch_size(self.draws + self.sobol_runs)

    def scaled(self, unit_points: np.ndarray) -> Samples:
        low, high = np.transpose(list(self.ranges.values()))
        return dict(zip(self.ranges, scipy.stats.qmc.scale(unit_points, low, high).T, strict=True))


class Banded(NamedTuple):
    """The curve to put bands on."""

    read: Callable[[Columns], np.ndarray]
    outline: np.ndarray  # the days that the bands have, besides those of their peaks and troughs
    effective: bool = False  # whether it is the effective reproduction number


class LongRun(NamedTuple):
    """Each draw's Rc, endemic prevalence and regime."""

    numbers: np.ndarray
    endemic: np.ndarray
    regimes: np.ndarray

    def share(self, regime: Regime) -> float:
        return float(np.mean(self.regimes == regime.value))


@dataclass(frozen=True, eq=False)
class Spread:
    samples: Samples
    outputs: dict[str, np.ndarray]  # NaN where a run failed
    opening: LongRun  # at the values of day 0
    closing: LongRun | None  # after the timed changes, if there are any
    days: np.ndarray
    bands: np.ndarray  # (quantiles, days)
    failures: dict[int, str]

    def correlations(self, output: str) -> Index:
        finished = np.isfinite(self.outputs[output])
        return partial_rank_correlations(
            np.transpose(list(self.samples.values()))[finished], self.outputs[output][finished]
        )


def spread(study: Study, days: np.ndarray, banded: Banded, progress: Progress) -> Spread:
    """A Latin hypercube of draws, each run on `days`, which end with the run."""
    samples = study.scaled(
        scipy.stats.qmc.LatinHypercube(len(study.ranges), rng=study.seed).random(study.draws)
    )
    opening = _long_run(study, samples, lambda done: progress(done / 2))
    closing = _after_changes(study, samples, lambda _: progress(0.5))
    outputs = {"number": opening.numbers, "endemic": opening.endemic}
    failures = dict[int, str]()
    outputs |= {name: np.empty(study.draws) for name in ("peak", "infections")}
    for runs, columns, failed in in_chunks(study.scenario, samples, days, banded.effective):
        progress(0.5 + runs.start / study.draws / 2)
        drawn = banded.read(columns)
        if runs.start == 0:  # every day of every draw would not fit in memory
            kept = _band_days(days, np.delete(drawn, list(failed), axis=0), banded.outline)
            curves = np.empty((study.draws, len(kept)), np.float32)
        curves[runs] = drawn[:, kept]
        for name in ("peak", "infections"):
            outputs[name][runs] = _of_run(name, columns)
        failures |= failed
    if len(failures) > study.draws / 2:
        raise SolverError(_count_failures(failures, study.draws))
    return Spread(
        samples,
        outputs,
        opening,
        closing,
        days[kept],
        np.percentile(np.delete(curves, list(failures), axis=0), QUANTILES, axis=0),
        failures,
    )


def _long_run(study: Study, samples: Samples, progress: Progress) -> LongRun:
    numbers, endemic = _numbers(study, samples), _endemic(study, samples, progress)
    imported = imports(model_of(study.scenario), steady_values(study.scenario) | samples)
    regimes = np.select(
        [spreads(numbers) | imported, endemic > 0],
        [Regime.ENDEMIC.value, Regime.BISTABLE.value],
        Regime.DIES_OUT.value,
    )
    return LongRun(numbers, endemic, regimes)


def _after_changes(study: Study, samples: Samples, progress: Progress) -> LongRun | None:
    """A change gives its value to every draw."""
    changed = {name: np.full(study.draws, value) for name, value in changed_values(study.scenario).items()}
    if not changed:
        return None
    return _long_run(replace(study, scenario=after_changes(study.scenario)), samples | changed, progress)


def _band_days(days: np.ndarray, curves: np.ndarray, outline: np.ndarray) -> np.ndarray:
    """The first draws show where the bands turn."""
    return thinned(days, np.percentile(curves, QUANTILES, axis=0) if len(curves) else curves, outline)


def sobol(study: Study, days: np.ndarray, progress: Progress) -> tuple[Index, Index]:
    def output(unit_points: np.ndarray) -> np.ndarray:
        samples = study.scaled(unit_points)
        if study.output == "number":
            return _numbers(study, samples)
        if study.output == "endemic":
            return _endemic(study, samples, progress)
        results, failures = np.empty(len(unit_points)), dict[int, str]()
        for runs, columns, failed in in_chunks(
            study.scenario, samples, days if study.output == "peak" else days[-1:], effective=False
        ):
            progress(runs.start / len(results))
            results[runs] = _of_run(study.output, columns)
            failures |= failed
        if failures:
            raise SolverError(f"Sobol indices need every run. {_count_failures(failures, len(results))}")
        return results

    return sobol_indices(output, len(study.ranges), study.sobol_base, study.seed)


def _count_failures(failures: dict[int, str], runs: int) -> str:
    return f"{len(failures):,} of {runs:,} runs failed. {next(iter(failures.values()))}"


def _of_run(output: str, columns: Columns) -> np.ndarray:
    return columns["prevalence"].max(axis=1) if output == "peak" else columns["total_infections"][:, -1]


def _numbers(study: Study, samples: Samples) -> np.ndarray:
    numbers = largest_number(model_of(study.scenario), steady_values(study.scenario) | samples)
    return np.broadcast_to(numbers, len(next(iter(samples.values()))))


def _endemic(study: Study, samples: Samples, progress: Progress) -> np.ndarray:
    found = np.empty(len(next(iter(samples.values()))))
    for first in range(0, len(found), _STEADY_AT_ONCE):
        progress(first / len(found))
        some = slice(first, first + _STEADY_AT_ONCE)
        values = steady_values(study.scenario) | {name: column[some] for name, column in samples.items()}
        found[some] = settled_prevalence(model_of(study.scenario), values, len(found[some]))
    return found

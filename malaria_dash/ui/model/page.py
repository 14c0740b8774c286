"""What every view of a model's tab starts from."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.analysis.seasonal.orbit import NoCycle
from malaria_dash.analysis.summary import Summary, summarise, summarise_in_season
from malaria_dash.errors import SolverError
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.figures.axis_ranges import axis_range_of
from malaria_dash.figures.style import AxisRange
from malaria_dash.models.types import Model, Preset
from malaria_dash.simulation.lsoda import time_limit
from malaria_dash.simulation.outputs import Columns
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model.curves import full_run
from malaria_dash.ui.model.scenario_form import read_scenario

_SECONDS_FOR_SEASONS = 3.5  # of a request's five, which leaves time for its runs


@dataclass(frozen=True, eq=False)
class Page:
    model: Model
    form: Form
    scenario: Scenario
    pinned: Scenario | None
    preset: Preset
    lever: str
    summary: Summary
    pinned_summary: Summary | None

    @property
    def parameter_options(self) -> dict[str, str]:
        return {name: parameter.label for name, parameter in self.model.parameters.items()}

    @property
    def run(self) -> Columns:
        """The run before it is thinned. The verdict and the charts share it, or its failure."""
        if isinstance(self._run, SolverError):
            raise self._run
        return self._run

    @cached_property
    def _run(self) -> Columns | SolverError:
        try:
            return full_run(self.scenario)
        except SolverError as error:
            return error

    def axis_range(self, name: str, *crossings: float | None) -> AxisRange:
        return axis_range_of(
            self.model.parameter_at(name, self.summary.values),
            self.preset.parameters[name],
            self.summary.values[name],
            crossings,
        )


def _summary(scenario: Scenario, lever: str, seconds: float) -> Summary:
    """On the yearly cycles, if there is a season and they can be found. The verdict says if they cannot."""
    summary, season = summarise(scenario, lever), season_in_use(scenario)
    with suppress(NoCycle), time_limit(seconds):
        return summarise_in_season(summary, season) if season else summary
    return summary


def read_page(model: Model, form: Form) -> Page:
    scenario = read_scenario(model, form)
    preset = model.presets[form.good["preset"]]
    pinned = form.read("pinned", "", lambda text: scenario_file.from_json(text) if text else None)
    lever = form.choice("lever", model.parameters, (preset.axes or model.axes)[0])
    pinned = pinned if pinned and (pinned.model, pinned.text) == (scenario.model, scenario.text) else None
    seconds = _SECONDS_FOR_SEASONS / (2 if pinned else 1)
    return Page(
        model,
        form,
        scenario,
        pinned,
        preset,
        lever,
        _summary(scenario, lever, seconds),
        _summary(pinned, lever, seconds) if pinned else None,
    )

"""What every view of a model's tab starts from."""

from dataclasses import dataclass

from malaria_dash.analysis.summary import Summary, summarise
from malaria_dash.exchange import scenario_file
from malaria_dash.figures.axis_ranges import axis_range_of
from malaria_dash.figures.style import AxisRange
from malaria_dash.models.types import Model, Preset
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model.scenario_form import read_scenario
from malaria_dash.ui.page.form import Form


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

    def axis_range(self, name: str, *crossings: float | None) -> AxisRange:
        return axis_range_of(
            self.model.parameter_at(name, self.summary.values),
            self.preset.parameters[name],
            self.summary.values[name],
            crossings,
        )


def read_page(model: Model, form: Form) -> Page:
    scenario = read_scenario(model, form)
    preset = model.presets[form.good["preset"]]
    pinned = form.read("pinned", "", lambda text: scenario_file.from_json(text) if text else None)
    lever = form.choice("lever", model.parameters, (preset.axes or model.axes)[0])
    pinned = pinned if pinned and (pinned.model, pinned.text) == (scenario.model, scenario.text) else None
    return Page(
        model,
        form,
        scenario,
        pinned,
        preset,
        lever,
        summarise(scenario, lever),
        summarise(pinned, lever) if pinned else None,
    )

"""Save text: the model as it was typed, with the values that were run."""

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.typed_values import with_values_written
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model import fitted_values
from malaria_dash.ui.model.actions import fault_in
from malaria_dash.ui.model.scenario_form import TEXT
from malaria_dash.ui.page.screen import Screen


def save_text(screen: Screen, form: Form, scenario: Scenario) -> None:
    """A text with a fault is saved too, since it may be an hour's work."""
    text = form.texts[TEXT]
    if fault := fault_in(form):
        notice = f"The text was saved as it is typed, without the sliders' values. {fault}"
    else:
        parts = {"the season": scenario.season, "the timed changes": any(c["day"] for c in scenario.changes)}
        missing = " or ".join(part for part, is_there in parts.items() if is_there)
        notice = f"A text cannot hold {missing}. “Save scenario” keeps everything." * bool(missing)
        written = with_values_written(text, scenario)
        cautions = [
            fitted_values.warning(form, scenario),
            f"This text does not hold {missing}." * bool(missing),
        ]
        text = "".join(f"# {caution}\n" for caution in cautions if caution not in written) + written
    screen.download("model.txt", text, "text/plain")
    if notice:
        screen.extras["notice"] = notice

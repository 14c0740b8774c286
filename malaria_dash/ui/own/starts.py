"""A start that the text gives as a formula follows its parameters' sliders, until the user sets it."""

from contextlib import suppress

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.models.typed.model import TypedModel, parameters_in_starts
from malaria_dash.numerals import exact
from malaria_dash.ui.model.scenario_form import read_parameter


def follow_sliders(form: Form, model: TypedModel) -> None:
    if not parameters_in_starts(model):
        return

    def start_at(source: Form) -> dict[str, float]:
        written = model.presets["district"].parameters
        return model.start_at(
            {n: read_parameter(model, source, f"p-{n}", n, value) for n, value in written.items()}
        )

    with suppress(InputError):  # the formula has no value there, so the start stays
        before, now = start_at(Form(form.earlier, form.earlier)), start_at(Form(form.texts, form.good))
        for name, size in now.items():
            if form.texts.get(key := f"start-{name}", exact(before[name])) == exact(before[name]):
                form.texts[key] = exact(size)

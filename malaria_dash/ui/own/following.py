"""What becomes of the controls when the model's text changes."""

from collections.abc import Iterable
from contextlib import suppress

from malaria_dash.errors import InputError
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.simulation.scenario import altered
from malaria_dash.ui.model.quantities import every_quantity
from malaria_dash.ui.model.scenario_form import TEXT, change_count

_OF_ANY_MODEL = (
    "view",
    "present",
    "scale",
    "units",
    "against",
    "seed",
    "draws",
    "chance-runs",
    "chance-seed",
    "sobol-base",
    "study-output",
    "fit-",
    "free-",
    "species-",
    TEXT,
)


def replace_text(form: Form, text: str) -> None:
    """A whole new text is run as it is written, so no slider, season or change stays."""
    _drop(form, [key for key in form.texts | form.good if not key.startswith(_OF_ANY_MODEL)])
    form.texts[TEXT] = text


def follow_edit(form: Form, old: TypedModel, new: TypedModel) -> None:
    """Every control stays, unless the edit gave it another value or took away what it names."""
    was, now = _written(old), _written(new)
    _drop(form, [key for key in was | now if was.get(key) != now.get(key)])
    _remove_changes(form, old, new)
    gone = _options(old) - _options(new)
    names = {name for _, name in gone if name}
    _drop(form, [key for key, text in form.texts.items() if text in names])
    if not new.mosquito_numbers:
        form.forget("season")
    _move_pin(form, old, new)


def _drop(form: Form, keys: Iterable[str]) -> None:
    for key in keys:
        form.texts.pop(key, None)
        form.good.pop(key, None)


def _written(model: TypedModel) -> dict[str, float]:
    preset = model.presets["district"]
    values = {f"p-{name}": value for name, value in preset.parameters.items()}
    return values | {f"start-{name}": size for name, size in preset.initial.items()} | {"days": preset.days}


def _options(model: TypedModel) -> set[tuple[str, str]]:
    """What the page's lists offer, by kind."""
    kinds = {"parameter": model.parameters, "curve": every_quantity(model), "strain": model.strains}
    return {(kind, name) for kind, names in kinds.items() for name in names}


def _remove_changes(form: Form, old: TypedModel, new: TypedModel) -> None:
    count = change_count(old, form)
    for row in reversed(range(count)):
        if form.texts.get(f"change-{row}-name") not in new.parameters:
            form.remove_row("change", row, count)
            count -= 1
            form.put({"changes": str(count)})


def _move_pin(form: Form, old: TypedModel, new: TypedModel) -> None:
    """A pinned run is drawn by the live model, so it can stay only while the equations are the same."""
    pinned = form.texts.get("pinned")
    form.forget("pinned")
    if pinned and old.dynamics == new.dynamics:
        with suppress(InputError):  # the edit may have narrowed a range
            moved = altered(scenario_file.from_json(pinned), text=new.text)
            form.put({"pinned": scenario_file.to_json(moved)})

"""Says which of the user's own settings an action replaced, so that the page can offer Undo."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress

from malaria_dash.errors import InputError
from malaria_dash.exchange import scenario_file
from malaria_dash.exchange.form import Form
from malaria_dash.models.types import Model
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model import captions
from malaria_dash.ui.model.scenario_form import PREFIXES, TEXT, read_scenario, texts_of

EDIT = "edit"  # of a typed model's text
_SENTENCES = {  # by action
    "preset": "The preset replaced your {}.",
    "load": "The file replaced your {}.",
    "open-model": "The file replaced your {}.",
    "use-sbml": "The file replaced your {}.",
    "copy-model": "The copy replaced your {}.",
    "take-fit": "The fit replaced your {}.",
    "start": "The new start replaced your {}.",
    "try": "The suggested value replaced your {}.",
    "pin": "The new pin replaced your {}.",
    "unpin": "Your {} was removed.",
    "remove-change": "One of your {} was removed.",
    EDIT: "The edit to the text replaced your {}.",
}
_KINDS = {  # by the start of a control's key
    "start-": "starting values",
    "days": "duration",
    "season": "season",
    "change": "timed changes",
    "pinned": "pinned run",
    "axis-": "ranges of axes",
    "sweep-": "values to sweep",
    "range-": "ranges to study",
}


@contextmanager
def noted(form: Form, action: str, model: Model, offered_text: str = "") -> Iterator[None]:
    """Around code that carries out `action`. A typed text is the user's, unless it is `offered_text`."""
    if action not in _SENTENCES or not form.good:
        yield
        return
    before, own = dict(form.texts), _own_settings(form, model, offered_text)
    yield
    if lost := [key for key, text in own.items() if form.texts.get(key) not in (text, before.get(key))]:
        form.replaced.append(_SENTENCES[action].format(_in_words(lost, model)))


def _own_settings(form: Form, model: Model, offered_text: str) -> dict[str, str]:
    """The texts that come from neither the preset nor a paper's figure."""
    typed = (TEXT, "pinned", *(f"sweep-{name}" for name in model.parameters))
    texts = {k: t for k, t in form.texts.items() if t and (k in typed or k.startswith(("axis-", "range-")))}
    paper = captions.link_in(form)
    given = {TEXT: offered_text, **(paper.controls if paper else {})}
    preset = form.good.get("preset", "district")  # the form's text may already name the next
    try:
        scenario = read_scenario(model, Form(form.texts | {"preset": preset}, form.good))
        usual = paper.scenario if paper and paper.scenario == scenario else None
        given |= texts_of(usual) if usual else _texts_of_preset(model, preset, scenario.parameters)
        given["pinned"] = scenario_file.to_json(paper.pinned if paper and paper.pinned else scenario)
        texts |= texts_of(scenario)
    except InputError:  # no preset is like that
        texts |= {key: text for key, text in form.texts.items() if key.startswith(PREFIXES)}
    return {key: text for key, text in texts.items() if text != given.get(key)}


def _texts_of_preset(model: Model, preset: str, values: Mapping[str, float]) -> dict[str, str]:
    """A start that follows the parameters by its formula is still the preset's."""
    start = None
    with suppress(InputError):
        start = Scenario(model, preset, values).initial
    return texts_of(Scenario(model, preset, initial=start))


def _in_words(keys: list[str], model: Model) -> str:
    moved = [parameter.label for name, parameter in model.parameters.items() if f"p-{name}" in keys]
    parts = ["model's text"] * (TEXT in keys)
    if moved:
        parts.append(f"value of “{moved[0]}”" if len(moved) == 1 else f"values of {len(moved)} parameters")
    parts += [kind for start, kind in _KINDS.items() if any(key.startswith(start) for key in keys)]
    *others, last = parts or ["settings"]
    return f"{', '.join(others)} and {last}" if others else last

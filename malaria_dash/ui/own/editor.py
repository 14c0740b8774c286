"""The model's text. A faulty one is kept as typed, and the last good one stands in for it."""

from contextlib import suppress
from functools import cache
from importlib.resources import files

from dash import html
from dash.development.base_component import Component

from malaria_dash.analysis.summary import summarise
from malaria_dash.errors import InputError, SolverError, require_known
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.model_file import MOST_SBML_BYTES
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS
from malaria_dash.models.typed.faults import ModelError
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.models.typed.reading import read_text
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model.scenario_form import TEXT
from malaria_dash.ui.own import starts
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

EXAMPLE, EARLIER = "example", "earlier-text"
STARTS = {EXAMPLE: "The example"} | {name: model.title for name, model in MODELS.items() if not model.delays}
_OF_ANY_MODEL = (
    "view",
    "present",
    "scale",
    "units",
    "against",
    "seed",
    "draws",
    "sobol-base",
    "fit-",
    "species-",
    TEXT,
)
_SYNTAX = {
    "people: S, I": "Also mosquitoes: and infected:",
    "dI/dt = λ*S - γ*I": "An equation; ^ is a power",
    "S -> I: λ*S": "A flow; leave an end out for births or deaths",
    "λ = a*b*Im/N": "A definition",
    "b = 0.5 in 0..1  # Label": "A parameter; range and label are optional",
    "S(0) = 990": "A start; otherwise zero",
    "controls: τ": "Zero in R0",
    "mosquito numbers: Λ": "What seasons and fits scale",
    "infectious: I": "Who counts in prevalence",
    "malaria deaths: δ*I": "Their rate",
    "strain resistant: Ir, Imr": "A strain's compartments",
    "time: years": "Days by default",
}


@cache
def example() -> str:
    return (files(__package__) / "example.txt").read_text(encoding="utf-8")


def replace_text(form: Form, text: str) -> None:
    """What was there is set aside, so that one click brings it back."""
    if (held := form.texts.get(TEXT, text)) != text:
        form.attachments[EARLIER] = held
    form.texts[TEXT] = text


def edit(form: Form, action: Action) -> None:
    if action.name == "copy-model" and (name := form.texts.pop("copy-of", "")):
        replace_text(
            form, example() if name == EXAMPLE else to_text(MODELS[require_known(name, STARTS, "model")])
        )
    elif action.name == "earlier-text" and form.attachments.get(EARLIER):
        replace_text(form, form.attachments[EARLIER])
    form.texts["copy-of"] = ""


def read_model(screen: Screen, form: Form) -> TypedModel:
    before, faulty_line = form.earlier.get(TEXT), None

    def parse(text: str) -> TypedModel:
        nonlocal faulty_line
        try:
            model = read_text(text)
            if text != before:  # a model that cannot be analysed must not displace one that can
                summarise(Scenario(model), model.axes[0])
        except ModelError as error:
            faulty_line = faulty_line or error.line
            raise
        except SolverError as error:
            raise InputError(str(error)) from None
        return model

    model = form.read(TEXT, example(), parse)
    if before is not None and before != model.text:
        _follow(form, before, model)
    starts.follow_sliders(form, model)
    screen.attribute("editor", "data-fault", faulty_line)
    screen.text("editor-notes", [] if TEXT in form.errors else _notes(model))
    screen.text(
        "editor-undo",
        [widgets.button("Back to the text before", "earlier-text", kind="quiet")]
        * bool(form.attachments.get(EARLIER)),
    )
    return model


def _follow(form: Form, before: str, model: TypedModel) -> None:
    """After an edit, a slider stays where it was put, unless the edit gave it another value."""
    kept = {key for key in form.texts if key.startswith(_OF_ANY_MODEL)}
    with suppress(InputError):
        old, new = read_text(before).presets["district"], model.presets["district"]
        for prefix, was, now in (
            ("p-", old.parameters, new.parameters),
            ("start-", old.initial, new.initial),
        ):
            kept |= {prefix + name for name, value in now.items() if was.get(name) == value}
        kept |= {"days"} if old.days == new.days else set()
        if old.parameters.keys() == new.parameters.keys():
            kept |= {key for key in form.texts if key.startswith(("lever", "partner", "change", "axis-"))}
    if model.mosquito_numbers:
        kept |= {key for key in form.texts if key.startswith("season")}
    for held in (form.texts, form.good):
        for key in held.keys() - kept:
            del held[key]


def _notes(model: TypedModel) -> list[Component]:
    notes = list(model.notes)
    if named := starts.parameters_in_starts(model):
        notes.append(
            f"The start follows {', '.join(named)}, but thresholds and charts against those hold it fixed."
        )
    return [
        *(html.P(warning, className="remark warning") for warning in model.warnings),
        *(html.P(note, className="remark") for note in notes),
    ]


def export(screen: Screen, form: Form, action: Action) -> None:
    if action.name == "save-text":
        screen.download("model.txt", form.texts[TEXT], "text/plain")


def frame() -> Component:
    """`assets/own/editor.js` puts the text area in."""
    tools = [
        widgets.select("copy-of", {"": "Start from…"} | STARTS, "Start from a copy of", "copy-model"),
        widgets.upload("Open text or SBML", "open-model", ".txt,.xml,.sbml", MOST_SBML_BYTES),
        widgets.button("Save text", "save-text"),
    ]
    syntax = widgets.table(
        ["Write", "For"], [[html.Code(line), why] for line, why in _SYNTAX.items()], "Syntax", "compact"
    )
    body = [
        html.Div(tools, className="tools"),
        html.Div(id="editor", **widgets.attributes(data_editor=TEXT, data_fault="null")),
        html.P(id="editor-error", className="error", role="alert"),
        html.Div(id="editor-undo"),
        html.Div(id="editor-notes"),
        widgets.group("How to write a model", [syntax], kind="minor"),
    ]
    return widgets.group("Equations", body, True, "first")

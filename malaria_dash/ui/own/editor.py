"""The model's text. A faulty one is kept as typed, and the last good one stands in for it."""

from contextlib import AbstractContextManager, suppress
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
from malaria_dash.models.typed.model import TypedModel, start_notes
from malaria_dash.models.typed.reading import read_text
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model import replacing
from malaria_dash.ui.model.scenario_form import TEXT
from malaria_dash.ui.own.following import follow_edit, replace_text
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen

EXAMPLE = "example"
STARTS = {EXAMPLE: "The example"} | {name: model.title for name, model in MODELS.items() if not model.delays}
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


@cache
def _starting_text(name: str) -> str:
    return example() if name == EXAMPLE else to_text(MODELS[name])


def _last_good_model(form: Form) -> TypedModel:
    with suppress(InputError):
        return read_text(form.earlier.get(TEXT, example()))
    return read_text(example())


def noting_what_is_replaced(form: Form, action: str) -> AbstractContextManager[None]:
    """A text that is still as “Start from…” gave it is nobody's work."""
    text = form.texts.get(TEXT, "")
    source = next((name for name in STARTS if f"copy of: {name}\n" in text), EXAMPLE)
    return replacing.noted(form, action, _last_good_model(form), _starting_text(source))


def edit(form: Form, action: Action) -> None:
    if action.name == "copy-model" and (name := form.texts.pop("copy-of", "")):
        replace_text(form, _starting_text(require_known(name, STARTS, "model")))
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
        except SolverError as error:  # a slip that the model warns of is often the cause
            raise InputError(" ".join([str(error), *model.warnings[:1]])) from None
        return model

    model = form.read(TEXT, example(), parse)
    if before is not None and before != model.text:
        with noting_what_is_replaced(form, replacing.EDIT):
            follow_edit(form, _last_good_model(form), model)
    screen.attribute("editor", "data-fault", faulty_line)
    screen.text("editor-notes", [] if TEXT in form.errors else _notes(model))
    screen.text("editor-counted", [] if TEXT in form.errors else list(map(widgets.remark, model.counted)))
    return model


def _notes(model: TypedModel) -> list[Component]:
    return [
        *(html.P(warning, className="remark warning") for warning in model.warnings),
        *(html.P(note, className="remark") for note in (*model.guesses, *start_notes(model))),
    ]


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
        html.Div(id="editor-notes"),
        widgets.group("Births, deaths and new infections", [html.Div(id="editor-counted")], kind="minor"),
        widgets.group("How to write a model", [syntax], kind="minor"),
    ]
    return widgets.group("Equations", body, True, "first")

"""Opens a model's file. SBML does not say which species are people, mosquitoes and infected, so this asks."""

from typing import TYPE_CHECKING

from dash import html
from dash.development.base_component import Component

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.model_file import is_sbml
from malaria_dash.models.typed.faults import MOST_TEXT_BYTES, ModelError
from malaria_dash.models.typed.reading import read_text
from malaria_dash.models.typed.tokens import decoded
from malaria_dash.simulation.scenario import Scenario
from malaria_dash.ui.model import actions
from malaria_dash.ui.own.following import replace_text
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import Action
from malaria_dash.ui.page.screen import Screen, fingerprint

if TYPE_CHECKING:
    from malaria_dash.exchange.sbml_import.reading import Sbml

WAITING = "sbml"  # the attachment that holds a file until its questions are answered
KINDS = {
    "people": "People, not infected",
    "people infected": "People, infected",
    "mosquitoes": "Mosquitoes, not infected",
    "mosquitoes infected": "Mosquitoes, infected",
    "neither": "Neither",
}


def _read(content: str) -> "Sbml":
    from malaria_dash.exchange.sbml_import.reading import read_sbml  # libSBML is large, and seldom needed

    return read_sbml(content)


def edit(form: Form, action: Action) -> None:
    if action.name == "open-model":
        _open(form, decoded(action.content()))
    elif action.name == "use-sbml" and form.attachments.get(WAITING):
        sbml = _read(form.attachments[WAITING])
        kinds = _read_kinds(form, sbml)
        text = sbml.to_text(
            *([key for key, kind in kinds.items() if word in kind] for word in sbml.guess._fields)
        )
        try:
            read_text(text)
        except ModelError as error:  # its line is one of a text that the user has not seen
            raise ModelError(f"With these answers, the model cannot be used. {error.problem}") from None
        _use(form, sbml, text)
        _close(form)
    elif action.name == "drop-sbml":
        _close(form)


def _open(form: Form, content: str) -> None:
    _close(form)
    if not is_sbml(content):
        if len(content.encode()) > MOST_TEXT_BYTES:
            raise ModelError(f"The model's text is larger than the limit of {MOST_TEXT_BYTES // 1000} kB.")
        replace_text(form, content)
    elif (sbml := _read(content)).needs_answers:
        form.attachments[WAITING] = content
    else:
        _use(form, sbml, sbml.to_text())


def _use(form: Form, sbml: "Sbml", text: str) -> None:
    timed = Scenario(read_text(text), **sbml.timing) if sbml.timing else None
    replace_text(form, text)
    if timed:
        actions.adopt(form, timed)


def _close(form: Form) -> None:
    form.attachments[WAITING] = ""
    form.forget("species-")


def _read_kinds(form: Form, sbml: "Sbml") -> dict[str, str]:
    def guessed(key: str) -> str:
        kind = " ".join(word for word, keys in sbml.guess._asdict().items() if key in keys)
        return kind if kind in KINDS else "neither"

    return {key: form.choice(f"species-{n}", KINDS, guessed(key)) for n, key in enumerate(sbml.species)}


def draw(screen: Screen, form: Form) -> None:
    content = form.attachments.get(WAITING, "")
    screen.region(
        "sbml-questions", fingerprint(content), lambda: [_card(form, _read(content))] if content else []
    )


def _card(form: Form, sbml: "Sbml") -> Component:
    _read_kinds(form, sbml)
    species = [
        widgets.choice(f"species-{number}", KINDS, key if name == key else f"{name} ({key})")
        for number, (key, name) in enumerate(sbml.species.items())
    ]
    buttons = [
        widgets.button("Load the model", "use-sbml", kind="primary"),
        widgets.button("Cancel", "drop-sbml"),
    ]
    body = [
        widgets.remark(
            "The file does not say, so these are guesses. Whoever can pass infection on is infected."
        ),
        html.Div(species, className="boxes roomy picks"),
        html.Div(buttons, className="tools"),
    ]
    return widgets.card("Which species are people, mosquitoes and infected?", body, kind="text")

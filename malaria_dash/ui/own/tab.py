"""The Your model tab."""

from dash import html

from malaria_dash.exchange.form import Form
from malaria_dash.exchange.link import Link
from malaria_dash.language import N_
from malaria_dash.models.typed.model import OWN
from malaria_dash.simulation.lsoda import time_limit
from malaria_dash.ui.model import actions
from malaria_dash.ui.model.tab import ModelTab, Parts, form_from
from malaria_dash.ui.own import editor, saving, sbml_questions, starts
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.request import SECONDS_A_REQUEST, Action
from malaria_dash.ui.page.screen import Screen

_PARTS = ("own-answer", "own-controls", "own-results")


class OwnTab:
    title = N_("Your model")
    summary = N_("Type your own equations, or load SBML.")

    def open(self, link: Link) -> Form:
        return form_from(link, OWN)

    def draw(self, screen: Screen, form: Form, action: Action) -> Link:
        with editor.noting_what_is_replaced(form, action.name):
            editor.edit(form, action)
            sbml_questions.edit(form, action)
            actions.load(form, action)
        model = editor.read_model(screen, form)
        # The editor stays in place, with its caret, while all that depends on the model is built again.
        screen.region("page", OWN, _frame)
        sbml_questions.draw(screen, form)

        def place(build: Parts) -> None:
            for id_, part in zip(_PARTS, build, strict=True):
                screen.region(id_, model.text, part)

        with time_limit(SECONDS_A_REQUEST):  # afresh, since reading a large model may have used much of it
            tab = ModelTab(model)
            tab.edit(form, action)
            starts.follow_sliders(form, model)
            link = tab.draw_in(place, screen, form, action)
        if action.name == "save-text" and link.scenario:
            saving.save_text(screen, form, link.scenario)
        return link


def _frame() -> list:
    answer, controls, results = (html.Div(id=id_) for id_ in _PARTS)
    return widgets.workbench(
        answer, [editor.frame(), controls], [html.Div(id="sbml-questions"), results], "editing"
    )

"""What the page says of the currency: its rate's box, and the question that it asks while that is empty."""

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import DOLLAR, current_currency, label_of, rate_label
from malaria_dash.exchange.controls.currency import ASKED_RATE, RATE, lacking_rate, read_code
from malaria_dash.exchange.form import Form
from malaria_dash.language import _
from malaria_dash.ui.page import widgets
from malaria_dash.ui.page.screen import Screen


def question_slot() -> Component:
    """Put it above the view, where it is seen though the prices are folded away."""
    return html.Div(id="rate-question")


def draw(screen: Screen, form: Form) -> None:
    """Into `fields.currency_fields` and `question_slot`."""
    chosen, lacking = read_code(form), lacking_rate(form)
    screen.region("rate", chosen, lambda: _rate_field(form, chosen))
    screen.region("rate-question", (lacking, current_currency().code), lambda: _question(form, lacking))
    if lacking:
        form.texts.setdefault(ASKED_RATE, "")
    if chosen != current_currency().code:
        screen.notes[RATE] = _("Needed. Until you give it, amounts stay in US dollars.")


def _rate_field(form: Form, code: str) -> list[Component]:
    if code == DOLLAR.code:
        return []
    meaning = _("One rate holds for all the years.")
    return [widgets.field(form, RATE, rate_label(code), meaning)]


def _question(form: Form, code: str) -> list[Component]:
    if not code:
        return []
    said = _("To work in {new}, give the exchange rate. Until then, amounts stay in {old}.")
    parts = [
        html.P(said.format(new=label_of(code), old=current_currency().name), role="status"),
        widgets.field(form, ASKED_RATE, rate_label(code)),
    ]
    return [html.Section(parts, className="card rate-question")]

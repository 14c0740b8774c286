"""A fit's values on their way to the sliders, and the warning that stays with them."""

from urllib.parse import parse_qsl, urlencode

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.models.types import Model
from malaria_dash.numerals import exact, significant
from malaria_dash.simulation.scenario import Scenario, model_of
from malaria_dash.ui.model.scenario_form import texts_of
from malaria_dash.ui.page.screen import fingerprint

NO_ESTIMATE = (
    "These values are one fit among many, so the Rc and prevalence that they give are not estimates."
)
# A control, so that links carry it. It lists the values of a fit that gave no Rc, each as key=text.
_VAGUE = "fit-vague"
_SLIDERS = ("p-", "season")


def offer(fitted: Scenario, before: Scenario, is_vague: bool) -> str:
    """What `take` reads: every value, since a slider moved after the fit would not belong with them."""
    old = texts_of(before)
    texts = {
        key: text
        if text == old.get(key) or key == "season" or "/" in text
        else exact(significant(float(text), 4))
        for key, text in texts_of(fitted).items()
        if key.startswith(_SLIDERS)
    }
    moved = [
        f"{key}={text}"
        for key, text in texts.items()
        if text != old.get(key) and key not in ("season", "season-balance")  # which any season may share
    ]
    equations = fingerprint(model_of(before).dynamics)
    return urlencode(texts | {_VAGUE: " ".join(moved) * is_vague, "equations": equations})


def take(model: Model, form: Form, offered: str) -> None:
    texts = dict(parse_qsl(offered, keep_blank_values=True))
    if texts.get("equations") != fingerprint(model.dynamics):
        raise InputError("This fit was made with other equations, so its values were not taken. Fit again.")
    form.texts |= {key: text for key, text in texts.items() if key.startswith((*_SLIDERS, _VAGUE))}
    form.texts["view"] = "overview"


def warning(form: Form, scenario: Scenario) -> str:
    """It holds while any value of such a fit is in place, so it outlasts the move of a lever."""
    if _VAGUE not in form.texts:
        return ""
    listed = form.read(_VAGUE, "", str.split)
    if any(f"{key}={text}" in listed for key, text in texts_of(scenario).items()):
        return NO_ESTIMATE
    form.forget(_VAGUE)
    return ""

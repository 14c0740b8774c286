"""A fit on a model's tab sets some of the Planner's controls. This says when those held the user's values."""

from malaria_dash.exchange.controls.known import KINDS, KNOWN, read_ages
from malaria_dash.exchange.controls.season import read_season
from malaria_dash.exchange.controls.setting import FROM_FIT, read_quantity
from malaria_dash.exchange.form import Form
from malaria_dash.language import _


def note_replaced(form: Form) -> None:
    if not form.texts.pop(FROM_FIT, ""):
        return
    untouched = Form({}, {})
    untouched.opening = form.opening
    before, usual, now = map(_what_a_fit_sets, (form.as_it_was(), untouched, form.last_good()))
    if any(was not in others for was, *others in zip(before, usual, now, strict=True)):
        form.replaced.append(_("The fit's values replaced yours for this district."))


def _what_a_fit_sets(form: Form) -> tuple[object, ...]:
    known = form.choice(KNOWN, KINDS), read_ages(form)
    return *known, read_quantity(form, "prevalence"), read_quantity(form, "population"), read_season(form)

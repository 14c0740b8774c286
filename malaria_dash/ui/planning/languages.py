"""The choice of a language, and what has to be rewritten when it changes."""

from collections.abc import Sequence
from contextlib import suppress

from dash import html
from dash.development.base_component import Component

from malaria_dash.currency import paying_in, read_money
from malaria_dash.errors import InputError
from malaria_dash.exchange.controls.currency import RATE, is_amount, read_currency
from malaria_dash.exchange.controls.known import AGES, COUNTS
from malaria_dash.exchange.form import Form
from malaria_dash.language import LANGUAGES, _, speaking, translation_notice
from malaria_dash.numerals import parse_count, parse_number, parse_rate, typed, typed_count
from malaria_dash.planning.setting import OWN_COUNTS
from malaria_dash.ui.page import widgets

_NOT_NUMBERS = (
    "-name",
    "-where",
    "-adopted",
    "area",
    AGES,
    "season-peak1",
    "season-peak2",
)  # a peak is an option's key
_COUNTS = ("population", *OWN_COUNTS, *COUNTS, "target-local")


def language_choice() -> list[Component]:
    names = {code: html.Span(language.name, lang=code) for code, language in LANGUAGES.items()}
    label = " / ".join(language.word_for_language for language in LANGUAGES.values())
    notice = translation_notice()
    return [widgets.toggle("language", names, label), *([html.Small(notice)] if notice else [])]


def follow_language(form: Form, language: str, names: Sequence[str] = ()) -> None:
    """After a change of language, rewrite the numbers in the boxes, and the `names` that we gave to plans."""
    before = form.earlier.get("language", language)
    if before == language or before not in LANGUAGES:
        return
    with speaking(before):
        currency = read_currency(form.as_it_was())
    for key, text in dict(form.texts).items():
        if text == form.good.get(key) and {".", ","} & set(text) and not key.endswith(_NOT_NUMBERS):
            with suppress(InputError), paying_in(currency):
                form.put({key: _retyped(key, text, before)})
    with speaking(before):
        old_names = [_(name) for name in names]
    translated = dict(zip(old_names, map(_, names), strict=True))
    form.put(
        {
            key: translated[text]
            for key, text in form.texts.items()
            if key.endswith("-name") and text in translated
        }
    )


def _retyped(key: str, text: str, typed_in: str) -> str:
    if is_amount(key):
        return _retyped_amount(key, text, typed_in)
    parse = parse_count if key in _COUNTS else parse_rate if key == RATE else parse_number
    with speaking(typed_in):
        value = parse(text.strip("% "), key)
    return typed_count(value) if key in _COUNTS else typed(value)


def _retyped_amount(key: str, text: str, typed_in: str) -> str:
    """It keeps the name of its currency, if that is not the chosen one."""
    with speaking(typed_in):
        amount, currency = read_money(text, key)
    return f"{typed_count(amount)} {currency}".strip()

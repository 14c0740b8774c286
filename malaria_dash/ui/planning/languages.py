"""The choice of a language, and what has to be rewritten when it changes."""

from collections.abc import Sequence
from contextlib import suppress

from dash import html
from dash.development.base_component import Component

from malaria_dash.errors import InputError
from malaria_dash.exchange.form import Form
from malaria_dash.language import LANGUAGES, _, speaking, translation_notice
from malaria_dash.numerals import parse_count, parse_dollars, typed
from malaria_dash.ui.page import widgets

_NOT_NUMBERS = (
    "-name",
    "adopted",
    "area",
    "season-peak1",
    "season-peak2",
)  # a peak is chosen from a list, by its key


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
    numbers = {}
    with speaking(before):
        old_names = [_(name) for name in names]
        for key, text in form.texts.items():
            if text == form.good.get(key) and {".", ","} & set(text) and not key.endswith(_NOT_NUMBERS):
                with suppress(InputError):
                    numbers[key] = (parse_dollars if key == "budget" else parse_count)(text.strip("% "), key)
    translated = dict(zip(old_names, map(_, names), strict=True))
    form.put({key: typed(value) for key, value in numbers.items()})
    form.put(
        {
            key: translated[text]
            for key, text in form.texts.items()
            if key.endswith("-name") and text in translated
        }
    )

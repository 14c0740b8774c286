"""The language of the text being written. It is English unless a caller says otherwise."""

import gettext
import io
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import polib

LANGUAGES = {"en": "English", "fr": "Français"}
CATALOGUES = Path(__file__).parent / "locale"
_current = ContextVar("language", default="en")


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    # Compiled in memory, so there is no .mo file to fall out of date.
    return gettext.GNUTranslations(io.BytesIO(polib.pofile(str(CATALOGUES / f"{language}.po")).to_binary()))


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def current() -> str:
    return _current.get()


def _(message: str) -> str:
    return _catalogue(current()).gettext(message) if message else ""


def plural(one: str, several: str, count: float) -> str:
    return _catalogue(current()).ngettext(one, several, int(count))


def N_(message: str) -> str:
    """Marks a message that is translated later, where it is shown."""
    return message


def separators() -> str:
    """The decimal mark, then the mark between thousands."""
    return ",\u202f" if current() == "fr" else ".,"


def localised(number: str) -> str:
    return number.translate(str.maketrans(".,", separators()))

"""The language of the text being written. It is English unless a caller says otherwise."""

import gettext
import io
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import NamedTuple

import polib


def N_(message: str) -> str:
    """Marks a message that is translated later, where it is shown."""
    return message


class Language(NamedTuple):
    """What a catalogue cannot hold."""

    name: str
    word_for_language: str
    separators: str  # the decimal mark, then the mark between thousands
    multiples: Mapping[str, float]  # the words that may follow a typed amount, in lower case
    fractions_are_plural: bool = True  # “1,5 milhões”, but “1,5 million”


LANGUAGES = {
    "en": Language(
        "English", "Language", ".,", {"million": 1e6, "millions": 1e6, "billion": 1e9, "billions": 1e9}
    ),
    "fr": Language(
        "Français",
        "Langue",
        ",\u202f",
        {"milliard": 1e9, "milliards": 1e9, "md": 1e9},
        fractions_are_plural=False,
    ),
    # Not “bilhão” or “bilião”: those are a thousand times apart, depending on the country.
    "pt": Language(
        "Português",
        "Idioma",
        ",\u202f",
        {"mil": 1e3}
        | dict.fromkeys(("milhão", "milhao", "milhões", "milhoes", "m"), 1e6)
        | dict.fromkeys(("mil milhões", "mil milhoes", "mil m"), 1e9),
    ),
}
MONTHS = (
    N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June"),
    N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December"),
)  # fmt: skip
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


def first_spoken(tags: str) -> str:
    """Of a browser's languages, such as `pt-MZ,en`, the first that we have."""
    codes = (tag.partition("-")[0].lower() for tag in tags.split(","))
    return next((code for code in codes if code in LANGUAGES), "en")


def current() -> str:
    return _current.get()


def _(message: str) -> str:
    return _catalogue(current()).gettext(message) if message else ""


def plural(one: str, several: str, count: float) -> str:
    if count % 1 and LANGUAGES[current()].fractions_are_plural:
        count = 2  # gettext's rules take only whole numbers
    return _catalogue(current()).ngettext(one, several, int(count))


Wordings = Mapping[str, str]  # one message, by language


def in_every_language(write: Callable[[], str]) -> Wordings:
    """For a message that the browser keeps, and that may be shown after a change of language."""
    wordings = {}
    for language in LANGUAGES:
        with speaking(language):
            wordings[language] = write()
    return wordings


def spoken(wordings: Wordings) -> str:
    return wordings.get(current(), wordings["en"])


def read_wordings(saved: object) -> Wordings:
    """From JSON. Files of format 1 hold a message in one language, as plain text."""
    wordings = {"en": saved} if isinstance(saved, str) else saved
    if not isinstance(wordings, dict) or "en" not in wordings:
        raise TypeError("not a message")
    "".join([*wordings, *wordings.values()]).encode()  # refuses what is not text, and half a character
    return wordings


def translation_notice() -> str:
    return _("This translation was made by a language model.") if current() != "en" else ""


def separators() -> str:
    """The decimal mark, then the mark between thousands."""
    return LANGUAGES[current()].separators


def localised(number: str) -> str:
    return number.translate(str.maketrans(".,", separators()))


def plain_text(text: str) -> str:
    """Text without case, accents or extra spaces, for comparing."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(text.casefold().split())

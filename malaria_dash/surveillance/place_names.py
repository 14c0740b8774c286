"""A place's name in the forms by which two spellings of it are compared."""

import re
import unicodedata
from functools import lru_cache

from malaria_dash.surveillance.cells import normalised

# Letters that have no accent to take off, as a plain keyboard writes them.
_LETTERS = str.maketrans("ɓɗƙƴɛɔøđı", "bdkyeoodi", "ʼʻ") | str.maketrans({"œ": "oe", "&": " and "})
# Not “city”, “urban” or “rural”, which tell neighbours apart.
_RANK = re.compile(
    r"\b(state|(health )?district( sanitaire)?|distrito|ds|region|regiao|province|provincia"
    r"|county|lga|etat|estado"
    r"|local government( area)?|departe?ment|prefecture|cercle|woreda|municipio|health zone"
    r"|zone de sante|zs|zone)"
    r"\b( (of|de la|de l|de|du|des|d|do|da)\b)?"
)


def shown_name(name: str) -> str:
    """With accents in one form, and without characters that a page or a workbook cannot hold."""
    printable = (
        name if name.isprintable() else re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", name)
    )
    return " ".join(unicodedata.normalize("NFC", printable).split())


def _words(name: str) -> str:
    text = normalised(name)
    return re.sub(r"[\W_]+", " ", text if text.isascii() and "&" not in text else text.translate(_LETTERS))


@lru_cache(maxsize=50_000)
def plain_name(name: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return _words(name).replace(" ", "") or name


@lru_cache(maxsize=50_000)
def bare_name(name: str) -> str:
    """Also without words such as “State” or “District de”."""
    return _RANK.sub("", _words(name)).replace(" ", "") or plain_name(name)

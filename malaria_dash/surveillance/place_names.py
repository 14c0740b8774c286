"""A place's name in the forms by which two spellings of it are compared."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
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
_LETTER = re.compile(r"[^\W\d_]")
_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
# “01 Abeko”, “(1) Abeko”, “1.2-Abeko” and “01Abeko”, but not “1er Arrondissement”.
_NUMBERED = re.compile(r"\W*(\d+(?:[.-]\d+)*)(?:[\W_]+|(?=[A-Z][a-z]{2}))([^\W\d_].*)")
# What UTF-8's accented letters start with, when they are read in each of these encodings.
_MISREAD = {"cp1252": "[Â-Éâï]", "latin-1": "[Â-Éâï]", "mac_roman": "√", "cp850": "├", "cp437": "├"}
_WORD = re.compile(r"[^\s\-–_/(),.\d]+")
# Where a letter was lost: a question mark, a symbol, or an accented capital inside a word in small letters.
_LOST = re.compile(r"((?:\?|[ÃÂãâ]?[^\w\0-\x7f‘’\u0300-\u036f]|(?<=[a-z])[À-ÞŽ]|(?<=[A-Z])[À-ÞŽ](?=[a-z]))+)")
_ACCENTED = "[aeiouycn]"  # the letters that take an accent in French, Portuguese and Spanish
_QUALIFIERS = {
    word: words.split()[0]
    for words in (
        "north nord norte", "south sud sul", "east est este leste", "west ouest oeste",
        "1 i", "2 ii", "3 iii", "4 iv", "5 v", "6 vi", "7 vii", "8 viii", "9 ix",
    )
    for word in words.split()
}  # fmt: skip
_MOST_LOST = 6  # gaps in one word; with more, trying every way to fill them is slow
_ACCENTED_RANKS = "région região província état département préfecture município santé"


def shown_name(name: str) -> str:
    """With accents in one form, and without characters that a page or a workbook cannot hold."""
    printable = (
        name if name.isprintable() else re.sub("[\0-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", name)
    )
    return " ".join(unicodedata.normalize("NFC", printable).split())


def has_letters(text: str) -> bool:
    return bool(_LETTER.search(text))


@lru_cache(maxsize=50_000)
def repaired(name: str) -> str:
    """“BÃ©lÃ©” as “Bélé”: UTF-8 that was read in an older encoding, once or more."""
    if not name.isascii():
        for encoding, sign in _MISREAD.items():
            if re.search(sign, name):
                with suppress(UnicodeError):
                    return repaired(name.encode(encoding).decode())
    return name


def _words(name: str) -> str:
    text = normalised(repaired(name))
    return re.sub(r"[\W_]+", " ", text if text.isascii() and "&" not in text else text.translate(_LETTERS))


@lru_cache(maxsize=50_000)
def plain_name(name: str) -> str:
    """Without case, accents, spaces or punctuation."""
    return _words(name).replace(" ", "") or name


@lru_cache(maxsize=50_000)
def bare_name(name: str) -> str:
    """Also without words such as “State” or “District de”, and without a number's leading zeros."""
    return _LEADING_ZEROS.sub("", _RANK.sub("", _words(name))).replace(" ", "") or plain_name(name)


def plain_code(code: str) -> str:
    """Without case, leading zeros, or the “.0” that a spreadsheet adds."""
    return re.sub(r"^0+(?=\d)|(?<=\d)\.0$", "", code.strip().casefold())


@lru_cache(maxsize=50_000)
def number_and_name(name: str) -> tuple[str, str]:
    """“01 Abeko” as “1” and “Abeko”. The number is empty if none leads the name."""
    found = _NUMBERED.fullmatch(name)
    return (_LEADING_ZEROS.sub("", found[1]), found[2]) if found else ("", name)


def qualifiers(name: str) -> set[str]:
    """The numbers and points of the compass in a name, which tell it from its neighbours'."""
    words = re.findall(r"\d+|[^\W\d]+", _LEADING_ZEROS.sub("", _words(name)))
    return {_QUALIFIERS.get(word, word) for word in words if word in _QUALIFIERS or word.isdecimal()}


@lru_cache(maxsize=50_000)
def stem(name: str) -> str:
    """The bare name, without a leading number."""
    return bare_name(number_and_name(name)[1])


def restored(names: Sequence[str], others: Iterable[str]) -> list[str]:
    """Each word with lost letters, such as “B?l?”, as `others` spell it, if just one of their words fits."""
    if (joined := "".join(names)).isascii() and "?" not in joined:
        return list(names)
    names = [repaired(name) for name in names]
    own = _words_in(names)
    if not (damaged := [word for word in own if _LOST.search(word)]):
        return names
    known = defaultdict(list)
    # “K?ra” is not “Kara” if that is among the names too.
    for word in _words_in([*map(repaired, others), _ACCENTED_RANKS]):
        if not _LOST.search(word) and not (word.isascii() and word in own):
            known[_consonants(word)].append(word)
    whole = {word: _only_fit(word, known[_consonants(_LOST.sub("", word))]) for word in damaged}
    return [_WORD.sub(lambda word: whole.get(word[0]) or word[0], name) for name in names]


def _words_in(names: Iterable[str]) -> set[str]:
    return set(_WORD.findall(" ".join(set(names))))


def _consonants(word: str) -> str:
    return re.sub(_ACCENTED, "", plain_name(word))


def _only_fit(damaged: str, words: list[str]) -> str:
    parts = _LOST.split(damaged)
    kept, lost = [_words(part).replace(" ", "") for part in parts[::2]], parts[1::2]
    if len("".join(kept)) < max(2, len(lost)) or len(lost) > _MOST_LOST:
        return ""
    gaps = [f"{_ACCENTED}{{1,{len(marks)}}}" for marks in lost]  # one letter may have left several marks
    pattern = re.compile("".join(letters + gap for letters, gap in zip(kept, [*gaps, ""], strict=True)))
    fits = [word for word in words if pattern.fullmatch(plain_name(word))]
    fits = [word for word in fits if not word.isascii()] or fits
    return min(fits) if len({plain_name(word) for word in fits}) == 1 else ""


def unnumbered(*sides: Sequence[tuple[str, str]]) -> list[list[str]]:
    """The names of two lists of (name, region), without the leading numbers that only one of the lists has.

    A number stays where it is all that tells two names of a region apart.
    """
    if not any(number_and_name(name)[0] for side in sides for name, _region in side):
        return [[name for name, _region in side] for side in sides]
    split = [[(*number_and_name(name), region) for name, region in side] for side in sides]
    numbers: dict[tuple[str, str], list[set[str]]] = defaultdict(lambda: [set() for _side in sides])
    for position, side in enumerate(split):
        for number, name, region in side:
            numbers[bare_name(name), region][position].add(number)
    spare = {place for place, found in numbers.items() if {""} in found and max(map(len, found)) == 1}
    return [
        [
            name if (bare_name(name), region) in spare else whole
            for (_number, name, region), (whole, _region) in zip(parts, side, strict=True)
        ]
        for parts, side in zip(split, sides, strict=True)
    ]

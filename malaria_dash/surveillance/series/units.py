"""What the values are: counts, rates per 1,000, or something that cannot be fitted."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from malaria_dash.errors import InputError, quoted, which
from malaria_dash.surveillance.cells import Cell, as_text, normalised
from malaria_dash.surveillance.series.layout import Table
from malaria_dash.surveillance.vocabulary import INDICATOR, OF_COUNTS, REMARKS, spaced_words, words


class Unit(NamedTuple):
    kind: str
    name: str


COUNTS, RATE, PERCENT = Unit("counts", "counts"), Unit("rate", "per 1,000"), Unit("other", "per cent")
_A_SHARE = Unit("other", "a share")
_FACTORS = dict.fromkeys(("k", "thousand", "mille", "mil"), 1000) | dict.fromkeys(
    ("cent", "cento", "hundred"), 100
)
_FACTORS |= dict.fromkeys(("million", "milhao", "millon"), 10**6) | {"lakh": 10**5, "ten": 10, "cem": 100}
_PER = re.compile(
    r"(?:\b(?:per|par|pour|por|p\.)(?: cada)? ?|(?<!\d)/ ?)"
    r"(1(?:[ ,]00(?=[ ,]000))?0*(?:[ ,.'’]?000)*(?!\d))? ?"
    rf"((?:\b(?:one|a) )?(?:(?:{'|'.join(_FACTORS)})\b ?)*)"
)
# The 95% of an interval is no unit.
_PERCENT = re.compile(r"(?<!\d)(?<!\d )%|\b(percent\w*|pct|pourcent\w*|porcent\w*)\b")
_SHARE = re.compile(
    r"\b(prevalenc\w+|positivi(ty|te|dade?)|propor[tc]\w+|p[fv] ?pr\d*"
    r"|(parasite|spleen|positive) ?(rate|ratio)s?|(indice|taux) (plasmodique|parasitaire|splenique))\b"
)
# The parasite rate and the rates of positive tests and slides, but also Paraná and Puerto Rico.
_SHORT_FOR_SHARE = re.compile(r"\b[ts]?pr\d*\b")
_SCALED = re.compile(
    r"(\b(in|en|em) |\(|^)(thousands|millions|milliers|milhares|milhoes|'?000s?)\b|(\bx|×) ?1[ ,.]?000\b"
)
_NUMBER = re.compile(r"(number|nombre|numero|counts?|persons|people|personnes|pessoas)\b")
_OF_UNITS = re.compile(r"^(unit|unite|unidade?)s?( (of|de) \w+)?$")


def unit_in(cell: Cell) -> Unit | None:
    """The rate or share that a heading or label states."""
    text = normalised(re.sub("(?<=[a-z])(?=Per)", " ", as_text(cell))).replace("_", " ")
    for digits, names in _PER.findall(text):
        base = int(re.sub(r"\D", "", digits[:20]) or 1)
        for name in names.split()[:3]:
            base *= _FACTORS.get(name, 1)
        if base > 1:
            return {100: PERCENT, 1000: RATE}.get(base, Unit("other", f"per {base:,}"))
    if "‰" in text:
        return RATE
    if _PERCENT.search(text):
        return PERCENT
    if _SHARE.search(text):
        return _A_SHARE
    return Unit("other", "thousands or millions") if _SCALED.search(text) else None


def _in_labels(table: Table, labels: list[str], rows: list[int]) -> Iterator[tuple[Unit, str]]:
    for name in labels:
        is_units = _OF_UNITS.search(words(name))
        stated = {
            as_text(cell): unit
            for cell in dict.fromkeys(table.columns[name][row] for row in rows)
            if (unit := unit_in(cell) or (COUNTS if is_units and _says_counts(cell) else None))
        }
        if len(set(stated.values())) > 1:
            raise which(f"The values are in different units. Which {quoted(name)}?", stated, "thing")
        yield from ((unit, f"the column {quoted(name)} says {quoted(text)}") for text, unit in stated.items())


def _says_counts(cell: Cell) -> bool:
    return bool(OF_COUNTS.search(words(cell)) or _NUMBER.match(words(cell)))


def _statements(table: Table, names: list[str], rows: list[int]) -> Iterator[tuple[Unit, str]]:
    """Each unit that the file states, and where, from the nearest to the values outwards."""
    if any(str(table.columns[names[0]][row]).endswith("%") for row in rows):
        yield PERCENT, "the cells show a per cent sign"
    labels = [name for name in table.labels if not REMARKS.search(words(name))]
    of_units = [name for name in labels if _OF_UNITS.search(words(name))]
    in_column = list(_in_labels(table, of_units, rows))
    yield from (stated for stated in in_column if stated[0] != COUNTS)  # “people” may be per 1,000
    for text in (names[0], table.subheadings.get(names[0], "")):
        if unit := unit_in(text):
            yield unit, f"the heading says {quoted(text)}"
    # Beside a column of cases, a source such as “Prevalence survey” is no unit.
    others = [name for name in labels if name not in of_units]
    are_cases = OF_COUNTS.search(words(names[0]))
    yield from (s for s in _in_labels(table, others, rows) if not (are_cases and s[0] == _A_SHARE))
    yield from in_column
    indicators = [table.columns[name][rows[0]] for name in labels if INDICATOR.search(words(name))]
    counted = [text for text in (names[0], *indicators) if OF_COUNTS.search(words(text))]
    # Over several columns or indicators, a title may speak of only one.
    if not counted or (len(table.values) == 1 and not indicators):
        yield from (
            (unit, f"the title says {quoted(text)}") for text in table.titles if (unit := unit_in(text))
        )
    yield from ((COUNTS, f"the file says {quoted(text)}") for text in counted)


def find_unit(table: Table, names: list[str], rows: list[int], values: np.ndarray, notes: list[str]) -> Unit:
    unit, source = next(_statements(table, names, rows), (None, ""))
    broken = np.count_nonzero(values % 1 > 0)
    if not unit and _SHORT_FOR_SHARE.search(spaced_words(names[0])) and not (values > 100).any():
        if broken:
            unit, source = _A_SHARE, f"the heading says {quoted(names[0])}"
        elif len(table.values) == 1:
            raise InputError(
                f"{quoted(names[0])} may be a percentage or a count. What are the values?", "kind"
            )
    if unit == _A_SHARE and (values > 1).any() and not (values > 100).any():
        unit = PERCENT
    if unit and unit.kind == "other":
        notes.append(
            f"The values are neither counts nor rates per 1,000 ({source}), so they cannot be fitted as they"
            " are."
        )
        notes += ["They were read as per cent."] * (unit == PERCENT)
    elif unit == RATE:
        notes.append(f"The values were taken as rates per 1,000 people, since {source}.")
    elif not unit and broken > np.isfinite(values).sum() / 4:
        notes.append("The values are not whole numbers, so they were taken as rates per 1,000 people.")
        return RATE
    elif broken:
        notes.append("Some values are not whole numbers, but they were taken as counts.")
    return unit or COUNTS

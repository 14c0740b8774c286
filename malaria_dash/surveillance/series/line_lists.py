"""Files with a row for each patient, which are counted rather than read."""

import re
from collections.abc import Collection
from datetime import date, timedelta
from itertools import pairwise

from malaria_dash.surveillance.cells import Cell, normalised
from malaria_dash.surveillance.series.calendars import ethiopian_months
from malaria_dash.surveillance.series.periods import Period, whole_months
from malaria_dash.surveillance.vocabulary import OF_VALUES, spaced_words, words

_AGE = r"age|edad|idade"
_PATIENT_NUMBER = r"(patient|paciente)( no| number)?"
_OF_PERSON = re.compile(
    rf"\b({_AGE}|sexe?|sexo|gender|genero|patient|paciente|dob|birth|naissance|nascimento)\b"
)
# Whole headings, since “Patient visits” and “Age under 5” are counts.
_PERSONAL_NUMBER = re.compile(
    rf"(patient |nu )?({_AGE}|sexe?|sexo|gender)"
    r"( (in |en |em )?(years?|yrs|months|ans|annees|anos|mois|meses|n))?"
    rf"|{_PATIENT_NUMBER}"
)
_MEASUREMENT = re.compile(
    r"(weight|poids|peso|height|taille|temp\w*|hb|ha?emoglobin\w*|parasit\w+|lat|lon|\w+itude|phone|result\w*"
    r"|pregnant|enceinte|gestante)( (kg|cm|c|g dl|density))?"
)
_IDENTIFIER = re.compile(r"((case|cas|caso|record) )?(id|no|number)")
_NEGATIVE = re.compile(r"^(neg|negati(f|ve|vo|va)|discarded|descartado)$")
OF_RESULTS = re.compile(r"\b(result\w*|rdt|tdr|microscop\w+|confirm\w+)\b|^(malaria|paludisme)$")
_NO = {"-", "-ve", "0", "n", "no", "non", "nao", "false"}  # negative only under such a heading


def is_line_list(values: Collection[str], labels: Collection[str], dates_repeat: bool) -> bool:
    """The columns describe a person, and none of them could be a count."""
    numbers, texts = [spaced_words(name) for name in values], [spaced_words(name) for name in labels]
    if any(map(OF_VALUES.fullmatch, texts)):
        return False
    if not numbers:
        return any(
            _OF_PERSON.search(text) or (dates_repeat and _IDENTIFIER.fullmatch(text)) for text in texts
        )
    others = [name for name in numbers if not _PERSONAL_NUMBER.fullmatch(name)]
    return len(others) < len(numbers) and all(map(_MEASUREMENT.fullmatch, others))


def could_count_patients(heading: str) -> bool:
    """“Patient number” may be how many, as well as which."""
    return bool(re.fullmatch(_PATIENT_NUMBER, spaced_words(heading)))


def holds_negatives(heading: str, cells: Collection[Cell]) -> bool:
    """People who tested negative are in a register, but are not cases."""
    short = _NO if OF_RESULTS.search(spaced_words(heading)) else set()
    return any(_NEGATIVE.search(words(cell)) or normalised(cell) in short for cell in cells)


def without_gaps(periods: list[Period], ethiopian: bool) -> list[Period]:
    """The periods, which are in order, with those that fall between them."""
    every = periods[:1]
    for (start, end), later in pairwise(periods):
        day = end + timedelta(1)
        while day < later[0]:
            last = min(_last_day(day, (start, end), ethiopian), later[0] - timedelta(1))
            every.append((day, last))
            day = last + timedelta(1)
        every.append(later)
    return every


def _last_day(first: date, like: Period, ethiopian: bool) -> date:
    days = (like[1] - like[0]).days + 1
    if ethiopian and days in (5, 6, 30):
        years = (first.year - 8, first.year - 7)
        ends = dict(ethiopian_months(year, month) for year in years for month in range(1, 14))
        return ends.get(first, first + timedelta(days - 1))
    if days >= 28 and like[0].day == first.day == 1:
        return whole_months(first.year, first.month, round(days / 30.4))[1]
    return first + timedelta(days - 1)

"""A small made-up country, and files of plans for it."""

import io

import openpyxl

from malaria_dash import Plan, Setting
from malaria_dash.planning.calendar import Calendar
from malaria_dash.planning.country.districts import District
from malaria_dash.surveillance.plans.matching import match_plans
from malaria_dash.surveillance.plans.reader import read_plans

CALENDAR = Calendar(2027, 3)


def district(name, region="", **in_place):
    return District(name, region, Setting(100_000, 0.3, in_place=Plan(**in_place)), 0.3)


COUNTRY = [
    district("Bélé", "North", nets=0.55, treatment=0.4),
    district("Kora", "North", nets=0.9, routine_nets=0.15, treatment=0.5),
    district("Kora", "South", nets=0.6, spraying=0.85, treatment=0.45),
    district("Tamsa", "South", treatment=0.3),
]
BELE, NORTH_KORA, SOUTH_KORA, TAMSA = range(4)


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    saved = io.BytesIO()
    book.save(saved)
    return saved.getvalue()


def matched(content, districts=COUNTRY, calendar=CALENDAR, **options):
    (table,) = read_plans(content.encode() if isinstance(content, str) else content)
    return match_plans(table, districts, calendar, **options)


def by_row(found):
    found.require_ready()
    return {(entry.district, entry.year): entry.values for entry in found.entries}


def answered(content, *choices, **options):
    """With these choices for its questions, in order."""
    questions = matched(content, **options).questions
    answers = {question.key: choice for question, choice in zip(questions, choices, strict=True)}
    return matched(content, answers=answers, **options)

"""One series, written in many ways. Each reads back the same or gets a question."""

import csv
import io
import random
from calendar import monthrange
from datetime import date, timedelta

import pytest

from malaria_dash.errors import InputError
from tests.surveillance.series.test_reading_files import read, workbook

VALUES = random.Random(0).sample(range(3, 4000), 24)
GREGORIAN = [
    "January February March April May June July August September October November December",
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "Janeiro Fevereiro Março Abril Maio Junho Julho Agosto Setembro Outubro Novembro Dezembro",
    "ene feb mar abr may jun jul ago sep oct nov dic",
]
ETHIOPIAN = [
    "Meskerem Tikimt Hidar Tahsas Tir Yekatit Megabit Miazia Ginbot Sene Hamle Nehase",
    "Meskerem Tekemt Hedar Tahesas Ter Yekatit Megabit Miyazya Genbot Senie Hamlie Nehasse",
]
NEW_YEARS = {2014: date(2021, 9, 11), 2015: date(2022, 9, 11), 2016: date(2023, 9, 12)}
HEADINGS = [("Year", "Month", "Cases"), ("Année", "Mois", "Cas"), ("ano", "mês", "casos")]


def true_period(year, month, ethiopian):
    if ethiopian:
        first = NEW_YEARS[year] + timedelta(30 * (month - 1))
        return str(first), str(first + timedelta(29))
    return str(date(year, month, 1)), str(date(year, month, monthrange(year, month)[1]))


def misspelt(name, chance):
    at = chance.randrange(1, len(name))
    return name[:at] + chance.choice(["", name[at] * 2, "u", "e"]) + name[at + 1 :]


def laid_out(chance, months, ethiopian, values):
    """Rows of cells, and whatever the user must state."""
    names = chance.choice(ETHIOPIAN if ethiopian else GREGORIAN).split()
    if chance.random() < 0.5:
        wrong = chance.randrange(12)
        names[wrong] = misspelt(names[wrong], chance)
    year, month, cases = chance.choice(HEADINGS)
    named = [names[m - 1] for _, m in months]
    whole = [f"{name} {y}" for name, (y, _) in zip(named, months, strict=True)]
    years = [str(y) if months[0][1] == 1 else f"{y}/{y % 100 + 1}" for y in (2014, 2015)]
    codes = [f"{y}{m:02}" for y, m in months]
    blank = [""] * 11

    def long(headings, *columns):
        return [[*headings, cases], *map(list, zip(*columns, values, strict=True))]

    layouts = [
        long([month], whole),
        long(["periodid", "periodname"], codes, whole),
        long([year, month], [str(y) for y, _ in months], named),
        long([year, month], [years[0], *blank, years[1], *blank], named),
        long(["period"], ["/".join(true_period(*m, ethiopian)) for m in months]),
        [[year, *named[:12]], [years[0], *values[:12]], [years[1], *values[12:]]],
        [[month, *years], *map(list, zip(named, values[:12], values[12:], strict=False))],
        [["", years[0], *blank, years[1], *blank], ["District", *named], ["Ségou", *values]],
        [["District", *whole], ["Ségou", *values]],
    ]
    if chance.random() < 0.1:
        return long(["pe"], codes), {"calendar": "ethiopian"} if ethiopian else {}
    return chance.choice(layouts), {}


def saved(rows, chance):
    if chance.random() < 0.05:
        return workbook(data=rows)
    text = io.StringIO()
    quoting = chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(text, delimiter=chance.choice(",;\t|"), quoting=quoting).writerows(rows)
    return text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"]))


@pytest.mark.parametrize("seed", range(4))
def test_no_way_of_writing_a_series_gives_other_numbers(seed):
    chance, asked = random.Random(seed), 0
    for _ in range(150):
        ethiopian, first = chance.random() < 0.3, chance.choice([1, 1, 4, 7, 10, 11])
        months = [(2014 + n // 12, n % 12 + 1) for n in range(first - 1, first + 23)]
        form = chance.choice(["{}", "{}", "{:,}", "{}.0", "{0} [1-{0}0]"])
        rows, stated = laid_out(chance, months, ethiopian, [form.format(value) for value in VALUES])
        rows = [["Malaria report"]] * chance.randrange(2) + rows + [["Source: made up"]] * chance.randrange(2)
        try:
            found = read(saved(rows, chance), **stated)
        except InputError:
            asked += 1
            continue
        assert found == [(*true_period(*m, ethiopian), v) for m, v in zip(months, VALUES, strict=True)], rows
    assert asked < 30, "a reader that always asks would pass otherwise"

import numpy as np
import pandas as pd
import pytest

from malaria_dash.exchange.tables import to_csv, to_xlsx
from malaria_dash.language import LANGUAGES, separators, speaking
from malaria_dash.measures.catalogue import MEASURES, OPTIONS
from malaria_dash.planning.country.schedule import Entry, Schedule
from malaria_dash.surveillance import cells
from malaria_dash.surveillance.plans import own_workbook
from malaria_dash.surveillance.plans.matching import match_plans
from malaria_dash.surveillance.plans.reader import read_plans
from malaria_dash.surveillance.plans.table import PlanTable
from malaria_dash.surveillance.plans.writing import plan_sheet_name, plans_frame, template_frame
from tests.surveillance.plans.country import CALENDAR, COUNTRY, TAMSA, by_row, district, matched, workbook

ODD_NAMES = (
    "=SUM(A1)",
    "+1",
    "-",
    "@home",
    "007",
    "7",
    "1e3",
    "1,5",
    "NA",
    "'t Zand",
    'A "B"; C',
    "Bele",
    "Kora",
)
DISTRICTS = [*COUNTRY, *(district(name, nets=2 / 3, treatment=0.1 + 0.2) for name in ODD_NAMES)]
NAME = "=Plan stratégique: 2027/28 [tout] et bien plus encore"


def followed(entries, districts=DISTRICTS):
    schedule = Schedule([each.setting for each in districts], CALENDAR.years)
    schedule.follow(entries)
    return schedule


def loaded(table, districts=DISTRICTS):
    found = match_plans(PlanTable.from_json(table.to_json()), districts, CALENDAR)
    found.require_ready()
    return followed(found.entries, districts)


def at_random(seed):
    """Every measure and option, with the coverages that could be taken for a yes or for a share."""
    random = np.random.default_rng(seed)
    choices = {name: [0, 0.01, 1, 0.005, 0.12345, 0.8] for name in MEASURES}
    choices |= {name: list(option.choices) for name, option in OPTIONS.items()}
    choices |= {"larval": [0, 0.01], "mda": [0, 1]}
    return [
        Entry(
            row,
            year,
            {n: own[random.integers(len(own))] for n, own in choices.items() if random.random() < 0.5},
        )
        for row in range(len(DISTRICTS))
        for year in (1, 2, 3)
    ]


def as_csv(frame):
    return to_csv(frame, {}, decimal=separators()[0]).encode()


def as_xlsx(frame):
    return to_xlsx({plan_sheet_name(1, NAME): frame}, {"Districts": 4})


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_written_plan_loads_again_unchanged_on_an_english_page(language, write):
    schedule = followed(at_random(seed=1))
    with speaking(language):
        content = write(plans_frame(schedule.entries(), DISTRICTS, CALENDAR, NAME))
    (table,) = read_plans(content)
    assert table.name == NAME
    assert loaded(table).entries() == schedule.entries()
    for name in MEASURES:
        assert np.array_equal(loaded(table).coverage(name), schedule.coverage(name))


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_template_carries_on(language, write):
    with speaking(language):
        frame = template_frame(DISTRICTS, CALENDAR)
        (table,) = read_plans(write(frame))
    assert len(frame) == 3 * len(DISTRICTS)
    assert len(table.columns) == len(frame.columns)
    assert loaded(table).changes() == [{}] * len(DISTRICTS)


def test_the_template_shows_what_is_in_place_as_numbers():
    frame = template_frame(COUNTRY[:1], CALENDAR)
    assert frame["Year"].tolist() == [2027, 2028, 2029]
    assert frame["Bed nets (%)"].tolist() == [55, 0, 0]
    assert frame["Treatment (%)"].tolist() == [40, 40, 40]
    assert frame["Indoor spraying (%)"].tolist() == [0, 0, 0]
    assert frame["Type of net"][0] == "Standard (pyrethroid only)"
    assert frame["Insecticide sprayed"].isna().all()


@pytest.mark.parametrize(
    "entries",
    [
        at_random(seed=2),
        [Entry(TAMSA, None, {"nets": 0.7, "net_every": 2})],
        [Entry(TAMSA, 2, {"spraying": 1}), Entry(TAMSA, None, {"nets": 0.7})],
        [],
    ],
    ids=["by year", "no years", "some years", "none"],
)
def test_entries_make_a_table_and_a_file_that_give_them_back(entries):
    with speaking("pt"):
        (written,) = read_plans(as_csv(plans_frame(entries, DISTRICTS, CALENDAR, "#1")))
    for table in (PlanTable.of(entries, DISTRICTS, CALENDAR, "#1"), written):
        assert (table.name, loaded(table).changes()) == ("#1", followed(entries).changes())


def test_a_coverage_with_endless_digits_is_rounded_once_and_then_stays():
    first = loaded(PlanTable.of([Entry(TAMSA, 1, {"spraying": 1 / 7})], DISTRICTS, CALENDAR, ""))
    assert first.by_year(TAMSA, "spraying")[0] == pytest.approx(1 / 7, abs=1e-12)
    (table,) = read_plans(as_csv(plans_frame(first.entries(), DISTRICTS, CALENDAR, "")))
    assert loaded(table).entries() == first.entries()


def test_only_the_plans_of_our_workbook_are_read_however_large_the_rest(monkeypatch):
    for module in (cells, own_workbook):
        monkeypatch.setattr(module, "MOST_BYTES", 60_000)
    names, shares = [f"{NAME} {number}" for number in (1, 2)], (0.6, 0.7)
    costs = pd.DataFrame({"District": ["Tamsa"] * 1000, "Year": 2027, "Bed nets (%)": 12.5})
    with speaking("pt"):
        plans = {
            plan_sheet_name(number, name): plans_frame(
                [Entry(TAMSA, 1, {"nets": share})], COUNTRY, CALENDAR, name
            )
            for number, (name, share) in enumerate(zip(names, shares, strict=True), 1)
        }
        tables = read_plans(to_xlsx({"Orçamento": costs, **plans}, {}))
    assert [table.name for table in tables] == names
    assert [by_row(match_plans(t, COUNTRY, CALENDAR)) for t in tables] == [
        {(TAMSA, 1): {"nets": s}} for s in shares
    ]


@pytest.mark.parametrize("name", [NAME, "", "'", "a\0b\n", "🦟" * 40, "x" * 21 + "'y", "\\/?*:[]"])
def test_a_sheets_name_is_legal_and_is_known_again(name):
    sheet = plan_sheet_name(2, name)
    assert len(sheet.encode("utf-16-le")) <= 62 and sheet.isprintable()
    assert not set(sheet) & set("\\/?*:[]") and not sheet.endswith("'")
    assert sheet != plan_sheet_name(3, name)
    rows = [["Scenario", "District", "IRS"], ["Full", "Tamsa", 60]]
    assert by_row(matched(workbook({"Costs": rows, sheet: rows}))) == {(TAMSA, None): {"spraying": 0.6}}

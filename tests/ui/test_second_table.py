"""A second table, joined by district."""

import json

import pytest

from malaria_dash import load_country
from tests.surveillance.districts.test_table_shapes import INDICATORS, STACKED
from tests.ui.test_country_replies import Page, square
from tests.ui.test_country_work import saved

SURVEY = b"""Region,District,ADM2_PCODE,Prevalence (%)
North,Abeko,VL01,34.5
North,Dusala,VL02,21.2
South,Kintoro,VL03,12.8
South,Sebete,VL04,9.5
"""


def joined(first, second):
    return Page().draw("table", first).draw("second-table", second.encode())


def settings(page, folder):
    return {district.name: district.setting for district in load_country(saved(page, folder)).districts}


def test_it_joins_by_name_in_any_order_and_keeps_its_own_decimal_mark(tmp_path):
    census = "District;Population;Cas\nSÉBÉTÉ;1.250.000;1.250\nKintoro;98.000;2.500\n01 Abeko;210.000;\n"
    found = settings(joined(SURVEY, census + "District de Dusala;145.000;900\nTotal;1.703.000;"), tmp_path)
    assert [setting.population for setting in found.values()] == [210_000, 145_000, 98_000, 1_250_000]
    assert (found["Sebete"].cases, found["Sebete"].prevalence) == (1250, 0.095)


def test_it_joins_by_code_where_the_names_differ(tmp_path):
    census = (
        "Code,Name,Population\nVL04,New Town,4000\nVL01,Abeko,10100\nVL02,Dusala,20200\nVL03,Kintoro,30300"
    )
    assert settings(joined(SURVEY, census), tmp_path)["Sebete"].population == 4000


def test_rows_that_did_not_join_are_matched_by_hand_or_all_at_once_even_after_saving(tmp_path):
    page = joined(SURVEY, "District,Population\nAbeko,10100\nDousala,20200\nKintorro,30300\nOld Mill,4000\n")
    assert "joined 1 of 4 districts" in page.shown and "Perhaps Dusala" in page.shown
    page = Page().draw("open-country", saved(page, tmp_path).read_bytes())
    assert "Old Mill → Sebete" in page.draw(**{"stray-2": "3"}).reply["replaced"]
    assert "joined no district" not in page.draw("accept-strays").shown
    assert [each.population for each in settings(page, tmp_path).values()] == [10_100, 20_200, 30_300, 4000]


def test_indicators_in_rows_take_their_population_from_stacked_years(tmp_path):
    page = joined(INDICATORS.encode(), STACKED)
    found = settings(page.draw(**{"data-year": "2021"}), tmp_path)
    assert (found["Abeko"].population, found["Abeko"].prevalence) == (
        126_000,
        0.2811,
    )  # 2005's, the latest by then
    assert "Its rows for 2023 were used" in joined(SURVEY, STACKED).shown


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ("District,Population\nOslo,5000\nBergen,4000", "such as “Oslo”"),
        ("Size,Population\n3,5000\n4,4000", "need a column of districts' names"),
        ("District,Region\nAbeko,North", "nothing but names"),
        ("District,Population\nAbeko,5000\nAbeko,4000", "matches just one"),
    ],
)
def test_a_table_that_cannot_be_joined_is_refused_and_changes_nothing(second, cause):
    page = joined(SURVEY, second)
    assert cause in page.reply["notice"] and not page.reply["attachments"]


def test_borders_join_by_the_tables_codes_too():
    shapes = [square(name, left) for left, name in enumerate(["Abeko", "Dusala", "Kintoro", "New Town"])]
    for number, shape in enumerate(shapes, 1):
        shape["properties"]["ADM2_PCODE"] = f"VL0{number}"
    page = joined(SURVEY, "District,Population\nAbeko,10100\nDusala,20200\nKintoro,30300\nSebete,4000")
    page.draw("borders", json.dumps({"type": "FeatureCollection", "features": shapes}).encode())
    assert "joined a shape: 4 of 4" in page.shown


def test_an_id_that_only_counts_the_rows_joins_nothing():
    first = b"ID,District,Population,Prevalence (%)\n1,Bo,600000,31\n2,Bombali,410000,22\n3,Kono,510000,12"
    assert (
        "matches just one"
        in joined(first, "ID,District,ITN use (%)\n1,Kailahun,70\n2,Kenema,80").reply["notice"]
    )


@pytest.mark.parametrize(
    "second",
    [
        "ADM2_PCODE,Population\nVL02,20200\nVL01,10100",
        "Survey,Characteristic,Population\n2022 DHS,Region : Dusala,20200\n2022 DHS,Region : ..Abeko,10100",
    ],
)
def test_a_second_table_needs_no_heading_for_its_districts(second, tmp_path):
    with pytest.warns(UserWarning, match="left out"):
        found = settings(joined(SURVEY, second), tmp_path)
    assert {name: each.population for name, each in found.items()} == {"Abeko": 10_100, "Dusala": 20_200}


def test_a_corrected_second_table_replaces_its_own_columns(tmp_path):
    page = joined(STACKED.encode(), "District,Cases\nAbeko,1000\nDusala,2000")
    assert "replaced those in: “Cases”" in page.draw("second-table", b"District,Cases\nAbeko,1500").shown
    assert [each.cases for each in settings(page, tmp_path).values()] == [1500, 2000, None]
    assert "lacks these columns: “Cases”" in page.draw("table", STACKED.encode()).reply["replaced"]


def test_a_corrected_table_keeps_what_was_chosen_for_each_heading(tmp_path):
    page = (
        Page()
        .draw("table", b"District,Size,Prevalence (%)\nAbeko,10100,30")
        .draw(**{"column-1": "population"})
    )
    page.draw("table", b"District,Treatment (%),Size,Prevalence (%)\nAbeko,40,10100,30")
    (found,) = settings(page, tmp_path).values()
    assert (found.population, found.in_place.treatment) == (10_100, 0.4)

"""Tables of districts in the shapes of real files: labels, yes and no, stacked years, indicators in rows."""

import pytest

from malaria_dash.exchange.controls.country import read_inputs
from malaria_dash.exchange.form import Form
from malaria_dash.exchange.migrations import migrated
from malaria_dash.surveillance.districts.grid import read_grid
from malaria_dash.surveillance.districts.table import interpret
from tests.surveillance.districts.test_district_table import column, table

STACKED = """District,Year,Population,Prevalence (%)
Abeko,2005,126000,62.1
Dusala,2005,87000,38.2
Kintoro,2005,58800,23.0
Abeko,2023,210000,34.5
Dusala,2023,145000,21.2
Kintoro,2023,98000,12.8
"""
INDICATORS = """Country,Name,Level,Measure,Unit,Year,Value
Velandia,Abeko,admin1,Case rate,per thousand,2021,263.59
Velandia,Abeko,admin1,Case rate,per thousand,2022,262.77
Velandia,Abeko,admin1,Parasite prevalence,per 100 children,2021,28.11
Velandia,Abeko,admin1,Parasite prevalence,per 100 children,2022,26.41
Velandia,Dusala,admin1,Case rate,per thousand,2021,220.03
Velandia,Dusala,admin1,Case rate,per thousand,2022,386.78
Velandia,Dusala,admin1,Parasite prevalence,per 100 children,2021,27.25
Velandia,Dusala,admin1,Parasite prevalence,per 100 children,2022,20.31
"""


def with_column(heading, *cells, **texts):
    rows = [f"D{n};{50_000 + 7 * n};20;{cell}" for n, cell in enumerate(cells)]
    grid = read_grid("\n".join([f"District;Population;Prevalence (%);{heading}", *rows]).encode())
    return read_inputs(Form({"first-year": "2027"} | texts, {}), grid)


def in_place(inputs, measure):
    return [getattr(district.setting.in_place, measure) for district in inputs.question.districts]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Seasonality class", ["seasonal", "seasonal", "perennial"]),
        ("IRS", ["targeted", "blanket", "none"]),
        ("Insecticide resistance", ["high", "moderate", ""]),
        ("CPS", ["éligible", "non éligible", "éligible"]),
    ],
)
def test_a_column_of_labels_is_left_unused_with_a_note(heading, cells):
    inputs = with_column(heading, *cells)
    assert len(inputs.rows) == 3 and not inputs.unused
    assert f"“{heading}” holds labels, such as “{cells[0]}”" in inputs.table.notes[0]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Nets (%)", ["60", "see note", "40"]),
        ("Last net campaign", ["2024", "2031", "2025"]),
        ("Share under five (%)", ["17", "52", "16"]),
        ("Season strength", ["0", "2", "0"]),
        ("next_campaign", ["1", "7", "2"]),
    ],
)
def test_an_optional_cell_that_cannot_be_used_is_named_and_costs_no_row(heading, cells):
    inputs = with_column(heading, *cells)
    (line,) = inputs.unused_lines()
    assert len(inputs.rows) == 3 and not inputs.faults and line.startswith("Line 3 (D1): ")


@pytest.mark.parametrize("cells", [["Yes", "No"], ["oui", "non"], ["1", "0"], ["TRUE", "FALSE"], ["x", ""]])
def test_a_yes_is_a_coverage_that_the_user_can_set(cells):
    assert in_place(with_column("SMC", *cells), "chemoprevention") == [0.8, 0]
    inputs = with_column("SMC", *cells, **{"when-yes-chemoprevention": "65"})
    assert in_place(inputs, "chemoprevention") == [0.65, 0] and "65%" in inputs.yes_lines()[0]


def test_a_yes_to_routine_nets_is_their_usual_flow():
    assert in_place(with_column("Routine nets", "yes", "no"), "routine_nets") == [0.1, 0]


def test_a_one_that_is_said_to_be_a_share_is_no_yes():
    assert in_place(with_column("spraying", "1", "0"), "spraying") == [1, 0]
    assert in_place(with_column("IRS", "1", "0", **{"unit-3": "share"}), "spraying") == [1, 0]
    assert in_place(with_column("IRS (%)", "1", "0"), "spraying") == [0.01, 0]
    assert in_place(with_column("IRS", "yes", "45"), "spraying") == [0.8, 0.45]


def test_a_number_is_preferred_to_its_class():
    assert column(table("District;Pop;Prevalence;PfPR (%)\nAba;50000;high;40"), "prevalence") == [0.4]


def test_a_table_with_no_treatment_gets_a_warning():
    assert "any treatment" in with_column("Nets (%)", "60").doubts[0]
    assert not with_column("CM_coverage", "0.6").doubts


@pytest.mark.parametrize(
    ("heading", "note"),
    [("Prévalence TDR (%)", "runs above microscopy"), ("Recours aux soins (%)", "seek care")],
)
def test_a_column_that_is_not_quite_what_the_model_takes_gets_a_note(heading, note):
    assert note in str(table(f"District;Pop;{heading}\nAba;50000;40").notes)


@pytest.mark.parametrize("order", [[1, 2, 3, 4, 5, 6], [4, 1, 5, 2, 6, 3]])
def test_of_stacked_years_the_latest_is_read_unless_another_is_chosen(order):
    lines = STACKED.splitlines()
    text = "\n".join([lines[0], *(lines[line] for line in order)])
    latest, chosen = table(text), table(text, data_year="2005")
    assert column(latest, "prevalence") == [0.345, 0.212, 0.128] and "for 2023 were used" in latest.notes[0]
    assert column(chosen, "population") == [126_000, 87_000, 58_800] and chosen.years == [2005, 2023]
    assert [text.splitlines()[row.index + 1].split(",")[1] for row in latest.rows] == ["2023"] * 3


def test_a_value_or_a_district_that_the_year_lacks_comes_from_an_earlier_one():
    read = table(STACKED + "Abeko,2024,215000,\nDusala,2024,150000,n/a\nAbeko,2090,1,1\n")
    assert dict(zip(column(read, "population"), column(read, "prevalence"), strict=True)) == {
        215_000: 0.345, 150_000: 0.212, 98_000: 0.128
    }  # fmt: skip
    assert "“Population” (1), “Prevalence (%)” (3)" in read.notes[1]


def test_a_place_with_no_row_for_the_year_is_kept_apart_from_its_namesake_and_doubted():
    rows = "Kogi;Bassa;2021;9000;20|Jos;Bassa;2022;7000;9|Jos;Bassa;2023;7100;|Jos;Wase;2023;5000;7"
    read = table(f"State;LGA;Year;Pop;Prevalence (%)|{rows}".replace("|", "\n"))
    assert column(read, "prevalence") == [0.2, 0.09, 0.07]
    assert [row.doubt[:27] for row in read.rows] == ["“Bassa” has no row for 2023", "", ""]


def test_the_counts_of_a_district_with_several_rows_are_not_taken_for_a_years():
    read = table("District;Month;Pop;Prevalence (%);Cases\nAba;Jan;50000;20;900\nAba;Feb;50000;20;800")
    assert "cases" not in read.rows[0].values and "only a part" in read.rows[0].unread[4]


def test_namesakes_stay_apart_over_the_years_and_a_repeat_is_still_a_fault():
    rows = [
        f"{region};Centre;{year};{50_000 + year};20" for year in (2020, 2021) for region in ("N", "S", "S")
    ]
    read = table("\n".join(["Région;District;Année;Population;Prévalence (%)", *rows]))
    assert [(row.line, bool(row.faults)) for row in read.rows] == [(5, False), (6, False), (7, True)]


def test_districts_surveyed_in_different_years_are_all_kept():
    read = table("District;Survey year;Pop;Prevalence (%)\nAba;2018;50000;20\nBo;2021;60000;30")
    assert column(read, "district") == ["Aba", "Bo"] and not read.years


def test_the_limit_on_districts_counts_each_once():
    rows = [f"D{n},{year},{50_000 + n},20" for year in range(2010, 2020) for n in range(800)]
    assert len(table("\n".join(["District,Year,Population,Prevalence (%)", *rows])).rows) == 800


def test_indicators_in_rows_lack_only_the_population():
    read = table(INDICATORS)
    assert column(read, "prevalence") == [0.2641, 0.2031] and column(read, "district") == ["Abeko", "Dusala"]
    (question,) = read.questions
    assert question.text.startswith("No column was found for: Population. Add it")


def test_indicators_in_rows_with_bounds_age_groups_and_labels_written_once():
    read = table(
        "Région;District;Indicateur;Âge;Valeur;Borne inférieure\n"
        "Nord;Aba;Population;tous;50 000;\n;;Population;moins de 5 ans;9 000;\n"
        ";;Prévalence (%);enfants;20,5;18\n"
        ";Bo;Population;tous;60 000;\n;;Prévalence (%);enfants;30;27\n"
        ";;Utilisation des MILDA (%);tous;55;50\n"
    )
    assert [row.values for row in read.rows] == [
        dict(region="Nord", district="Aba", population=50_000, prevalence=0.205),
        dict(region="Nord", district="Bo", population=60_000, prevalence=0.3, nets=0.55),
    ]
    assert "“Borne inférieure”" in read.notes[0] and not read.questions


def test_a_column_of_planned_measures_is_not_taken_for_indicators():
    read = table(
        "District;Pop;Prevalence (%);Mix;Score\nAba;50000;20;IRS;3\nBo;60000;30;IRS;4\nCa;70000;9;SMC;1"
    )
    assert [c.heading for c in read.columns] == ["District", "Pop", "Prevalence (%)", "Mix", "Score"]


@pytest.mark.parametrize(
    ("rivals", "used", "is_doubted"),
    [
        ("Cases 2023;Cases 2090", "Cases 2023", False),
        ("Fever cases;Malaria cases", "Malaria cases", False),
        ("Cases public;Total cases", "Total cases", False),
        ("Cases (RDT);Cases (microscopy)", "Cases (RDT)", True),
    ],
)
def test_of_rival_columns_the_likelier_is_used_and_a_tie_is_doubted(rivals, used, is_doubted):
    read = table(f"District;Pop;Prevalence (%);{rivals}\nAba;50000;20;9000;7000")
    assert [c.heading for c in read.columns if c.meaning == "cases"] == [used] and bool(
        read.doubts
    ) == is_doubted


def test_a_heading_gives_the_ages_of_its_prevalence_except_in_a_country_of_format_1():
    text = "District;Pop;PfPR2-10 (%)\nAba;50000;20"
    assert column(table(text), "prevalence_ages") == [(2, 10)]
    assert column(interpret(read_grid(text.encode()), migrated("country", {}, 1)), "prevalence_ages") == [
        None
    ]

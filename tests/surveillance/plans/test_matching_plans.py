import re

import pytest

from malaria_dash.errors import InputError
from malaria_dash.language import speaking
from malaria_dash.planning.calendar import Calendar
from malaria_dash.surveillance.plans.matching import LEAVE_OUT
from tests.surveillance.plans.country import (
    BELE,
    NORTH_KORA,
    SOUTH_KORA,
    TAMSA,
    answered,
    by_row,
    district,
    matched,
)


@pytest.mark.parametrize(
    ("region", "name", "position"),
    [
        ("North", "BELE", BELE),
        ("", "BÃ©lÃ©", BELE),
        ("Nord", "District de Bélé", BELE),
        ("North", "01 Bélé", BELE),
        ("NORTH", "kora", NORTH_KORA),
        ("South State", "Kora", SOUTH_KORA),
    ],
)
def test_names_match_despite_their_spelling(region, name, position):
    assert list(by_row(matched(f"Region,District,IRS\n{region},{name},60"))) == [(position, None)]


def test_a_region_holds_for_the_rows_below_it():
    found = by_row(matched("Region,District,IRS\nNorth,Bélé,10\n,Kora,20\nSouth,Kora,30\n,Tamsa,40"))
    assert [found[i, None]["spraying"] for i in range(4)] == [0.1, 0.2, 0.3, 0.4]


def test_a_district_that_is_not_recognised_is_a_question_with_the_likeliest_first():
    content = "District,Year,IRS\nBélé,2027,50\nTamssa,2027,60\nTamssa,2028,70"
    found = matched(content)
    (question,) = found.open_questions
    assert not found.ready
    assert question.text == (
        "Row 3, and 1 more row: “Tamssa” is not among the country's districts. Did you mean “Tamsa (South)”?"
    )
    assert list(question.choices) == ["Tamsa|South", LEAVE_OUT, "Kora|North", "Kora|South", "Bélé|North"]
    assert question.suggested == "Tamsa|South"
    assert list(by_row(answered(content, "Tamsa|South"))) == [(BELE, 1), (TAMSA, 1), (TAMSA, 2)]
    assert list(by_row(answered(content, LEAVE_OUT))) == [(BELE, 1)]
    assert not answered(content, "Nowhere|South").ready


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("District,IRS\nKora,60", "Row 2: “Kora” could be any of: Kora (North), Kora (South)."),
        ("Region,District,IRS\nNorth,Tamsa,60", "Row 2: “Tamsa (North)” is not among"),
        ("District,IRS\nBélé,50\n,60", "Row 3: The district has no name."),
        ("District,IRS\nBélé,50\nAll districts,60", "Row 3: “All districts” is not among"),
        ("District,IRS\nBélé,120", "Row 2, under “IRS”: “120” is not between 0 and 100%."),
        ("adm2,code_irs\nBélé,2", "Row 2, under “code_irs”: “2” is neither yes nor no."),
        ("District,SMC rounds\nBélé,7", "Row 2, under “SMC rounds”: “7” is not a value"),
        ("District,Year,IRS\nBélé,2027-2029,60", "Row 2: “2027-2029” is not a year"),
        ("District,Year,IRS\nBélé,2027,60\nBélé,2028,60\nTamsa,,60", "Row 4: The year is missing."),
    ],
)
def test_a_doubt_names_its_row_and_can_be_left_out(content, message):
    with pytest.raises(InputError, match=re.escape(message)):
        matched(content).require_ready()
    assert answered(content, LEAVE_OUT).ready


def test_a_code_matches_a_district_that_was_renamed():
    codes = ["NG01", "NG02", "NG03", "NG04"]
    assert list(by_row(matched("District,Code,IRS\nNewtown,ng04,60", codes=codes))) == [(TAMSA, None)]
    assert list(by_row(matched("Code,IRS\nNG03,60", codes=codes))) == [(SOUTH_KORA, None)]


def test_namesakes_are_not_both_given_to_the_one_that_the_country_has():
    found = matched("Region,District,IRS\nEast,Kora,60\nWest,Kora,60", [district("Kora"), district("Tamsa")])
    assert (len(found.open_questions), found.entries) == (2, [])


def test_a_table_of_smaller_areas_is_refused_once():
    rows = [
        f"{state},{name},60" for state in ("Kano", "Bauchi") for name in (state, "Dala", "Fagge", "Ajingi")
    ]
    found = matched("\n".join(["adm1,adm2,IRS", *rows]), [district("Kano", "NW"), district("Bauchi", "NE")])
    (question,) = found.questions
    assert question.text.startswith("Row 3: “Dala” is a part of “Kano”, which is one district here.")
    assert (question.choices, found.entries) == ({}, [])


def test_a_table_of_regions_can_be_given_to_their_districts():
    found = by_row(answered("State,IRS\nNorth,60\nSouth,0", "by-region"))
    assert [found[i, None]["spraying"] for i in range(4)] == [0.6, 0.6, 0, 0]


def test_another_countrys_table_is_refused_once():
    names = ("Oslo", "Quito", "Lyon", "Perth", "Cusco", "Fez")
    (question,) = matched("District,IRS\n" + "".join(f"{name},60\n" for name in names)).questions
    assert "nor is any other" in question.text


def test_years_outside_the_period_are_named_and_may_be_left_out():
    content = "District,Year,IRS\nTamsa,2027,60\nTamsa,2030,70\nElsewhere,2026,what"
    found = matched(content)
    (question,) = found.open_questions
    assert found.years_outside == [2026, 2030]
    assert question.text.startswith(
        "Row 3, and 1 more row: The period is 2027 to 2029, but there are plans for 2026, 2030."
    )
    assert by_row(answered(content, LEAVE_OUT)) == {(TAMSA, 1): {"spraying": 0.6}}
    assert not matched(content, calendar=Calendar(2031, 1), answers={question.key: LEAVE_OUT}).ready


def test_rows_that_contradict_each_other_are_both_named():
    content = "District,Year,IRS\nTamsa,2027,60\nBélé,2027,60\nTAMSA,2027,70"
    (question,) = matched(content).open_questions
    assert (
        question.text
        == "Row 4: It contradicts row 2: they give “Tamsa” different values of “Indoor spraying”."
    )
    assert by_row(answered(content, "first"))[TAMSA, 1] == {"spraying": 0.6}
    assert by_row(answered(content, "last"))[TAMSA, 1] == {"spraying": 0.7}


def test_two_rows_that_contradict_in_two_years_are_two_questions():
    found = answered("District,IRS 2027,IRS 2028\nTamsa,60,60\nTamsa,70,70", "first", "last")
    assert by_row(found) == {(TAMSA, 1): {"spraying": 0.6}, (TAMSA, 2): {"spraying": 0.7}}


def test_many_contradictions_share_a_question():
    names = [f"Town {number}" for number in range(30)]
    content = "District,IRS\n" + "".join(f"{name},{share}\n" for share in (60, 70) for name in names)
    found = answered(content, *["last"] * 10, "first", districts=[*map(district, names)])
    assert [values["spraying"] for values in by_row(found).values()] == [0.7] * 10 + [0.6] * 20


def test_rows_that_agree_add_up():
    found = matched("District,IRS,SMC\nTamsa,60,\nTamsa,60,\nTamsa,,50")
    assert by_row(found) == {(TAMSA, None): {"spraying": 0.6, "chemoprevention": 0.5}}


def test_an_unknown_product_is_one_question_for_all_of_its_rows():
    content = "District,Nets,Net type\nBélé,70,Royal Guard\nTamsa,70,ROYAL GUARD"
    (question,) = matched(content).open_questions
    assert question.text.startswith("Row 2, under “Net type”, and 1 more row: “Royal Guard” is not a product")
    assert [values["net_type"] for values in by_row(answered(content, "pbo")).values()] == ["pbo", "pbo"]


def test_a_yes_takes_the_coverage_that_the_user_sets():
    found = matched("Region,District,Nets,IRS\nNorth,Kora,yes,60", when_yes={"nets": 0.7, "spraying": 0.9})
    assert by_row(found) == {(NORTH_KORA, None): {"nets": 0.7, "spraying": 0.6}}
    assert found.yes_measures == ["nets"]


def test_a_product_with_no_coverage_is_noted():
    assert "“Vaccine” counts only where" in matched("District,Vaccine\nTamsa,R21").notes[0]


def test_every_question_shows_at_once_with_a_key_that_no_language_changes():
    content = "District,Year,IRS\nTamssa,2027,lots\nBélé,2031,60"
    english = matched(content)
    with speaking("fr"):
        french = matched(content)
    keys = [question.key for question in english.questions]
    assert keys == [question.key for question in french.questions]
    assert len(set(keys)) == 3 and all(re.fullmatch("[a-z0-9-]{1,20}", key) for key in keys)
    assert all(question.text.startswith("Ligne") for question in french.questions)
    with pytest.raises(InputError, match="The table has 2 more faults"):
        english.require_ready()


def test_numbers_that_could_count_rounds_are_a_question():
    content = "District,SMC\nBélé,5\nTamsa,0"
    assert "Row 2" in matched(content).open_questions[0].text
    as_rounds = {(BELE, None): {"chemoprevention": 0.8, "chemoprevention_rounds": 5}}
    assert by_row(answered(content, "chemoprevention_rounds")) == as_rounds | {
        (TAMSA, None): {"chemoprevention": 0}
    }
    assert by_row(answered(content, "percent")) == by_row(matched(content.replace("SMC", "SMC (%)")))
    assert "counts only where" in matched("District,CPS (cycles)\nTamsa,4").notes[0]


def test_an_unknown_product_under_a_measure_can_be_matched():
    content = "District,Nets\nBélé,Royal Guard\nTamsa,PBO"
    assert "nor a product" in matched(content).open_questions[0].text
    assert by_row(answered(content, "pyrrole"))[BELE, None] == {"nets": 0.8, "net_type": "pyrrole"}


def test_a_column_that_may_be_the_year_gets_a_hint():
    assert "head it “Year”" in matched("District,Nets,Year of campaign\nTamsa,PBO,2028").notes[1]

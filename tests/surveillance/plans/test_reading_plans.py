import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from malaria_dash.errors import InputError
from malaria_dash.planning.country.schedule import Schedule
from malaria_dash.surveillance.plans.matching import LEAVE_OUT, match_plans
from malaria_dash.surveillance.plans.reader import plans_from_frame, read_plans
from malaria_dash.surveillance.plans.table import PlanTable
from tests.surveillance.plans.country import (
    BELE,
    CALENDAR,
    COUNTRY,
    NORTH_KORA,
    SOUTH_KORA,
    TAMSA,
    answered,
    by_row,
    matched,
    workbook,
)

TYPES = {
    "itn_campaign": "Dual AI ", "itn_routine": "Dual AI ", "iptp": "SP", "smc": "SP+AQ", "pmc": "SP",
    "vacc": "R21", "irs": "Sumishield", "lsm": "Bti",
}  # fmt: skip
PATH_HEADINGS = [
    "adm0", "adm1", "adm2", *(f"{kind}_{name}" for name in TYPES for kind in ("code", "type")),
    "code_itn_urban", "code_cm_public", "code_cm_private",
]  # fmt: skip
STOPPED = dict.fromkeys(
    ("nets", "routine_nets", "iptp", "chemoprevention", "pmc", "vaccination", "spraying", "larval"), 0
)


def path_row(region, name, *given, **types):
    cells = [cell for measure, kind in (TYPES | types).items() for cell in (int(measure in given), kind)]
    return ["Country", region, name, *cells, 0, 1, 1]


def path_workbook(*rows):
    return workbook({"year_2027": [PATH_HEADINGS, *rows]})


def test_paths_workbook_is_one_table_with_a_year_for_each_sheet():
    found = matched(
        workbook(
            {
                "year_2027": [
                    PATH_HEADINGS,
                    path_row("North", "Kora", "itn_campaign", "itn_routine", "iptp", "smc"),
                    path_row("South", "Kora", "irs", "lsm", "pmc", "vacc"),
                ],
                "year_2028": [PATH_HEADINGS, path_row("North", "Kora")],
                "list-options-ignore": [["type_itn_campaign", "type_irs"], ["PBO", "Actellic"]],
            }
        )
    )
    # North Kora's nets are above the 80% and the 10% of a yes, and so is South Kora's spraying.
    north = dict(nets=0.9, routine_nets=0.15, net_type="pyrrole", iptp=0.8, chemoprevention=0.8)
    south = dict(spraying=0.85, spray="clothianidin", larval=0.4, pmc=0.8, vaccination=0.8, vaccine="r21")
    assert by_row(found) == {
        (NORTH_KORA, 1): STOPPED | north,
        (SOUTH_KORA, 1): STOPPED | south,
        (NORTH_KORA, 2): STOPPED,
    }
    assert set(found.yes_measures) == set(STOPPED)
    assert found.notes == [
        "Columns not used: “adm0”, “code_itn_urban”, “code_cm_public”, “code_cm_private”.",
        "Sheets not read as plans: “list-options-ignore”.",
        "2 districts are not in the table, and carry on as now: “Bélé (North)”, “Tamsa (South)”.",
    ]


@pytest.mark.parametrize(
    ("measure", "kind", "option", "value"),
    [
        ("itn_campaign", "PBO", "net_type", "pbo"),
        ("itn_routine", "Standard Pyrethroid", "net_type", "pyrethroid"),
        ("irs", "Actellic", "spray", "pirimiphos"),
        ("vacc", "RTSS", "vaccine", "rtss"),
    ],
)
def test_paths_types_name_our_products(measure, kind, option, value):
    found = matched(path_workbook(path_row("South", "Tamsa", measure, **{measure: kind})))
    assert by_row(found)[TAMSA, 1][option] == value


def test_a_type_has_no_effect_and_raises_no_question_where_its_code_is_zero_or_empty():
    found = matched(path_workbook(path_row("South", "Tamsa", **dict.fromkeys(TYPES, "Unheard of"))))
    assert by_row(found) == {(TAMSA, 1): STOPPED}
    found = matched("adm2,code_irs,type_irs\nTamsa,,Sumishield\nBélé,0,Sumishield")
    assert by_row(found) == {(TAMSA, None): {}, (BELE, None): {"spraying": 0}}
    assert (
        "Row 2, under “code_irs”: An empty cell changes nothing. To stop a measure, write 0." in found.notes
    )


def test_a_row_of_groups_above_paths_headings_changes_nothing():
    found = matched(",Values,\nadm2,code_irs,type_irs\nTamsa,1,Ficam")
    assert by_row(found) == {(TAMSA, None): {"spraying": 0.8, "spray": "bendiocarb"}}


def test_the_campaigns_type_of_net_wins_and_that_is_noted():
    found = matched(
        path_workbook(path_row("South", "Tamsa", "itn_campaign", "itn_routine", itn_routine="PBO"))
    )
    assert by_row(found)[TAMSA, 1]["net_type"] == "pyrrole"
    assert any(
        note.startswith("Row 2 of the sheet “year_2027”") and "Routine nets" in note for note in found.notes
    )


def test_another_drug_than_the_models_is_a_question():
    content = path_workbook(path_row("South", "Tamsa", "smc", smc="DHA-PQ"))
    (question,) = matched(content).open_questions
    assert question.text.startswith("Row 2 of the sheet “year_2027”, under “type_smc”: “DHA-PQ” is not")
    assert by_row(answered(content, "sp_aq"))[TAMSA, 1]["chemoprevention"] == 0.8
    assert "chemoprevention" not in by_row(answered(content, LEAVE_OUT))[TAMSA, 1]


IN_TWO_YEARS = {(TAMSA, 1): {"spraying": 0.6}, (TAMSA, 2): {"spraying": 0.7}}


@pytest.mark.parametrize(
    "content",
    [
        "district,year,spraying\nTamsa,2027,0.6\nTamsa,2028,0.7",
        "Année;District;PID prévue (%)\n2027;TAMSA;60,0\n2028;tamsa;70",
        "Distrito\tAno\tPIDOM\nTamsa\t2027/28\t60%\nTamsa\t2028-29\t70%",
        "District,Fiscal year,IRS\nTamsa,FY2027,60\nTamsa,FY2028,70",
        "District;Année du plan;PID\nTamsa;2027;60\nTamsa;2028;70",
        ",Values,\nDistrict,Year,IRS\nTamsa,2027,60\nTamsa,2028,70",
        "District,IRS 2027,IRS 2028\nTamsa,60,70",
        ",2027,2028\nDistrict,IRS,IRS\nTamsa,60,70",
        "District,Year,IRS\n,,(%)\nTamsa,2027,60\n,2028,70",
        'District,Year,IRS target\nTamsa,"2,027",60\nTamsa,2028-01-01,70',
        "IRS plan, by district\n\nDistrict,Year,IRS\nTamsa,2027,60\nDistrict,Year,IRS\nTamsa,2028,70\n"
        "Total,,130\nSource: the programme",
        workbook({name: [["LGA", "IRS"], ["Tamsa", n]] for name, n in (("2027", 60), ("Année 2028", 70))}),
    ],
    ids=lambda content: content[:30] if isinstance(content, str) else "workbook",
)
def test_each_layout_gives_the_same_plan(content):
    assert by_row(matched(content)) == IN_TWO_YEARS


@pytest.mark.parametrize(
    ("heading", "cells", "shares"),
    [
        ("spraying", ("1", "0"), (0.8, 0)),
        ("IRS", ("oui", "non"), (0.8, 0)),
        ("IRS (%)", ("1", "0"), (0.01, 0)),
        ("IRS (share)", ("1", "0"), (1, 0)),
        ("IRS", ("1", "0.5"), (1, 0.5)),
        ("IRS", ("yes", "100"), (0.8, 1)),
        ("IRS", ("", "60"), (None, 0.6)),
        ("spray", ("yes", "no"), (0.8, 0)),
    ],
)
def test_a_columns_unit(heading, cells, shares):
    found = by_row(matched(f"District,{heading}\nBélé,{cells[0]}\nTamsa,{cells[1]}"))
    assert tuple(found[district, None].get("spraying") for district in (BELE, TAMSA)) == shares


@pytest.mark.parametrize(("choice", "share"), [("yes-no", 0.8), ("share", 1), ("percent", 0.01)])
def test_a_one_beside_percentages_is_a_question(choice, share):
    found = answered("District,IRS\nBélé,1\nTamsa,60", choice)
    assert by_row(found) == {(BELE, None): {"spraying": share}, (TAMSA, None): {"spraying": 0.6}}


def test_a_column_with_no_year_beside_those_of_years_keeps_its_calendar():
    found = by_row(matched("District,Nets,IRS 2028\nTamsa,70,60"))
    assert found == {(TAMSA, None): {"nets": 0.7}, (TAMSA, 2): {"spraying": 0.6}}


def test_a_product_under_its_measure_is_a_yes():
    found = by_row(matched("District,Nets\nBélé,IG2\nTamsa,none"))
    assert found == {(BELE, None): {"nets": 0.8, "net_type": "pyrrole"}, (TAMSA, None): {"nets": 0}}


def test_columns_that_are_not_the_plan_are_listed():
    found = matched(
        "District,Current net use,Nets,IRS cost,Routine nets,Population\n"
        "Bélé,55,70,9,1200,5000\nTamsa,0,80,9,900,7000"
    )
    assert by_row(found) == {(BELE, None): {"nets": 0.7}, (TAMSA, None): {"nets": 0.8}}
    assert found.notes[0] == "Columns not used: “Current net use”, “IRS cost”, “Routine nets”, “Population”."


def test_a_column_of_scenarios_or_a_run_of_sheets_gives_a_table_for_each():
    tables = read_plans(b"Scenario,District,IRS\nFull,Tamsa,60\nCut,Tamsa,0\nFull,Bele,70")
    assert [(table.name, table.lines, table.years) for table in tables] == [
        ("Full", [2, 4], []),
        ("Cut", [3], []),
    ]
    rows = [["District", "IRS"], ["Tamsa", 60]]
    tables = read_plans(workbook(dict.fromkeys(("BAU 2027", "BAU 2028", "NSP 2028", "NSP 2027-2030"), rows)))
    assert [(t.name, t.years) for t in tables] == [
        ("BAU", [2027, 2028]),
        ("NSP", [2028]),
        ("NSP 2027-2030", []),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"District,Population\nTamsa,5000", "No plans were found.*“District”, “Population”"),
        (b"District,IRS", "No plans were found"),
        (b"District,IRS,Spraying\nTamsa,60,70", "“IRS” and “Spraying” both give"),
        (b"District,IRS\nTamsa,60\nBele,14,5", "Row 3: The row has more cells"),
        (workbook({"Year 1": [["District", "IRS"], ["Tamsa", 60]]}), "“Year 1” for its calendar year"),
        (
            workbook({"2028": [["District", "Year", "IRS"], ["Tamsa", 2027, 60]]}),
            "Row 2 of the sheet “2028”: The year is “2027”",
        ),
        (
            workbook(
                {"2027": [["District", "IRS"], ["Tamsa", 60]], "2028": [["Where", "IRS"], ["Tamsa", 0]]}
            ),
            "The sheet “2028” is named like",
        ),
        (b"PK\x03\x04 cut short", "damaged workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_says_why(content, message):
    with pytest.raises(InputError, match=message):
        read_plans(content)


def test_the_manuals_example_does_what_it_says():
    manual = (Path(__file__).parents[3] / "docs" / "plans.md").read_text(encoding="utf-8")
    schedule = Schedule([each.setting for each in COUNTRY], CALENDAR.years)
    schedule.follow(matched(manual.split("```")[1].removeprefix("text")).entries)
    assert schedule.by_year(NORTH_KORA, "nets") == [0.8, 0, 0]
    assert schedule.by_year(NORTH_KORA, "chemoprevention") == [0.8, 0.8, 0.8]
    assert schedule.by_year(NORTH_KORA, "spraying") == [0, 0, 0.85]
    assert schedule.by_year(TAMSA, "nets") == [0, 0.75, 0]
    assert schedule.changes()[BELE] == {}


def test_a_dataframe_has_shares_and_booleans():
    frame = pd.DataFrame(
        {
            "district": ["Tamsa", "Bele"],
            "year": [2028, np.nan],
            "spraying": [1, 0],
            "larval": [True, False],
            "chemoprevention_rounds": pd.array([5, None], "Int64"),
            "remark": ["a", "b"],
        }
    )
    found = match_plans(plans_from_frame(frame, "Mine"), COUNTRY, CALENDAR)
    assert by_row(found) == {
        (TAMSA, 2): {"spraying": 1, "larval": 0.4, "chemoprevention_rounds": 5},
        (BELE, None): {"spraying": 0, "larval": 0},
    }
    assert found.notes[0] == "Columns not used: “remark”."


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"district": "Tamsa", "sprayng": 0.5}, "Did you mean “spraying”"),
        ({"district": "Tamsa", "nets": 0.5, "smc": 0.5}, "Did you mean “chemoprevention”"),
        ({"nets": 0.5}, "need a column named district"),
        ({"district": "Tamsa"}, "need a column for a measure"),
        ({"district": "Tamsa", "nets": 80}, "Row 1, under “nets”: “80” is not between 0 and 1"),
        ({"district": "Tamsa", "nets": np.inf}, "“inf” is neither a coverage"),
        ({"district": "Tamsa", "nets": 0.5, "year": 1}, "“1” is not a year"),
    ],
)
def test_a_dataframe_with_a_slip_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        match_plans(plans_from_frame(pd.DataFrame([columns]), "Mine"), COUNTRY, CALENDAR).require_ready()


# The first format, as saved countries hold it. It must always open.
SAVED = (
    '{"format":1,"name":"Full","columns":[["adm2","district","",[["Tamsa"],[0,0]]],'
    '["year","year","",[[2027,2028],[0,1]]],["code_irs","spraying","yes-no",[[1,0],[0,1]]],'
    '["type_irs","spraying","product",[["Ficam"],[0,0]]]],"sheets":[["2027","2028"],[0,1]],'
    '"lines":[2,2],"notes":[{"en":"A note."}]}'
)


def test_a_saved_table_opens():
    table = PlanTable.from_json(SAVED)
    assert (table.name, table.years, table.where(1)) == ("Full", [2027, 2028], "row 2 of the sheet “2028”")
    assert by_row(match_plans(table, COUNTRY, CALENDAR)) == {
        (TAMSA, 1): {"spraying": 0.8, "spray": "bendiocarb"},
        (TAMSA, 2): {"spraying": 0},
    }
    assert json.loads(table.to_json()) == json.loads(SAVED)


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ('"format":1', '"format":2'),
        ('"Full"', "7"),
        ('"Full"', '"\\ud800"'),
        ('"district"', '"population"'),
        ('"district"', "[]"),
        ('"yes-no"', '"yards"'),
        ('[["Tamsa"],[0,0]]', '[["Tamsa"],[0]]'),
        ('[["Tamsa"],[0,0]]', '[["Tamsa"],[0,1]]'),
        ('[["Tamsa"],[0,0]]', '[["Tamsa"],[0,-1]]'),
        ('[["Tamsa"],[0,0]]', "[[null],[0,0]]"),
        ("[1,0]", "[NaN,0]"),
        ("[1,0]", f"[{10**400},0]"),
        ("[2,2]", '["2",2]'),
        ('{"en":', '{"fr":'),
        (SAVED, "[" * 100_000),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_table_is_refused(good, bad):
    with pytest.raises(InputError, match="damaged"):
        PlanTable.from_json(SAVED.replace(good, bad))

"""The Country tab keeps a user's work, and says only what was run."""

import base64
import io
import json
import re

import openpyxl
import pytest

from malaria_dash import load_country
from malaria_dash.ui.long_work import run_job
from tests.ui.test_country_replies import BORDERS, QUICK, TABLE, Page, square

CORRECTED = """Région;District;Population;Prévalence;Moustiquaires;Traitement
Sud;Tô;90 000;25 %;50 %;35 %
Nord;=Kaya <b>;1 250 000;42 %;60 %;40 %
Nord;Centre;300 000;8 %;30 %;
""".encode()
STATES = b"""District,Population,Prevalence (%),Nets (%)
Kano,300000,30,60
Lagos,200000,12,50
"Oyo, North",120000,20,40
"""


@pytest.fixture
def worked():
    page = Page(**QUICK).draw("table", TABLE).draw("edit-cell", "3,2,90000").draw("borders", BORDERS)
    return page.draw("add-rule", budget="5e6", **{"match-3": "1"}).draw(**{"rule-0-where": "Nord"})


def with_rule(**rule):
    page = Page(**QUICK).draw("table", STATES).draw("add-rule")
    return page.draw(**{f"rule-0-{name}": text for name, text in rule.items()})


def saved(page, folder):
    path = folder / "country.json"
    path.write_text(page.draw("save-country").reply["download"]["content"], encoding="utf-8")
    return path


def test_going_back_to_the_example_names_all_that_it_drops(worked):
    lost = "your table, your borders, your rules, your matches of names and your budget"
    assert worked.draw("example").reply["replaced"] == f"This replaced {lost}."
    assert not worked.draw("example").reply["replaced"]


def test_a_corrected_table_keeps_the_rules_and_the_matches_though_its_rows_have_moved(worked):
    worked.draw("table", CORRECTED)
    assert (worked.texts["rule-0-where"], worked.texts["budget"]) == ("Nord", "5e6")
    assert {k: t for k, t in worked.texts.items() if k.startswith("match-")} == {"match-0": "1"}
    assert "kept your rules, your matches of names and your budget" in worked.reply["replaced"]


def test_another_countrys_table_says_what_it_drops(worked):
    assert "your table, your rules, your matches" in worked.draw("table", STATES).reply["replaced"]
    assert worked.texts["rules"] == "0" and not worked.reply["errors"]


def test_opening_a_file_and_removing_a_rule_say_so(worked, tmp_path):
    content = saved(worked, tmp_path).read_bytes()
    assert worked.draw("remove-rule", "0").reply["replaced"] == "Rule 1 was removed."
    assert "your budget and your settings" in worked.draw("open-country", content).reply["replaced"]


@pytest.mark.parametrize(
    ("where", "names"), [("Kano, Lagos", ("Kano", "Lagos")), ("oyo, north; Kano,", ("oyo, north", "Kano"))]
)
def test_a_comma_parts_a_rules_names_unless_it_is_in_one(where, names, tmp_path):
    page = with_rule(where=where)
    assert not page.reply["errors"] and load_country(saved(page, tmp_path)).rules[0].where == names


def test_a_rule_for_a_renamed_district_never_becomes_one_for_everywhere(tmp_path):
    page = with_rule(measure="nets", where="Kano").draw("edit-cell", "0,0,Kano State")
    path = saved(page, tmp_path)
    again = Page().draw("open-country", path.read_bytes())
    assert again.texts["rule-0-where"] == "Kano" and "named “Kano”" in again.reply["errors"]["rule-0-where"]
    assert "attachments" not in run_job(again.request(), lambda share: None)
    assert "Rule 1 does not hold everywhere that it names" in again.shown
    with pytest.raises(ValueError, match="named “Kano”"):
        load_country(path)


def test_keeping_nets_as_now_keeps_their_type():
    page = with_rule(measure="nets", kind="keep", where="Kano").draw(budget="1e8").run()
    kano, lagos, _oyo = page.districts()["Type of net"]
    assert "yrethroid" in kano and "Dual" in lagos


@pytest.mark.parametrize(
    "forbidding", [{"rule-0-measure": "nets"}, {"ceiling-nets": "0", "keep-nets": "off"}]
)
@pytest.mark.slow
def test_the_single_package_names_no_net_where_nets_are_forbidden(forbidding):
    page = with_rule().draw(budget="1e8", **forbidding).run()
    said = re.search(r"The best single package is ([^.]*)", page.shown)[1]
    assert not re.search("dual|PBO|nets at the ceiling", said) and "treatment at the ceiling" in said


@pytest.mark.slow
def test_the_workbook_has_the_rules_and_the_aim():
    page = with_rule(where="Kano").draw(aim="cases").run().draw("workbook")
    book = openpyxl.load_workbook(io.BytesIO(base64.b64decode(page.reply["download"]["base64"])))
    summary = dict(book["Summary"].values)
    assert summary["Avert the most"] == "Cases" and "forbid (Kano)" in summary["Rules"]


def test_a_row_that_was_left_out_is_mapped_as_left_out():
    shapes = [square(name, left) for left, name in enumerate(["Kano", "Lagos", "Borno"])]
    borders = json.dumps({"type": "FeatureCollection", "features": shapes}).encode()
    page = Page(**QUICK).draw("table", STATES).draw("edit-cell", "1,1,many").draw("borders", borders)
    texts = dict(re.findall(r'"name": ?"(Lagos|Borno)", ?"text": ?"([^"]*)"', page.shown))
    assert texts == {"Lagos": "Left out of the plan", "Borno": "Not in the table"}
    assert "Shapes with no district: Borno." in page.shown


def test_a_suspected_total_is_warned_of_until_its_row_is_removed():
    page = Page(**QUICK).draw("table", STATES + b"Nigeria,620000,28,50\n").run()
    doubt = "“Nigeria” has as many people as other rows together"
    assert doubt in page.shown and doubt in page.draw("brief", view="brief").reply["download"]["content"]
    assert "in 3 districts" in page.draw("remove-row", "3", view="districts").shown
    assert doubt not in page.shown and "Rows that you removed: Nigeria." in page.shown
    assert "across 4 districts" in page.draw("restore-row", "3", view="allocation").shown


def test_notes_on_the_file_and_on_the_run_follow_a_change_of_language():
    page = Page(**QUICK, **{"now-larval": "100"}).draw("table", TABLE).draw("edit-cell", "0,3,70 %").run()
    english = ["The text was read as", "left out as titles", "out of reach"]
    assert all(words in page.draw(view="districts").shown for words in english)
    assert not any(words in page.draw(language="pt").shown for words in english)
    assert "Windows-1252" in page.shown and "Kaya <b>) " in page.shown


@pytest.mark.parametrize("content", [b"", b"{oops", b"[]", b'{"kind": "country", "format": 99}'])
def test_a_bad_saved_file_is_refused_in_the_pages_language(content):
    assert "O ficheiro" in Page(language="pt").draw("open-country", content).reply["notice"]

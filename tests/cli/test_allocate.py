import io

import pandas as pd
import pytest

from malaria_dash import Rule, allocate, load_country
from malaria_dash.cli import main
from tests.surveillance.districts.test_table_shapes import INDICATORS
from tests.ui.test_country_replies import SAVED, Page

QUICK = ["--years", "1", "--ceiling", "larval=0", "--ceiling", "vaccination=0%"]


@pytest.mark.slow
def test_it_prints_what_allocate_gives_and_names_a_bad_row(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("Distrito;População;Prevalência (%)\n=A;90 000;42,5\nB;?;3\nC;50 000;12\n", "utf-16")
    assert main(["allocate", str(path), "--budget", "3e5", "--aim", "cases", *QUICK]) == 0
    printed = capsys.readouterr()
    table = pd.DataFrame({"district": ["A", "C"], "population": [9e4, 5e4], "prevalence": [0.425, 0.12]})
    expected = allocate(table, 3e5, 1, "cases", {"larval": 0, "vaccination": 0}).districts
    found, columns = pd.read_csv(io.StringIO(printed.out)), ["cost", "cases", "deaths"]
    assert found[columns].to_numpy() == pytest.approx(expected[columns].to_numpy())
    assert found.district.tolist() == ["'=A", "C"] and "Line 3 (B) is left out" in printed.err


def test_a_question_names_the_flag_that_answers_it(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("Name,People,Malaria prevalence\nA,50000,0.4\nB,60000,0.7\n")
    command = ["allocate", str(path), "--budget", "0", *QUICK]
    assert main(command) == 2 and "--unit COLUMN=percent" in capsys.readouterr().err
    assert main([*command, "--unit", "Malaria prevalence=percent"]) == 0


def test_too_small_a_budget_names_the_flag_that_helps(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("District,Population,Prevalence,Treatment\nA,50000,40%,30%\n")
    assert main(["allocate", str(path), "--budget", "10", *QUICK]) == 2
    assert "add --leave-out-treatment or --let-treatment-fall" in capsys.readouterr().err
    assert main(["allocate", str(path), "--budget", "10", "--leave-out-treatment", *QUICK]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).treatment.tolist() == [0.3]


def test_a_country_gives_seasons_and_a_last_campaign_is_read_against_the_first_year(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(
        "State,Population,Prevalence,Nets,Last campaign\nKano,50000,40%,50%,2029\n"
    )
    command = ["allocate", str(path), "--budget", "0", "--leave-out-treatment", *QUICK, "--country", "nga"]
    assert main([*command, "--first-year", "2030"]) == 0
    printed = capsys.readouterr()
    assert "the rain in its area of Nigeria" in printed.err
    assert pd.read_csv(io.StringIO(printed.out)).nets.tolist() == [0.5]  # none is due, so none is lost
    assert main([*command, "--first-year", "2032"]) == 0 and "loses" in capsys.readouterr().out
    assert main([*command, "--first-year", "2029"]) == 0 and "must be before" in capsys.readouterr().err


@pytest.mark.slow
def test_a_saved_country_gives_the_pages_allocation_here_and_in_python(tmp_path, capsys):
    saved = SAVED.read_text().replace('"budget": "5e6"', '"budget": "14 million"')
    page = Page().draw("open-country", saved.encode()).run().districts()
    (path := tmp_path / "country.json").write_text(saved, "utf-16")
    assert main(["allocate", str(path)]) == 0
    printed = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert printed.deaths.tolist() == pytest.approx(page.Deaths) and printed.spraying[0] == 0.8
    country = load_country(path)
    assert (country.rules, country.budget, country.years) == ((Rule("spraying", 0.8, "Nord"),), 14e6, 1)
    assert country.allocate().districts.deaths.tolist() == pytest.approx(page.Deaths)
    assert country.allocate(1.1e7).districts.deaths.sum() > page.Deaths.sum() + 1

    assert main(["allocate", str(path), "--budget", "2e7", "--ceiling", "nets=0.9"]) == 0
    assert pd.read_csv(io.StringIO(capsys.readouterr().out)).nets.max() == 0.9
    assert main(["allocate", str(path), "--sheet", "A"]) == 2 and "--sheet" in capsys.readouterr().err


def test_a_table_needs_a_budget_and_a_damaged_country_is_refused(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("District,Population,Prevalence\nA,50000,40%\n")
    assert main(["allocate", str(path)]) == 2 and "needs --budget" in capsys.readouterr().err
    path.write_text(SAVED.read_text().replace('"rule-0-where": "Nord"', '"rule-0-where": "Nrd"'))
    assert main(["allocate", str(path)]) == 2 and "Did you mean “Nord”" in capsys.readouterr().err


def test_strict_stops_where_a_row_would_be_left_out(tmp_path, capsys):
    (path := tmp_path / "t.csv").write_text("District,Population,Prevalence (%)\nAba,50000,20\nBo,many,30\n")
    command = ["allocate", str(path), "--budget", "0", "--years", "1", "--ceiling", "larval=0"]
    assert main(command) == 0 and "This plan leaves out 1 row" in capsys.readouterr().err
    assert main([*command, "--strict"]) != 0
    printed = capsys.readouterr()
    assert not printed.out and "Line 3 (Bo) is left out" in printed.err


def test_tables_are_joined_for_a_chosen_year_and_a_yes_is_given_its_coverage(tmp_path, capsys):
    (first := tmp_path / "a.csv").write_text(INDICATORS)
    (second := tmp_path / "b.csv").write_text(
        "District,Size,CM\nDusala,60000,yes\nAbeko,50000,no\nOslo,9000,no"
    )
    command = ["allocate", str(first), "--budget", "1e5", "--years", "1", "--ceiling", "treatment=0"]
    assert main(command) != 0 and "--join FILE" in capsys.readouterr().err
    command += ["--join", str(second), "--column", "Size=population", "--when-yes", "treatment=0.35"]
    assert main([*command, "--data-year", "1999"]) != 0 and "2021, 2022" in capsys.readouterr().err
    assert main([*command, "--data-year", "2021"]) == 0
    printed = capsys.readouterr()
    assert pd.read_csv(io.StringIO(printed.out)).treatment.tolist() == [0, 0.35]
    assert "for 2021 were used" in printed.err and "joined no district: “Oslo”" in printed.err

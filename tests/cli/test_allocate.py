import io

import pandas as pd
import pytest

from malaria_dash import allocate
from malaria_dash.cli import main

QUICK = ["--years", "1", "--ceiling", "larval=0", "--ceiling", "vaccination=0%"]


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
    assert "add --let-treatment-fall" in capsys.readouterr().err

import io

import pandas as pd
import pytest

from malaria_dash import compare_plans
from malaria_dash.cli import main
from tests.exchange.test_compare_plans import PLANS, TABLE
from tests.ui.test_country_scenarios import SAVED


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE.to_csv("districts.csv", index=False)
    PLANS.to_csv("Strategic plan.csv", index=False)
    return ["compare", "districts.csv", "Strategic plan.csv"]


def printed(capsys):
    return pd.read_csv(io.StringIO(capsys.readouterr().out))


def test_it_prints_what_compare_plans_gives(command, capsys):
    expected = compare_plans(TABLE, {"Strategic plan": PLANS}, years=2)
    for flags, table in (([], expected.yearly), (["--ledger"], expected.ledger)):
        assert main([*command, "--years", "2", *flags]) == 0
        pd.testing.assert_frame_equal(printed(capsys), table, check_dtype=False, rtol=1e-6)


def test_the_workbook_has_the_printed_costs_and_loads_again_as_the_same_plan(command, capsys):
    assert main([*command, "--set", "net_price=3", "--workbook", "annex.xlsx"]) == 0
    yearly = printed(capsys)
    assert pd.read_excel("annex.xlsx", "Ledger").iloc[:, -1].sum() == pytest.approx(yearly.cost.sum())
    assert main(["compare", "districts.csv", "annex.xlsx", "--set", "net_price=3"]) == 0
    pd.testing.assert_frame_equal(printed(capsys), yearly)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--first-year", "2028"], "2027"),
        (["--workbook", "districts.csv"], "would replace"),
        (["--workbook", "nowhere/annex.xlsx"], "no such folder"),
        (["missing.csv"], "missing.csv"),
    ],
)
def test_a_slip_is_named_and_prints_no_table(command, capsys, flags, said):
    assert main([*command, *flags]) == 2
    output = capsys.readouterr()
    assert said in output.err and not output.out


def test_a_saved_country_brings_its_own_scenarios(capsys):
    assert main(["compare", str(SAVED)]) == 0
    assert printed(capsys).scenario.unique().tolist() == ["Carry on", "Plan stratégique", "Par règles"]

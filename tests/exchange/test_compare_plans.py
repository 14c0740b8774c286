"""`compare_plans`, against `estimate_burden` for each district on its own."""

import pandas as pd
import pytest

from malaria_dash import Plan, Rule, Setting, compare_plans, estimate_burden
from malaria_dash.planning.country.impacts import key_of

TABLE = pd.DataFrame(
    {
        "district": ["Kaya", "Tô"],
        "region": ["North", "South"],
        "population": [2e5, 1.5e5],
        "prevalence": [0.42, 0.1],
        "nets": [0.5, 0.3],
        "treatment": [0.4, 0.35],
    }
)
SETTINGS = {
    "Kaya": Setting(2e5, 0.42, in_place=Plan(nets=0.5, treatment=0.4)),
    "Tô": Setting(1.5e5, 0.1, in_place=Plan(nets=0.3, treatment=0.35)),
}
PLANS = pd.DataFrame(
    {
        "district": ["KAYA", "Kaya", "To"],
        "year": [2027, 2028, 2028],
        "nets": [None, 0.8, None],
        "net_type": [None, "pbo", None],
        "treatment": [0.6, None, 0],
    }
)
TAILORED = [Rule("spraying", 0.85, product="clothianidin", first_year=2, when=[("prevalence", ">", 0.25)])]
EXPECTED = {
    ("Carry on", "Kaya"): Plan(),
    ("Carry on", "Tô"): Plan(),
    ("Loaded", "Kaya"): Plan(nets=[0, 0.8, 0], net_type="pbo", treatment=0.6),
    ("Loaded", "Tô"): Plan(treatment=[0.35, 0, 0]),
    ("Tailored", "Kaya"): Plan(spraying=[0, 0.85, 0.85], spray="clothianidin"),
    ("Tailored", "Tô"): Plan(),
}
ASSUMED = {"inflation": 0.05, "pbo_net_price": 3.1}


@pytest.fixture(scope="module")
def found():
    return compare_plans(TABLE, {"Loaded": PLANS, "Tailored": TAILORED}, assumptions=ASSUMED)


@pytest.mark.parametrize(("scenario", "district"), EXPECTED)
def test_a_scenarios_district_is_estimate_burden_for_its_plan(found, scenario, district):
    alone = estimate_burden(SETTINGS[district], EXPECTED[scenario, district], 3, ASSUMED)
    for whole, own in ((found.yearly, alone.yearly), (found.ledger, alone.ledger)):
        assert list(whole) == ["scenario", "district", "region", *own]
        rows = whole[(whole.scenario == scenario) & (whole.district == district)][list(own)]
        in_calendar = own.assign(year=own.year + 2026)
        pd.testing.assert_frame_equal(rows.reset_index(drop=True), in_calendar, check_dtype=False, rtol=1e-9)


def test_carrying_on_comes_first_and_the_ledger_sums_to_each_years_cost(found):
    assert found.yearly.scenario.unique().tolist() == ["Carry on", "Loaded", "Tailored"]
    by = ["scenario", "district", "year"]
    costs = found.yearly.set_index(by).cost
    summed = found.ledger.groupby(by).cost.sum().reindex(costs.index, fill_value=0)
    assert summed.tolist() == pytest.approx(costs.tolist())


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"year": [2027, 2028, 2031]}, "Row 3.*2031"),
        ({"year": [2028, 2028, 2028], "treatment": [0.6, 0.7, 0]}, "Row 2.*contradicts row 1"),
        ({"net_type": [None, "cotton", None]}, "(?s)(cotton.*[Rr]ow 2|[Rr]ow 2.*cotton)"),
        ({"district": ["Kaya", "Kaya", "Nowhere"]}, "Nowhere"),
    ],
)
def test_a_faulty_plan_is_refused_with_its_scenario_and_row(change, said):
    with pytest.raises(ValueError, match=said) as refusal:
        compare_plans(TABLE, {"Loaded": PLANS.assign(**change)}, first_year=2027)
    assert "“Loaded”" in str(refusal.value)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ({"scenarios": [PLANS]}, "must map names"),
        ({"scenarios": {"carry on": PLANS}}, "another name"),
        ({"scenarios": {str(number): PLANS for number in range(7)}}, "At most 6"),
        ({"scenarios": {"A": [Rule("nets", 0.8, first_year=4)]}}, "Rule 1.*year 4"),
        ({"scenarios": {"A": [Rule("nets", 0.8, when=[("rain", ">", 1)])]}}, "rain"),
        ({"scenarios": {}, "first_year": 2027.5}, "whole year"),
    ],
)
def test_bad_arguments_are_named(arguments, said):
    with pytest.raises(ValueError, match=said):
        compare_plans(TABLE, **arguments)


def test_a_progress_bar_goes_to_standard_error(capsys):
    compare_plans(TABLE, {"Loaded": PLANS}, progress=True)
    printed = capsys.readouterr()
    assert "Running the model" in printed.err and not printed.out


def test_a_key_ignores_defaults_and_tells_plans_apart():
    assert key_of(Plan(nets=0.8)) == key_of(Plan(nets=0.8, net_every=3)) != key_of(Plan(nets=0.81))

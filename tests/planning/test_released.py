"""What programs written for the first release can rely on."""

import inspect
import pickle
from dataclasses import asdict, replace

import pandas as pd
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Setting, estimate_burden, evaluate
from tests.helpers import reference


def test_with_the_corrections_off_random_plans_give_the_first_releases_burden_and_cost():
    for case in reference("first_release.json"):
        setting = Setting(**case["setting"], in_place=Plan(**case["in_place"]), under_fives=0.2119)
        result = estimate_burden(setting, Plan(**case["plan"]), case["years"], AS_PUBLISHED)
        totals = result.yearly.sum()[list(case["totals"])].to_dict()
        # That release found the logarithm of a start's EIR to within 1e-5.
        assert totals == pytest.approx(case["totals"], rel=1e-5), case
        assert result.ends_transmission == case["ends_transmission"], case


def test_a_plan_takes_its_first_fields_in_their_order_and_is_still_a_dataclass():
    parameters = inspect.signature(Plan).parameters.values()
    assert [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD] == [
        *("nets", "spraying", "larval", "treatment", "chemoprevention", "vaccination"),
        *("periods", "name", "net_type", "vaccine", "replaces"),
    ]
    plan = Plan(0.8, 0.5, periods={"spraying": (1, 3)}, net_type="pbo")
    assert Plan(**asdict(plan)) == pickle.loads(pickle.dumps(plan)) == plan != replace(plan, nets=0.7)
    assert (plan.coverages, plan.period("nets")) == ([0.8, 0.5, 0, 0, 0, 0], (1, 15))
    assert plan.kinds == {"net_type": "pbo", "vaccine": "r21"}
    assert len({plan, replace(plan)}) == 1


@pytest.mark.parametrize("run", [estimate_burden, evaluate])
def test_a_last_year_of_15_still_means_never(run):
    as_released, never = (Plan(spraying=0.9, periods={"spraying": (2, last)}) for last in (15, None))
    pd.testing.assert_frame_equal(run(Setting(), as_released, 15).yearly, run(Setting(), never, 15).yearly)
    assert not as_released.stops and not never.stops
    assert Plan(spraying=0.9, periods={"spraying": (2, 14)}).stops
    assert as_released.periods == {"spraying": (2, 15)}

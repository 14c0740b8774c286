"""A start from cases or from the prevalence of other ages, and imported infections."""

from dataclasses import replace

import numpy as np
import pytest

from malaria_dash import AS_PUBLISHED, Plan, Setting, estimate_burden, evaluate
from malaria_dash.burden.start import start_at
from malaria_dash.errors import DoubtfulInputWarning, InputError
from malaria_dash.planning.burden_model import BURDEN, cases_left, own_year
from malaria_dash.planning.goals import cheapest_for_target
from malaria_dash.planning.limits import Limits
from malaria_dash.planning.search import LAST_LOCAL_CASES, Target
from malaria_dash.planning.starting import start_of
from tests.planning.samples import SAHEL, random_setting, situation

NEAR_THE_END = Setting(
    100_000, None, in_place=Plan(treatment=0.8), cases=200, imported=1 / 3, under_fives=0.2119
)
SPRAYED = Plan(treatment=0.95, spraying=0.8)


@pytest.mark.parametrize(("plan", "cases"), [(Plan(), [200, 200, 200]), (SPRAYED, [75, 68, 68])])
def test_measures_at_home_leave_the_imported_cases(plan, cases):
    yearly = estimate_burden(NEAR_THE_END, plan, 3, AS_PUBLISHED).yearly
    assert yearly.cases.tolist() == pytest.approx(cases, rel=0.03)
    assert yearly.imported_cases.tolist() == pytest.approx([67, 67, 67], rel=0.03)
    assert list(yearly).index("imported_cases") > list(yearly).index("cost")


def test_a_vaccine_lowers_imported_cases():
    imported = estimate_burden(NEAR_THE_END, Plan(vaccination=1), 5).yearly.imported_cases
    assert imported.iloc[-1] < 0.98 * 200 / 3


def test_transmission_can_end_though_imports_leave_cases():
    assert estimate_burden(NEAR_THE_END, SPRAYED, 3, AS_PUBLISHED).ends_transmission
    assert not estimate_burden(replace(SAHEL, imported=0.05), Plan(), 3).ends_transmission
    left = cases_left(situation(NEAR_THE_END, 3, AS_PUBLISHED), SPRAYED)
    assert (left["cases"], left["imported_cases"]) == pytest.approx((68, 67), rel=0.03)


@pytest.mark.slow
def test_a_settings_own_cases_give_its_prevalence_again():
    random, compared = np.random.default_rng(24), 0
    for number in range(60):
        setting = replace(
            random_setting(random),
            prevalence=10 ** random.uniform(-3, -0.2),
            average_counts=number % 2 == 0,
            imported=random.random() * (number % 5 == 0),
        )
        try:
            found = start_of(situation(setting, 1))
        except InputError:
            continue
        years = setting.counted_years
        lower = [start_at(found.site, found.run_in, f * found.eir, f * found.eir_away) for f in (0.3, 0.9)]
        if max(start.incidence(years) for start in lower) < 0.995 * found.incidence(years):
            own = own_year(situation(setting, 1))
            assert own["imported_cases"] / own["cases"] == pytest.approx(setting.imported, abs=1e-4)
            again = situation(replace(setting, prevalence=None, cases=own["cases"]), 1)
            assert BURDEN.before(again)["child_prevalence"] == pytest.approx(setting.prevalence, rel=0.01)
            compared += 1
    assert compared > 25


@pytest.mark.parametrize("imported", [0, 1e-6, 0.3, 0.999])
@pytest.mark.parametrize("place", [Setting(), SAHEL])
def test_one_case_in_100_000_people_is_reached_without_scaling(place, imported):
    setting = replace(place, population=100_000, prevalence=None, cases=1, imported=imported)
    found = start_of(situation(setting, 1))
    assert (found.incidence(1), found.imported_share(1)) == pytest.approx((1e-5, imported), rel=1e-3)


@pytest.mark.parametrize("imported", [0, 0.2])
@pytest.mark.parametrize(("per_1000", "said"), [(460, "poorly known"), (2900, "at most, and you have 2,900")])
def test_many_cases_are_matched_with_a_warning(per_1000, said, imported):
    with pytest.warns(DoubtfulInputWarning, match=said):
        before = estimate_burden(Setting(1000, None, cases=per_1000, imported=imported), Plan(), 1).before
    assert (before.cases, before.imported_cases) == pytest.approx((per_1000, imported * per_1000), rel=1e-3)


def test_a_prevalence_is_matched_in_its_own_ages():
    def before(ages):
        return estimate_burden(replace(SAHEL, prevalence=0.3, prevalence_ages=ages), Plan(), 1).before

    assert before((0, 120)).prevalence == pytest.approx(0.3, rel=2e-3)
    assert 0.2 < before((2, 10)).child_prevalence < 0.28
    assert before([0, 5]).child_prevalence == pytest.approx(0.3, rel=1e-3)


def test_cases_with_no_prevalence_given_still_scale_30_percent_but_warn():
    with pytest.warns(DoubtfulInputWarning, match="prevalence=None") as warned:
        setting = Setting(cases=200)
    assert setting == Setting(prevalence=0.3, cases=200) == replace(setting)
    assert warned[0].filename == __file__


def test_the_cheapest_plan_for_so_many_local_cases_leaves_no_more():
    here = situation(NEAR_THE_END, 3)
    tried, row = cheapest_for_target(here, Target(LAST_LOCAL_CASES, 50), Limits())
    last = estimate_burden(NEAR_THE_END, tried.plans[row], 3).yearly.iloc[-1]
    assert 40 < last.cases - last.imported_cases <= 50 < last.cases


@pytest.mark.parametrize(
    ("field", "cause", "attempt"),
    [
        ("cases", "above zero", lambda: Setting(prevalence=None)),
        ("cases", "above zero", lambda: Setting(prevalence=None, cases=0)),
        ("imported", "every case is imported", lambda: Setting(imported=1)),
        ("prevalence_ages", "younger first", lambda: Setting(prevalence_ages=(10, 2))),
        ("prevalence_ages", "two ages", lambda: Setting(prevalence_ages=5)),
        ("imported", "cannot honour", lambda: evaluate(Setting(imported=0.1), Plan())),
        ("prevalence_ages", "cannot honour", lambda: evaluate(Setting(prevalence_ages=(2, 10)), Plan())),
        ("cases", "cannot honour", lambda: evaluate(Setting(prevalence=None, cases=9), Plan())),
        (
            "cases",
            "no local cases",
            lambda: estimate_burden(replace(NEAR_THE_END, in_place=Plan(larval=1)), Plan()),
        ),
    ],
)
def test_bad_input_names_its_cause(field, cause, attempt):
    with pytest.raises(InputError, match=cause) as refusal:
        attempt()
    assert refusal.value.field == field

import numpy as np
import pytest

from benchmarks import agreement
from malaria_dash import Plan, Setting
from malaria_dash.burden import elimination
from malaria_dash.burden.population import AgeClasses
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import AGE_CLASSES
from malaria_dash.planning.programme import programme_of


def steady_gaps(pieces):
    """With each age class cut into so many."""
    edges = np.array([*AGE_CLASSES.years, 90])
    years = np.linspace(edges[:-1], edges[1:], pieces, endpoint=False).T.ravel()
    return (agreement.steady_states(AgeClasses(tuple(years.tolist()))) / agreement.STEADY_STATES - 1).abs()


@pytest.mark.parametrize("pieces", [1, 2, 4])
def test_steady_states_match_malaria_equilibrium(pieces):
    for name, gaps in steady_gaps(pieces).items():
        assert gaps.max(skipna=False) <= (0.02 if "prevalence" in name else 0.08), name


def test_finer_age_classes_move_each_steady_quantity_towards_malaria_equilibrium():
    # On average over EIRs. The reference's own grid puts its severe infections at an EIR of 100 over 5% low.
    usual, finer, finest = (steady_gaps(pieces).mean() for pieces in (1, 2, 4))
    assert (finest < finer).all()
    assert (finer < usual).all()


def test_plans_agree_with_malariasimulation():
    found = agreement.against_malariasimulation()
    assert len(found) == 6
    assert (found.error <= 0.03).all(), found
    assert found.level.between(0.9, 1.1).all(), found


@pytest.mark.parametrize(
    ("keyword", "count"), [("treatment", 13), ("net_every", 2), ("spray", 3), ("pmc", 3), ("mda", 3)]
)
def test_other_measures_and_options_agree_with_malariasimulation(keyword, count):
    runs = [run for run in agreement.MEASURE_RUNS if keyword in run["plan"]]
    found = agreement.against_malariasimulation(runs)
    assert len(runs) == count and (found.error <= 0.035).all(), found


def test_spraying_is_nearer_to_field_studies_than_the_published_model_is():
    spraying = agreement.spraying_in_the_field()
    errors = agreement.mean_errors(spraying)
    assert spraying.scored.sum() == 12 and errors.ours <= 0.26 and errors.as_published > 0.35


def test_plans_agree_with_mint():
    gaps = agreement.against_mint()
    assert gaps.shape == (138, 3)
    assert gaps.mean() <= 0.03


def test_field_trials_come_out_as_in_a_separate_implementation():
    assert agreement.field_trials().ours.tolist() == pytest.approx(
        [0.38, 0.51, 0.77, 0.64, 0.69, 0.24], abs=0.04
    )


@pytest.mark.parametrize(("eir", "closed_form"), [(1, 6.7), (10, 41), (100, 370)])
def test_a_trace_grows_only_where_larval_control_leaves_r0_above_one(eir, closed_form):
    plans = [Plan(larval=1 - r0 / closed_form) for r0 in (0.97, 1.03)]
    rounds = dated_rounds(programme_of([Setting()], plans, elimination.LONG_RUN), None, {})
    below, above = elimination.growth(agreement.uncontrolled(eir), rounds, 3)
    assert below < 0 < above

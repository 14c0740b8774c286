"""What runs by chance refuse, and how they say so."""

import pytest

from malaria_dash import Scenario, simulate_by_chance
from malaria_dash.errors import InputError, SolverError
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS
from malaria_dash.models.typed.reading import read_text
from malaria_dash.simulation.chance import kernel
from malaria_dash.simulation.chance.study import ChanceStudy
from malaria_dash.simulation.lsoda import time_limit
from tests.simulation.chance_models import with_lines


@pytest.mark.parametrize(
    "given, field, words",
    [
        (dict(runs=0), "runs", "from 1 to 50000"),
        (dict(runs=2.5), "runs", "whole number"),
        (dict(runs=50_001), "runs", "50000"),
        (dict(seed=-1), "seed", "not -1"),
        (dict(seed=None), "seed", "must be a number"),
        (dict(people=0), "people", "from 1"),
        (dict(people="many"), "people", "many"),
        (dict(mosquitoes=10.5), "mosquitoes", "10.5"),
        (dict(imported=-1), "imported", "not -1"),
        (dict(imported=float("nan")), "imported", "from 0"),
        (dict(at=[]), "at", "one or more days"),
        (dict(runs=7000, people=100), "at", "25,000,000 rows.* at most 6,847 runs"),
    ],
)
def test_bad_arguments(given, field, words):
    with pytest.raises(InputError, match=words) as caught:
        simulate_by_chance(Scenario("immunity"), **given)
    assert caught.value.field == field


@pytest.mark.parametrize(
    "given, missing", [({}, "people and of mosquitoes"), ({"people": 9}, "of mosquitoes")]
)
def test_a_model_in_shares_needs_both_numbers(given, missing):
    with pytest.raises(InputError, match=f"in shares.*{missing}"):
        simulate_by_chance(Scenario("prophylaxis"), **given)


@pytest.mark.parametrize(
    "lines, words",
    [
        ("I -> S: cure\ncure = 2", "“I -> S”, at “cure”, goes on when I is empty"),
        ("-> Sm: growth*Sm*(1 - Sm/K)\ngrowth = 0.1\nK = 2500", r"“-> Sm”, at “Sm\*growth.*can be negative"),
        ("S ->: (r - floor)*S\nfloor = 0.5", r"“S ->”, at “S\*\(-floor \+ r\)”, can be negative"),
    ],
)
def test_a_term_that_is_no_event_is_named(lines, words):
    with pytest.raises(InputError, match=words):
        ChanceStudy(with_lines(lines))


def test_a_change_that_makes_a_rate_negative_is_refused():
    lines = "S ->: (0.02 - r)*S/100"
    ChanceStudy(with_lines(lines))
    with pytest.raises(InputError, match="can be negative"):
        ChanceStudy(with_lines(lines, changes=[{"day": 9, "parameters": {"r": 0.03}}]))


@pytest.mark.parametrize(
    "lines, words",
    [
        ("-> Sm: 5000\nSm ->: if(Sm < 9000, 0.01, -0.001)*Sm", "“Sm ->”.*can be negative"),
        ("-> S: 50\nI ->: if(S > 5000, 40, 0)", "“I ->”.*goes on when I is empty"),
    ],
)
def test_a_fault_far_from_the_start_is_found_during_a_run(lines, words):
    study = ChanceStudy(with_lines(lines, days=200), 2)
    with pytest.raises(InputError, match=words):
        study.run([200])


def test_too_long_a_study_is_refused_at_once():
    with pytest.raises(InputError, match=r"limit of 600 seconds. Ask for at most [\d,]+ runs, or fewer days"):
        ChanceStudy(Scenario("combined", days=73_000), 50_000)
    with pytest.raises(InputError, match="600 seconds"):
        simulate_by_chance(Scenario("combined", days=10), 50_000, at=[73_000])
    stiff = Scenario("spitr", parameters=dict(treatment_rate=0.001, treated_recovery=1e6), days=73_000)
    with pytest.raises(InputError, match="Even one run is too long"):
        ChanceStudy(stiff, 1, people=1e10)


def test_a_population_that_explodes_is_refused_or_stopped():
    growing = with_lines("-> S: 0.3*S", days=400)
    with pytest.raises(InputError, match=r"explodes: by day 9\d, S passes the limit of 1e\+15"):
        ChanceStudy(growing, 2)
    with pytest.raises(SolverError, match=r"explodes: by day \d\d, Sm"):  # the equations have no solution
        simulate_by_chance(with_lines("-> Sm: 1e-5*Sm^2", days=400), 2)


@pytest.mark.parametrize("name", [name for name, model in MODELS.items() if not model.delays])
def test_a_typed_copy_of_a_model_runs_through_the_same_compiled_kernel(name):
    own, sizes = Scenario(name, days=100), dict(people=1e8, mosquitoes=3e8)
    typed = Scenario(read_text(to_text(own)), days=100)
    first, second = (simulate_by_chance(s, 2, at=[100], **sizes).paths["prevalence"] for s in (own, typed))
    assert first.mean() == pytest.approx(second.mean(), rel=0.01)
    assert len(kernel.advance.signatures) == 1


def test_runs_stop_at_a_requests_time_limit():
    study = ChanceStudy(Scenario("combined"), 2000)
    with time_limit(0.05), pytest.raises(SolverError, match="were stopped"):
        study.run([0])

import libsbml
import pandas as pd
import pytest
import roadrunner

from malaria_dash import Scenario, simulate
from malaria_dash.exchange.sbml import to_sbml
from malaria_dash.models import MODELS
from tests.helpers import error_by_peak

ORDINARY = [(name, preset) for name, model in MODELS.items() if not model.delays for preset in model.presets]


def check(scenario):
    sbml, names = to_sbml(scenario), list(scenario.initial)
    document = libsbml.readSBMLFromString(sbml)
    document.checkConsistency()
    problems = map(document.getError, range(document.getNumErrors()))
    assert [p.getMessage() for p in problems if p.getSeverity() >= libsbml.LIBSBML_SEV_ERROR] == []
    peer = roadrunner.RoadRunner(sbml)
    peer.integrator.relative_tolerance, peer.integrator.absolute_tolerance = 1e-10, 1e-14
    theirs = pd.DataFrame(
        peer.simulate(0, scenario.days, 201, ["time", *names]).tolist(), columns=["time", *names]
    )
    assert error_by_peak(theirs, simulate(scenario, at=theirs.time), names) < 1e-5


@pytest.mark.parametrize(("name", "preset"), ORDINARY)
def test_libroadrunner_agrees(name, preset):
    check(Scenario(name, preset))


@pytest.mark.parametrize("name", sorted({name for name, _ in ORDINARY}))
def test_changes_and_seasons_are_exported(name):
    base = Scenario(name).parameters
    changes = [
        {"day": day, "parameters": {p: f * base[p]}}
        for day, p, f in (
            (900, "recovery", 2),
            (0, "recovery", 0.8),
            (900, "mosquito_death", 0.7),
            (400.5, "mosquito_death", 2),
        )
    ]
    check(Scenario(name, changes=changes, season={"strength": 1, "peaks": [3, 9], "balance": 0.7}))


def test_delay_model_is_refused_with_the_reason():
    with pytest.raises(ValueError, match="true delays"):
        to_sbml(Scenario("vaccine_stages"))

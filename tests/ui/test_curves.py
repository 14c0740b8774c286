"""Curves over time against a run with four points a day."""

import base64
import io

import numpy as np
import pandas as pd
import pytest

from malaria_dash import Scenario, simulate
from malaria_dash.ui.long_work import run_job
from tests.client import SHORT_STUDY
from tests.ui.test_replies import opened

SPIKY = Scenario("immunity", "fig-3.3", days=7300, season={"strength": 3, "peaks": [5]})
CLOSE_DAYS = np.arange(0, 7300, 0.25)


def drawn(reply, chart):
    trace = reply["updates"][f"chart-{chart}"]["figure"]["data"][0]
    return (np.frombuffer(base64.b64decode(trace[axis]["bdata"]), "<f4") for axis in "xy")


def yearly_peaks(days, values):
    return pd.Series(np.asarray(values)).groupby(np.asarray(days) // 365).max()[1:20].to_numpy()


@pytest.mark.parametrize(
    ("chart", "column"),
    [("second", "prevalence"), ("second", "effective_reproduction_number"), ("sweep", "prevalence")],
)
def test_every_years_peak_is_drawn_at_its_height_from_few_points(chart, column):
    sweep = {
        "view": "sweep",
        "sweep": "mosquito_death",
        "sweep-mosquito_death": str(SPIKY.parameters["mosquito_death"]),
    }
    days, values = drawn(opened(SPIKY, **(sweep if chart == "sweep" else {"second-chart": column})), chart)
    run = simulate(SPIKY, at=CLOSE_DAYS)
    assert yearly_peaks(days, values) == pytest.approx(yearly_peaks(run.day, run[column]), rel=0.005)
    assert len(days) < 1100


def test_the_peak_of_a_first_epidemic_is_drawn_in_a_long_run():
    scenario = Scenario("immunity", "fig-3.3", days=7300)
    _, values = drawn(opened(scenario, **{"second-chart": "prevalence"}), "second")
    assert values.max() == pytest.approx(simulate(scenario, at=CLOSE_DAYS).prevalence.max(), rel=0.005)


def test_a_studys_bands_and_peaks_are_those_of_the_whole_run():
    rate = SPIKY.parameters["mosquito_death"]
    narrow = {f"vary-{name}": "off" for name in SPIKY.parameters} | {
        "vary-mosquito_death": "on",
        "range-mosquito_death-low": str(rate),
        "range-mosquito_death-high": str(rate * 1.0001),
    }
    reply = opened(SPIKY, **SHORT_STUDY, **narrow)
    tables = run_job({key: reply[key] for key in ("tab", "texts", "good")}, lambda share: None)["tables"]
    bands, draws = (pd.read_csv(io.StringIO(tables[name]), comment="#") for name in ("bands", "draws"))
    run = simulate(SPIKY, at=CLOSE_DAYS)
    median = bands.filter(like="percentile 50").iloc[:, 0]
    assert yearly_peaks(bands.day, median) == pytest.approx(yearly_peaks(run.day, run.prevalence), rel=0.005)
    assert draws["Peak prevalence"].median() == pytest.approx(run.prevalence.max(), rel=0.005)

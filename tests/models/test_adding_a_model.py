"""Follows docs/adding-a-model.md on a copy of the package."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
DECLARATION = (ROOT / "tests/ross_macdonald.py").read_text()
PROBE = """
import json
from malaria_dash import Scenario, bifurcation, reproduction_number
from malaria_dash.ui.respond import respond
from malaria_dash.ui.tabs import TABS

scenario, tab = Scenario("ross_macdonald"), TABS["ross_macdonald"]
points = bifurcation(scenario, "mosquitoes_per_human", 0, 6).points.query("branch == 'endemic'")
problems = [respond({"tab": "ross_macdonald", "texts": {"view": view}})["problem"] for view in tab.views]
curve = list(points.value), list(points.prevalence)
print(json.dumps([tab.title, problems, reproduction_number(scenario), *curve]))
"""


def test_the_manual_shows_this_declaration():
    assert DECLARATION in (ROOT / "docs/adding-a-model.md").read_text()


@pytest.mark.slow
def test_one_file_and_one_line_give_a_tab_rc_and_a_bifurcation_curve(tmp_path):
    models = shutil.copytree(ROOT / "malaria_dash", tmp_path / "malaria_dash") / "models"
    (models / "ross_macdonald.py").write_text(DECLARATION)
    listing = (models / "__init__.py").read_text()
    (models / "__init__.py").write_text(
        listing.replace('    "vaccine_stages",\n', '    "vaccine_stages",\n    "ross_macdonald",\n')
    )
    title, problems, number, mosquitoes, prevalence = json.loads(
        subprocess.check_output([sys.executable, "-c", PROBE], cwd=tmp_path)
    )
    per_mosquito = 0.25**2 * 0.022 * 0.36 / (0.1 * (1 / 180 + 4.5e-5))
    assert (title, problems, number) == ("Ross-Macdonald", [""] * 6, pytest.approx(2 * per_mosquito))
    r0 = per_mosquito * np.array(mosquitoes)
    assert len(r0) > 20 and prevalence == pytest.approx((r0 - 1) / (r0 + 0.25 * 0.36 / 0.1), abs=1e-7)

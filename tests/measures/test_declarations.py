import ast
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import malaria_dash
from malaria_dash.burden.census import eligible_share
from malaria_dash.burden.rounds import dated_rounds
from malaria_dash.burden.site import AGE_CLASSES, main_peak_day
from malaria_dash.measures.catalogue import MEASURES, OPTIONS, PRICES
from malaria_dash.measures.delivery import AllYear
from malaria_dash.measures.effects import Vaccine
from malaria_dash.measures.eligibility import Aged
from malaria_dash.planning.programme import programme_of
from malaria_dash.simulation.season import read_season

HERE, PACKAGE = Path(__file__).parent, Path(malaria_dash.__file__).parent
WITH_ONE_MORE_FILE = f"""
import sys, pytest, malaria_dash.measures
malaria_dash.measures.__path__.append({str(HERE / "made_up")!r})
sys.exit(pytest.main([{str(HERE / "with_a_made_up_measure.py")!r}, "-q", "-p", "no:cacheprovider"]))
"""
# The compartment models have controls of their own, which are not the Planner's measures.
MAY_NAME_A_MEASURE = (
    "measures/", "planning/combined_model/", "models/", "papers/", "exchange/migrations.py",
    "ui/planner/profiles.py",
)  # fmt: skip


@pytest.mark.slow
def test_a_measure_declared_in_one_file_works_everywhere():
    done = subprocess.run([sys.executable, "-c", WITH_ONE_MORE_FILE], capture_output=True, text=True)
    assert done.returncode == 0 and "7 passed" in done.stdout, done.stdout + done.stderr


def names_in(path):
    """Whole texts, attributes and keywords, but not those in a constant that is called an example."""
    tree = ast.parse(path.read_text())
    code = [node for node in tree.body if not re.match(r"_?EXAMPLE\w* = ", ast.unparse(node))]
    for node in (node for statement in code for node in ast.walk(statement)):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield re.sub(r"^(now|ceiling|plan-\d)-", "", node.value).replace("-", "_")
        elif isinstance(node, ast.Attribute | ast.keyword):
            yield node.attr if isinstance(node, ast.Attribute) else node.arg


def test_only_declarations_examples_and_migrations_name_a_measure():
    products = {product.name for measure in MEASURES.values() for product in measure.products} - {""}
    declared = {*MEASURES, *OPTIONS, *PRICES, *products}
    found = {
        (str(path.relative_to(PACKAGE)), name)
        for path in PACKAGE.rglob("*.py")
        if not path.relative_to(PACKAGE).as_posix().startswith(MAY_NAME_A_MEASURE)
        for name in declared & set(names_in(path))
    }
    assert not found
    assert "spraying" in names_in(PACKAGE / "exchange/migrations.py")


def test_a_chance_given_as_a_percentage_is_refused():
    with pytest.raises(ValueError, match="from 0 to 1"):
        Vaccine(ages=(200, 400), efficacy=(50, 40))


def test_a_delivery_that_does_not_suit_the_effect_is_refused():
    with pytest.raises(TypeError, match=r"spraying: a Spray takes Campaign.* not AllYear"):
        replace(MEASURES["spraying"], delivery=AllYear())


@pytest.mark.parametrize("ages", [(0.25, 5), (0.5, 10), (7, 7.5), (30, np.inf)])
def test_those_who_are_protected_are_those_who_are_paid_for(ages):
    exact = -np.diff(np.exp(-np.array(ages) * 365 / 7663)).item()
    assert AGE_CLASSES.shares @ AGE_CLASSES.share_of_each(Aged(*ages)) == pytest.approx(exact)
    assert eligible_share(Aged(*ages), 0.2119) == pytest.approx(exact)


@pytest.mark.parametrize(
    ("season", "spraying", "chemoprevention"),
    [
        (None, 0, [182, 212, 242, 272]),
        ({"strength": 0, "peaks": [4]}, 0, [182, 212, 242, 272]),
        ({"strength": 2, "peaks": [8]}, 168, [198, 228, 258, 288]),
        ({"strength": 2, "peaks": [1]}, 0, [15, 45, 75, 350]),
        ({"strength": 2, "peaks": [12]}, 290, [15, 45, 320, 350]),
        ({"strength": 2, "peaks": [12.5]}, 0, [0, 30, 60, 335]),
        ({"strength": 1, "peaks": [8, 1]}, 168, [198, 228, 258, 288]),
        ({"strength": 1, "peaks": [1, 8], "balance": 0.4}, 168, [198, 228, 258, 288]),
    ],
)
def test_rounds_are_timed_by_the_main_peak_within_the_calendar_year(season, spraying, chemoprevention):
    def days(**coverage):
        programme = programme_of([malaria_dash.Setting()], [malaria_dash.Plan(**coverage)], range(1, 2))
        return dated_rounds(programme, main_peak_day(read_season(season)), {"spraying_effect": 1})[0][
            "day"
        ].tolist()

    assert days(spraying=0.5) == [spraying]
    assert days(chemoprevention=0.5) == chemoprevention

"""`malaria-dash run` with the flags of chance."""

import io

import pandas as pd
import pytest

from malaria_dash import Scenario, simulate_by_chance
from malaria_dash.cli import main


def test_it_prints_the_paths_and_says_how_many_ended(capsys):
    flags = "--runs 20 --seed 4 --population 100 --mosquito-population 50 --imported 0.5 --days 400"
    assert main(["run", "prophylaxis", *flags.split()]) == 0
    printed, found = (
        capsys.readouterr(),
        simulate_by_chance(Scenario("prophylaxis", days=400), 20, 4, None, 100, 50, 0.5),
    )
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(printed.out)), found.paths, check_dtype=False)
    assert found.ended.count() and f"first paused in {found.ended.count()} of 20 runs" in printed.err


@pytest.mark.parametrize(
    "flags, words",
    [
        ("--population 100", "Malaria ended in "),
        ("--population 10", "malaria never begins. Try a larger --population"),
        ("--population 10 --imported 1", "every infection comes from an import"),
    ],
)
def test_its_note_tells_an_end_from_a_start_with_no_infection(capsys, flags, words):
    assert main(["run", "spitr", "--days", "100", "--runs", "5", *flags.split()]) == 0
    assert words in capsys.readouterr().err


def test_any_one_flag_asks_for_chance(capsys):
    assert main(["run", "spitr", "--days", "1", "--population", "1,000"]) == 0
    paths = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert paths["run"].nunique() == 100 and paths.loc[0, "S"] == 990


@pytest.mark.parametrize(
    "command, words",
    [
        ("prophylaxis --runs 2", "Use --population and --mosquito-population"),
        ("spitr --population 0", "--population must be from 1"),
        ("spitr --seed x", "--seed"),
        ("combined --runs 50000 --days 73000", "limit of 600 seconds"),
    ],
)
def test_refusals(command, words, capsys):
    assert main(["run", *command.split()]) == 2
    printed = capsys.readouterr()
    assert words in printed.err and not printed.out

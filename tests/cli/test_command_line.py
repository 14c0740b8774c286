import io
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from malaria_dash import Scenario, load_model, simulate
from malaria_dash.cli import main
from malaria_dash.exchange.scenario_file import from_json, to_json
from tests.analysis.test_seasons import CROWDED


@pytest.fixture
def run(capsys):
    def command(*arguments):
        assert main(arguments) == 0
        return capsys.readouterr().out

    return command


def test_run_prints_the_trajectory(run):
    table = pd.read_csv(
        io.StringIO(run("run", "spitr", "--set", "treatment_rate=1/50", "--set", "I=5", "--days", "30"))
    )
    expected = simulate(Scenario("spitr", parameters={"treatment_rate": 0.02}, initial={"I": 5}, days=30))
    assert table.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-10)


def test_analyse_adds_the_figures_of_a_season(run, tmp_path):
    scenario = Scenario("vaccine_stages", "bistable", season={"strength": 3, "peaks": [8]})
    (tmp_path / "saved.json").write_text(to_json(scenario))
    report = json.loads(run("analyse", str(tmp_path / "saved.json")))
    assert (report["regime"], report["seasonal"]["regime"]) == ("bistable", "dies out")
    assert report["seasonal"]["critical_values"]["vaccination_rate"]["elimination"] < 0.02


def test_analyse_keeps_the_yearly_mean_where_there_is_no_cycle(tmp_path, capsys):
    season = {"strength": 3, "peaks": [8]}
    scenario = Scenario(load_model(CROWDED), parameters={"k": 0, "g": 0.13}, season=season)
    (tmp_path / "saved.json").write_text(to_json(scenario), encoding="utf-8")
    assert main(["analyse", str(tmp_path / "saved.json")]) == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["reproduction_number"] > 0
    assert json.loads(printed.out)["seasonal"] is None
    assert "no steady size" in printed.err


def test_analyse_reads_what_export_writes(run, tmp_path):
    (tmp_path / "saved.json").write_text(
        run("export", "vaccine_stages", "--preset", "bistable"), encoding="utf-16"
    )
    report = json.loads(run("analyse", str(tmp_path / "saved.json")))
    assert (report["regime"], [e["stable"] for e in report["equilibria"]]) == (
        "bistable",
        [True, False, True],
    )
    assert report["critical_values"]["vaccination_rate"]["elimination"] == pytest.approx(0.0354251253)
    assert from_json(run("export", run("export", "immunity", "--format", "link").strip())) == Scenario(
        "immunity"
    )


def test_models_lists_presets_and_parameters(run):
    listing = run("models")
    assert "drug-pressure" in listing and "transmission_blocking" in listing


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run imunity", "Did you mean “immunity”"),
        ("run immunity --set recovry=1", "Did you mean “recovery”"),
        ("run immunity --set recovery", "NAME=VALUE"),
        ("run immunity --set recovery=-1", "zero or more"),
        ("analyse missing.json", "no such file"),
        ("export vaccine_stages --format sbml", "true delays"),
    ],
)
def test_bad_input_exits_with_2(capsys, arguments, cause):
    assert main(arguments.split()) == 2
    assert cause in capsys.readouterr().err


def test_output_can_be_piped_into_head():
    command = Path(sys.executable).with_name("malaria-dash")
    piped = subprocess.run(f"'{command}' run immunity | head -1", shell=True, capture_output=True, text=True)
    assert piped.stdout.startswith("day,S,I,R") and piped.stderr == ""


def test_help_loads_no_scientific_library():
    probe = "from malaria_dash.cli import main; main(['--help'])"
    shown = subprocess.run([sys.executable, "-X", "importtime", "-c", probe], capture_output=True, text=True)
    imported = {line.split()[-1] for line in shown.stderr.splitlines()}
    assert "allocate" in shown.stdout
    assert "argparse" in imported
    assert not imported & {"numpy", "sympy", "pandas"}


@pytest.mark.parametrize(("command", "option"), [("analyse", "--lever"), ("allocate", "--budget")])
def test_a_commands_help_lists_its_options(command, option, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert option in capsys.readouterr().out

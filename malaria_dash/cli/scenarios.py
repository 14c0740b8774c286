"""The commands that work on a model or a scenario."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import asdict

from malaria_dash.analysis.critical import critical_values
from malaria_dash.analysis.reproduction import season_in_use
from malaria_dash.analysis.summary import Summary, summarise, summarise_in_season
from malaria_dash.cli import chance
from malaria_dash.cli.sources import Arguments, add_scenario_options, scenario_from
from malaria_dash.errors import InputError, SolverError
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.model_text import to_text
from malaria_dash.models import MODELS, find_model
from malaria_dash.models.typed.model import TypedModel, start_notes
from malaria_dash.numerals import exact
from malaria_dash.simulation.run import simulate
from malaria_dash.simulation.scenario import Scenario, model_of


def add_models_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", nargs="?", help="list only this model")


def _add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "source",
        metavar="MODEL|FILE",
        help=f"a model's file, a scenario file, a link, or one of: {', '.join(MODELS)}",
    )
    add_scenario_options(parser)
    parser.add_argument("--days", metavar="N", help="length of the run")


def add_run_options(parser: argparse.ArgumentParser) -> None:
    _add_source_options(parser)
    chance.add_options(parser)


def add_analyse_options(parser: argparse.ArgumentParser) -> None:
    _add_source_options(parser)
    parser.add_argument(
        "--lever",
        action="append",
        metavar="NAME",
        help=(
            "a parameter to find critical values of (default: the model's controls and levers); may be"
            " repeated"
        ),
    )


def add_export_options(parser: argparse.ArgumentParser) -> None:
    _add_source_options(parser)
    parser.add_argument(
        "--format", choices=["json", "sbml", "link", "text"], default="json", help="default: %(default)s"
    )
    parser.add_argument(
        "--address",
        default=link.LOCAL_ADDRESS,
        help="where a link's dashboard is served (default: %(default)s)",
    )


def models(arguments: Arguments) -> None:
    for model in [find_model(arguments.model)] if arguments.model else MODELS.values():
        print(f"{model.name}: {model.summary} {model.paper.authors}.")
        print(f"  presets: {', '.join(model.presets)}\n  compartments: {', '.join(model.compartments)}")
        print("  parameters, with their values in district:")
        for name, parameter in model.parameters.items():
            value = f"{exact(model.presets['district'].parameters[name])} {parameter.unit}"
            print(f"    {name:<35}{value:<30} {parameter.label}")
        print()


def run(arguments: Arguments) -> None:
    scenario = scenario_from(arguments)
    table = chance.paths(scenario, arguments) if chance.is_wanted(arguments) else simulate(scenario)
    table.to_csv(sys.stdout, index=False, float_format="%.12g", lineterminator="\n")


def analyse(arguments: Arguments) -> None:
    scenario = scenario_from(arguments)
    model = model_of(scenario)
    summary = summarise(scenario, model.axes[0])
    if isinstance(model, TypedModel):
        for note in (*summary.caveats, *start_notes(model)):
            print(f"note: {note}", file=sys.stderr)
    levers = arguments.lever or (*model.controls, *model.levers)
    report = {
        "model": model.name,
        **_numbers(summary),
        "equilibria": [asdict(equilibrium) for equilibrium in summary.equilibria],
        "critical_values": {name: asdict(critical_values(scenario, name)) for name in levers},
    }
    if season := season_in_use(scenario):
        try:
            report["seasonal"] = _in_season(scenario, summarise_in_season(summary, season), levers)
        except SolverError as error:  # the figures at the yearly mean still stand
            report["seasonal"] = None
            print(f"note: There are no seasonal figures. {error}", file=sys.stderr)
    print(json.dumps(report, indent=2, ensure_ascii=False))


def _numbers(summary: Summary) -> dict[str, object]:
    return {
        "reproduction_number": summary.number,
        "basic_reproduction_number": summary.basic_number,
        **({"strain_numbers": summary.strain_numbers} if len(summary.strain_numbers) > 1 else {}),
        "regime": summary.regime,
    }


def _in_season(scenario: Scenario, summary: Summary, levers: Sequence[str]) -> dict[str, object]:
    return {
        **_numbers(summary),
        "cycles": [asdict(cycle) for cycle in summary.equilibria if cycle.endemic],
        "critical_values": {name: asdict(critical_values(scenario, name, seasonal=True)) for name in levers},
    }


def export(arguments: Arguments) -> None:
    scenario = scenario_from(arguments)
    if arguments.format == "sbml":
        from malaria_dash.exchange.sbml import to_sbml

        print(to_sbml(scenario), end="")
    elif arguments.format == "text":
        if scenario.season or any(change["day"] > 0 for change in scenario.changes):
            raise InputError("A typed model holds no season or changes. Export the scenario as json instead.")
        print(to_text(scenario), end="")
    elif arguments.format == "link":
        print(arguments.address + link.encode(link.Link(scenario.model, scenario)))
    else:
        print(scenario_file.to_json(scenario), end="")


def papers(_: Arguments) -> None:
    from malaria_dash.papers import SOURCES

    for source in SOURCES:
        print(f"{source.authors}: {source.paper.title}")
        print(
            f"  {'result':<70}{'printed':<10}{'computed':<24}status"
            if source.claims
            else "  It prints no numerical results."
        )
        for claim in source.claims:
            finding = claim.check()
            print(
                f"  {claim.what:<68}  {claim.printed:<8}  {finding.computed:<22}  {finding.status}."
                f" {finding.note}".rstrip()
            )
        print()

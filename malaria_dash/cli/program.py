"""The parser, and the commands that work on a scenario."""

import argparse
import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from malaria_dash import critical_values, simulate
from malaria_dash.analysis.summary import summarise
from malaria_dash.cli import country, series
from malaria_dash.cli.sources import Arguments, add_scenario_options, scenario_from
from malaria_dash.errors import InputError, SolverError
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.typed.writing import to_text
from malaria_dash.models import MODELS, find_model
from malaria_dash.numerals import exact
from malaria_dash.simulation.scenario import model_of


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        arguments.command(arguments)
        sys.stdout.flush()
    except (InputError, SolverError) as error:
        print(f"malaria-dash: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader has what it wants. Without this, Python complains again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="malaria-dash",
        description="What would it take to stop malaria transmission? With no command, serves the dashboard.",
    )
    parser.add_argument("--host", default="127.0.0.1", help="address to serve on (default: %(default)s)")
    parser.add_argument(
        "--port",
        type=int,
        default=os.environ.get("PORT", "8050"),
        help="port to serve on (default: $PORT, or 8050)",
    )
    parser.set_defaults(command=_serve)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    models = _add_command(commands, "models", _models, "list models, presets and parameters", "spitr")
    models.add_argument("model", nargs="?", help="list only this model")
    _add_scenario_commands(commands)
    _add_command(commands, "papers", _papers, "print each number that the papers print, beside ours")
    _add_series_commands(commands)
    does = "share one budget over a table of districts, and print CSV"
    country.add_options(
        _add_command(commands, "allocate", country.allocate, does, "districts.xlsx --budget 1.5e8")
    )
    _add_command(commands, "worker", _work, "run background jobs for the servers that share REDIS_URL")
    return parser


def _add_command(
    commands: Any, name: str, command: Callable[[Arguments], None], does: str, example: str = ""
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name,
        help=does,
        description=f"{does[0].upper()}{does[1:]}.",
        epilog=f"example: malaria-dash {name} {example}",
    )
    parser.set_defaults(command=command)
    return parser


def _add_scenario_commands(commands: Any) -> None:
    run = _add_command(
        commands, "run", _run, "print the trajectory as CSV", "spitr --set treatment_rate=1/50 --days 730"
    )
    analyse = _add_command(
        commands,
        "analyse",
        _analyse,
        "print Rc, the regime, equilibria and critical values as JSON",
        "vaccine_stages --preset table-1",
    )
    export = _add_command(
        commands,
        "export",
        _export,
        "print the scenario as a file, SBML, a link or typed text",
        "immunity --format sbml",
    )
    for parser in (run, analyse, export):
        parser.add_argument(
            "source",
            metavar="MODEL|FILE",
            help=f"a model's file, a scenario file, a link, or one of: {', '.join(MODELS)}",
        )
        add_scenario_options(parser)
        parser.add_argument("--days", metavar="N", help="length of the run")
    analyse.add_argument(
        "--lever",
        action="append",
        metavar="NAME",
        help=(
            "a parameter to find critical values of (default: the model's controls and levers); may be"
            " repeated"
        ),
    )
    export.add_argument(
        "--format", choices=["json", "sbml", "link", "text"], default="json", help="default: %(default)s"
    )
    export.add_argument(
        "--address",
        default=link.LOCAL_ADDRESS,
        help="where a link's dashboard is served (default: %(default)s)",
    )


def _add_series_commands(commands: Any) -> None:
    data = _add_command(
        commands,
        "data",
        series.data,
        "print a surveillance file's series as CSV",
        "cases.xlsx --value confirmed --where district=Balaka",
    )
    series.add_data_options(data)
    fit = _add_command(
        commands,
        "fit",
        series.fit,
        "fit a model to a surveillance file, and print JSON",
        "cases.csv --population 250000",
    )
    series.add_fit_options(fit)


def _serve(arguments: Arguments) -> None:
    from malaria_dash.server.serve import serve

    if not 0 < arguments.port < 65536:
        raise InputError(f"--port must be from 1 to 65535, not {arguments.port}.")
    serve(arguments.host, arguments.port)


def _work(_: Arguments) -> None:
    from malaria_dash.server.serve import work

    work()


def _models(arguments: Arguments) -> None:
    for model in [find_model(arguments.model)] if arguments.model else MODELS.values():
        print(f"{model.name}: {model.summary} {model.paper.authors}.")
        print(f"  presets: {', '.join(model.presets)}\n  compartments: {', '.join(model.compartments)}")
        print("  parameters, with their values in district:")
        for name, parameter in model.parameters.items():
            value = f"{exact(model.presets['district'].parameters[name])} {parameter.unit}"
            print(f"    {name:<35}{value:<30} {parameter.label}")
        print()


def _run(arguments: Arguments) -> None:
    simulate(scenario_from(arguments)).to_csv(
        sys.stdout, index=False, float_format="%.12g", lineterminator="\n"
    )


def _analyse(arguments: Arguments) -> None:
    scenario = scenario_from(arguments)
    model = model_of(scenario)
    summary = summarise(scenario, model.axes[0])
    levers = arguments.lever or (*model.controls, *model.levers)
    report = {
        "model": model.name,
        "reproduction_number": summary.number,
        "basic_reproduction_number": summary.basic_number,
        **({"strain_numbers": summary.strain_numbers} if len(model.strains) > 1 else {}),
        "regime": summary.regime,
        "equilibria": [asdict(equilibrium) for equilibrium in summary.equilibria],
        "critical_values": {name: asdict(critical_values(scenario, name)) for name in levers},
    }
    print(json.dumps(report, indent=2, ensure_ascii=False))


def _export(arguments: Arguments) -> None:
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


def _papers(_: Arguments) -> None:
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

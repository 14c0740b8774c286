"""The parser. Only the chosen command's module is imported, so that `--help` answers at once."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NamedTuple

from malaria_dash.cli import hosting
from malaria_dash.errors import InputError, SolverError


class Command(NamedTuple):
    """Its module has a function of the command's name, and `add_<name>_options` if it takes any."""

    module: str
    does: str
    example: str = ""


COMMANDS = {
    "models": Command("scenarios", "list models, presets and parameters", "spitr"),
    "run": Command("scenarios", "print the trajectory as CSV", "spitr --set treatment_rate=1/50 --days 730"),
    "analyse": Command(
        "scenarios",
        "print Rc, the regime, equilibria and critical values as JSON",
        "vaccine_stages --preset table-1",
    ),
    "export": Command(
        "scenarios", "print the scenario as a file, SBML, a link or typed text", "immunity --format sbml"
    ),
    "papers": Command("scenarios", "print each number that the papers print, beside ours"),
    "data": Command(
        "series",
        "print a surveillance file's series as CSV",
        "cases.xlsx --value confirmed --where district=Balaka",
    ),
    "fit": Command(
        "series", "fit a model to a surveillance file, and print JSON", "cases.csv --population 250000"
    ),
    "allocate": Command(
        "country",
        "share one budget over a table of districts, and print CSV",
        "districts.xlsx --budget 1.5e8",
    ),
    "compare": Command(
        "comparison",
        "compare tables of plans over a table of districts, and print CSV",
        "districts.xlsx strategic.xlsx funded.csv --workbook annex.xlsx",
    ),
    "worker": Command("hosting", "run background jobs for the servers that share REDIS_URL"),
}


class _CommandParser(argparse.ArgumentParser):
    """Learns its options when it is chosen."""

    command_name: str

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        module = import_module(f"malaria_dash.cli.{COMMANDS[self.command_name].module}")
        self.set_defaults(command=getattr(module, self.command_name))
        if add_options := getattr(module, f"add_{self.command_name}_options", None):
            add_options(self)
        return super().parse_known_args(args, namespace)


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
    parser.set_defaults(command=hosting.serve)
    commands: Any = parser.add_subparsers(title="commands", metavar="COMMAND", parser_class=_CommandParser)
    for name, command in COMMANDS.items():
        subparser = commands.add_parser(
            name,
            help=command.does,
            description=f"{command.does[0].upper()}{command.does[1:]}.",
            epilog=f"example: malaria-dash {name} {command.example}",
        )
        subparser.command_name = name
    return parser

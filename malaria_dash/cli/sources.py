"""Files and scenarios named on the command line."""

import argparse
import os
from pathlib import Path

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.exchange import link, scenario_file
from malaria_dash.models import MODELS
from malaria_dash.numerals import parse_number
from malaria_dash.simulation.scenario import Scenario, model_of, with_values

Arguments = argparse.Namespace


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", help="the model's preset to start from (default: district)")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter or a starting value, such as 0.25, 1/180 or 80%%; may be repeated",
    )
    parser.set_defaults(days=None)


def read_file(name: str, most_bytes: int) -> bytes:
    """Up to one byte past the limit, so that the reader can name it."""
    try:
        with Path(name).open("rb") as file:
            return file.read(most_bytes + 1)
    except OSError as error:
        raise InputError(f"Cannot read {quoted(name)}: {(error.strerror or str(error)).lower()}.") from None


def _base_scenario(source: str, preset: str | None) -> Scenario:
    is_path = any(mark in source for mark in "./\\") or os.path.isfile(source)  # noqa: PTH113 (never raises)
    if source in MODELS or not is_path:
        return Scenario(source, preset or "district")
    if preset:
        raise InputError("--preset goes with a model's name: a file or link already holds every value.")
    if not source.startswith(("http://", "https://", "#")):
        return scenario_file.from_json(read_file(source, scenario_file.MOST_BYTES))
    if scenario := link.decode(source).scenario:
        return scenario
    raise InputError("The link is not to a model's tab, so it holds no scenario.")


def scenario_from(arguments: Arguments) -> Scenario:
    scenario = _base_scenario(arguments.source, arguments.preset)
    model, values, start = model_of(scenario), {}, dict(scenario.initial)
    for setting in arguments.set:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {quoted(setting)}.")
        if require_known(name, [*model.parameters, *model.compartments], "parameter") in start:
            start[name] = parse_number(text, name, share=not model.counts_heads)
        else:
            values[name] = parse_number(text, name, share=model.parameters[name].is_share)
    days = scenario.days if arguments.days is None else parse_number(arguments.days, "days")
    changed = with_values(scenario, values).to_dict()
    changed.update(initial=start, days=days)
    return Scenario(**changed)

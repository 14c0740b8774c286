"""Files and scenarios named on the command line."""

import argparse
import os
import sys
from pathlib import Path

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.exchange import link, scenario_file
from malaria_dash.exchange.files import read_file
from malaria_dash.exchange.model_file import load_with_timing
from malaria_dash.models import MODELS
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.models.types import Model
from malaria_dash.numerals import parse_number
from malaria_dash.simulation.scenario import Scenario, model_of, with_values

Arguments = argparse.Namespace
_HEADINGS = ("people", "mosquitoes", "infected")


def add_scenario_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", help="the model's preset to start from (default: district)")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter or a starting value, such as 0.25, 1/180 or 80%%; may be repeated",
    )
    for heading in _HEADINGS:
        parser.add_argument(
            f"--{heading}",
            type=lambda names: names.replace(",", " ").split(),
            metavar="NAMES",
            help=f"which compartments are {heading}, with commas, for a model's file that does not say",
        )
    parser.set_defaults(days=None)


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


def _is_model_file(source: str) -> bool:
    if source in MODELS or source.lower().endswith(".json") or not os.path.isfile(source):  # noqa: PTH113
        return False
    opening = read_file(source, 1000).lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")  # past any byte-order mark
    return opening[:1] not in (b"{", b"[", b"")


def _settings(model: Model, settings: list[str]) -> tuple[dict[str, float], dict[str, float]]:
    """The parameters, then the starting values."""
    values, start = {}, {}
    for setting in settings:
        name, equals, text = (part.strip() for part in setting.partition("="))
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, not {quoted(setting)}.")
        if require_known(name, [*model.parameters, *model.compartments], "parameter") in model.compartments:
            start[name] = parse_number(text, name, share=not model.counts_heads)
        else:
            values[name] = parse_number(text, name, share=model.parameters[name].is_share)
    return values, start


def scenario_from(arguments: Arguments) -> Scenario:
    """How a typed model was read goes to standard error."""
    scenario = _scenario(arguments)
    if isinstance(model := model_of(scenario), TypedModel):
        for kind, remarks in (("note", model.notes), ("warning", model.warnings)):
            for remark in remarks:
                print(f"{kind}: {remark}", file=sys.stderr)
    return scenario


def _scenario(arguments: Arguments) -> Scenario:
    answers = {name: getattr(arguments, name) for name in _HEADINGS if getattr(arguments, name) is not None}
    days = None if arguments.days is None else parse_number(arguments.days, "days")
    if _is_model_file(arguments.source):
        model, timing = load_with_timing(Path(arguments.source), **answers)
        return Scenario(
            model, arguments.preset or "district", *_settings(model, arguments.set), days, **timing
        )
    scenario = _base_scenario(arguments.source, arguments.preset)
    if answers:
        raise InputError(f"--{next(iter(answers))} goes with a model's file, typed or SBML.")
    values, start = _settings(model_of(scenario), arguments.set)
    changed = with_values(scenario, values).to_dict()
    changed.update(initial={**scenario.initial, **start}, days=scenario.days if days is None else days)
    return Scenario(**changed)

"""The options that make `run` run by chance."""

import argparse
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

import pandas as pd

from malaria_dash.analysis.populations import is_fed
from malaria_dash.cli.sources import Arguments
from malaria_dash.errors import InputError
from malaria_dash.numerals import parse_count, parse_number
from malaria_dash.simulation.scenario import Scenario

RUNS = 100


class Flag(NamedTuple):
    field: str  # of `simulate_by_chance`
    parse: Callable[[str, str], float]
    help: str


FLAGS = {
    "--runs": Flag("runs", parse_count, f"how many runs (default: {RUNS})"),
    "--seed": Flag("seed", parse_number, "the same seed gives the same runs (default: 1)"),
    "--population": Flag("people", parse_count, "people on day 0 (default: the model's own, if in heads)"),
    "--mosquito-population": Flag(
        "mosquitoes", parse_count, "mosquitoes on day 0 (default: in step with people, if in heads)"
    ),
    "--imported": Flag("imported", parse_number, "imported infections a year (default: 0)"),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("chance", "Any of these prints runs in whole people and mosquitoes.")
    for name, flag in FLAGS.items():
        group.add_argument(name, dest=name, metavar="N", help=flag.help)


def is_wanted(arguments: Arguments) -> bool:
    return any(getattr(arguments, name) is not None for name in FLAGS)


def paths(scenario: Scenario, arguments: Arguments) -> pd.DataFrame:
    """It also says how many runs ended."""
    from malaria_dash.simulation.chance.paths import simulate_by_chance  # an ordinary run needs no Numba

    given: dict[str, Any] = {"runs": RUNS}
    for name, flag in FLAGS.items():
        if (text := getattr(arguments, name)) is not None:
            given[flag.field] = flag.parse(text, name)
    try:
        found = simulate_by_chance(scenario, **given)
    except InputError as error:
        raise _with_flag(error) from None
    note = _on_endings(found.ended, is_fed(scenario, given.get("imported", 0)))
    print(f"note: {note}", file=sys.stderr)
    return found.paths


def _on_endings(ended: pd.Series, has_imports: bool) -> str:
    """Where imports feed malaria, an end is only a pause."""
    days = ended.dropna()
    if (ended == 0).all():
        why = "In whole people and mosquitoes, nobody is infected at the start"
        if has_imports:
            return f"{why}, so every infection comes from an import."
        return f"{why}, so malaria never begins. Try a larger --population, or --imported."
    when = f", typically on day {days.median():,.0f}" if len(days) else ""
    verb = "first paused" if has_imports else "ended"
    return f"Malaria {verb} in {len(days):,} of {len(ended):,} runs{when}."


def _with_flag(error: InputError) -> InputError:
    """The error speaks of Python's arguments."""
    flags = {flag.field: name for name, flag in FLAGS.items()}
    message = str(error).replace(" with `at`", "")
    if error.field in ("people", "mosquitoes") and not message.startswith(error.field):
        message += f" Use {flags['people']} and {flags['mosquitoes']}."
    elif error.field in flags and message.startswith(error.field):
        message = flags[error.field] + message.removeprefix(error.field)
    return InputError(message, error.field)

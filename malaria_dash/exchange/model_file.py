"""A model from its source: typed text or SBML, given as it is or in a file."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from typing import Any

from malaria_dash.errors import InputError, quoted
from malaria_dash.exchange.files import read_file
from malaria_dash.models.typed.faults import MOST_SBML_BYTES, ModelError
from malaria_dash.models.typed.model import TypedModel
from malaria_dash.models.typed.reading import read_text
from malaria_dash.models.typed.source import parse
from malaria_dash.models.typed.tokens import decoded, is_name

Names = Iterable[str] | None


def load_model(
    source: str | PathLike[str], people: Names = None, mosquitoes: Names = None, infected: Names = None
) -> TypedModel:
    """Read a model for `Scenario`, from typed text or SBML, or from the `Path` of a file of either.

    `people`, `mosquitoes` and `infected` list compartments, where the source does not say.
    """
    model, timing = load_with_timing(source, people, mosquitoes, infected)
    if not timing:
        return model
    left_out = (
        f"A model holds no {' or '.join(timing)}. To run the export as it is, give Scenario {_shown(timing)}."
    )
    return replace(model, warnings=(left_out, *model.warnings))


def _shown(timing: dict[str, Any]) -> str:
    return ", ".join(f"{k}={value.to_dict() if k == 'season' else value}" for k, value in timing.items())


def load_with_timing(
    source: str | PathLike[str], people: Names = None, mosquitoes: Names = None, infected: Names = None
) -> tuple[TypedModel, dict[str, Any]]:
    """With the season and the changes that an SBML export of ours may hold, as fields of a scenario."""
    given = {"people": people, "mosquitoes": mosquitoes, "infected": infected}
    answers = {heading: _names(names, heading) for heading, names in given.items() if names is not None}
    text = decoded(read_file(source, MOST_SBML_BYTES)) if isinstance(source, PathLike) else source
    if not isinstance(text, str):
        raise InputError(f"A model's source must be text or a Path, not {quoted(source)}.", "source")
    if text.strip() and not set(text) & set("\n:=<"):
        raise InputError(f"{quoted(text)} is not a model's text. For a file, give a Path.", "source")
    return _from_sbml(text, answers) if is_sbml(text) else (read_text(_with_answers(text, answers)), {})


def is_sbml(text: str) -> bool:
    return text.lstrip("\ufeff \t\r\n").startswith("<")


def _names(given: object, heading: str) -> list[str]:
    names: list = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [None]
    if not all(isinstance(name, str) and is_name(name) for name in names):
        raise InputError(f"{heading} must be a list of compartments' names, not {quoted(given)}.", heading)
    return names


def _with_answers(text: str, answers: dict[str, list[str]]) -> str:
    """They go at the end, so that a fault keeps its line."""
    said = parse(text).lists if answers else {}
    for heading, names in answers.items():
        if heading not in said:
            text = f"{text.rstrip()}\n{heading}: {', '.join(names)}\n"
        elif set(said[heading].names) != set(names):
            raise ModelError(
                f"The text already lists other {heading}. Edit it, or leave that argument out.",
                said[heading].line,
                heading,
            )
    return text


def _from_sbml(content: str, answers: dict[str, list[str]]) -> tuple[TypedModel, dict[str, Any]]:
    from malaria_dash.exchange.sbml_import.reading import read_sbml  # libSBML is slow to import

    sbml = read_sbml(content)
    text = sbml.to_text(**answers)
    try:
        return read_text(text), sbml.timing
    except ModelError as error:  # its line is of a text that the caller has not seen
        place = f"In {quoted(text.splitlines()[error.line - 1])}: " if error.line else ""
        raise ModelError(place + error.problem, field=error.field) from None

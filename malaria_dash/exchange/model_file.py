"""A model from its source: typed text or SBML, given as it is or in a file."""

from collections.abc import Iterable
from os import PathLike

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
    given = {"people": people, "mosquitoes": mosquitoes, "infected": infected}
    answers = {heading: _names(names, heading) for heading, names in given.items() if names is not None}
    text = decoded(read_file(source, MOST_SBML_BYTES)) if isinstance(source, PathLike) else source
    if not isinstance(text, str):
        raise InputError(f"A model's source must be text or a Path, not {quoted(source)}.", "source")
    if text.strip() and not set(text) & set("\n:=<"):
        raise InputError(f"{quoted(text)} is not a model's text. For a file, give a Path.", "source")
    return _from_sbml(text, answers) if is_sbml(text) else read_text(_with_answers(text, answers))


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


def _from_sbml(content: str, answers: dict[str, list[str]]) -> TypedModel:
    from malaria_dash.exchange.sbml_import.reading import read_sbml  # libSBML is slow to import

    text = read_sbml(content).to_text(**answers)
    try:
        return read_text(text)
    except ModelError as error:  # its line is of a text that the caller has not seen
        place = f"In {quoted(text.splitlines()[error.line - 1])}: " if error.line else ""
        raise ModelError(place + error.problem, field=error.field) from None

"""Scenarios as JSON. A file holds every value, so a later change of a preset cannot alter it."""

import json
from collections.abc import Mapping
from typing import Any

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import N_, _, current
from malaria_dash.simulation.scenario import Scenario, model_of

FORMAT = 1
MOST_BYTES = 1_000_000
_SUBJECTS = {
    "file": N_("The file"),
    "link": N_("The link"),
    "scenario": "The scenario",
    "scenario file": "The scenario file",
}
_REQUIRED = ("model", "parameters", "initial", "days")


def to_document(scenario: Scenario) -> dict[str, Any]:
    return {"format": FORMAT} | scenario.to_dict()


def to_json(scenario: Scenario) -> str:
    return json.dumps(to_document(scenario), indent=2) + "\n"


def from_json(content: bytes | str) -> Scenario:
    return from_document(parse_json(content, "scenario file"))


def parse_json(content: bytes | str, kind: str, most_bytes: int = MOST_BYTES) -> dict[str, Any]:
    """A JSON object in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    subject = _(_SUBJECTS[kind])
    if len(content) > most_bytes:
        raise InputError(_("{} is larger than the limit of {} MB.").format(subject, most_bytes // 10**6))
    if not content.strip():
        raise InputError(_("{} is empty.").format(subject))
    try:
        document = json.loads(content, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        message = _("{subject} is not valid JSON: {fault} at line {line}, column {column}.")
        fault = error.msg.lower().removesuffix(" at") if current() == "en" else _("an error")
        raise InputError(
            message.format(subject=subject, fault=fault, line=error.lineno, column=error.colno)
        ) from None
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(_("{} is not readable JSON text.").format(subject)) from None
    if not isinstance(document, dict):
        raise InputError(_("{} must be a JSON object, not {}.").format(subject, quoted(document)))
    return document


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    document: dict[str, Any] = {}
    for name, value in pairs:
        if name in document:
            raise InputError(_("{} is given twice.").format(quoted(name)))
        document[name] = value
    return document


def require_format(version: object, kind: str, newest: int = FORMAT) -> int:
    subject = _(_SUBJECTS[kind])
    if type(version) is int and version > newest:
        message = _("{} has format {}, from a newer malaria-dash; this one reads up to format {}.")
        raise InputError(message.format(subject, quoted(version), newest))
    if version is None:
        raise InputError(_("{} needs “format”: {}.").format(subject, newest))
    if type(version) is not int or version < 1:
        raise InputError(_("{} needs “format”: {}, not {}.").format(subject, newest, quoted(version)))
    return version


def from_document(document: object) -> Scenario:
    if not isinstance(document, Mapping):
        raise InputError(f"A scenario must be a JSON object, not {quoted(document)}.")
    require_format(document.get("format"), "scenario")
    for field in document:
        require_known(field, ("format", *_REQUIRED, "changes", "season", "text"), "field")
    _require_all(_REQUIRED, {name for name, value in document.items() if value is not None}, "fields")
    scenario = Scenario(**{name: value for name, value in document.items() if name != "format"})
    model = model_of(scenario)
    _require_all(model.parameters, document["parameters"], "parameters")
    _require_all(model.compartments, document["initial"], "initial values")
    return scenario


def _require_all(names: Any, given: Any, kind: str) -> None:
    # Filling a gap from a preset would open something other than what was saved.
    if missing := [name for name in names if name not in given]:
        raise InputError(f"The scenario lacks these {kind}: {', '.join(missing)}.")

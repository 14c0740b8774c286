"""The errors that users are meant to read."""

from collections.abc import Collection
from difflib import get_close_matches

from malaria_dash.language import _


class InputError(ValueError):
    """Input that cannot be used. The message names the field, the value and what is allowed."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class DoubtfulInputWarning(UserWarning):
    """Input that is used, though it is probably a slip. The page and the command line show it as a note."""


class SolverError(ValueError):
    """Valid values that the solver could not carry to the end."""


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    text = _("“{}”").format(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 64 else f"{text[:26]}…{text[-33:]}"


def require_known(name: object, known: Collection[str], kind: str) -> str:
    """Return `name` if it is one of `known`; otherwise refuse it, with the nearest valid name."""
    if isinstance(name, str) and name in known:
        return name
    by_lower_case = {option.lower(): option for option in known}
    nearest = get_close_matches(name[:80].lower(), by_lower_case, 1, 0.5) if isinstance(name, str) else []
    hint = " " + _("Did you mean {}?").format(quoted(by_lower_case[nearest[0]])) if nearest else ""
    choices = ", ".join(list(known)[:30]) + (", …" if len(known) > 30 else "")
    message = _("Unknown {kind} {name}.{hint} Choose from: {choices}.")
    raise InputError(message.format(kind=kind, name=quoted(name), hint=hint, choices=choices), kind)


def which(question: str, options: Collection[str], choice: str) -> InputError:
    listed = ", ".join(map(quoted, list(options)[:6])) + (
        f" and {len(options) - 6} more" if len(options) > 6 else ""
    )
    return InputError(f"{question} There are {len(options)}: {listed}.", choice)

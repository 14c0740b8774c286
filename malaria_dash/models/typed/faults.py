"""Faults in a model's source, and the limits on its size."""

import unicodedata
from collections.abc import Collection
from difflib import get_close_matches

from malaria_dash.errors import InputError

MOST_COMPARTMENTS = 60
MOST_PARAMETERS = 300
MOST_TEXT_BYTES = 100_000
MOST_SBML_BYTES = 5_000_000
MOST_DEPTH = 40
LONGEST_NAME = 100


class ModelError(InputError):
    """A fault and how to mend it. `line` counts from 1, and is None where no one line is at fault."""

    def __init__(self, problem: str, line: int | None = None, field: str = "model") -> None:
        super().__init__(f"Line {line}: {problem}" if line else problem, field)
        self.problem, self.line = problem, line


class CarrierError(ModelError):
    """A compartment causes infections, but is not listed as infected."""

    def __init__(self, carrier: str, route: str, line: int) -> None:
        problem = f"{carrier} causes the infections {route}, so it carries malaria. Add it to “infected:”."
        super().__init__(problem, line, "infected")
        self.carrier = carrier


class UnpairedError(ModelError):
    """Infections come from no compartment, as they do where the susceptible are only implied."""


class Allowance:
    """Counts work, since a request's thread cannot be stopped by a signal."""

    def __init__(self, steps: int, problem: str) -> None:
        self._left, self._problem = steps, problem

    def spend(self, steps: int, line: int | None = None) -> None:
        self._left -= steps
        if self._left < 0:
            raise ModelError(self._problem, line)


def nearest(name: str, known: Collection[str]) -> str:
    """A sentence that offers the known name most like `name`, with a space before it; or nothing."""
    spelt = {_spelt_out(option): option for option in list(known)[:1000]}
    found = get_close_matches(_spelt_out(name), spelt, 1, 0.5)
    return f" Did you mean “{spelt[found[0]]}”?" if found else ""


def _spelt_out(name: str) -> str:
    """So that `mu` is near `μ`."""
    letters = unicodedata.normalize("NFKC", name[:30])
    described = ((letter, unicodedata.name(letter, "")) for letter in letters)
    return "".join(words.split()[-1] if "GREEK" in words else letter for letter, words in described).lower()

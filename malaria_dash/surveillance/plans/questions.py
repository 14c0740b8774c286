"""What the user must be asked about a table of plans, and what is only noted."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from malaria_dash.language import _, plural

LEAVE_OUT = "leave-out"  # a choice that most questions have
_MOST_LISTED = 12
_KEY_DIGITS = 10


@dataclass(frozen=True)
class Question:
    key: str  # of letters, digits and hyphens. It stays the same while the doubt does
    text: str
    choices: Mapping[str, str]  # labels by value, the likeliest first. With none, only another file can help
    answer: str = ""
    suggested: str = ""  # the first choice, if there is a reason to think that it is right


class Inquiry:
    """Gathers the questions and notes of one matching."""

    def __init__(self, answers: Mapping[str, str]) -> None:
        self._answers = answers
        self.questions: list[Question] = []
        self.notes: list[str] = []
        self.departures: list[str] = []  # where the plan that is run is not what the table asks for

    def ask(
        self, kind: str, about: object, text: str, choices: Mapping[str, str], suggested: str = ""
    ) -> str:
        """The answer, or nothing. One that is no longer among the choices does not count."""
        key = f"{kind}-{hashlib.sha256(json.dumps(about).encode()).hexdigest()[:_KEY_DIGITS]}"
        answer = self._answers.get(key, "")
        answer = answer if answer in choices else ""
        self.questions.append(Question(key, text, choices, answer, suggested))
        return answer


def about_row(row: str, text: str, others: int = 0) -> str:
    """Such as “Row 5, and 2 more rows: …”."""
    if others:
        row = plural("{row}, and {count} more row", "{row}, and {count} more rows", others).format(
            row=row, count=others
        )
    return _("{row}: {fault}").format(row=row[0].upper() + row[1:], fault=text)


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + ", …" * (len(names) > _MOST_LISTED)

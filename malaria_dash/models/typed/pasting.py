"""A line as a paper's PDF pastes it, with its powers flattened and its equation's number left in."""

import re

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import ModelError

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
LOWERED = str.maketrans(f"{SUPERSCRIPTS}⁻⁺", "0123456789-+")
_POWER_OF_TEN = re.compile(
    r"(?<![\w.])(?:(?P<digits>[0-9]+\.?[0-9]*|\.[0-9]+) ?(?P<times>[×·⋅∗*xX]) ?)?10"
    rf"(?:(?P<raised>[⁻⁺]?[{SUPERSCRIPTS}]+)|(?P<lowered> ?[-−–] ?[0-9]{{1,2}})|(?P<joined>[1-9][0-9]?))"
    r"(?!\w|\.[0-9])"
)
_NUMBER = r"\((?!0\))(?:[AS]\.?)?[0-9]{1,3}(?:\.[0-9]{1,2}){0,2}[a-z]?\)"
_NUMBER_BEFORE = re.compile(rf"^ ?({_NUMBER}) (?=\w[^=]*=)")
_NUMBER_AFTER = re.compile(rf"(?:^|(?<=[\w),.;\]]) |(?<=[,;]))({_NUMBER})[.,]? ?$")
_CALL = re.compile(r"\b(?:exp|log|ln|log10|sqrt|abs|sin|cos|tanh|in) ?$")
_FULL_STOP = re.compile(r"(?<!\.)[.;] ?$")


def tidied(code: str, line: int, continues: bool) -> tuple[str, list[str]]:
    """The line in the typed language, and a note of each guess. It may continue an unfinished formula."""
    code, notes = " ".join(code.split()), []
    for pattern in (_NUMBER_BEFORE, _NUMBER_AFTER):
        if found := pattern.search(code):
            before = code[: found.start()]
            is_operand = _CALL.search(before) or (continues and not before)
            if not (is_operand or (before.count("(") > before.count(")"))):
                notes.append(f"Line {line}: {found[1]} is taken for the equation's number, and left out.")
                code = before + code[found.end() :]

    def written(found: re.Match[str]) -> str:
        number = _power_of_ten(found, line)
        if number and found["lowered"]:
            notes.append(f"Line {line}: {quoted(found[0])} is read as {number}.")
        return number or found[0]

    return _POWER_OF_TEN.sub(written, _FULL_STOP.sub("", code)), notes


def _power_of_ten(found: re.Match[str], line: int) -> str:
    """As in 5e-5, or nothing where the text is plain arithmetic."""
    power = (found["raised"] or found["lowered"] or found["joined"]).translate(LOWERED)
    number = f"{found['digits'] or 1}e{re.sub('[−–]', '-', power).replace(' ', '')}"
    is_printed = found["times"] not in (None, "*")
    before, after = found.string[: found.start()].rstrip(), found.string[found.end() :].lstrip()
    if not is_printed:
        if not found["lowered"] or (" " in power and (power.isascii() or not found["times"])):
            return ""
        is_printed = not power.isascii() and bool(found["times"] or not after.startswith(("*", "/", "^")))
    if not is_printed or found["joined"]:
        other = "use * to multiply" if found["joined"] else "put spaces round the minus to subtract"
        raise ModelError(
            f"{quoted(found[0])} may be a power of ten that was flattened. Write {number}, or {other}.", line
        )
    if found["digits"] and before.endswith(("/", "^", "**")):
        raise ModelError(f"It is not clear where {quoted(found[0])} belongs. Put brackets round it.", line)
    return number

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
# As The Lancet prints 0·25. But 5·10−5 is a product.
_RAISED_POINT = re.compile(
    rf"(?<![\w.^])(?:0|[0-9]+(?!·10(?: ?[-−–^]|\*\*|[⁻⁺{SUPERSCRIPTS}])))·[0-9]+(?![.0-9])"
)
_DECIMAL = r"[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?"
_ONLY_NUMBERS = re.compile(r"[^=]+= ?((?:[\W0-9]|(?<=[0-9])[eE])+?)(?: in .*)?,? ?")
_RANGE = re.compile(rf"(?P<low>(?:1/)?{_DECIMAL})(?P<dash> ?[−–] ?|-)(?P<high>(?:1/)?{_DECIMAL})")
_INVERSE = re.compile(r"(?:\)|(?<![0-9.])(?!1[−–])[0-9.]+)[−–]1(?![0-9./])")
_DIVISOR = re.compile(rf"/ ?({_DECIMAL} ?× ?{_DECIMAL})")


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

    def pointed(found: re.Match[str]) -> str:
        number = _decimal(found[0], line)
        notes.append(f"Line {line}: {quoted(found[0])} is read as {number}.")
        return number

    code = _POWER_OF_TEN.sub(written, _RAISED_POINT.sub(pointed, _FULL_STOP.sub("", code)))
    if value := _ONLY_NUMBERS.fullmatch(code):
        _check_value(value[1], line)
    return code, notes


def _decimal(printed: str, line: int) -> str:
    """Nobody multiplies by zero, or starts a factor with one."""
    whole, fraction = printed.split("·")
    if whole != "0" and not fraction.startswith("0"):
        raise ModelError(
            f"{quoted(printed)} may have a raised decimal point. Write {whole}.{fraction}, or use * to"
            " multiply.",
            line,
        )
    return f"{whole}.{fraction}"


def _check_value(value: str, line: int) -> None:
    """Refuses what a table of parameters prints, where as arithmetic it would be another number."""
    if (found := _RANGE.fullmatch(value)) and _is_range(found):
        raise ModelError(
            f"{quoted(value)} looks like a range. Give one value, which a range may follow, as in"
            " “0.3 in 0.1..0.5”.",
            line,
        )
    if _INVERSE.search(value):
        raise ModelError(
            f"In {quoted(value)}, −1 may be a power that was flattened. Write ^-1, or put spaces round the"
            " minus to subtract.",
            line,
        )
    if found := _DIVISOR.search(value):
        raise ModelError(
            f"It is not clear whether all of {quoted(found[1])} divides. Put brackets round what does.", line
        )


def _is_range(found: re.Match[str]) -> bool:
    """It rises, unless its ends are rates written as one over a time."""
    ends = found["low"], found["high"]
    if all(end.startswith("1/") for end in ends) and found["dash"] == "–":
        return True
    sizes = [float(end.removeprefix("1/")) for end in ends]
    low, high = (1 / size if size and "/" in end else size for end, size in zip(ends, sizes, strict=True))
    return 0 <= low < high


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

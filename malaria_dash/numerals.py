"""Numbers as people type them, bound them and read them."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import LANGUAGES, _, localised, plural, separators

# Products of a dozen values between these stay well inside floating point.
SMALLEST, LARGEST = 1e-15, 1e15

_DECIMAL = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_ONE_COMMA_GROUP = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_COMMA_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_SPACE_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(\s\d{3})+([.,]\d+)?")
_POINT_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}((,\d{3})+|(\.\d{3})+)")
# In any language, so that an amount still reads after a change of language.
MULTIPLES = {word: size for language in LANGUAGES.values() for word, size in language.multiples.items()}
MULTIPLES |= {"k": 1e3, "thousand": 1e3, "mille": 1e3, "mn": 1e6, "trillion": 1e12, "tn": 1e12}
MULTIPLES |= dict.fromkeys(("b", "bn", "mds", "mrd", "mrds"), 1e9)
_MULTIPLE = re.compile(f"({'|'.join(MULTIPLES)})$")
_DOLLARS = re.compile(r"^(us ?\$|usd|\$) ?| ?(de )?(us ?\$|usd|\$|dollars?|d[oó]lar(es)?)$")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Range:
    """The valid values of a quantity, both ends included."""

    low: float = 0.0
    high: float = LARGEST
    limit: str = ""  # the upper end in other words

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def __str__(self) -> str:
        if self.high == LARGEST and self.low in (0, SMALLEST):
            return _("zero or more") if self.low == 0 else _("above zero")
        return _("from {} to {}").format(typed(self.low), typed(self.high)) + (
            f" ({self.limit})" if self.limit else ""
        )

    def check(self, value: object, field: str) -> float:
        if isinstance(value, bool) or not isinstance(value, Real | Decimal):
            message = _("{} must be a number, {}, not {}.")
            raise InputError(message.format(field, self, quoted(value)), field)
        try:
            number = float(value) + 0.0
        except OverflowError:
            number = math.inf
        if number in self:
            return number
        allowed = str(self)
        if self.high == LARGEST and (number > LARGEST or 0 < number < SMALLEST == self.low):
            allowed = _("from {} to {}").format(f"{self.low:g}", f"{self.high:g}")
        raise InputError(_("{} must be {}, not {}.").format(field, allowed, typed(number)), field)


SHARE = Range(0, 1)
NOT_NEGATIVE = Range()
POSITIVE = Range(SMALLEST)


def parse_number(text: object, field: str, *, share: bool = False) -> float:
    """Read `0.000027`, `2.7e-5`, `0,5`, `1/180` or, for a share, `80%`."""
    if not isinstance(text, str) or not text.strip():
        raise InputError(_("{} needs a number.").format(field), field)
    entry = text.strip().lower().replace("−", "-")
    percent = entry.endswith("%")
    if percent and not share:
        raise InputError(
            _("{} is not a share, so it cannot be {}. Leave out the %.").format(field, quoted(text)), field
        )
    top, slash, bottom = entry.removesuffix("%").partition("/")
    # Decimal keeps 7% exactly equal to 0.07.
    value = _parse_decimal(top.strip(), text, field) / (100 if percent else 1)
    divisor = float(_parse_decimal(bottom.strip(), text, field)) if slash else 1.0
    if divisor == 0:
        raise InputError(_("{} cannot be {}: it divides by zero.").format(field, quoted(text)), field)
    return float(value) / divisor


def parse_count(text: str, field: str) -> float:
    """Read `350000`, `350,000`, `350.000`, `1.2 million` or `350 mil`.

    Nobody counts people or dollars in thousandths, so a mark before three digits parts thousands.
    """
    return parse_amount(" ".join(text.lower().split()), text, field, (rounded(250_000), rounded(1.5e6)))


def parse_rate(text: str, field: str) -> float:
    """Read an exchange rate: `0.925`, or `1,500` where the language parts thousands with a comma."""
    return _parse_with_examples(_ungrouped(text.strip()), text, field, (typed(0.92), "1500"))


def parse_price(text: str, field: str) -> float:
    """Read `2.125` or `$2.50`. Unlike a budget, a price can have three decimals."""
    entry = _DOLLARS.sub("", " ".join(text.lower().split()))
    return _parse_with_examples(entry, text, field, (_("${}").format(localised("2.50")), typed(0.39)))


def parse_amount(entry: str, text: str, field: str, examples: tuple[str, str]) -> float:
    """`entry` is the part of `text` that holds the number and any multiple, in lower case."""
    if _THOUSANDS.fullmatch(entry):
        return float(re.sub("[.,]", "", entry))
    multiple = _MULTIPLE.search(entry)
    number = entry[: multiple.start()].strip() if multiple else entry
    value = _parse_with_examples(_ungrouped(number), text, field, examples)
    return significant(value * MULTIPLES[multiple[0]], 15) if multiple else value


def _ungrouped(number: str) -> str:
    return number.replace(",", "") if separators()[1] == "," and _COMMA_GROUPS.fullmatch(number) else number


def _parse_with_examples(number: str, text: str, field: str, examples: tuple[str, str]) -> float:
    try:
        return parse_number(number, field)
    except InputError:
        if not text.strip() or _is_ambiguous(number):
            raise
        message = _("{} must be a number such as {} or {}, not {}.")
        raise InputError(message.format(field, *examples, quoted(text)), field) from None


def _is_ambiguous(part: str) -> bool:
    """`1,000` always is; so is `1.000` for a reader whose decimal mark is the comma."""
    return bool(_ONE_COMMA_GROUP.fullmatch(part.replace(".", separators()[0])))


def _parse_decimal(part: str, text: str, field: str) -> Decimal:
    if _is_ambiguous(part):
        whole, decimal = re.sub("[.,]", "", part), typed(float(part.replace(",", ".")))
        raise InputError(
            _("{}: {} is ambiguous. Write {} or {}.").format(field, quoted(part), whole, decimal), field
        )
    if _COMMA_GROUPS.fullmatch(part):
        part = part.replace(",", "")
    elif _POINT_GROUPS.fullmatch(part) and separators()[0] == ",":
        part = part.replace(".", "")
    elif _SPACE_GROUPS.fullmatch(part):
        part = "".join(part.split())
    part = part.replace(",", ".")
    if len(part) > 400 or not _DECIMAL.fullmatch(part):
        raise InputError(
            _("{} must be a number such as 0.25, 2.7e-5 or 1/180, not {}.").format(field, quoted(text)), field
        )
    return Decimal(part)


def exact(value: float) -> str:
    """The shortest text that `parse_number` reads back as exactly `value`."""
    text = repr(float(value)).removesuffix(".0")
    if len(text) > 12 and 1e-9 < value < 1 and 1 / round(1 / value) == value:
        return f"1/{round(1 / value)}"
    if 1e-6 <= abs(value) < 1e-4 and len(text) < 10:
        return format(Decimal(text), "f")
    return re.sub(r"e\+?(-?)0?", r"e\1", text)


def typed(value: float) -> str:
    """`exact`, with the reader's decimal mark."""
    text = localised(exact(value))
    return text + "0" * _is_ambiguous(text)


def typed_count(value: float) -> str:
    """`typed`, for `parse_count` to read back."""
    text = typed(value)
    return text + "0" * bool(_THOUSANDS.fullmatch(text))


def significant(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def rounded(value: float, digits: int = 3) -> str:
    """A number rounded as a person would: 3.26, 22,700, 1.2 million, 0.0081, 5.5×10⁻⁸."""
    value = significant(value, digits)
    size = abs(value)
    if size == 0:
        return "0"
    if not 1e-5 <= size < 1e12:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return localised(f"{float(mantissa):g}") + f"×10{str(int(exponent)).translate(_SUPERSCRIPT)}"
    if size >= 1e6:
        scale = 1e9 if size >= 1e9 else 1e6
        words = (
            plural("{} billion", "{} billion", size / scale)
            if size >= 1e9
            else plural("{} million", "{} million", size / scale)
        )
        return words.format(localised(f"{value / scale:g}"))
    return localised(f"{Decimal(repr(value)).normalize():,f}")


def rounded_near_one(value: float) -> str:
    """A reproduction number, with enough digits to show on which side of 1 it lies."""
    if not math.isfinite(value):  # where an infection never ends, or a population never settles
        return "∞" if value > 0 else "–"
    for digits in range(3, 11):
        if significant(value, digits) != 1:
            return rounded(value, digits)
    return "1"


def percent(share: float, digits: int = 2) -> str:
    """A share as a percentage that never rounds up to a false 100%."""
    while share < 1 and digits < 6 and significant(share, digits) == 1:
        digits += 1
    return _("{}%").format(rounded(100 * share, digits))


def duration(days: float) -> str:
    for unit, length, least in (("year", 365, 730), ("day", 1, 1), ("hour", 1 / 24, 0)):
        if days >= least:
            count = rounded(days / length, 2 if unit != "day" else 3)
            return f"{count} {unit}{'' if count == '1' else 's'}"
    raise ValueError(f"a duration cannot be {days}")

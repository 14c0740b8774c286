"""The currency in which money is written and read. Inside the engine, every amount is in US dollars."""

import csv
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any, NamedTuple

from malaria_dash.errors import InputError, quoted
from malaria_dash.language import CATALOGUES, LANGUAGES, N_, _, current, localised, plain_text, plural
from malaria_dash.numerals import LARGEST, MULTIPLES, parse_amount, rounded, significant

# The units that one euro buys. Both CFA francs are fixed at this by treaty. No other rate is shipped, since
# it would go stale.
PEGGED = {"EUR": 1.0, "XOF": 655.957, "XAF": 655.957}
_FCFA = ("XOF", "XAF")
_SCALES = ((1e9, N_("billions")), (1e6, N_("millions")), (1e3, N_("thousands")))
_FEWEST_ON_A_SCALE = 5  # below five millions, an axis in millions would be marked in fractions


@cache
def _table() -> dict[str, dict[str, str]]:
    lines = (CATALOGUES / "currencies.csv").read_text(encoding="utf-8").splitlines()
    return {row["code"]: row for row in csv.DictReader(lines)}


def currency_names() -> dict[str, str]:
    """In the plural, by ISO code. The dollar is first."""
    return {code: row[current()] for code, row in _table().items()}


def label_of(code: str) -> str:
    """What stands for a currency in a heading."""
    return "FCFA" if code in _FCFA else code


class Currency(NamedTuple):
    code: str  # ISO 4217
    rate: float  # its units for one US dollar

    @property
    def name(self) -> str:
        return _table()[self.code][current()]

    @property
    def label(self) -> str:
        return label_of(self.code)

    def rate_of(self, code: str) -> float | None:
        """Another currency's units for one US dollar, if that follows from this one's."""
        if code == self.code:
            return self.rate
        if code in PEGGED and self.code in PEGGED:
            return self.rate * (PEGGED[code] / PEGGED[self.code])
        return DOLLAR.rate if code == DOLLAR.code else None


DOLLAR = Currency("USD", 1.0)
_current = ContextVar("currency", default=DOLLAR)


@contextmanager
def paying_in(currency: Currency) -> Iterator[None]:
    token = _current.set(currency)
    try:
        yield
    finally:
        _current.reset(token)


def current_currency() -> Currency:
    return _current.get()


def in_currency(dollars: Any) -> Any:
    """For a number, an array or a column."""
    return dollars * current_currency().rate


def money(dollars: float, *, short: bool = False) -> str:
    """Rounded as a person would: $2.50, ₦1.2 billion, 140 M€, 90 milliards FCFA."""
    amount = abs(in_currency(dollars))
    amount = significant(amount, 2 if amount < 10 else 3)
    scale = next((scale for scale in (1e9, 1e6) if amount >= scale), 1)
    if 0.1 <= amount < 10:
        number = localised(f"{amount:.2f}")
    else:
        number = rounded(amount / scale if scale > 1 or amount < 10 else round(amount))
    minus = "−\u2060" if dollars < 0 else ""  # joined, so that no line ends on the sign
    return minus + _with_currency(number, scale, amount / scale, short)


def short_money(dollars: float) -> str:
    """For a cell of a table, where “90 milliards FCFA” is too wide: 90 Md FCFA."""
    return money(dollars, short=True)


def money_in_full(dollars: float) -> str:
    """To the nearest unit: $1,071,433."""
    return _with_currency(localised(f"{in_currency(dollars):,.0f}"))


def _with_currency(number: str, scale: float = 1, count: float = 1, short: bool = False) -> str:
    """`number` is how `count` is written, and counts units, millions or billions."""
    currency = current_currency()
    if sign := _table()[currency.code]["sign"]:
        words = {1: _("{sign}{number}"), 1e6: _("{sign}{number} million"), 1e9: _("{sign}{number} billion")}
        return words[scale].format(sign=_("$") if sign == "$" else sign, number=number)
    if scale > 1 and short:
        number = (_("{}m") if scale == 1e6 else _("{}bn")).format(number)
    elif scale == 1e6:
        number = plural("{} million", "{} million", count).format(number)
    elif scale == 1e9:
        number = plural("{} billion", "{} billion", count).format(number)
    return f"{number} {currency.label}".replace(" ", "\u00a0")


def money_heading(label: str) -> str:
    """For a column of numbers that have been through `in_currency`: Cost (NGN)."""
    return f"{label} ({current_currency().label})"


def money_scale(label: str, highest: float, least: float = 1e6) -> tuple[float, str]:
    """For an axis or a table that reaches `highest` dollars: the dollars in one of its units, and its title.

    It counts in the largest multiple that keeps its numbers short, or in none if that is below `least`.
    """
    currency = current_currency()
    for size, multiple in _SCALES:
        if size >= least and in_currency(highest) >= _FEWEST_ON_A_SCALE * size:
            return size / currency.rate, _("{}, in {}").format(label, f"{_(multiple)} {_of(currency.name)}")
    return 1 / currency.rate, _("{}, in {}").format(label, currency.name)


def _of(name: str) -> str:
    """French has “de dollars”, but “d’euros”."""
    return _("of {vowel}").format(vowel=name) if name[0] in "aeiou" else _("of {}").format(name)


def typed_money(dollars: float) -> str:
    """For a box, in whole units of the currency. It is rounded up, so that the amount is still enough."""
    return str(math.ceil(significant(in_currency(dollars), 14)))


def rate_summary() -> dict[str, float]:
    """The exchange rate, to go with any download that is not in dollars."""
    currency = current_currency()
    return {} if currency == DOLLAR else {rate_label(currency.code): currency.rate}


def rate_label(code: str) -> str:
    return _("{} for one US dollar").format(label_of(code))


class OtherCurrencyError(InputError):
    """An amount is in a currency whose rate is not known. `codes` are those that its words could mean."""

    def __init__(self, text: str, field: str, codes: tuple[str, ...]) -> None:
        self.code = codes[0] if len({*map(label_of, codes)}) == 1 else ""  # “shillings” could be several
        if self.code:
            message = _("{field}: to use {amount}, choose {names} and give its exchange rate.")
        else:
            message = _(
                "{field}: {amount} could be in {names}. Choose one under “Prices and currency”, and give its"
                " exchange rate."
            )
        names = ", ".join(dict.fromkeys(map(label_of, codes)))
        super().__init__(message.format(field=field, amount=quoted(text), names=names), field)


@cache
def _spellings() -> dict[str, tuple[str, ...]]:
    """Each way to name a currency, in lower case, with the codes that it could mean."""
    found: dict[str, dict[str, None]] = {}
    for code, row in _table().items():
        words = row["spellings"].split("|")
        plurals = [f"{word}s" for word in words if len(word) > 2]
        for name in filter(None, [code, row["sign"], *words, *plurals, *(row[each] for each in LANGUAGES)]):
            for spelling in (name.lower(), plain_text(name)):
                found.setdefault(spelling, {})[code] = None
    return {spelling: tuple(codes) for spelling, codes in found.items()}


@cache
def _money_pattern() -> re.Pattern[str]:
    names, multiples = (
        "|".join(map(re.escape, sorted(words, key=len, reverse=True))) for words in (_spellings(), MULTIPLES)
    )
    amount = rf"[-−+.,\d][-+.,/\de ]{{0,400}}?(?:{multiples})?"
    return re.compile(rf"(?P<before>{names})? ?(?P<amount>{amount}) ?(?:(?:de |d['’])?(?P<after>{names}))?")


def read_money(text: str, field: str) -> tuple[float, str]:
    """The number as it was typed, and the name of its currency, unless that is the current one."""
    entry, name = " ".join(text.lower().split()), ""
    if parts := _money_pattern().fullmatch(entry):
        names = [name for name in parts.group("before", "after") if name]
        if len({_spellings()[name] for name in names}) <= 1:  # “$5 FCFA” is no amount
            entry, name = parts["amount"].strip(), "".join(names[-1:])
    if name and current_currency().code in _spellings()[name]:
        name = ""
    examples = money(250_000 / in_currency(1)), money(1.5e6 / in_currency(1))
    return parse_amount(entry, text, field, examples), name.upper() if len(name) <= len("FCFA") else name


def parse_money(text: str, field: str, most: float = LARGEST) -> float:
    """Read `90 milliards FCFA`, `140 M€`, `₦50bn` or `$2m`, as US dollars. `most` is in dollars too.

    A bare number is in the current currency.
    """
    (amount, name), currency = read_money(text, field), current_currency()
    codes = _spellings()[name.lower()] if name else (currency.code,)
    rate = next(filter(None, map(currency.rate_of, codes)), None)
    if rate is None:
        raise OtherCurrencyError(text, field, codes)
    if not 0 <= amount / rate <= most:
        allowed = _("zero or more") if amount < 0 else _("at most {}").format(money(most))
        raise InputError(_("{} must be {}, not {}.").format(field, allowed, quoted(text)), field)
    return amount / rate + 0.0

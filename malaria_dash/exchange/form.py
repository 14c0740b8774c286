"""A tab's controls as texts, which is how the browser, a link and a saved country all hold them."""

from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from typing import TypeVar

from malaria_dash.errors import InputError, quoted, require_known
from malaria_dash.language import _, localised
from malaria_dash.numerals import SHARE, Range, parse_count, parse_number, parse_price, significant, typed

Value = TypeVar("Value")


def as_percent(share: float) -> str:
    return typed(significant(100 * share, 12))


def parse_whole(text: str, label: str, valid: Range) -> int:
    value = valid.check(parse_count(text, label), label)
    if not value.is_integer():
        raise InputError(_("{} must be a whole number, not {}.").format(label, quoted(text)))
    return int(value)


class Form:
    """Reading a control never fails: a bad text is noted in `errors`, and its last good text stands in.

    Reading also fills in the default of a control that the browser has not seen yet.
    """

    def __init__(
        self, texts: Mapping[str, str], good: Mapping[str, str], attachments: Mapping[str, str] | None = None
    ) -> None:
        self.texts, self.good = dict(texts), dict(good)
        self.attachments = dict(attachments or {})  # a user's files, which the browser keeps out of links
        self.earlier = dict(good)
        self.opening: Mapping[str, str] = {}  # texts that controls start with, in place of their defaults
        self.errors: dict[str, str] = {}
        self.unreadable: list[str] = []  # the errors that are not merely between controls
        self.numbers: dict[str, float] = {}
        self.replaced: list[
            str
        ] = []  # sentences on the work that this request took away; the page offers Undo

    def read(self, key: str, default: str, parse: Callable[[str], Value]) -> Value:
        default = localised(self.opening[key]) if key in self.opening else default
        text = self.texts.setdefault(key, default)
        try:
            value = parse(text)
        except InputError as error:
            self.errors[key] = str(error)
            self.unreadable.append(str(error))
            with suppress(InputError):
                return parse(self.good.setdefault(key, default))
            text, value = default, parse(default)
        self.good[key] = text
        return value

    def number(self, key: str, label: str, default: float, valid: Range, *, share: bool = False) -> float:
        self.numbers[key] = self.read(
            key, typed(default), lambda text: valid.check(parse_number(text, label, share=share), label)
        )
        return self.numbers[key]

    def price(self, key: str, label: str, default: float, valid: Range) -> float:
        self.numbers[key] = self.read(
            key, typed(default), lambda text: valid.check(parse_price(text, label), label)
        )
        return self.numbers[key]

    def percent(self, key: str, label: str, default: float, valid: Range = SHARE) -> float:
        """A share, in a box that holds it as a percentage."""
        low, high, usual = (significant(100 * share, 12) for share in (valid.low, valid.high, default))
        self.numbers[key] = self.read(
            key,
            typed(usual),
            lambda text: Range(low, high).check(parse_number(text.strip().removesuffix("%"), label), label),
        )
        return significant(self.numbers[key] / 100, 14)

    def optional_number(self, key: str, label: str, valid: Range, *, share: bool = False) -> float | None:
        return self.read(
            key,
            "",
            lambda text: valid.check(parse_number(text, label, share=share), label) if text.strip() else None,
        )

    def optional_count(self, key: str, label: str, valid: Range) -> float | None:
        return self.read(
            key, "", lambda text: valid.check(parse_count(text, label), label) if text.strip() else None
        )

    def optional_percent(self, key: str, label: str) -> float | None:
        def parse(text: str) -> float | None:
            if not text.strip():
                return None
            return significant(
                Range(0, 100).check(parse_number(text.strip().removesuffix("%"), label), label) / 100, 14
            )

        return self.read(key, "", parse)

    def whole(self, key: str, label: str, default: int, valid: Range) -> int:
        value = self.numbers[key] = self.read(key, str(default), lambda text: parse_whole(text, label, valid))
        return value

    def choice(self, key: str, options: Collection[str], default: str = "") -> str:
        return self.read(
            key,
            default or next(iter(options)),
            lambda text: require_known(text, options, key.replace("-", " ")),
        )

    def switch(self, key: str, default: bool = False) -> bool:
        return self.choice(key, ("off", "on"), "on" if default else "off") == "on"

    def has_changed(self, key: str) -> bool:
        """Whether this request brings a new value for a control that has been read."""
        return self.earlier.get(key, self.good[key]) != self.good[key]

    def object_to(self, key: str, message: str) -> None:
        if key in self.texts:
            self.errors.setdefault(key, message)

    def reject(self, keys: Collection[str], message: str, at: str = "") -> None:
        """Refuse texts that are each valid but wrong together. By default, blame the one just changed."""
        changed = [key for key in keys if self.good.get(key) != self.earlier.get(key)]
        self.errors[at or (changed or list(keys))[0]] = message
        for key in changed:
            self.good.pop(key, None)
            if key in self.earlier:
                self.good[key] = self.earlier[key]

    def last_good(self) -> "Form":
        return self._holding(self.good)

    def as_it_was(self) -> "Form":
        """Before the change that this request brings."""
        return self._holding(self.earlier)

    def blank(self) -> "Form":
        """As a new visitor has it."""
        return self._holding({})

    def _holding(self, texts: Mapping[str, str]) -> "Form":
        other = Form(texts, texts)
        other.opening = self.opening
        return other

    def put(self, texts: Mapping[str, str]) -> None:
        self.texts |= texts
        self.good |= texts

    def forget(self, *prefixes: str) -> None:
        for held in (self.texts, self.good):
            for key in [key for key in held if key.startswith(prefixes)]:
                del held[key]

    def remove_row(self, prefix: str, row: int, count: int) -> None:
        """Drop the controls `prefix-row-…`, and move later rows up."""
        for held in (self.texts, self.good):
            rows = [
                {key.removeprefix(start): held.pop(key) for key in list(held) if key.startswith(start)}
                for start in (f"{prefix}-{number}-" for number in range(count))
            ]
            for number, fields in enumerate(rows[:row] + rows[row + 1 :]):
                held |= {f"{prefix}-{number}-{name}": text for name, text in fields.items()}

"""Text as statements, each a list of tokens."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import LONGEST_NAME, MOST_SBML_BYTES, ModelError
from malaria_dash.models.typed.pasting import LOWERED, SUPERSCRIPTS, tidied

NAME = rf"[^\W\d{SUPERSCRIPTS}](?:[^\W{SUPERSCRIPTS}]|[\u0300-\u036f])*"
_TOKEN = re.compile(
    r"\s+|(?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<name>{NAME})|(?P<mark>->|\*\*|\.\.|[<>=!]=|[-+*/^()\[\],:=<>'’′−–·⋅×∗→≤≥≠])"
    rf"|(?P<raised>[⁻⁺]?[{SUPERSCRIPTS}]+)|(?P<other>.)"
)
# What a paper's PDF gives when it is pasted.
_PLAIN = {"**": "^", "→": "->", "≤": "<=", "≥": ">=", "≠": "!=", "[": "(", "]": ")"}
_PLAIN |= dict.fromkeys("−–", "-") | dict.fromkeys("·⋅×∗", "*") | dict.fromkeys("’′", "'")
_LOOKALIKES = str.maketrans("−\N{MICRO SIGN}", "-\N{GREEK SMALL LETTER MU}")
LINE_BREAK = re.compile(r"\r\n|\r|\n")
_TITLE = re.compile(r"\s*title\s*:(.*)")
_UNFINISHED = {"+", "-", "*", "/", "^", ",", "("}
_CONTINUING = {"+", "-", "*", "/", ")"}


class Token(NamedTuple):
    kind: str  # "number", "name", "words", "end", or the mark itself
    text: str
    line: int


@dataclass
class Statement:
    tokens: list[Token]
    comment: str
    notes: list[str]  # of what was guessed


def decoded(content: bytes) -> str:
    """UTF-8, or UTF-16 with a byte-order mark, as Windows saves it; or XML that says it is Latin-1."""
    if len(content) > MOST_SBML_BYTES:
        raise ModelError(f"The model's file is larger than the limit of {MOST_SBML_BYTES // 10**6} MB.")
    if re.match(rb"<\?xml[^>]*8859-1", content[:200]):
        return content.decode("latin-1")
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError:
        raise ModelError("The model's file is not UTF-8 text. Save it as UTF-8.") from None


def statements(text: str) -> list[Statement]:
    """A statement runs on where a line ends with an operator, or the next one starts with one."""
    found: list[Statement] = []
    for line, content in enumerate(LINE_BREAK.split(text.removeprefix("\ufeff")), 1):
        code, _, comment = content.partition("#")
        last = found[-1].tokens[-1].kind if found else ""
        code, notes = (code, []) if _TITLE.match(code) else tidied(code, line, last in _UNFINISHED - {","})
        tokens = list(_tokens(code, line))
        if not tokens:
            continue
        runs_on = found and (last in _UNFINISHED or tokens[0].kind in _CONTINUING)
        if runs_on and not any(token.kind in ("=", ":") for token in tokens):
            found[-1].tokens += tokens
            found[-1].comment = found[-1].comment or one_line(comment)
            found[-1].notes += notes
        else:
            found.append(Statement(tokens, one_line(comment), notes))
    for statement in found:
        if len(statement.tokens) > 1 and statement.tokens[-1].kind == ",":  # as a paper ends an equation
            statement.tokens.pop()
    return found


def one_line(words: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in words[:1000]).split())[:200]


def _tokens(code: str, line: int) -> Iterator[Token]:
    if title := _TITLE.match(code):
        yield from (Token("name", "title", line), Token(":", ":", line), Token("words", title[1], line))
        return
    for match in _TOKEN.finditer(code):
        kind, text = match.lastgroup, match[0]
        if kind == "other":
            shown = quoted(text) if text.isprintable() else f"The character U+{ord(text):04X}"
            raise ModelError(f"{shown} has no meaning here. Remove it, or start a comment with #.", line)
        if kind and len(text) > LONGEST_NAME:
            raise ModelError(f"A {kind} takes at most {LONGEST_NAME} characters. Shorten it.", line)
        if kind == "raised":
            yield from _tokens(f"^{text.translate(LOWERED)}", line)
        elif kind == "mark":
            yield Token(_PLAIN.get(text, text), text, line)
        elif kind:
            yield Token(kind, text.translate(_LOOKALIKES), line)


def is_name(text: str) -> bool:
    return re.fullmatch(NAME, text) is not None

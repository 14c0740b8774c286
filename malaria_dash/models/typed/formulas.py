"""Formulas, parsed by recursive descent into a small set of operations."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from malaria_dash.errors import quoted
from malaria_dash.models.typed.faults import MOST_DEPTH, ModelError, nearest
from malaria_dash.models.typed.tokens import Token

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
# The fewest and the most arguments of each.
FUNCTIONS = dict.fromkeys(("exp", "log", "ln", "log10", "sqrt", "abs", "sin", "cos", "tanh"), (1, 1))
FUNCTIONS |= {"min": (2, 4), "max": (2, 4), "if": (3, 3)}


class Node(NamedTuple):
    """`kind` is number, name, start, if, or one of the operations in `arithmetic`."""

    kind: str
    line: int
    parts: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.parts)

    def names(self) -> list["Node"]:
        return [node for node in self.walk() if node.kind in ("name", "start")]

    def replaced(self, name: str, formula: "Node") -> "Node":
        if self.kind in ("name", "start") and self.text == name:
            return formula
        return self._replace(parts=tuple(part.replaced(name, formula) for part in self.parts))


class Parser:
    """Reads one statement's tokens from left to right."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = [*tokens, Token("end", "", tokens[-1].line)]
        self._position = self._depth = 0

    @property
    def next(self) -> Token:
        return self._tokens[self._position]

    def take(self, *kinds: str) -> Token | None:
        if (token := self.next).kind not in kinds:
            return None
        self._position += 1
        return token

    def expect(self, kind: str, wanted: str) -> Token:
        if token := self.take(kind):
            return token
        found = "the line ends" if self.next.kind == "end" else f"found {quoted(self.next.text)}"
        raise ModelError(f"Expected {wanted}, but {found}.", self.next.line)

    def finish(self) -> None:
        token = self.next
        if token.kind == ",":
            raise ModelError("A comma is out of place. Write numbers as 1000 or 0.5.", token.line)
        if token.kind == ")":
            raise ModelError("A bracket is closed that was never opened. Remove it.", token.line)
        if token.kind != "end":
            raise ModelError(f"{quoted(token.text)} is out of place. Give each statement a line.", token.line)

    def formula(self) -> Node:
        return self._chain("sum", self._product, "+", "-", "negative")

    def _product(self) -> Node:
        node = self._chain("product", self._signed, "*", "/", "reciprocal")
        if self.next.kind in ("name", "number", "(") and self.next.text != "in":
            raise ModelError(
                f"An operator is missing before {quoted(self.next.text)}. Write * to multiply.",
                self.next.line,
            )
        return node

    def _chain(self, kind: str, part: Callable[[], Node], mark: str, opposite: str, inverse: str) -> Node:
        parts = [part()]
        while token := self.take(mark, opposite):
            parts.append(part() if token.kind == mark else Node(inverse, token.line, (part(),)))
        return parts[0] if len(parts) == 1 else Node(kind, parts[0].line, tuple(parts))

    def _signed(self) -> Node:
        """Every way to nest passes through here."""
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise ModelError(f"The formula nests more than {MOST_DEPTH} deep. Flatten it.", self.next.line)
        if sign := self.take("+", "-"):
            node = self._signed() if sign.kind == "+" else Node("negative", sign.line, (self._signed(),))
        else:
            node = self._operand()
            if self.take("^"):
                node = Node("power", node.line, (node, self._signed()))
        self._depth -= 1
        return node

    def _operand(self) -> Node:
        if token := self.take("number"):
            return Node("number", token.line, text=token.text)
        if self.take("("):
            node = self.formula()
            self.expect(")", "a closing bracket")
            return node
        name = self.expect("name", "a number or a name")
        if not self.take("("):
            return Node("name", name.line, text=name.text)
        if name.text in FUNCTIONS:
            return self._call(name)
        if self.next.text in ("0", "t") and (when := self.take("number", "name")):
            if self.take(")"):
                return Node("start" if when.text == "0" else "name", name.line, text=name.text)
            if when.text == "t" and self.next.kind == "-":
                raise ModelError(
                    f"{quoted(name.text)} is taken at an earlier time, and a typed model has no delays."
                    " Put a latent compartment in the delay's place.",
                    name.line,
                )
        raise ModelError(
            f"{quoted(name.text)} is not a function.{nearest(name.text, FUNCTIONS)} To multiply,"
            " write * before"
            f" the bracket. The functions are {', '.join(FUNCTIONS)}.",
            name.line,
        )

    def _call(self, name: Token) -> Node:
        parts = [self._comparison() if name.text == "if" else self.formula()]
        while self.take(","):
            parts.append(self.formula())
        self.expect(")", "a closing bracket")
        fewest, most = FUNCTIONS[name.text]
        if not fewest <= len(parts) <= most:
            count = "1 argument" if most == 1 else f"{fewest} to {most} arguments".replace("3 to ", "")
            raise ModelError(f"{name.text} takes {count}, not {len(parts)}.", name.line)
        return Node(name.text, name.line, tuple(parts))

    def _comparison(self) -> Node:
        left = self.formula()
        mark = self.take(*COMPARISONS) or self.expect("<", "a comparison, as in if(x > 0, a, b)")
        return Node(mark.kind, mark.line, (left, self.formula()))

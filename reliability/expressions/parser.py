"""From text to a flat list of steps, with Python's precedence. Long sums need no recursion."""

import difflib
import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, NoReturn

from reliability.errors import ModelError
from reliability.expressions.operations import FUNCTIONS, OPERATIONS, SYNONYMS
from reliability.sentences import joined, sentence

MAX_CHARACTERS = 100_000
MAX_STEPS = 20_000
MAX_DEPTH = 100

_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<symbol>\*\*|[<>=!]=|[-+*/^(),<>])|(?P<stray>\S))"
)
_COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
_HINTS = {
    "=": sentence("give only the right-hand side, and write == to compare"),
    "−": sentence("write - for minus"),
    "–": sentence("write - for minus"),
    "×": sentence("write * to multiply"),
    "·": sentence("write * to multiply"),
    "&": sentence("multiply two comparisons for 'and'"),
    "|": sentence("take the max of two comparisons for 'or'"),
    "[": sentence("group with round brackets"),
}


class Step(NamedTuple):
    """An operation on the results of earlier steps, or else a `number` or a `name` with its content."""

    operation: str
    arguments: tuple[int, ...] = ()
    content: Any = None


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def parse(text: str) -> tuple[Step, ...]:
    """The steps of `text`, each after those it needs. The last is its value; repeats are done once."""
    if not isinstance(text, str):
        raise ModelError(f"an expression is text, not {type(text).__name__}")
    if len(text) > MAX_CHARACTERS:
        raise ModelError(
            sentence("the expression is too long: the limit is {limit:,} characters", limit=MAX_CHARACTERS)
        )
    if not text.strip():
        raise ModelError(sentence("the expression is empty"))
    return _Parser(text.rstrip()).steps()


def _tokens(text: str) -> Iterator[_Token]:
    for match in _TOKEN.finditer(text):
        kind = str(match.lastgroup)
        yield _Token(kind, match[kind], match.start(kind))
    yield _Token("end", "", len(text))


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = _tokens(text)
        self._next = next(self._tokens)
        self._steps: dict[Step, int] = {}
        self._depth = 0

    def steps(self) -> tuple[Step, ...]:
        self._comparison()
        if self._next.kind != "end":
            self._unexpected(sentence("an operator"))
        return tuple(self._steps)

    def _comparison(self) -> int:
        left, chain = self._sum(), None
        while self._next.text in _COMPARISONS:
            symbol, right = self._take().text, self._sum()
            link = self._add(symbol, left, right)
            left, chain = right, link if chain is None else self._add("*", chain, link)
        return left if chain is None else chain

    def _sum(self) -> int:
        left = self._product()
        while self._next.text in ("+", "-"):
            left = self._add(self._take().text, left, self._product())
        return left

    def _product(self) -> int:
        left = self._factor()
        while self._next.text in ("*", "/"):
            left = self._add(self._take().text, left, self._factor())
        return left

    def _factor(self) -> int:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            self._refuse(
                sentence("the expression is nested too deeply: the limit is {limit} levels", limit=MAX_DEPTH),
                self._next,
            )
        if self._next.text in ("+", "-"):
            result = self._factor() if self._take().text == "+" else self._add("negate", self._factor())
        else:
            result = self._atom()
            if self._next.text in ("**", "^"):
                self._take()
                result = self._add("**", result, self._factor())
        self._depth -= 1
        return result

    def _atom(self) -> int:
        if self._next.text == "(":
            self._take()
            inner = self._comparison()
            self._close()
            return inner
        if self._next.kind not in ("number", "name"):
            self._unexpected(sentence("a number, a name or '('"))
        token = self._take()
        if token.kind == "number":
            if math.isinf(float(token.text)):
                self._refuse(sentence("the number is too large"), token)
            return self._add("number", content=float(token.text))
        if self._next.text == "(":
            return self._call(token)
        if token.text == "pi":
            return self._add("number", content=math.pi)
        return self._add("name", content=token.text)

    def _call(self, token: _Token) -> int:
        if token.text not in FUNCTIONS and token.text not in SYNONYMS:
            # Only a near miss: `lg` is the decimal logarithm, and `log` is not.
            near = difflib.get_close_matches(token.text[:40].lower(), FUNCTIONS, n=1, cutoff=0.85)
            hint = (
                sentence("did you mean '{name}'?", name=near[0])
                if near
                else sentence("allowed: {names}", names=", ".join(FUNCTIONS))
            )
            self._refuse(sentence("'{text:.40}' is not an allowed function", text=token.text), token, hint)
        name = SYNONYMS.get(token.text, token.text)
        self._take()
        arguments = [self._comparison()]
        while self._next.text == ",":
            self._take()
            arguments.append(self._comparison())
        self._close()
        takes_many, count = name in ("min", "max"), len(OPERATIONS[name].partials)
        if len(arguments) < count or (len(arguments) > count and not takes_many):
            wanted = sentence("{count} arguments", count=count) if count > 1 else sentence("1 argument")
            if takes_many:
                wanted = sentence("{count} or more arguments", count=count)
            self._refuse(
                sentence(
                    "{text} takes {wanted}, not {count}", text=token.text, wanted=wanted, count=len(arguments)
                ),
                token,
            )
        result = self._add(name, *arguments[:count])
        for further in arguments[count:]:
            result = self._add(name, result, further)
        return result

    def _close(self) -> None:
        if self._next.text != ")":
            self._unexpected(sentence("an operator or ')'"))
        self._take()

    def _take(self) -> _Token:
        token, self._next = self._next, next(self._tokens)
        return token

    def _add(self, operation: str, *arguments: int, content: Any = None) -> int:
        if len(self._steps) >= MAX_STEPS:
            raise ModelError(
                sentence("the expression is too long: the limit is {limit:,} operations", limit=MAX_STEPS)
            )
        return self._steps.setdefault(Step(operation, arguments, content), len(self._steps))

    def _unexpected(self, expected: str) -> NoReturn:
        token = self._next
        if token.kind == "stray":
            self._refuse(
                sentence("{text!r} is not allowed", text=token.text), token, _HINTS.get(token.text, "")
            )
        found = sentence("the end") if token.kind == "end" else f"'{token.text:.40}'"
        hint = sentence("decimals are written with a point") if token.text == "," else ""
        self._refuse(
            sentence("expected {expected} but found {found}", expected=expected, found=found), token, hint
        )

    def _refuse(self, cause: str, token: _Token, hint: str = "") -> NoReturn:
        around = " ".join(self._text[max(0, token.position - 15) : token.position + 15].split())
        placed = sentence(
            "{cause}, at character {at} (near {around!r})", cause=cause, at=token.position + 1, around=around
        )
        raise ModelError(joined([placed, hint], "; ") if hint else placed)

"""A parsed expression: its value and exact derivatives, on arrays."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from reliability.arrays import Values
from reliability.errors import ModelError
from reliability.expressions.operations import OPERATIONS, SELECTORS
from reliability.expressions.parser import Step, parse
from reliability.sentences import sentence


class Expression:
    """Numbers, names, `+ - * / ** ^`, comparisons (1 or 0), `pi` and a fixed list of functions.

    Values broadcast. An undefined operation gives NaN, silently; text that is not allowed, or is too long
    or deep, raises `ModelError` with the place.
    """

    def __init__(self, text: str) -> None:
        self._load(text, parse(text))

    def __repr__(self) -> str:
        return f"Expression({self.text!r})"

    def __call__(self, /, **values: Values) -> Values:
        return self.value(values)

    def __getstate__(self) -> tuple[str, tuple[Step, ...]]:
        return self.text, self._steps

    def __setstate__(self, state: tuple[str, tuple[Step, ...]]) -> None:
        self._load(*state)

    @property
    def size(self) -> int:
        """The number of steps that one evaluation takes."""
        return len(self._steps)

    @property
    def is_comparison(self) -> bool:
        return self._steps[-1].operation in ("<", "<=", ">", ">=", "==", "!=")

    def uses(self, *operations: str) -> bool:
        """Whether it has any of these functions or operators."""
        return any(step.operation in operations for step in self._steps)

    def value(self, values: Mapping[str, Values]) -> Values:
        results = self._inputs(values)
        with np.errstate(all="ignore"):
            for index, function, arguments, spent in self._program:
                results[index] = function(*[results[argument] for argument in arguments])
                for argument in spent:
                    results[argument] = None
        return results[-1]

    def gradient(self, values: Mapping[str, Values], wrt: Sequence[str]) -> tuple[Values, list[Values]]:
        """The value, and its derivative by each of `wrt`; a derivative that is constant may be a scalar."""
        results = self._inputs(values)
        wanted = {self._places[name] for name in wrt if name in self._places}
        adjoints: dict[int, Values] = {len(results) - 1: 1.0}
        with np.errstate(all="ignore"):
            for index, function, arguments, _ in self._program:
                results[index] = function(*[results[argument] for argument in arguments])
                if not wanted.isdisjoint(arguments):
                    wanted.add(index)
            for index, _, arguments, _ in reversed(self._program):
                if (adjoint := adjoints.pop(index, None)) is None:
                    continue
                operands = [results[argument] for argument in arguments]
                partials = OPERATIONS[self._steps[index].operation].partials
                for argument, partial in zip(arguments, partials, strict=True):
                    if partial is None or argument not in wanted:
                        continue
                    term = adjoint * partial(results[index], *operands)
                    if self._selects:
                        # A branch that is not taken may be undefined.
                        term = np.where(adjoint == 0, 0.0, term)
                    adjoints[argument] = adjoints[argument] + term if argument in adjoints else term
        return results[-1], [adjoints.get(self._places.get(name, -1), 0.0) for name in wrt]

    def branches(self) -> list["Expression"]:
        """The terms of its outermost `min`: it is negative exactly where one of them is. Else itself."""
        pending, terms = [len(self._steps) - 1], []
        while pending:
            index = pending.pop()
            if self._steps[index].operation == "min":
                pending += self._steps[index].arguments
            else:
                terms.append(index)
        return [self._part(index) for index in sorted(set(terms))]

    def symbolic(self, inputs: Mapping[str, str], output: str) -> str:
        """The same formula as an ExprTk program for OpenTURNS, with each name spelt as in `inputs`."""
        spelt: list[str] = []
        lines = []
        for index, step in enumerate(self._steps):
            if step.arguments:
                formula = OPERATIONS[step.operation].symbolic.format(*(spelt[at] for at in step.arguments))
                lines.append(f"var step{index} := {formula};")
                spelt.append(f"step{index}")
            else:
                spelt.append(inputs[step.content] if step.operation == "name" else repr(step.content))
        return " ".join([*lines, f"{output} := {spelt[-1]};"])

    def _load(self, text: str, steps: tuple[Step, ...]) -> None:
        self.text = text
        self._steps = steps
        self._places = {step.content: index for index, step in enumerate(steps) if step.operation == "name"}
        self.names: tuple[str, ...] = tuple(self._places)
        """In the order in which they first appear."""
        self._numbers = [np.float64(step.content) if step.operation == "number" else None for step in steps]
        self._selects = any(step.operation in SELECTORS for step in steps)
        last_use = {argument: index for index, step in enumerate(steps) for argument in step.arguments}
        self._program = [
            (index, OPERATIONS[name].value, arguments, [at for at in arguments if last_use[at] == index])
            for index, (name, arguments, _) in enumerate(steps)
            if arguments
        ]

    def _inputs(self, values: Mapping[str, Values]) -> list[Any]:
        results: list[Any] = self._numbers.copy()
        for name, index in self._places.items():
            if name not in values:
                raise ModelError(sentence("the expression needs a value for '{name}'", name=name))
            results[index] = np.asarray(values[name], dtype=float)[()]
        return results

    def _part(self, last: int) -> "Expression":
        needed, pending = {last}, [last]
        while pending:
            new = set(self._steps[pending.pop()].arguments) - needed
            needed |= new
            pending += new
        part = object.__new__(Expression)
        part._load(f"a term of {self.text}", _renumbered(self._steps, sorted(needed)))
        return part


def _renumbered(steps: Sequence[Step], kept: Iterable[int]) -> tuple[Step, ...]:
    places = {old: new for new, old in enumerate(kept)}
    return tuple(
        steps[old]._replace(arguments=tuple(places[at] for at in steps[old].arguments)) for old in places
    )

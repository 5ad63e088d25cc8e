"""Limit states (DB-SE C.3.1): an expression, a Python function, or a system of them. Failure is g < 0."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import numpy as np

from reliability.arrays import Array, Values
from reliability.distributions import Distribution
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.expressions.parser import MAX_CHARACTERS

Definition = str | Expression | Callable[..., Any]


@dataclass(frozen=True)
class System:
    """Fails when every component of any one cut set fails (DB-SE C.10).

    `components` maps names to limit states, each an expression or a function. `cut_sets` lists sets of those
    names.
    """

    components: Mapping[str, Definition]
    cut_sets: Sequence[Sequence[str]]

    def __post_init__(self) -> None:
        if not self.cut_sets or any(isinstance(cut, str) or not cut for cut in self.cut_sets):
            raise ModelError("cut_sets is a list of lists of component names, none of them empty")
        listed = {name for cut in self.cut_sets for name in cut}
        if unknown := sorted(listed - self.components.keys()):
            raise ModelError(f"the cut sets name '{unknown[0]}', which is not a component")
        if idle := sorted(self.components.keys() - listed):
            raise ModelError(f"the component '{idle[0]}' is in no cut set")

    @classmethod
    def series(cls, components: Mapping[str, Definition]) -> Self:
        """Fails when any component does."""
        return cls(components, [[name] for name in components])

    @classmethod
    def parallel(cls, components: Mapping[str, Definition]) -> Self:
        """Fails when all components do."""
        return cls(components, [list(components)])


class Function:
    """A Python function of the variables, by name. Outside its mathematical domain it counts as NaN."""

    def __init__(
        self, function: Callable[..., Any], variables: Mapping[str, Distribution], vectorised: bool | None
    ) -> None:
        self._function = function
        self.names = _arguments(function, variables)
        if vectorised is None:
            vectorised = (
                not self.names or not variables.keys() >= set(self.names) or self._takes_arrays(variables)
            )
        self.vectorised = vectorised

    def value(self, values: Mapping[str, Values]) -> Values:
        columns = np.broadcast_arrays(*(np.atleast_1d(values[name]) for name in self.names))
        with np.errstate(all="ignore"):
            return self._at_once(columns) if self.vectorised else self._one_by_one(columns)

    def branches(self) -> list["Function"]:
        return [self]

    def _at_once(self, columns: Sequence[Array]) -> Array:
        # Copies, since a function may change its arguments in place.
        result = _numbers(
            self._function(**{name: x.copy() for name, x in zip(self.names, columns, strict=True)})
        )
        if columns and result.shape != columns[0].shape:
            raise ModelError("a vectorised limit state returns one value for each value of its arguments")
        return result

    def _one_by_one(self, columns: Sequence[Array]) -> Array:
        results = []
        for point in zip(*(column.tolist() for column in columns), strict=True):
            try:
                results.append(self._function(**dict(zip(self.names, point, strict=True))))
            except ArithmeticError:
                results.append(math.nan)
            except ValueError as error:
                if not str(error).startswith(("math domain error", "expected a")):
                    raise
                results.append(math.nan)
        numbers = _numbers(results)
        if numbers.size != len(results):
            raise ModelError("a limit state returns one number; for several, use a System")
        return numbers.ravel()

    def _takes_arrays(self, variables: Mapping[str, Distribution]) -> bool:
        """Whether it gives the same for a few points together as for each alone."""
        scores = np.random.default_rng(0).standard_normal((len(self.names), 4))
        first = np.zeros(4, dtype=np.intp)
        columns = [
            variables[name].take(first).from_standard(z) for name, z in zip(self.names, scores, strict=True)
        ]
        with np.errstate(all="ignore"):
            try:
                together = self._at_once(columns)
            except Exception:
                return False
            try:
                alone = self._one_by_one(columns)
            except (AttributeError, IndexError, TypeError):
                return True
        return np.allclose(together, alone, rtol=1e-9, atol=0, equal_nan=True)


def _arguments(function: Callable[..., Any], variables: Mapping[str, Distribution]) -> tuple[str, ...]:
    names = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += [other for other in variables if other not in names]
        elif parameter.kind in (parameter.POSITIONAL_ONLY, parameter.VAR_POSITIONAL):
            raise ModelError("a limit state takes the variables by name, as in `lambda R, S: R - S`")
        elif name in variables or parameter.default is parameter.empty:
            names.append(name)
    return tuple(names)


def _numbers(result: Any) -> Array:
    values = np.asarray(result)
    if values.dtype.kind == "c":
        return np.where(values.imag == 0, values.real, np.nan)
    if values.dtype.kind not in "fiu":
        raise ModelError(
            "a limit state returns a number that is negative at failure, not True, False or None"
        )
    return values.astype(float, copy=False)


class CutSets:
    """A system that has a Python function among its components, or is too long for one expression."""

    def __init__(self, components: Mapping[str, "Margin"], cut_sets: Sequence[Sequence[str]]) -> None:
        self._components = {name: components[name] for cut in cut_sets for name in cut}
        self._cut_sets = cut_sets
        self.names: tuple[str, ...] = tuple(
            dict.fromkeys(name for g in self._components.values() for name in g.names)
        )
        self.vectorised = all(is_vectorised(g) for g in self._components.values())

    def value(self, values: Mapping[str, Values]) -> Values:
        margins = {name: g.value(values) for name, g in self._components.items()}
        return reduce(
            np.minimum, (reduce(np.maximum, (margins[name] for name in cut)) for cut in self._cut_sets)
        )

    def branches(self) -> list["CutSets"]:
        return [CutSets(self._components, [cut]) for cut in self._cut_sets]


Margin = Expression | Function | CutSets
"""A limit state that is ready to be evaluated."""


def is_vectorised(g: Margin) -> bool:
    return isinstance(g, Expression) or g.vectorised


def prepare(g: Definition, variables: Mapping[str, Distribution], vectorised: bool | None) -> Margin:
    if isinstance(g, str):
        g = Expression(g)
    if isinstance(g, Expression):
        if g.is_comparison:
            raise ModelError(
                "the limit state is a comparison; write a margin that is negative at failure: R - S"
            )
        return g
    if not callable(g):
        raise ModelError("a limit state is an expression, a function or a System")
    return Function(g, variables, vectorised)


def join(components: Mapping[str, Margin], cut_sets: Sequence[Sequence[str]]) -> Margin:
    """One limit state for a system: the least, over its cut sets, of the largest of their components."""
    texts = {name: g.text for name, g in components.items() if isinstance(g, Expression)}
    if (
        len(texts) < len(components)
        or sum(len(texts[name]) + 8 for cut in cut_sets for name in cut) > MAX_CHARACTERS
    ):
        return CutSets(components, cut_sets)

    def call(function: str, terms: list[str]) -> str:
        return terms[0] if len(terms) == 1 else f"{function}({', '.join(terms)})"

    return Expression(call("min", [call("max", [texts[name] for name in cut]) for cut in cut_sets]))

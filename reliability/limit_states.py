"""Limit states (DB-SE C.3.1): an expression, a Python function, or a system of them. Failure is g < 0."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import numpy as np

from reliability.arrays import Values
from reliability.distributions import Distribution
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.expressions.parser import MAX_CHARACTERS
from reliability.functions import Function, Gradient
from reliability.sentences import sentence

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
            raise ModelError(sentence("cut_sets is a list of lists of component names, none of them empty"))
        listed = {name for cut in self.cut_sets for name in cut}
        if unknown := sorted(listed - self.components.keys()):
            raise ModelError(
                sentence("the cut sets name '{name}', which is not a component", name=unknown[0])
            )
        if idle := sorted(self.components.keys() - listed):
            raise ModelError(sentence("the component '{name}' is in no cut set", name=idle[0]))

    @classmethod
    def series(cls, components: Mapping[str, Definition]) -> Self:
        """Fails when any component does."""
        return cls(components, [[name] for name in components])

    @classmethod
    def parallel(cls, components: Mapping[str, Definition]) -> Self:
        """Fails when all components do."""
        return cls(components, [list(components)])


class CutSets:
    """A system that has a Python function among its components, or is too long for one expression."""

    def __init__(self, components: Mapping[str, "Margin"], cut_sets: Sequence[Sequence[str]]) -> None:
        self._components = {name: components[name] for cut in cut_sets for name in cut}
        self._cut_sets = cut_sets
        self.names: tuple[str, ...] = tuple(
            dict.fromkeys(name for g in self._components.values() for name in g.names)
        )

    @property
    def vectorised(self) -> bool:
        return all(is_vectorised(g) for g in self._components.values())

    def value(self, values: Mapping[str, Values]) -> Values:
        margins = self._margins(values)
        return reduce(
            np.minimum, (reduce(np.maximum, (margins[name] for name in cut)) for cut in self._cut_sets)
        )

    def branches(self) -> list["CutSets"]:
        return [CutSets(self._components, [cut]) for cut in self._cut_sets]

    def _margins(self, values: Mapping[str, Values]) -> dict[str, Values]:
        return {name: g.value(values) for name, g in self._components.items()}


Margin = Expression | Function | CutSets
"""A limit state that is ready to be evaluated."""


def is_vectorised(g: Margin) -> bool:
    return isinstance(g, Expression) or g.vectorised


def parts(g: Margin) -> list[Expression | Function]:
    """The expressions and functions that it is made of."""
    return (
        [part for each in g._components.values() for part in parts(each)] if isinstance(g, CutSets) else [g]
    )


def prepare(
    g: Definition, variables: Mapping[str, Distribution], vectorised: bool | None, gradient: Gradient = None
) -> Margin:
    if isinstance(g, str):
        g = Expression(g)
    if isinstance(g, Expression):
        if g.is_comparison:
            raise ModelError(
                sentence("the limit state is a comparison; write a margin that is negative at failure: R - S")
            )
        return g
    if not callable(g):
        raise ModelError("a limit state is an expression, a function or a System")
    return Function(g, variables, vectorised, gradient)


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

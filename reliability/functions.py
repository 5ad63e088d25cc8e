"""A limit state written as a Python function of the variables, by name."""

import inspect
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np

from reliability.arrays import Array, Values
from reliability.distributions import Distribution
from reliability.errors import ModelError

Gradient = Callable[..., Mapping[str, Any]] | Literal[True] | None
"""A function that gives the derivatives by name, or True if the limit state returns them after its value."""


@dataclass(frozen=True)
class Call:
    """All that a worker needs. Points are columns, and so are results: g, and then its derivatives."""

    function: Callable[..., Any]
    names: tuple[str, ...]
    gradient: Gradient = None
    by: tuple[str, ...] = ()
    """The variables whose derivatives are wanted."""

    @property
    def width(self) -> int:
        return 1 + len(self.by)

    def named(self, point: Array) -> dict[str, float]:
        return dict(zip(self.names, point.tolist(), strict=True))

    def at_once(self, points: Array) -> Array:
        with np.errstate(all="ignore"):
            # Copies, since a function may change its arguments in place.
            g, *slopes = self._results(lambda: dict(zip(self.names, points.copy(), strict=True)))
        g = _numbers(g)
        if self.names and g.shape != points.shape[1:]:
            raise ModelError("a vectorised limit state returns one value for each value of its arguments")
        if self.names and not slopes:
            return g[None].copy()
        return np.array([np.broadcast_to(_numbers(row), points.shape[1:]) for row in (g, *slopes)])

    def one_by_one(self, points: Array, on_error: Callable[[int, Exception], None]) -> Array:
        results = []
        with np.errstate(all="ignore"):
            for column, point in enumerate(points.T.tolist()):
                try:
                    results += self._results(dict(zip(self.names, point, strict=True)).copy)
                except Exception as error:
                    on_error(column, error)
                    results += [math.nan] * self.width
        if any(not isinstance(result, float) and np.size(result) != 1 for result in results):
            raise ModelError("a limit state returns one number; for several, use a System")
        numbers = [result if isinstance(result, float) else _numbers(result).item() for result in results]
        return np.reshape(numbers, (-1, self.width)).T

    def _results(self, arguments: Callable[[], dict[str, Any]]) -> list[Any]:
        g = self.function(**arguments())
        slopes: Any = None
        if self.gradient is True:
            if not isinstance(g, tuple) or len(g) != 2:
                raise ModelError("with gradient=True, the limit state returns g and its derivatives by name")
            g, slopes = g
        elif self.by and self.gradient is not None:
            slopes = self.gradient(**arguments())
        if not self.by:
            return [g]
        if not isinstance(slopes, Mapping):
            raise ModelError('a gradient maps names to derivatives, as in {"R": 1.0, "S": -1.0}')
        if missing := [name for name in self.by if name not in slopes]:
            raise ModelError(f"the gradient gives no derivative by '{missing[0]}'")
        return [g, *(slopes[name] for name in self.by)]


class Function:
    """Outside its mathematical domain it counts as NaN. Nothing calls it until a value is needed."""

    def __init__(
        self,
        function: Callable[..., Any],
        variables: Mapping[str, Distribution],
        vectorised: bool | None,
        gradient: Gradient = None,
    ) -> None:
        self.names, self.defaults = _arguments(function, variables)
        self.declared = vectorised
        self.has_gradient = gradient is not None
        self.is_assumed_scalar = False
        self._call = Call(function, self.names, gradient)
        self._variables = {name: variables[name] for name in self.names if name in variables}

    @cached_property
    def vectorised(self) -> bool:
        return self.takes_arrays(lambda calls: None) if self.declared is None else self.declared

    def value(self, values: Mapping[str, Values]) -> Values:
        return self._on(self._call, values)[0]

    def gradient(self, values: Mapping[str, Values], wrt: Sequence[str]) -> tuple[Values, list[Values]]:
        """The value, and the user's derivative by each of `wrt`."""
        by = tuple(name for name in wrt if name in self.names)
        g, *rows = self._on(replace(self._call, by=by), values)
        slopes = dict(zip(by, rows, strict=True))
        return g, [slopes.get(name, 0.0) for name in wrt]

    def branches(self) -> list["Function"]:
        return [self]

    def takes_arrays(self, charge: Callable[[int], None]) -> bool:
        """Whether it gives the same for a few points together as for each alone. `charge` counts them."""
        if not self.names or len(self._variables) < len(self.names):
            return True
        scores = np.random.default_rng(0).standard_normal((len(self.names), 4))
        first = np.zeros(4, dtype=np.intp)
        points = np.array(
            [x.take(first).from_standard(z) for x, z in zip(self._variables.values(), scores, strict=True)]
        )
        try:
            together = self._call.at_once(points)
        except Exception:
            charge(1)
            return False
        errors: list[Exception] = []
        charge(8)
        alone = self._call.one_by_one(points, lambda column, error: errors.append(error))
        if any(isinstance(error, AttributeError | IndexError | TypeError) for error in errors):
            return True
        return np.allclose(together, alone, rtol=1e-9, atol=0, equal_nan=True)

    def _on(self, call: Call, values: Mapping[str, Values]) -> Array:
        if not self.names:
            return call.at_once(np.empty((0, 1)))
        given = [values[name] for name in self.names]
        shapes = {np.shape(x) for x in given} - {()}
        columns = np.empty(
            (len(given), *(shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(1, *shapes)))
        )
        for column, x in zip(columns, given, strict=True):
            column[...] = x
        return self._evaluate(call, columns.reshape(len(columns), -1)).reshape(call.width, *columns.shape[1:])

    def _evaluate(self, call: Call, points: Array) -> Array:
        return call.at_once(points) if self.vectorised else call.one_by_one(points, _raise_unless_domain)


def is_domain_error(error: Exception) -> bool:
    """Whether it is how Python's own arithmetic says NaN."""
    is_from_math = isinstance(error, ValueError) and str(error).startswith(
        ("math domain error", "expected a")
    )
    return is_from_math or isinstance(error, ArithmeticError)


def _raise_unless_domain(column: int, error: Exception) -> None:
    if not is_domain_error(error):
        raise error


def _arguments(
    function: Callable[..., Any], variables: Mapping[str, Distribution]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The variables that it takes, and the arguments that keep their defaults."""
    names, defaults = [], []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            names += [other for other in variables if other not in names]
        elif parameter.kind in (parameter.POSITIONAL_ONLY, parameter.VAR_POSITIONAL):
            raise ModelError("a limit state takes the variables by name, as in `lambda R, S: R - S`")
        elif name in variables or parameter.default is parameter.empty:
            names.append(name)
        else:
            defaults.append(name)
    return tuple(names), tuple(defaults)


def _numbers(result: Any) -> Array:
    values = np.asarray(result)
    if values.dtype.kind == "c":
        return np.where(values.imag == 0, values.real, np.nan)
    if values.dtype.kind not in "fiu":
        raise ModelError(
            "a limit state returns a number that is negative at failure, not True, False or None"
        )
    return values.astype(float, copy=False)

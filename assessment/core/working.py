"""The working of a formula, recorded by running the very function that computes it.

A formula is written once, on arrays. Given `Quantity` values in their place, the same function also builds
its own expression, and `step` names the parts that a reader should see. On arrays, `step` does nothing.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from assessment.core.text import Text
from assessment.core.wording import formula, join, number

Value = TypeVar("Value")

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
"""How tightly an expression binds. One that binds less than its place asks for is put in brackets."""
_INFIX = {
    "add": ("{a} + {b}", _SUM, _SUM),
    "subtract": ("{a} − {b}", _SUM, _PRODUCT),
    "multiply": ("{a}·{b}", _PRODUCT, _PRODUCT),
    "divide": ("{a}/{b}", _PRODUCT, _POWER),
}
"""The template of each operator, how tightly it binds, and how tightly its right side must."""
_PREFIX = {"sqrt": ("√{a}", _POWER), "cbrt": ("∛{a}", _POWER), "negative": ("−{a}", _SUM)}
_CALLS = {"minimum": "min", "maximum": "max"}
_NEUTRAL = {"add": (0, 0), "subtract": (None, 0), "multiply": (1, 1), "divide": (None, 1)}
"""The constant, on the left and on the right, that leaves the other side as it is."""
_NOISE = 1e-6
"""Less is the rounding of a force that is nil, and is written as 0."""
_GUARD = 1e-5
"""A constant lower limit below this only keeps a division finite, and is not shown."""


@dataclass(frozen=True, kw_only=True)
class Step:
    """One line of a worked check: `symbol = formula = numbers = value unit`."""

    symbol: Text
    formula: Text
    """In symbols; or, for a value that a solver finds, in words."""
    numbers: Text | None
    """The formula with the value of each symbol. None where it is in words."""
    value: float
    unit: str
    """Empty for a ratio."""
    clause: str

    def __hash__(self) -> int:
        # Hashing the formulas would write each of them out, at every operation that gathers its steps.
        return hash((self.symbol, self.unit))

    @property
    def digits(self) -> Text:
        """`value` as later lines quote it."""
        return _digits(self.value)


@dataclass(frozen=True, eq=False)
class Quantity(NDArrayOperatorsMixin):
    """One number that remembers how it was computed. NumPy's arithmetic works on it."""

    value: float
    symbols: Text
    numbers: Text
    binding: int = _ATOM
    steps: tuple[Step, ...] = ()
    """Those that lead to it, in order."""
    is_constant: bool = False
    is_symbol: bool = False

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **_: Any) -> Any:
        parts = [_as_quantity(each) for each in inputs]
        with np.errstate(all="ignore"):
            value = ufunc(*(np.float64(part.value) for part in parts))
        # A comparison only chooses a branch, which is then the one that is shown.
        return value if isinstance(value, np.bool_) else _applied(ufunc.__name__, float(value), parts)

    def __array_function__(self, function: Callable[..., Any], _: Any, args: Any, kwargs: Any) -> Any:
        if function is np.clip:
            return np.minimum(np.maximum(args[0], args[1]), args[2])
        if function is np.where:
            return args[1] if args[0] else args[2]
        if function in (np.zeros_like, np.ones_like, np.full_like):
            return function(self.value, *args[1:])
        return NotImplemented


def given(symbol: str, value: Any) -> Any:
    """An input of a formula, to pass in place of an array. `V~Ed~` has a subscript."""
    value = float(np.asarray(value).item())
    return Quantity(value, formula(symbol), _digits(value), _SUM if value < 0 else _ATOM, is_symbol=True)


def step(symbol: str, value: Value, unit: str = "", clause: str = "") -> Value:
    """`value` itself. If it is a `Quantity`, it also becomes a line of the working, under that symbol."""
    if not isinstance(value, Quantity):
        return value
    named = given(symbol, value.value)
    line = Step(
        symbol=named.symbols,
        formula=value.symbols,
        numbers=value.numbers,
        value=value.value,
        unit=unit,
        clause=clause,
    )
    return cast(Value, replace(named, steps=(*value.steps, line)))


def solved(symbol: str, value: Any, unit: str, clause: str, how: Text, after: Iterable[Any] = ()) -> Any:
    """A line for a value that has no closed formula. `after` are the quantities to show before it."""
    named = given(symbol, value)
    line = Step(symbol=named.symbols, formula=how, numbers=None, value=named.value, unit=unit, clause=clause)
    return replace(named, steps=(*steps_of(*after), line))


def steps_of(*quantities: Any) -> tuple[Step, ...]:
    """The lines that lead to these quantities, each once. Plain numbers among them have none."""
    return tuple(dict.fromkeys(line for each in quantities for line in getattr(each, "steps", ())))


def _digits(value: float) -> Text:
    if abs(value) < _NOISE:
        return number(0, "d")
    return number(value, ".0f" if 1e4 <= abs(value) < 1e7 else ".4g")


def _as_quantity(value: Any) -> Quantity:
    if isinstance(value, Quantity):
        return value
    constant = given("", value)
    return cast(Quantity, replace(constant, symbols=constant.numbers, is_constant=True, is_symbol=False))


def _applied(name: str, value: float, parts: list[Quantity]) -> Any:
    """The result of the NumPy function of that name."""
    if name == "multiply" and any(part.is_constant and part.value == 0 for part in parts):
        return 0.0
    for position, part in enumerate(parts):
        if part.is_constant and _changes_nothing(name, position, part.value):
            return replace(parts[1 - position], value=value)
    symbols, binding = _written(name, [(part.symbols, part.binding) for part in _as_symbols(parts)])
    numbers, _ = _written(name, [(part.numbers, part.binding) for part in parts])
    return Quantity(value, symbols, numbers, binding, steps_of(*parts))


def _as_symbols(parts: list[Quantity]) -> Iterator[Quantity]:
    """A symbol needs no brackets, even where its value is negative."""
    for part in parts:
        yield replace(part, binding=_ATOM) if part.is_symbol and part.binding != _ATOM else part


def _changes_nothing(name: str, position: int, constant: float) -> bool:
    if name in _NEUTRAL:
        return _NEUTRAL[name][position] == constant
    return (name == "maximum" and 0 < constant < _GUARD) or (name == "minimum" and constant == math.inf)


def _written(name: str, parts: list[tuple[Text, int]]) -> tuple[Text, int]:
    def bound(position: int, least: int) -> Text:
        text, binding = parts[position]
        return text if binding >= least else formula("({a})", a=text)

    if name in _INFIX:
        template, binding, right = _INFIX[name]
        return formula(template, a=bound(0, binding), b=bound(1, right)), binding
    if name in _PREFIX:
        return formula(_PREFIX[name][0], a=bound(0, _ATOM)), _PREFIX[name][1]
    if name == "absolute":
        return formula("|{a}|", a=parts[0][0]), _ATOM
    if name == "hypot":
        return formula("√({a}² + {b}²)", a=bound(0, _ATOM), b=bound(1, _ATOM)), _POWER
    if name == "power":
        template = "{a}²" if parts[1][0].en == "2" else "{a}^{b}"
        return formula(template, a=bound(0, _ATOM), b=bound(1, _ATOM)), _POWER
    # A semicolon parts the arguments, as Spanish has a decimal comma.
    return formula("{f}({a})", f=_CALLS.get(name, name), a=join([text for text, _ in parts], "; ")), _POWER

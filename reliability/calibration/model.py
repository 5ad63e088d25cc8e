"""What is calibrated: the factors of a format, and the members that stand for its field of use (C.7.2.2)."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import Array, Values
from reliability.dependence import Copula, Correlation
from reliability.errors import ModelError
from reliability.sentences import sentence

MAX_MEMBERS = 1_000_000
MAX_FREE_FACTORS = 30

Equation = str | Callable[..., Any]
"""An expression, or a function that takes variables, members' numbers and factors by name."""


class FormatError(ModelError):
    """A fault in a calibration's definition, with the argument and the group where it lies."""

    def __init__(self, cause: str, part: str, group: str = "") -> None:
        super().__init__(cause, part, group)
        self.cause, self.part, self.group = cause, part, group

    def __str__(self) -> str:
        return f"{self.part}{f' of {self.group!r}' if self.group else ''}: {self.cause}"


@dataclass(frozen=True)
class Factor:
    """A partial or combination factor. A `free` one starts at `value`, and stays from `lower` to `upper`."""

    value: float
    """Its value, or the start of the search if it is free."""
    free: bool = field(default=False, kw_only=True)
    """Whether the calibration may change it."""
    lower: float = field(default=0.0, kw_only=True)
    """The least value that the search may give it."""
    upper: float = field(default=math.inf, kw_only=True)
    """The greatest."""

    def __post_init__(self) -> None:
        if not math.isfinite(self.value):
            raise ModelError(sentence("a factor is a finite number, not {value}", value=self.value))
        if self.free and not self.lower < self.upper:
            raise ModelError(
                sentence(
                    "lower ({lower:g}) must be less than upper ({upper:g})",
                    lower=self.lower,
                    upper=self.upper,
                )
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """Representative members that share a design equation and a limit state, such as those of one material.

    Each member is sized by the least `parameter`, within `parameter_range`, that makes `equation` (C.33)
    zero with the variables at their characteristic values. Its β is that of `g` by FORM. Of several
    equations, each written as resistance minus effect, the least governs; of several `g`, the least β.
    """

    variables: Mapping[str, Any]
    """As in `reliability.Problem`. Their parameters may be arrays, with one value a member."""
    equation: Equation | Sequence[Equation]
    g: Equation | Sequence[Equation]
    members: Mapping[str, ArrayLike] = field(default_factory=dict)
    """Named numbers, with one value a member or one for all; see `grid`."""
    characteristic: Mapping[str, Values] = field(default_factory=dict)
    """The mean, for a variable that is left out."""
    dependence: Sequence[Correlation | Copula] = ()
    """As in `reliability.Problem`."""
    parameter: str = "z"
    parameter_range: tuple[float, float] = (0.0, math.inf)
    weights: ArrayLike = 1.0
    """The importance factors of C.7.2.3. A member of weight 0 is evaluated but does not enter D."""
    name: str = ""
    """Of the group, in results and messages."""
    labels: Sequence[str] | None = None
    """A name for each member."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """The factor that a name in the equations stands for in this group: {"gamma_M": "gamma_c"}."""
    target_beta: float | None = None
    """In place of the calibration's own."""

    @property
    def equations(self) -> list[Equation]:
        return _several(self.equation)

    @property
    def limit_states(self) -> list[Equation]:
        return _several(self.g)


def _several(given: Equation | Sequence[Equation]) -> list[Equation]:
    return [given] if isinstance(given, str) or not isinstance(given, Sequence) else list(given)


def grid(**axes: ArrayLike) -> dict[str, Array]:
    """Every combination of the values of `axes`, as `Group.members`. The last axis varies fastest."""
    values = [np.ravel(np.asarray(axis, dtype=float)) for axis in axes.values()]
    require_few_enough(math.prod(axis.size for axis in values))
    return dict(zip(axes, (axis.ravel() for axis in np.meshgrid(*values, indexing="ij")), strict=True))


def require_few_enough(members: int) -> None:
    if members > MAX_MEMBERS:
        raise FormatError(
            sentence(
                "{members:,} members are more than the limit of {limit:,}", members=members, limit=MAX_MEMBERS
            ),
            "members",
        )

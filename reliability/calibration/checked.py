"""A group with its names resolved, its arrays of one length and its equations compiled."""

import copy
import difflib
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike

from reliability import limit_states
from reliability.arrays import Array, Indices, Values
from reliability.calibration.model import Equation, Factor, FormatError, Group, require_few_enough
from reliability.distributions import Constant, Distribution
from reliability.distributions.base import finite
from reliability.distributions.foreign import as_distribution
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.limit_states import Margin, System
from reliability.problem import Problem
from reliability.sentences import sentence
from reliability.space import StandardSpace

MAX_EQUATIONS = 50
_KINK = re.compile(r"\b(min|max|minimum|maximum|abs|where|sign|floor|ceil)\s*\(|[<>=]")


class CheckedGroup:
    def __init__(self, group: Group, factors: Mapping[str, Factor]) -> None:
        self.group = group
        self.variables: dict[str, Distribution] = {}
        self._characteristic: dict[str, Values] = {}
        self._read_variables()
        self._read_members()
        self._factor_names = {name: name for name in factors} | dict(group.aliases)
        self._check_names(factors)
        lower, upper = group.parameter_range
        if not lower < upper:
            raise self.error(
                sentence("lower ({lower:g}) must be less than upper ({upper:g})", lower=lower, upper=upper),
                "parameter_range",
            )
        self.any_parameter = float(np.clip(1.0, lower, upper))
        known = {**self.members, **self._named({name: factor.value for name, factor in factors.items()})}
        known[group.parameter] = np.full(self.size, self.any_parameter)
        scope = self.variables | {name: Constant(value) for name, value in known.items()}
        self.equations = self._compile(group.equations, scope, "equation")
        self._compile(group.limit_states, scope, "g")
        first, *others = group.limit_states
        g = System.series({str(n): one for n, one in enumerate(group.limit_states)}) if others else first
        with self._faults_in("g"):
            Problem(scope, g)
        with self._faults_in("dependence"):
            self.problem = Problem(scope, g, dependence=group.dependence)
        self.needs_many_starts = any(_KINK.search(one) for one in group.limit_states if isinstance(one, str))
        """The limit state may have several design points. Also set when a search shows that it has."""

    @property
    def is_smooth(self) -> bool:
        """Whether β is known to vary smoothly with the factors."""
        equation, *others = self.group.equations
        if others or len(self.group.limit_states) > 1 or self.needs_many_starts:
            return False
        return isinstance(equation, str) and not _KINK.search(equation)

    def margins(self, factors: Mapping[str, float], z: Array, rows: Indices) -> list[Array]:
        """Each design equation at `z`, whose last axis runs over the members `rows`."""
        numbers = {**self.members, **self._characteristic}
        values = {name: x[rows] if np.ndim(x) else x for name, x in numbers.items()}
        values |= self._named(factors) | {self.group.parameter: z}
        return [_value(equation, values) for equation in self.equations]

    def space(self, factors: Mapping[str, float], z: Array) -> StandardSpace:
        """The limit state of the members sized with `z`, which is NaN for those that have no size."""
        sized = self._named(factors) | {self.group.parameter: np.where(np.isnan(z), self.any_parameter, z)}
        space = copy.copy(self.problem._space)
        space.constants = {n: Constant(sized[n]) if n in sized else x for n, x in space.constants.items()}
        return space

    def error(self, cause: str, part: str) -> FormatError:
        return FormatError(cause, part, self.group.name)

    def _named(self, factors: Mapping[str, float]) -> dict[str, Values]:
        return {name: factors[factor] for name, factor in self._factor_names.items()}

    @contextmanager
    def _faults_in(self, part: str) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            raise self.error(error.args[0], part) from None

    def _read_variables(self) -> None:
        for name in self.group.characteristic:
            if name not in self.group.variables:
                raise self.error(sentence("'{name}' is not a variable", name=name), "characteristic")
        for name, given in self.group.variables.items():
            with self._faults_in(f"variables.{name}"):
                variable = self.variables[name] = as_distribution(given)
                value = self.group.characteristic.get(name)
                value = variable.mean if value is None else value
                self._characteristic[name] = finite(sentence("the characteristic value"), np.asarray(value))

    def _read_members(self) -> None:
        group = self.group
        numbers = {f"members.{name}": values for name, values in group.members.items()}
        numbers["weights"] = group.weights
        for part, values in numbers.items():
            with self._faults_in(part):
                numbers[part] = finite("it", values)
        shapes = {part: np.shape(values) for part, values in numbers.items()}
        shapes |= {f"variables.{name}": variable.shape for name, variable in self.variables.items()}
        shapes |= {f"characteristic.{name}": np.shape(x) for name, x in self._characteristic.items()}
        shapes["labels"] = () if group.labels is None else (len(group.labels),)
        lengths = {part: shape[0] for part, shape in shapes.items() if shape}
        self.size = max(lengths.values(), default=1)
        for part, length in lengths.items():
            if length != self.size or not length:
                raise self.error(
                    sentence(
                        "has {length} values, for {count} members; `grid` makes combinations",
                        length=length,
                        count=self.size,
                    ),
                    part,
                )
        require_few_enough(self.size)
        self.weights = self._each(numbers["weights"])
        if (self.weights < 0).any():
            raise self.error(sentence("a weight is zero or positive"), "weights")
        self.members = {name: self._each(numbers[f"members.{name}"]) for name in group.members}
        self.labels = [""] * self.size if group.labels is None else list(map(str, group.labels))

    def _each(self, values: ArrayLike) -> Array:
        return np.zeros(self.size) + np.asarray(values, dtype=float)

    def _check_names(self, factors: Mapping[str, Factor]) -> None:
        for alias, factor in self.group.aliases.items():
            if factor not in factors:
                raise self.error(
                    sentence("'{factor}' is not a factor{hint}", factor=factor, hint=_hint(factor, factors)),
                    f"aliases.{alias}",
                )
        roles = {
            "pi": sentence("the number 3.14159..."),
            self.group.parameter: sentence("the design parameter"),
        }
        kinds = (
            ("members", sentence("a number of the members"), self.members),
            ("factors", sentence("a factor"), self._factor_names),
            ("variables", sentence("a variable"), self.variables),
        )
        for part, role, names in kinds:
            for name in names:
                if name in roles:
                    raise self.error(
                        sentence("'{name}' is already {role}", name=name, role=roles[name]), f"{part}.{name}"
                    )
                roles[name] = role

    def _compile(
        self, given: Sequence[Equation], scope: Mapping[str, Distribution], part: str
    ) -> list[Margin]:
        if not 1 <= len(given) <= MAX_EQUATIONS:
            raise self.error(
                sentence(
                    "needs from 1 to {limit} expressions, not {count}", limit=MAX_EQUATIONS, count=len(given)
                ),
                part,
            )
        compiled = []
        for position, equation in enumerate(given, start=1):
            with self._faults_in(f"{part}[{position}]" if len(given) > 1 else part):
                if isinstance(equation, str) and Expression(equation).is_comparison:
                    raise ModelError(sentence("is a comparison; write a margin, resistance minus effect"))
                compiled.append(prepared := limit_states.prepare(equation, scope, None))
                for name in prepared.names:
                    if name not in scope:
                        kinds = sentence("a variable, a factor or a number of the members")
                        raise ModelError(
                            sentence(
                                "'{name:.60}' is not {kinds}{hint}",
                                name=name,
                                kinds=kinds,
                                hint=_hint(name, scope),
                            )
                        )
                if self.group.parameter not in prepared.names:
                    raise ModelError(
                        sentence(
                            "does not use the design parameter '{parameter}'", parameter=self.group.parameter
                        )
                    )
        return compiled


def _hint(name: str, known: Mapping[str, object]) -> str:
    lowered = {other.lower(): other for other in known}
    near = difflib.get_close_matches(name[:60].lower(), lowered, n=1)
    return sentence("; did you mean '{name}'?", name=lowered[near[0]]) if near else ""


def _value(equation: Margin, values: Mapping[str, Values]) -> Array:
    if isinstance(equation, Expression):
        return equation.value(values)
    # A function is given flat arrays of one length, as it is in FORM.
    arguments = np.broadcast_arrays(*(values[name] for name in equation.names))
    flat = {name: argument.ravel() for name, argument in zip(equation.names, arguments, strict=True)}
    return np.reshape(equation.value(flat), arguments[0].shape)

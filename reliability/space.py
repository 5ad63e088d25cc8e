"""A problem as the methods see it: g as a function of independent standard normals."""

import copy
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from reliability.arrays import Array, Indices, Values
from reliability.calls.ledger import Ledger
from reliability.dependence import GaussianLink, Link
from reliability.distributions import (
    Constant,
    Distribution,
    Exponential,
    Frechet,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from reliability.expressions import Expression
from reliability.functions import Function
from reliability.limit_states import Margin, parts
from reliability.search.noise import Noise, central_differences
from reliability.search.surface import StandardGradient

_BLOCK_VALUES = 2**20
_DEFAULT_WORK = 1e9
_MOST_EVALUATIONS = 5e7
_CLOSED_FORMS = (Normal, Lognormal, Gumbel, Frechet, Weibull, Exponential, Uniform)


class StandardSpace:
    """Its axes are the random variables that matter, sorted by name.

    So neither the order in which variables are given nor an unused one can change any result. Points are
    columns; in a batch, `rows` names each column's problem, and None means one column for each.
    """

    def __init__(self, variables: Mapping[str, Distribution], g: Margin, links: Sequence[Link]) -> None:
        self.limit_state = g
        links = [link for link in links if not set(link.names).isdisjoint(g.names)]
        used = {*g.names, *(name for link in links for name in link.names)}
        self.constants = {name: variables[name] for name in used if isinstance(variables[name], Constant)}
        self.variables = {name: variables[name] for name in sorted(used - self.constants.keys())}
        self.names = tuple(self.variables)
        self.size = len(self.names)
        axes = {name: axis for axis, name in enumerate(self.names)}
        self.links = [(link, [axes[name] for name in link.names]) for link in links]
        self._varying = {name for name in used if variables[name].shape}
        self._is_gaussian = all(isinstance(link, GaussianLink) for link in links)
        self._is_explicit = isinstance(g, Expression) and self._is_gaussian
        self.has_users_gradient = isinstance(g, Function) and g.has_gradient and self._is_gaussian
        self.ledger: Ledger | None = None
        """Where evaluations are entered, during an analysis."""
        self.undefined_fails = False
        self.noise: Noise | None = None

    @property
    def gradient(self) -> StandardGradient | None:
        """The exact gradient where there is one, or long differences where there is noise."""
        if self.noise is not None:
            return central_differences(self.g, self.noise.step)
        return self._linearise if self._is_explicit or self.has_users_gradient else None

    @property
    def calls_functions(self) -> bool:
        return any(isinstance(part, Function) for part in parts(self.limit_state))

    @property
    def may_be_rough(self) -> bool:
        """Whether its slope over a short step may differ from its trend."""
        return any(isinstance(g, Function) or g.uses("floor", "ceil") for g in parts(self.limit_state))

    @property
    def is_thread_safe(self) -> bool:
        return self._is_explicit and not any(x.is_foreign for x in self.variables.values())

    @property
    def work(self) -> float:
        """The rough cost of one evaluation, in draws of a normal. It sizes blocks and default budgets."""
        if any(
            isinstance(g, Function) and not (g.vectorised or g.is_assumed_scalar)
            for g in parts(self.limit_state)
        ):
            return 2000.0 + self.size
        formula = self.limit_state.size / 10 if isinstance(self.limit_state, Expression) else 50
        # A quantile without a closed form, or a copula's, is a search of its own.
        searches = sum(not isinstance(x, _CLOSED_FORMS) for x in self.variables.values())
        searches += sum(len(axes) for link, axes in self.links if not isinstance(link, GaussianLink))
        return self.size + formula + 40 * searches

    @property
    def block(self) -> int:
        """How many points to evaluate at once."""
        return int(min(2**15, max(256, _BLOCK_VALUES / self.work)))

    @property
    def budget(self) -> int:
        """A round number of evaluations that takes some seconds."""
        return int(float(f"{min(_MOST_EVALUATIONS, _DEFAULT_WORK / self.work):.1g}"))

    def with_limit_state(self, g: Margin) -> "StandardSpace":
        """A component or a branch, on the same axes."""
        return self._with(limit_state=g)

    def with_constant(self, name: str, value: float) -> "StandardSpace":
        return self._with(constants=self.constants | {name: Constant(value)})

    def with_noise(self, noise: Noise | None) -> "StandardSpace":
        return self._with(noise=noise)

    def without_gradient(self) -> "StandardSpace":
        return self._with(has_users_gradient=False)

    def with_ledger(self, ledger: Ledger | None) -> "StandardSpace":
        return self._with(ledger=ledger)

    def scores(self, u: Array, rows: Indices | None = None) -> Array:
        """Each variable's normal score, Φ⁻¹(F(x))."""
        z = u.copy() if self.links else u
        for link, axes in self.links:
            z[axes] = link.scores(u[axes], rows)
        return z

    def physical(self, u: Array, rows: Indices | None = None) -> dict[str, Values]:
        return self._values(self._of(self.variables, rows), self.scores(u, rows), rows)

    def evaluate(self, values: Mapping[str, Values], size: int) -> Array:
        """g at `size` points, given by the variables' own values. Every method comes through here."""
        if self.ledger is not None:
            self.ledger.charge(size)
        with np.errstate(all="ignore"):
            return self._entered(self.limit_state.value(values), size)

    def g(self, u: Array, rows: Indices | None = None) -> Array:
        with np.errstate(all="ignore"):
            return self.evaluate(self.physical(u, rows), u.shape[1])

    def draw(self, generator: np.random.Generator, size: int) -> dict[str, Values]:
        """The variables' values at `size` random points."""
        with np.errstate(all="ignore"):
            if self.links:
                return self.physical(generator.standard_normal((self.size, size)))
            values = {name: constant.median for name, constant in self.constants.items()}
            return values | {name: x.draw(generator, size) for name, x in self.variables.items()}

    def importance(self, alpha: Array, u: Array) -> Array:
        """α by variable. With dependence it is the unit gradient by the normal scores, which has no order."""
        if not self.links:
            return alpha
        by_scores = self.push_forward(alpha, u)
        by_scores[[name not in self.limit_state.names for name in self.names]] *= 0.0
        return by_scores / np.linalg.norm(by_scores, axis=0)

    def push_forward(self, by_u: Array, u: Array) -> Array:
        """A gradient by u, at u, as a gradient by the normal scores."""
        by_scores = by_u.copy()
        for link, axes in self.links:
            by_scores[axes] = link.push_forward(by_u[axes], u[axes])
        return by_scores

    def _with(self, **changes: Any) -> "StandardSpace":
        changed = copy.copy(self)
        vars(changed).update(changes)
        return changed

    def _entered(self, g: Values, size: int) -> Array:
        g = g if np.shape(g) == (size,) else np.full(size, g, dtype=float)
        if self.undefined_fails:
            g = np.where(np.isnan(g), -np.inf, g)
        if self.ledger is not None:
            self.ledger.observe(g)
        return g

    def _of(self, variables: Mapping[str, Distribution], rows: Indices | None) -> Mapping[str, Distribution]:
        if rows is None or not self._varying:
            return variables
        return {name: x.take(rows) if name in self._varying else x for name, x in variables.items()}

    def _values(
        self, variables: Mapping[str, Distribution], z: Array, rows: Indices | None
    ) -> dict[str, Values]:
        values = {name: constant.mean for name, constant in self._of(self.constants, rows).items()}
        for (name, variable), score in zip(variables.items(), z, strict=True):
            values[name] = variable.from_standard(score)
        return values

    def _linearise(self, u: Array, rows: Indices) -> tuple[Array, Array]:
        assert isinstance(self.limit_state, Expression | Function)
        if self.ledger is not None:
            self.ledger.charge(u.shape[1])
        variables, z = self._of(self.variables, rows), self.scores(u, rows)
        values = self._values(variables, z, rows)
        g, partials = self.limit_state.gradient(values, self.names)
        gradient = np.empty(u.shape)
        for axis, (name, variable) in enumerate(variables.items()):
            np.multiply(partials[axis], variable.slope(z[axis], values[name]), out=gradient[axis])
        for link, axes in self.links:
            assert isinstance(link, GaussianLink)
            gradient[axes] = link.pull_back(gradient[axes], rows)
        return self._entered(g, u.shape[1]), gradient

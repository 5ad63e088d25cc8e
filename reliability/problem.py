"""A reliability problem: basic variables, their dependence and a limit state (DB-SE C.3.1)."""

import copy
import difflib
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

import numpy as np

from reliability import limit_states
from reliability.arrays import Array
from reliability.calls.model import Calling, Model
from reliability.dependence import Copula, Correlation, links
from reliability.distributions import Constant, Distribution
from reliability.distributions.foreign import as_distribution
from reliability.errors import ModelError
from reliability.expressions import Expression
from reliability.functions import Function, Gradient
from reliability.limit_states import Definition, System
from reliability.sentences import sentence
from reliability.space import StandardSpace

MAX_VARIABLES = 1000
MAX_DEPENDENCES = 10_000
MAX_COMPONENTS = 500
MAX_CUT_SETS = 2000


class Problem:
    """Failure is `limit_state` < 0.

    A variable is one of our distributions, a SciPy or OpenTURNS one, or a number. The limit state is an
    expression, a function that takes variables by name, or a `System`. Whether a function takes arrays is
    found by trying it, unless `vectorised` says. Array parameters make a batch, for `form_batch`.

    `variables` maps names to variables. They are independent, except as `dependence` says. `name` is a title.

    A function's `gradient` takes the same arguments, and maps each random variable's name to ∂g/∂x. If it is
    True, the limit state itself returns g and that mapping. The search for design points then uses it.
    """

    def __init__(
        self,
        variables: Mapping[str, Any],
        limit_state: Definition | System,
        *,
        dependence: Sequence[Correlation | Copula] = (),
        vectorised: bool | None = None,
        name: str = "",
        gradient: Gradient = None,
    ) -> None:
        _check_size(sentence("variables"), len(variables), MAX_VARIABLES)
        _check_size(sentence("correlations and copulas"), len(dependence), MAX_DEPENDENCES)
        self.name = name
        self._variables = {name: _variable(name, given) for name, given in variables.items()}
        self.limit_state = limit_state
        self.dependence = tuple(dependence)
        self._vectorised = vectorised
        self._gradient = gradient
        if gradient is not None and (
            isinstance(limit_state, System | Expression) or not callable(limit_state)
        ):
            raise ModelError(
                "a gradient goes with one Python function, and not with an expression or a System"
            )
        if not (gradient is None or gradient is True or callable(gradient)):
            raise ModelError("the gradient is a function, or True if the limit state returns it")
        shapes = {variable.shape for variable in self._variables.values()} - {()}
        if len(shapes) > 1:
            raise ModelError("array parameters must all have one length, with one value a problem")
        self.shape: tuple[int, ...] = shapes.pop() if shapes else ()
        """() for one problem, and (m,) for a batch of m."""
        self._components = {}
        if isinstance(limit_state, System):
            _check_size(sentence("components"), len(limit_state.components), MAX_COMPONENTS)
            _check_size(sentence("cut sets"), len(limit_state.cut_sets), MAX_CUT_SETS)
            for label, component in limit_state.components.items():
                self._components[label] = limit_states.prepare(component, self._variables, vectorised)
            g = limit_states.join(self._components, limit_state.cut_sets)
        else:
            g = limit_states.prepare(limit_state, self._variables, vectorised, gradient)
        random = {name: x for name, x in self._variables.items() if not isinstance(x, Constant)}
        self._check_names(g, random)
        self._cautions = self._idle_arguments(g)
        self._space = StandardSpace(self._variables, g, links(self.dependence, random))

    def __repr__(self) -> str:
        return f"Problem({self._variables!r}, {self.limit_state!r})"

    @property
    def variables(self) -> Mapping[str, Distribution]:
        return MappingProxyType(self._variables)

    def with_variables(self, changes: Mapping[str, Any]) -> "Problem":
        """The same problem with some variables replaced."""
        if unknown := sorted(changes.keys() - self._variables.keys()):
            raise ModelError(f"'{unknown[0]}' is not a variable of the problem")
        variables = self._variables | dict(changes)
        return Problem(
            variables,
            self.limit_state,
            dependence=self.dependence,
            vectorised=self._vectorised,
            name=self.name,
            gradient=self._gradient,
        )

    def sample(self, size: int, *, seed: int = 0) -> dict[str, Array]:
        """`size` joint values of all the variables, by name, with their dependence. `seed` fixes them."""
        self._require_single()
        generator = np.random.default_rng(seed)
        scores = {name: generator.standard_normal(size) for name in sorted(self._variables)}
        for link in links(self.dependence, self._variables):
            scores |= zip(link.names, link.scores(np.array([scores[n] for n in link.names])), strict=True)
        return {name: variable.from_standard(scores[name]) for name, variable in self._variables.items()}

    def to_openturns(self) -> Any:
        """The failure event as an `openturns.ThresholdEvent`, whose function names its inputs."""
        from reliability.openturns_model import failure_event

        self._require_single()
        return failure_event(self._space)

    def _called(self, calling: Calling) -> "Problem":
        """The problem as one analysis sees it: each evaluation is entered, and made as `calling` says."""

        def through(name: str, g: limit_states.Margin) -> limit_states.Margin:
            return Model(g, name, calling) if isinstance(g, Function) else g

        called, g = copy.copy(self), through("", self._space.limit_state)
        called._components = {name: through(name, part) for name, part in self._components.items()}
        if isinstance(g, limit_states.CutSets) and isinstance(self.limit_state, System):
            g = limit_states.CutSets(called._components, self.limit_state.cut_sets)
        called._space = self._space.with_limit_state(g).with_ledger(calling.ledger)
        called._space.undefined_fails = calling.on_error == "failure"
        return called

    def _idle_arguments(self, g: limit_states.Margin) -> list[str]:
        """A variable that goes unused beside an argument that keeps its default was probably meant for it."""
        functions = [part for part in limit_states.parts(g) if isinstance(part, Function)]
        defaults = {name.lower(): name for function in functions for name in function.defaults}
        linked = {name for item in self.dependence for name in getattr(item, "names", ())}
        cautions = []
        for name in self._variables:
            cutoff = 0.6 if name in linked else 0.0
            near = difflib.get_close_matches(name.lower(), defaults, n=1, cutoff=cutoff)
            if near and name not in g.names:
                cautions.append(
                    f"the limit state does not use the variable '{name}', and its argument "
                    f"'{defaults[near[0]]}' keeps its default: are they meant to be the same?"
                )
        return cautions[:5]

    def _require_single(self) -> None:
        if self.shape:
            raise ModelError(
                f"array parameters make this a batch of {self.shape[0]} problems: use form_batch"
            )

    def _check_names(self, g: limit_states.Margin, random: Mapping[str, Distribution]) -> None:
        for name in g.names:
            if name not in self._variables:
                known = {other.lower(): other for other in self._variables}
                near = difflib.get_close_matches(name[:60].lower(), known, n=1)
                hint = sentence("; did you mean '{name}'?", name=known[near[0]]) if near else ""
                raise ModelError(
                    sentence(
                        "the limit state uses '{name:.60}', which is not a variable{hint}",
                        name=name,
                        hint=hint,
                    )
                )
        if "pi" in self._variables and any(
            isinstance(part, Expression) for part in (g, *self._components.values())
        ):
            raise ModelError(
                sentence("'pi' is the number 3.14159... in an expression: give the variable another name")
            )
        if random.keys().isdisjoint(g.names):
            raise ModelError(sentence("the limit state uses no random variable"))


def _variable(name: str, given: Any) -> Distribution:
    try:
        return as_distribution(given)
    except ModelError as error:
        raise ModelError(sentence("variable '{name}': {cause}", name=name, cause=error.args[0])) from None


def _check_size(what: str, count: int, limit: int) -> None:
    if count > limit:
        raise ModelError(
            sentence(
                "there are {count:,} {what}; the limit is {limit:,}", count=count, what=what, limit=limit
            )
        )

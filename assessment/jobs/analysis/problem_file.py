"""The problem file."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, model_validator

from assessment.core.errors import InputError, words_of
from assessment.core.text import Words
from assessment.core.wording import names, phrase, tr
from assessment.files.kinds import Kind
from assessment.files.toml import Number, Schema, read_toml, validate
from assessment.files.variables import Correlation, Variable
from reliability import Copula, ModelError, Problem, System, correlation_matrix, random_field
from reliability.distributions import Distribution
from reliability.expressions import Expression
from reliability.fields import MAX_POINTS
from reliability.problem import MAX_COMPONENTS, MAX_DEPENDENCES, MAX_VARIABLES

_LIMITS = {
    "variables": MAX_VARIABLES,
    "correlations": MAX_DEPENDENCES,
    "correlation_matrices": 100,
    "fields": 100,
    "copulas": MAX_VARIABLES,
}
_DEPENDENCE_KEYS = ("correlations", "correlation_matrices", "fields", "copulas")

Formula = Annotated[str, AfterValidator(lambda text: Expression(text).text)]


class _Variable(Variable):
    values: tuple[Number, ...] | None = None
    """The values that a discrete variable takes, in its own unit."""
    probabilities: tuple[Number, ...] | None = None
    """The probability of each of those values. They add up to 1."""
    zero_probability: Number | None = None
    """The probability that the variable is exactly 0. The other keys describe it when it is not."""
    random: dict[str, Variable] = Field(default_factory=dict)
    """One or two parameters that are themselves random, such as `mean`, each with its own distribution."""

    def parameters(self) -> dict[str, Any]:
        given = super().parameters()
        given |= self.model_dump(include={"values", "probabilities", "zero_probability"}, exclude_none=True)
        for key, variable in self.random.items():
            if key in given:
                raise ValueError(phrase("{key} is given both as a number and as random", key=key))
            given[key] = variable.build()
        return given

    @model_validator(mode="after")
    def _has_no_idle_key(self) -> "_Variable":
        if not self.is_placed_by_characteristic and (self.characteristic, self.fractile) != (None, None):
            raise ValueError(tr("characteristic and fractile go together, in place of the mean"))
        return self


class _Copula(Schema):
    between: Annotated[tuple[str, ...], Field(min_length=2, max_length=2)]
    """The names of the two variables."""
    family: Literal["clayton", "gumbel", "frank"]
    """The copula's family."""
    theta: Annotated[Number, Field(ge=-30, le=30)]
    """The copula's parameter θ: at least 0 for Clayton's, and at least 1 for Gumbel's."""

    @model_validator(mode="after")
    def _is_in_range(self) -> "_Copula":
        least = {"clayton": 0, "gumbel": 1}.get(self.family)
        if least is not None and self.theta < least:
            raise ValueError(
                phrase("theta is at least {least} in a {family} copula", least=least, family=self.family)
            )
        return self

    def build(self) -> Copula:
        import openturns

        return Copula(self.between, getattr(openturns, f"{self.family.title()}Copula")(self.theta))


class _CorrelationMatrix(Schema):
    between: Annotated[tuple[str, ...], Field(min_length=2, max_length=MAX_POINTS)]
    """The names of the variables, in the order of the rows."""
    matrix: tuple[tuple[Number, ...], ...]
    """Their correlations: symmetric, with 1 on the diagonal."""
    measure: Literal["pearson", "spearman", "kendall", "normal"] = "pearson"
    """Which correlation the numbers are, as in `[[correlations]]`."""


class _RandomField(Schema):
    variable: str
    """The variable that varies from place to place. `E` becomes `E_1`, `E_2` and so on, one a point."""
    points: tuple[Number, ...] | tuple[tuple[Number, ...], ...]
    """Positions on a line, or rows of coordinates, in the unit of `length`."""
    length: Number
    """The distance at which the correlation of the normal scores has fallen to 1/e."""
    kernel: Literal["exponential", "gaussian"] = "exponential"
    """How the correlation falls with the distance d: as exp(−d/length), or as exp(−(d/length)²)."""


class _LimitState(Schema):
    g: Formula | None = None
    """An expression of the variables. Failure is g < 0."""
    components: Annotated[dict[str, Formula], Field(max_length=MAX_COMPONENTS)] | None = None
    """The limit state of each component of a system, by its name, in place of `g`."""
    system: Literal["series", "parallel"] | None = None
    """Whether any one component fails the system (`series`), or only all together (`parallel`)."""
    cut_sets: tuple[tuple[str, ...], ...] | None = None
    """Sets of components, in place of `system`. The system fails when all those of any one set do."""

    def build(self) -> str | System:
        if self.g is not None and self.model_fields_set == {"g"}:
            return self.g
        if self.g is not None or not self.components or (self.system is None) == (self.cut_sets is None):
            raise ModelError(tr("give g; or else components, with either system or cut_sets"))
        if self.cut_sets is not None:
            return System(self.components, self.cut_sets)
        return System.series(self.components) if self.system == "series" else System.parallel(self.components)


class ProblemFile(Schema):
    name: str = ""
    """The problem's title."""
    variables: dict[str, _Variable]
    """The distribution of each variable, by its name. A bare number is a constant."""
    correlations: tuple[Correlation, ...] = ()
    """Correlations between pairs of variables, by Nataf's model."""
    correlation_matrices: tuple[_CorrelationMatrix, ...] = ()
    """Correlations between several variables at once."""
    fields: tuple[_RandomField, ...] = ()
    """Random fields, each on a list of points."""
    copulas: tuple[_Copula, ...] = ()
    """Copulas between pairs of variables."""
    limit_state: _LimitState
    """What failure is: one expression, or a system of them."""


def load_problem(path: str | PathLike[str]) -> Problem:
    """The problem in the file at `path`. Bad input raises `InputError`, with the place and the cause."""
    path = Path(path)
    tables = read_toml(path, Kind.PROBLEM)
    for key, limit in _LIMITS.items():
        if isinstance(tables.get(key), dict | list) and len(tables[key]) > limit:
            raise InputError(
                phrase("there are {count:,}; the limit is {limit:,}", count=len(tables[key]), limit=limit),
                key,
                path,
            )
    file = validate(tables, ProblemFile, path)
    variables = {name: variable.build() for name, variable in file.variables.items()}
    dependence: list[Any] = []
    for number, field in enumerate(file.fields, start=1):
        with _placed(f"fields[{number}]", path):
            dependence += _spread(field, variables)
    for number, table in enumerate(file.correlation_matrices, start=1):
        with _placed(f"correlation_matrices[{number}]", path):
            dependence += correlation_matrix(table.between, table.matrix, table.measure)
    with _placed("limit_state.g" if file.limit_state.model_fields_set == {"g"} else "limit_state", path):
        problem = Problem(variables, file.limit_state.build(), name=file.name)
    keys = [key for key in _DEPENDENCE_KEYS if getattr(file, key)]
    if not keys:
        return problem
    with _placed(names(keys), path):
        dependence += [item.build() for item in file.correlations] + [item.build() for item in file.copulas]
        return Problem(variables, problem.limit_state, dependence=dependence, name=file.name)


def _spread(field: _RandomField, variables: dict[str, Distribution]) -> list[Any]:
    """Replace the field's variable by one at each point, and give their correlations."""
    if field.variable not in variables:
        raise ModelError(phrase("'{name}' is not in [variables], or is already a field", name=field.variable))
    law = variables.pop(field.variable)
    at_points, correlations = random_field(field.variable, law, field.points, field.length, field.kernel)
    if taken := sorted(at_points.keys() & variables.keys()):
        raise ModelError(
            phrase("the field needs the name '{name}', which another variable has", name=taken[0])
        )
    variables |= at_points
    return correlations


@contextmanager
def _placed(place: Words, path: Path) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise InputError(words_of(error), place, path) from None

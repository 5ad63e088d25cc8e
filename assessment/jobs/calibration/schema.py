"""The tables of a calibration file."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, ConfigDict, Field, StrictBool, StrictInt, create_model, model_validator

from assessment.building.quantities import Name, UserText
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.json_schema import also_written_as, field_docstrings
from assessment.files.toml import FilePath, Number, Schema
from assessment.files.variables import Correlation, Variable
from reliability.arrays import Array
from reliability.calibration.model import MAX_MEMBERS

Weight = Annotated[Number, Field(ge=0)]
Beta = Annotated[Number, Field(ge=-8, le=8)]
Expressions = Annotated[
    tuple[str, ...],
    BeforeValidator(
        lambda given: [given] if isinstance(given, str) else given, json_schema_input_type=str | list[str]
    ),
]


def _number_or_expression(given: Any) -> float | str:
    if isinstance(given, str) or (type(given) in (int, float) and abs(given) < 1e308):
        return given
    raise ValueError(
        phrase("should be a finite number or an expression in quotes, not {given}", given=repr(given)[:60])
    )


PerMember = Annotated[float | str, BeforeValidator(_number_or_expression)]


class Axis(Schema):
    """A number, a list, or equal steps; each value may have a weight."""

    model_config = also_written_as("number", "array")

    values: Annotated[tuple[Number, ...], Field(min_length=1)] | None = None
    """The values, in place of `from`, `to` and `count`."""
    start: Number | None = Field(None, alias="from")
    """The first of the equally spaced values."""
    to: Number | None = None
    """The last of the equally spaced values."""
    count: Annotated[StrictInt, Field(ge=1, le=MAX_MEMBERS)] | None = None
    """The number of equally spaced values."""
    weights: tuple[Weight, ...] | None = None
    """The weight of each value."""

    @model_validator(mode="before")
    @classmethod
    def _read_bare_values(cls, given: Any) -> Any:
        if isinstance(given, dict):
            return given
        if isinstance(given, str):
            raise ValueError(
                phrase(
                    "should be a number, a list of numbers, or {table}",
                    table=Text.verbatim("{ from, to, count }"),
                )
            )
        return {"values": given if isinstance(given, list) else [given]}

    @model_validator(mode="after")
    def _is_complete(self) -> "Axis":
        steps = [key is not None for key in (self.start, self.to, self.count)]
        if not (all(steps) if self.values is None else not any(steps)):
            raise ValueError(tr("give either `values`, or all of `from`, `to` and `count`"))
        if self.count == 1 and self.start != self.to:
            raise ValueError(tr("a count of 1 cannot span a range: give the one number"))
        if self.weights is not None and len(self.weights) != self.array().size:
            raise ValueError(
                phrase(
                    "has {values} values and {weights} weights",
                    values=self.array().size,
                    weights=len(self.weights),
                )
            )
        return self

    def array(self) -> Array:
        if self.start is None or self.to is None or self.count is None:
            return np.array(self.values, dtype=float)
        # 0.3 is wanted in names and coordinates, not 0.30000000000000004.
        with np.errstate(all="ignore"):
            steps = np.linspace(self.start, self.to, self.count)
            return np.round(steps, 14) if 0.01 <= np.abs(steps).max() <= 10 else steps


class MemberTable(Schema):
    model_config = also_written_as("string")

    file: FilePath
    """The path of the CSV file or spreadsheet."""
    sheet: str | None = None
    """The name of the sheet to read, where the file has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    encoding: str | None = None
    """The encoding of a text file, such as cp1252. Left out, it is detected."""

    @model_validator(mode="before")
    @classmethod
    def _read_bare_path(cls, given: Any) -> Any:
        return {"file": given} if isinstance(given, str) else given


class FactorRow(Schema):
    model_config = also_written_as("number")

    value: Number
    """The factor's value, or the one that a free factor starts at."""
    free: StrictBool = False
    """Whether the calibration may change it."""
    lower: Number | None = None
    """The least value of a free factor. Left out, 0."""
    upper: Number | None = None
    """The greatest value of a free factor. Left out, there is no bound."""

    @model_validator(mode="before")
    @classmethod
    def _read_bare_number(cls, given: Any) -> Any:
        return {"value": given} if type(given) in (int, float) else given


def _like_a_problems_variable(table: dict[str, Any]) -> None:
    table["type"] = ["number", "object"]
    for key, words in field_docstrings(Variable).items():
        table["properties"][key]["description"] = words


class _VariableBase(Schema):
    model_config = ConfigDict(json_schema_extra=_like_a_problems_variable)

    distribution: str

    @model_validator(mode="before")
    @classmethod
    def _read_bare_number(cls, given: Any) -> Any:
        return {"distribution": "constant", "value": given} if type(given) in (int, float) else given


if TYPE_CHECKING:
    VariableRow = _VariableBase
else:
    # The keys of a problem file's variable, whose numbers may here be expressions of the members' own.
    VariableRow = create_model(
        "VariableRow",
        __base__=_VariableBase,
        **dict.fromkeys(
            (key for key in Variable.model_fields if key != "distribution"), (PerMember | None, None)
        ),
    )


class Design(Schema):
    parameter: Name | None = None
    """The name of what is sized. It must appear in every equation and in `g`."""
    equation: Expressions | None = None
    """The expression that sizing makes zero. In a list of resistances minus effects, the worst governs."""
    lower: Number | None = None
    """The least value of the parameter. Left out, 0."""
    upper: Number | None = None
    """The greatest value of the parameter. Left out, there is no bound."""


class LimitStateTable(Schema):
    g: Expressions
    """An expression whose negative values are failure. Of a list, the least β counts."""


class Part(Schema):
    """What the top of the file and a group can both say."""

    members: dict[str, Axis] = Field(default_factory=dict)
    """The values of each number that tells the members apart, by its name. All are combined."""
    member_table: MemberTable | None = None
    """A table with one member to a row. Its rows are combined with `members`."""
    weight: PerMember = 1.0
    """A member's weight in the objective: a number, or an expression of the members' numbers."""
    variables: dict[str, VariableRow] = Field(default_factory=dict)
    """Each variable's distribution, by its name. Its numbers may be expressions of the members'."""
    correlations: tuple[Correlation, ...] = ()
    """Correlations between pairs of variables, by Nataf's model."""
    design: Design = Design()
    """How each member is sized, with the variables at their characteristic values."""
    limit_state: LimitStateTable | None = None
    """What failure is, with the variables random."""


class GroupTable(Part):
    name: Name
    """The group's name."""
    kind: Name | None = None
    """Groups of different kinds are crossed. Give it to all groups or to none."""
    factors: dict[str, str] = Field(default_factory=dict)
    """The factor that each name in this group's equations stands for."""
    target_beta: Beta | None = None
    """The group's own target reliability index."""


class Objective(Schema):
    measure: Literal["beta", "pf", "log_pf"] = "beta"
    """What a member's distance from its target is measured in: β, Pf or log₁₀ Pf."""
    shortfall_weight: Annotated[Number, Field(ge=1)] = 1.0
    """Multiplies the term of a member that is below its target."""
    rounding: Annotated[Number, Field(ge=1e-6)] = 0.05
    """The step of the rounded factors."""


class CalibrationFile(Part):
    name: UserText | None = None
    """The calibration's title."""
    caveats: tuple[UserText, ...] = ()
    """Sentences that every output repeats."""
    target_beta: Beta
    """The target reliability index, over the period that the variables describe."""
    load_ratio: str | None = None
    """The members' number that the report draws β against. Left out, the one with most values."""
    factors: dict[str, FactorRow] = Field(default_factory=dict)
    """Each partial factor, by its name. A bare number is fixed."""
    objective: Objective = Objective()
    """What the calibration minimises, and how its result is rounded."""
    groups: tuple[GroupTable, ...] = ()
    """Groups of members. Each adds to, or replaces, what the top of the file says."""
    sweep: dict[str, Axis] = Field(default_factory=dict)
    """Values of `target_beta`, `shortfall_weight` or a factor, at which the calibration is repeated."""

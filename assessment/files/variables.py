"""Random variables and their correlations as problem and calibration files write them."""

from typing import Annotated, Any

from pydantic import Field, model_validator

from assessment.files.json_schema import also_written_as
from assessment.files.toml import Number, Schema
from reliability import dependence
from reliability.distributions import Distribution
from reliability.distributions.named import build


class Variable(Schema):
    """One row of `[variables]`. A bare number is a constant."""

    model_config = also_written_as("number")

    distribution: str
    """The family, such as normal, lognormal, gumbel or constant."""
    mean: Number | None = None
    """The mean of the variable itself, never of its logarithm, in the unit that the expressions assume."""
    std: Number | None = None
    """The standard deviation, in the variable's unit."""
    cov: Number | None = None
    """The coefficient of variation, as a ratio, in place of `std`."""
    characteristic: Number | None = None
    """The characteristic value. With `fractile`, it can stand in place of `mean`."""
    fractile: Number | None = None
    """The probability that the variable is below its characteristic value."""
    lower: Number | None = None
    """The lower bound of a uniform or beta variable. It truncates any other."""
    upper: Number | None = None
    """The upper bound of a uniform or beta variable. It truncates any other."""
    location: Number | None = None
    """The location of a Gumbel, GEV or Student variable; the least value of the families that have one."""
    scale: Number | None = None
    """The scale of a Gumbel, GEV, Fréchet, Weibull, gamma or Student variable."""
    shape: Number | None = None
    """The shape of a Fréchet, Weibull or gamma variable; ξ of a GEV, positive for a heavy tail."""
    rate: Number | None = None
    """The rate of an exponential variable."""
    log_mean: Number | None = None
    """The mean of a lognormal variable's natural logarithm."""
    log_std: Number | None = None
    """The standard deviation of a lognormal variable's natural logarithm."""
    log_location: Number | None = None
    """The location of a log-Student variable's natural logarithm."""
    log_scale: Number | None = None
    """The scale of a log-Student variable's natural logarithm."""
    a: Number | None = None
    """The first shape parameter of a beta variable."""
    b: Number | None = None
    """The second shape parameter of a beta variable."""
    dof: Number | None = None
    """The degrees of freedom of a Student or log-Student variable."""
    value: Number | None = None
    """The value of a constant."""

    @model_validator(mode="before")
    @classmethod
    def _read_bare_number(cls, table: Any) -> Any:
        return {"distribution": "constant", "value": table} if type(table) in (int, float) else table

    @model_validator(mode="after")
    def _must_exist(self) -> "Variable":
        self.build()
        return self

    @property
    def is_placed_by_characteristic(self) -> bool:
        """Otherwise `characteristic` and `fractile` do not shape the distribution."""
        return self.mean is None and self.characteristic is not None and self.fractile is not None

    def build(self) -> Distribution:
        return build(self.distribution, **self.parameters())

    def parameters(self) -> dict[str, Any]:
        keys = Variable.model_fields.keys() - {"distribution"}
        if not self.is_placed_by_characteristic:
            keys -= {"characteristic", "fractile"}
        return self.model_dump(include=keys, exclude_none=True)


class Correlation(Schema):
    """One `[[correlations]]` table."""

    between: Annotated[tuple[str, ...], Field(min_length=2, max_length=2)]
    """The names of the two variables."""
    pearson: Number | None = None
    """The linear correlation of the variables themselves. Give only one of the four measures."""
    spearman: Number | None = None
    """Spearman's rank correlation."""
    kendall: Number | None = None
    """Kendall's rank correlation τ."""
    normal: Number | None = None
    """The correlation of the variables' normal scores."""

    @model_validator(mode="after")
    def _must_exist(self) -> "Correlation":
        self.build()
        return self

    def build(self) -> dependence.Correlation:
        return dependence.Correlation(*self.between, **self.model_dump(include=set(dependence.MEASURES)))

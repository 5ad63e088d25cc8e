"""The implicit probabilistic models (DB-SE D.5.2.3 b): a shipped set or a user's own, with overrides."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Literal

from assessment.building.evaluation import ModelOverride
from assessment.building.quantities import Cov, Name, Positive, UserText, plausible
from assessment.codes.dbse.factors import PERMANENT_KINDS, VARIABLE_KINDS
from assessment.core.errors import InputError
from assessment.core.resources import data_folder
from assessment.core.wording import phrase, tr
from assessment.files.kinds import Kind
from assessment.files.toml import Number, Schema, load_toml, suggestion
from reliability.distributions import Distribution, Gumbel, Lognormal, Normal

REFERENCE_YEARS = 50.0
"""The period over which a variable action's row gives the maximum."""

_FAMILIES: dict[str, Callable[..., Distribution]] = {
    "normal": Normal,
    "lognormal": Lognormal,
    "gumbel": Gumbel,
}
_FROM_THE_FILE = tr("The building file")
_REQUIRED_ROWS = (
    *("concrete", "rebar", "steel", "cfrp"),
    *("self-weight", "permanent", "earth-pressure", "water", "imposed", "snow", "wind"),
    *("theta_Q_imposed", "theta_Q_snow", "theta_Q_wind", "theta_E"),
    *("theta_R_bending", "theta_R_compression", "theta_R_shear"),
)
"""Those of the first release. A model set that lacks any later row takes the shipped one, and still opens."""
_SPLIT_FROM = dict.fromkeys(("theta_R_shear_no_stirrups", "theta_R_shear_other_rules"), "theta_R_shear")
"""One row once served these too. What a file says of it still holds for them, unless it names them."""
BORROWED = tr("fiable's own set, since the file's has no such row")


class ModelRow(Schema):
    distribution: Literal["normal", "lognormal", "gumbel"]
    """The family of distribution."""
    bias: Annotated[Number, plausible(0.05, 5, tr("(mean over nominal)"))]
    """The mean over the nominal value. For a variable action, it is the mean of the 50-year maximum."""
    cov: Cov
    """The coefficient of variation, as a ratio."""
    basic_period_years: Positive | None = None
    """The time between independent values of a variable action, in years."""
    standing: Literal["verified", "unverified", "assumed"] = "assumed"
    """Whether the values were verified against their source, are unverified, or are assumed."""
    source: UserText
    """Where these values come from, for the report."""

    @property
    def ratio(self) -> Distribution:
        """The variable over its nominal value."""
        return _FAMILIES[self.distribution](self.bias, cov=self.cov)

    @property
    def lognormal(self) -> Lognormal:
        """`ratio`, for the rows that can only be lognormal: strengths and model uncertainties."""
        return Lognormal(self.bias, cov=self.cov)


class ModelSet(Schema):
    name: Name
    """The set's name."""
    rows: dict[str, ModelRow]
    """The model of each kind of material, action and model uncertainty, by the row's name."""


def load_models(path: Path | None = None, overrides: Mapping[str, ModelOverride] | None = None) -> ModelSet:
    shipped = load_toml(data_folder() / "models" / "eurocode.toml", ModelSet)
    models = shipped if path is None else load_toml(path, ModelSet, Kind.MODEL_SET)
    for name, row in models.rows.items():
        _check_row(name, row, shipped, "rows", path)
    if missing := [name for name in _REQUIRED_ROWS if name not in models.rows]:
        cause = phrase("a model set needs every row; it lacks {missing}", missing=", ".join(missing))
        raise InputError(cause, "rows", path)
    rows = dict(models.rows)
    overrides = dict(overrides or {})
    for name, whole in _SPLIT_FROM.items():
        rows.setdefault(name, rows[whole])
        if whole in overrides:
            overrides.setdefault(name, overrides[whole])
    for name, row in shipped.rows.items():
        rows.setdefault(name, row.model_copy(update={"source": BORROWED}))
    for name, override in overrides.items():
        _check_name(name, shipped, "models", None)
        changes = {key: value for key, value in override if value is not None}
        rows[name] = rows[name].model_copy(
            update={"standing": "assumed", "source": _FROM_THE_FILE, **changes}
        )
        _check_row(name, rows[name], shipped, "models", None)
    return models.model_copy(update={"rows": rows})


def _check_name(name: str, shipped: ModelSet, table: str, file: Path | None) -> None:
    if name not in shipped.rows:
        raise InputError(
            phrase("no such model; {hint}", hint=suggestion(name, shipped.rows)), f"{table}.{name}", file
        )


def _check_row(name: str, row: ModelRow, shipped: ModelSet, table: str, file: Path | None) -> None:
    _check_name(name, shipped, table, file)
    family = shipped.rows[name].distribution
    if name not in PERMANENT_KINDS and row.distribution != family:
        cause = phrase(
            "must be {family}, as DB-SE C.4.3.3 assumes for the targets of Table C.2", family=family
        )
        raise InputError(cause, f"{table}.{name}.distribution", file)
    if (name in VARIABLE_KINDS) != (row.basic_period_years is not None):
        cause = tr("a variable action, and no other row, has a basic period")
        raise InputError(cause, f"{table}.{name}.basic_period_years", file)

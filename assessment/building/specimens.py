"""What was measured on site: strength tests and their prior, weighed loads, and surveyed dimensions."""

from os import PathLike
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, StrictInt, model_validator

from assessment.building.quantities import Cov, Name, Positive, plausible
from assessment.core.wording import phrase, tr
from assessment.files.toml import FilePath, Number, Schema

MAX_RESULTS = 100_000

Values = Annotated[tuple[Positive, ...], Field(min_length=1, max_length=MAX_RESULTS)]
Moisture = Literal["as-received", "soaked", "air-dried"]
Reading = Literal["rebound", "velocity"]
PriorKind = Literal["grade", "jcss", "jcss-precast", "scatter", "none", "own"]

_PATH = {"type": "string"}
_NUMBERS = {"type": "array", "items": {"type": "number"}}
_PATHS = {"type": "array", "items": _PATH}


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | int | PathLike) else value


def _is_paths(value: Any) -> bool:
    return (
        isinstance(value, list | tuple) and bool(value) and all(isinstance(v, str | PathLike) for v in value)
    )


class TableOptions(Schema):
    """The options that settle how an ambiguous table is read."""

    sheet: Name | None = None
    """The name of the sheet to read, where the file has several."""
    column: Name | None = None
    """The heading of the column to read, or its position from 1, as a text."""
    unit: Name | None = None
    """The unit of the file's values. It overrides the one that the file gives."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    encoding: Name | None = None
    """The encoding of a text file, such as cp1252. Left out, it is detected."""
    exclude: Annotated[tuple[StrictInt | Name, ...], BeforeValidator(_listed)] = ()
    """Rows to leave out, by number in the file or by the specimen's name."""


class Tests(TableOptions):
    """Strength tests: a file, a list of files, a list of results in MPa, or a table of these options."""

    __test__ = False  # pytest would collect it

    file: Annotated[tuple[FilePath, ...], BeforeValidator(_listed), Field(max_length=100)] = ()
    """The laboratory's file, or a list of files."""
    results_mpa: Values | None = None
    """The results, in MPa, in place of a file."""
    zones_mpa: dict[Name, Values] | None = None
    """The results of each zone, in MPa, by the zone's name, in place of a file."""
    zone_column: Name | None = None
    """The column that names each result's zone; "none" pools them."""
    correction: Literal["none", "aci214", "en13791"] = "none"
    """The standard by which the cores' strengths are corrected: ACI 214.4R or EN 13791."""
    diameter_mm: Annotated[Number, plausible(20, 300, "mm")] | None = None
    """The diameter of the cores whose row gives none, in mm, for the `correction`."""
    length_mm: Annotated[Number, plausible(20, 600, "mm")] | None = None
    """The length of the cores whose row gives none, in mm, for the `correction`."""
    moisture: Moisture | None = None
    """The condition of the cores whose row gives none, for the `correction`."""
    correction_factors: dict[str, Positive] = Field(default_factory=dict)
    """Factors that replace those of the `correction`, by name."""
    indirect: Annotated[tuple[Reading, ...], BeforeValidator(_listed)] | None = None
    """The indirect readings to use. By default, those of the file if some place has no core."""
    sigma_mpa: Annotated[Number, plausible(0.1, 500, "MPa")] | None = None
    """A known standard deviation, in MPa, for DB-SE eq. 5.3 and EN 1990. The Bayesian value ignores it."""
    conversion: Annotated[Number, plausible(0.3, 2, tr("(a ratio)"))] = 1.0
    """The conversion factor m_η of DB-SE eq. 5.1. It multiplies the adopted strength."""
    gamma_rd: Annotated[Number, Field(ge=1, le=3)] = 1.0
    """The model factor γ_Rd of DB-SE eq. 5.1. It divides the adopted strength."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, str | PathLike) or _is_paths(value):
            return {"file": value}
        return {"results_mpa": value} if isinstance(value, list | tuple) else value

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.file) + (self.results_mpa is not None) + bool(self.zones_mpa) != 1:
            raise ValueError(tr("give one of `file`, `results_mpa` and `zones_mpa`"))
        if not self.file:
            for key in (*TableOptions.model_fields, "zone_column", "indirect"):
                if getattr(self, key):
                    raise ValueError(phrase("`{key}` says how to read a file, and there is none", key=key))
        if self.correction == "none":
            for key in ("diameter_mm", "length_mm", "moisture", "correction_factors"):
                if getattr(self, key):
                    raise ValueError(
                        phrase('`{key}` has no effect without `correction` ("aci214" or "en13791")', key=key)
                    )
        return self

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [_PATH, _PATHS, _NUMBERS, handler(schema)]}


class Prior(Schema):
    """What is believed before the tests: the name of a kind, or a table with one's own values."""

    kind: PriorKind = "own"
    """Where the prior comes from: the grade, JCSS, the usual scatter alone, nothing, or your own values."""
    mean_mpa: Positive | None = None
    """The expected mean strength in place, in MPa, of a prior of your own."""
    cov: Cov | None = None
    """The expected coefficient of variation, as a ratio."""
    n: Annotated[Number, Field(gt=0, le=1000)] | None = None
    """n′: how many tests the mean is worth."""
    dof: Annotated[Number, Field(ge=2, le=1000)] | None = None
    """ν′: how many tests the scatter is worth."""
    age_days: Annotated[Number, plausible(7, 60_000, tr("days"))] | None = None
    """The concrete's age, in days, for a JCSS prior. Left out, it is 28."""

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        return {"kind": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _keys_fit_the_kind(self) -> Self:
        allowed = {
            "own": ("mean_mpa", "cov", "n", "dof"),
            "grade": ("n", "dof"),
            "scatter": ("cov", "dof"),
            "jcss": ("age_days",),
            "jcss-precast": ("age_days",),
            "none": (),
        }[self.kind]
        for key, value in self:
            if key != "kind" and value is not None and key not in allowed:
                raise ValueError(phrase("a prior of kind '{kind}' takes no `{key}`", kind=self.kind, key=key))
        if self.kind == "own" and (self.mean_mpa is None or self.cov is None):
            raise ValueError(tr("a prior of one's own needs `mean_mpa` and `cov`"))
        return self

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [{"enum": ["grade", "jcss", "jcss-precast", "scatter", "none"]}, handler(schema)]}


class Measurements(TableOptions):
    """Repeated measurements of one quantity: a list, a file, or a table with `file` and how to read it."""

    file: FilePath | None = None
    """The file that holds the measurements."""
    values: Annotated[tuple[Annotated[Number, Field(ge=0)], ...], Field(max_length=MAX_RESULTS)] = ()
    """The measurements, in the unit that ends the name of this table's own key."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, str | PathLike):
            return {"file": value}
        if isinstance(value, int | float):
            return {"values": [value]}
        return {"values": value} if isinstance(value, list | tuple) else value

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.file is None) == (not self.values):
            raise ValueError(tr("give a list of at least one measurement, or a file"))
        if self.file is None and any(getattr(self, key) for key in TableOptions.model_fields):
            raise ValueError(tr("only a file takes options on how to read it"))
        return self

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"anyOf": [_PATH, {"type": "number"}, _NUMBERS, handler(schema)]}


class LoadSurvey(Schema):
    """A permanent load as surveyed: its `bias` and `cov`, or the weighings themselves."""

    bias: Annotated[Number, plausible(0.2, 5, tr("(mean over nominal)"))] | None = None
    """The surveyed mean over the nominal load. It goes with `cov`."""
    cov: Annotated[Number, plausible(0.001, 0.5, tr("(a ratio, not a percentage)"))] | None = None
    """The surveyed load's coefficient of variation, as a ratio."""
    nominal_kn_m2: Annotated[Number, plausible(0.05, 100, "kN/m2")] | None = None
    """The load that the file's effects stand for, in kN/m². It goes with `weighings_kn_m2`."""
    weighings_kn_m2: Measurements | None = None
    """The loads weighed on site, in kN/m²: a list or a file."""

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = {key for key, value in self if value is not None}
        if given not in ({"bias", "cov"}, {"nominal_kn_m2", "weighings_kn_m2"}):
            raise ValueError(tr("give `bias` and `cov`, or `nominal_kn_m2` and `weighings_kn_m2`"))
        return self


class MeasuredDimensions(Schema):
    """A survey of the members that share a section. A circle's diameter is `h_mm`."""

    b_mm: Measurements | None = None
    """The measured widths, in mm: a list or a file."""
    h_mm: Measurements | None = None
    """The measured depths, or a circle's diameters, in mm: a list or a file."""
    cover_mm: Measurements | None = None
    """The measured covers, in mm: a list or a file."""
    nominal_cover_mm: Annotated[Number, plausible(5, 150, "mm")] | None = None
    """The cover that the section was drawn with, in mm."""
    bar_diameter_mm: Measurements | None = None
    """The measured diameters of the bars, in mm: a list or a file."""
    nominal_bar_diameter_mm: Annotated[Number, plausible(4, 60, "mm")] | None = None
    """The diameter that those bars were drawn with, in mm."""
    stirrup_diameter_mm: Measurements | None = None
    """The measured diameters of the stirrups, in mm: a list or a file."""
    nominal_stirrup_diameter_mm: Annotated[Number, plausible(3, 30, "mm")] | None = None
    """The diameter that those stirrups were drawn with, in mm."""

    @model_validator(mode="after")
    def _has_references(self) -> Self:
        for key in ("cover_mm", "bar_diameter_mm", "stirrup_diameter_mm"):
            if (getattr(self, key) is None) != (getattr(self, f"nominal_{key}") is None):
                raise ValueError(
                    phrase(
                        "`{key}` goes with `nominal_{key}`, the value that the section was drawn with",
                        key=key,
                    )
                )
        if all(value is None for _, value in self):
            raise ValueError(tr("is empty; give what was measured, such as `h_mm` or `cover_mm`"))
        return self

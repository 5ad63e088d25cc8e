"""`[earthquake]`: the site's spectrum, the behaviour factors and the seismic weights."""

from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, StrictBool, model_validator

from assessment.building.declared import Declared
from assessment.building.frame_tables import Coordinate, Levels
from assessment.building.quantities import Fraction, Name, plausible, require_known
from assessment.building.seismic_codes.code import NoSite, Period, ReturnPeriod, SeismicCode, SiteAction
from assessment.building.seismic_codes.registry import Site
from assessment.codes.en1998 import ACCIDENTAL_ECCENTRICITY
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

_USUAL_Q, _LARGEST_Q = 1.5, 8
_MU_LETTERS = ("\N{GREEK SMALL LETTER MU}", "\N{MICRO SIGN}")

BehaviourFactor = Annotated[Number, Field(ge=1, le=_LARGEST_Q)]


class Earthquake(Schema):
    site: Site | None = None
    """The site's spectrum, needed to compute forces. Without it, the seismic forces are those given."""
    q_ductile: BehaviourFactor = _USUAL_Q
    """The behaviour factor of ductile bending. Given forces must be those obtained with it."""
    mu: BehaviourFactor | None = None
    """μ, which is NCSE-02's name for `q_ductile`."""
    q_brittle: BehaviourFactor = _USUAL_Q
    """The behaviour factor of brittle failures. Left out, 1.5, or `q_ductile` if that is lower."""
    method: Literal["modal", "lateral-forces"] | None = None
    """The analysis. Left out, `modal` in a structure, and in frames the lateral forces where they suffice."""
    accidental_eccentricity: Annotated[Number, Field(ge=0, le=0.25)] = ACCIDENTAL_ECCENTRICITY
    """In a structure, how far each level's mass may be off its place, as a part of the level's width."""
    infilled_storeys: Levels | None = None
    """In a structure, the storeys closed by masonry, such as "2-5". Left out, its line loads tell them."""
    damping_percent: Annotated[Number, plausible(0.5, 30, "%")] = 5.0
    """The viscous damping, in % of the critical one."""
    period_s: Period | None = None
    """The fundamental period, in s, in place of the code's formula. It is tested against the model's."""
    base_m: Coordinate | None = None
    """The elevation from which heights are measured, in m. Left out, that of the lowest support."""
    levels_m: tuple[Coordinate, ...] | None = None
    """The elevations of `weights_kn`, in m. Left out, the frames' levels, or else their true storeys."""
    weights_kn: (
        Annotated[tuple[Annotated[Number, plausible(0.1, 1e6, "kN")], ...], Field(min_length=1)] | None
    ) = None
    """The seismic weight of each level of the whole building, in kN, from the lowest. Left out, each frame
    takes the weight of its own loads."""
    mass_fractions: dict[Name, Fraction] = Field(default_factory=dict)
    """By imposed load or snow, the part of it that counts as mass, in place of the code's."""
    mass_factor: Annotated[Number, Field(ge=0.5, le=1)] | None = None
    """λ of the lateral-force method. One below the code's is not used."""
    regular_in_height: StrictBool | None = None
    """Whether the building is regular in height. `false` raises a doubt; `true` spares no test."""
    dispersion: Annotated[Number, Field(ge=0.01, le=1.5)] = 0.3
    """The scatter of the seismic effect at a given S_a in phase 3: the deviation of its logarithm."""
    hazard_slope: Annotated[Number, Field(ge=1, le=6)] = 3.0
    """k in rate ∝ S_a^−k, where the site has no hazard table."""
    return_period_years: ReturnPeriod | None = None
    """The design action's return period, in years. NTC 2008 computes its own."""

    @property
    def code(self) -> SeismicCode:
        """The rules of the site's seismic code."""
        return self.site or NoSite()

    def site_action(self, damping_percent: float | None = None) -> SiteAction:
        """The site's spectrum and hazard, with the file's damping unless another is given."""
        damping = damping_percent or self.damping_percent
        action = self.code.action(damping_percent=damping, hazard_slope=self.hazard_slope)
        return replace(action, return_period_years=self.return_period_years or action.return_period_years)

    @property
    def q_symbol(self) -> str:
        """The behaviour factor's name in the site's code."""
        return self.code.q_symbol if self.mu is None else "μ"

    @model_validator(mode="before")
    @classmethod
    def _mu_is_q_ductile(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        names = [name for name in ("q_ductile", "mu", *_MU_LETTERS) if table.get(name) is not None]
        if any(table[name] != table[names[0]] for name in names):
            raise ValueError(
                phrase(
                    "`{name}` is another name for `{other_name}`; give only one of them",
                    name=names[-1],
                    other_name=names[0],
                )
            )
        table = {"mu" if key in _MU_LETTERS else key: value for key, value in table.items()}
        q = table.get("q_ductile", table.get("mu"))
        if isinstance(q, int | float) and 1 <= q <= _LARGEST_Q:
            table = {"q_ductile": q, **({"q_brittle": q} if q < _USUAL_Q else {}), **table}
        return table

    @model_validator(mode="after")
    def _values_fit_together(self) -> Self:
        if self.q_brittle > self.q_ductile:
            raise ValueError(
                phrase(
                    "`q_brittle` ({q_brittle:g}) cannot be above `q_ductile` ({q_ductile:g})",
                    q_brittle=self.q_brittle,
                    q_ductile=self.q_ductile,
                )
            )
        if self.levels_m is not None:
            if len(self.levels_m) != len(self.weights_kn or ()):
                raise ValueError(tr("`levels_m` needs `weights_kn` with one weight for each level"))
            if any(second <= first for first, second in pairwise(self.levels_m)):
                raise ValueError(tr("`levels_m` must increase: they are elevations, not storey heights"))
        if self.return_period_years is not None:
            self.code.refuse_return_period()
        return self

    def check_references(self, declared: Declared) -> None:
        if not any(action.kind == "seismic" for action in declared.actions.values()):
            raise InputError(tr('needs an action of kind "seismic" in `[actions]`'), "earthquake")
        variable = [name for name, action in declared.actions.items() if action.kind in ("imposed", "snow")]
        for name in self.mass_fractions:
            require_known(name, variable, tr("imposed load or snow"), f"earthquake.mass_fractions.{name}")

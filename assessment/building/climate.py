"""The keys of a wind or a snow action from which a structure's loads are derived, by DB-SE-AE."""

from typing import Annotated, Literal

from pydantic import Field

from assessment.building.quantities import Name, plausible
from assessment.codes.dbse import snow, wind
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema, suggestion

_WIND_KEYS = ("roughness", "qb_kn_m2", "ce", "cp", "cs", "eccentricity", "ground_m", "parapet_m")
_SNOW_KEYS = ("capital", "sk_kn_m2", "shape_factor")
_WITHIN_A_CITY_M = 200.0
"""A site further above a capital is in its province's hills, where there is more snow."""


class Climate(Schema):
    zone: Literal["A", "B", "C", 1, 2, 3, 4, 5, 6, 7] | None = None
    """The wind's zone, A to C (DB-SE-AE Figure D.1), or the snow's winter zone, 1 to 7 (Figure E.2)."""
    roughness: Literal["I", "II", "III", "IV", "V"] | None = None
    """For wind, the terrain: I the coast, II open land, III rough land, IV a town, V a city's centre."""
    qb_kn_m2: Annotated[Number, plausible(0.1, 5, "kN/m2")] | None = None
    """The wind's basic pressure, in kN/m², in place of its zone's."""
    ce: Annotated[Number, Field(ge=0.5, le=6)] | None = None
    """The wind's coefficient of exposure at every height, in place of that of its `roughness`."""
    cp: Annotated[Number, Field(ge=0, le=2)] | None = None
    """The coefficient of pressure on the windward face, in place of that of DB-SE-AE Table 3.5."""
    cs: Annotated[Number, Field(ge=-2, le=0)] | None = None
    """The coefficient of suction on the leeward face, which is negative, in place of the table's."""
    eccentricity: Annotated[Number, Field(ge=0, le=0.25)] = wind.ECCENTRICITY
    """How far the wind acts to either side of a face's centre, as a part of the building's greatest width."""
    ground_m: Annotated[Number, plausible(-1000, 5000, "m")] | None = None
    """The elevation of the ground under the wind, in m. Left out, that of the lowest support."""
    parapet_m: Annotated[Number, plausible(0, 10, "m")] = 0.0
    """The height of what the wind also strikes above each roof, in m."""
    capital: Name | None = None
    """For snow, a provincial capital of DB-SE-AE Table 3.8, in place of `zone`."""
    sk_kn_m2: Annotated[Number, plausible(0.01, 20, "kN/m2")] | None = None
    """The snow on level ground, in kN/m², in place of that of its zone or capital."""
    shape_factor: Annotated[Number, Field(ge=0.1, le=4)] = snow.FLAT_ROOF_MU
    """μ: the snow on the roofs over that on the ground."""

    @property
    def is_derived(self) -> bool:
        """Whether its loads come from the site, and not from the file's own."""
        return any(each is not None for each in (self.zone, self.qb_kn_m2, self.capital, self.sk_kn_m2))

    def check_climate(self, kind: str, altitude_m: float | None) -> None:
        own = {"wind": ("zone", *_WIND_KEYS), "snow": ("zone", *_SNOW_KEYS)}.get(kind, ())
        given = [key for key, field in Climate.model_fields.items() if getattr(self, key) != field.default]
        if foreign := [key for key in given if key not in own]:
            raise ValueError(
                phrase('an action of kind "{kind}" has no `{foreign}`', kind=kind, foreign=foreign[0])
            )
        if given and kind == "wind":
            self._check_wind()
        elif given:
            self._check_snow(altitude_m or 0.0)

    def _check_wind(self) -> None:
        if isinstance(self.zone, int):
            raise ValueError(tr('the wind\'s `zone` is "A", "B" or "C"'))
        if not self.is_derived or (self.roughness or self.ce) is None:
            raise ValueError(
                tr("to derive the wind, give its `zone` or `qb_kn_m2`, and its `roughness` or `ce`")
            )

    def _check_snow(self, altitude_m: float) -> None:
        if isinstance(self.zone, str):
            raise ValueError(tr("the snow's `zone` is a number from 1 to 7"))
        if not self.is_derived or (self.zone and self.capital):
            raise ValueError(tr("to derive the snow, give one of `zone` and `capital`, or `sk_kn_m2`"))
        if self.capital is not None and self.capital not in snow.CAPITALS_KN_M2:
            hint = suggestion(self.capital, sorted(snow.CAPITALS_KN_M2))
            raise ValueError(
                phrase(
                    "DB-SE-AE Table 3.8 has no capital '{capital}'; {hint}", capital=self.capital, hint=hint
                )
            )
        if self.capital is not None and self.sk_kn_m2 is None:
            own_m = snow.CAPITAL_ALTITUDES_M[self.capital]
            if altitude_m > own_m + _WITHIN_A_CITY_M:
                raise ValueError(
                    phrase(
                        "DB-SE-AE Table 3.8 gives the snow of {capital} at {own_m:g} m; for a site at "
                        "{altitude_m:g} m, give its `zone` in place of `capital`",
                        capital=self.capital,
                        own_m=own_m,
                        altitude_m=altitude_m,
                    )
                )
        if self.zone and self.sk_kn_m2 is None and altitude_m > (most := snow.highest_m(self.zone)):
            raise ValueError(
                phrase(
                    "DB-SE-AE Table E.2 ends at {most:g} m in zone {zone}; give `sk_kn_m2`",
                    most=most,
                    zone=self.zone,
                )
            )

    def ground_snow_kn_m2(self, altitude_m: float) -> float:
        """s_k of a derived snow action."""
        if self.sk_kn_m2 is not None:
            return self.sk_kn_m2
        if self.capital is not None:
            return snow.CAPITALS_KN_M2[self.capital]
        assert isinstance(self.zone, int)
        return snow.sk(self.zone, altitude_m)

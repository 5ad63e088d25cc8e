"""`[sections.NAME]`: the shape of a cross-section and the steel in it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from assessment.building.bars import InclinedBars, Layer, Stirrups
from assessment.building.materials import Concrete, Material, Steel
from assessment.building.quantities import DimensionMm, Name, plausible
from assessment.building.specimens import MeasuredDimensions
from assessment.building.strengthening import Angles, Face, Laminate
from assessment.codes.en1992.concrete import Ecm
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema, suggestion

MAX_LAYERS = 50
_LEAST_AXIS_DISTANCE_MM = 10
_MOST_STEEL = 0.2
_BARS_IN_A_PLAIN_RING = 12
_POISSON = 0.2
_SANDSTONE, _BASALT = 0.7, 1.2
_STEEL_WEIGHT_KN_M3 = 78.5
UNGRADED_FCK_MPA = 20.0

MonolithicFactor = Annotated[Number, Field(ge=0.5, le=1)]


def elastic_modulus_mpa(concrete: Concrete) -> float:
    """The file's modulus, or else the grade's; concrete with neither is taken as stiff as 20 MPa."""
    return concrete.Ec_mpa or Ecm(concrete.fck_mpa or UNGRADED_FCK_MPA)


def unusual_modulus(concrete: Concrete) -> float:
    """The file's modulus over the grade's where no aggregate explains it (Anejo 19, 3.1.3(2)), or else 1."""
    ratio = elastic_modulus_mpa(concrete) / Ecm(concrete.fck_mpa or UNGRADED_FCK_MPA)
    return 1.0 if _SANDSTONE <= ratio <= _BASALT else ratio


@dataclass(frozen=True)
class Stiffness:
    """Of the gross, uncracked section."""

    EA_kn: float
    EI_knm2: float
    GAs_kn: float
    area_m2: float
    weight_kn_m: float
    unusual_modulus: float = 1.0


class Flange(Schema):
    """Makes a T: `width_mm` is the effective width, web included."""

    width_mm: DimensionMm
    """The flange's effective width, web included, in mm."""
    thickness_mm: Annotated[Number, plausible(25, 2000, "mm")]
    """The flange's thickness, in mm."""
    face: Face = "top"
    """The face of the section at which the flange lies."""


class Section(Schema):
    """A rectangle (`b_mm`, `h_mm`), a T (those of its web, and `flange`) or a circle (`diameter_mm`).

    With `core`, this is a concrete jacket: the dimensions are the outer ones, the materials, bars and
    stirrups are the jacket's own, and the old section lies at its centre.
    """

    given_b_mm: DimensionMm | None = Field(None, alias="b_mm")
    """The width of a rectangle, or of a T's web, in mm."""
    given_h_mm: DimensionMm | None = Field(None, alias="h_mm")
    """The whole depth, in the plane of M, in mm."""
    diameter_mm: DimensionMm | None = None
    """The diameter of a circle, in mm, in place of `b_mm` and `h_mm`."""
    flange: Flange | None = None
    """A flange, which makes the section a T."""
    concrete: Name
    """The name of the concrete, in `[materials]`."""
    steel: Name | None = None
    """The name of the reinforcement's material, for the bars and stirrups that name none."""
    bars: Annotated[tuple[Layer, ...], Field(max_length=MAX_LAYERS)]
    """The layers of longitudinal bars, or an empty list for plain concrete."""
    stirrups: Stirrups | None = None
    """The stirrups: a table, or a text such as "Ø6/200"."""
    inclined_bars: Annotated[tuple[InclinedBars, ...], Field(max_length=4)] = ()
    """Sets of bent-up bars or inclined stirrups."""
    creep_ratio: Annotated[Number, Field(ge=0, le=6)] = 2.0
    """The effective creep ratio φ_ef of a slender column."""
    measured: MeasuredDimensions | None = None
    """A survey of the real dimensions."""
    core: "Section | None" = None
    """The old section inside an existing jacket. The other keys then describe the jacket."""
    monolithic_factor: MonolithicFactor = 0.9
    """With a `core`, the factor on the resistances of the jacketed section."""
    angles: Angles | None = None
    """Steel angles and battens that are already in place."""
    laminates: Annotated[tuple[Laminate, ...], Field(max_length=2)] = ()
    """CFRP that is already in place, with one entry for each face."""

    @property
    def shape(self) -> Literal["rectangle", "T", "circle"]:
        if self.diameter_mm is not None:
            return "circle"
        return "rectangle" if self.flange is None else "T"

    @property
    def b_mm(self) -> float:
        """The width: a T's web, a circle's diameter."""
        return self.given_b_mm or self.diameter_mm or math.nan

    @property
    def h_mm(self) -> float:
        """The whole depth, in the plane of M."""
        return self.given_h_mm or self.diameter_mm or math.nan

    @property
    def original(self) -> "Section":
        """The part that was there before any jacket: the one that a survey or corrosion describes."""
        return self.core or self

    @property
    def strips_mm(self) -> tuple[tuple[float, float, float], ...]:
        """Width, top and bottom of each rectangle in the outline; for a circle, the square around it."""
        b, h, flange = self.b_mm, self.h_mm, self.flange
        if flange is None:
            return ((b, 0.0, h),)
        if flange.face == "top":
            return ((flange.width_mm, 0.0, flange.thickness_mm), (b, flange.thickness_mm, h))
        return ((b, 0.0, h - flange.thickness_mm), (flange.width_mm, h - flange.thickness_mm, h))

    @property
    def area_mm2(self) -> float:
        if self.shape == "circle":
            return math.pi * self.h_mm**2 / 4
        return sum(width * (bottom - top) for width, top, bottom in self.strips_mm)

    @property
    def centroid_mm(self) -> float:
        """Depth of the gross section's centroid, where N acts."""
        if self.flange is None:
            return self.h_mm / 2
        return sum(width * (bottom**2 - top**2) / 2 for width, top, bottom in self.strips_mm) / self.area_mm2

    @property
    def inertia_mm4(self) -> float:
        if self.shape == "circle":
            return math.pi * self.h_mm**4 / 64
        c = self.centroid_mm
        return sum(width * ((bottom - c) ** 3 - (top - c) ** 3) / 3 for width, top, bottom in self.strips_mm)

    @property
    def lateral_inertia_mm4(self) -> float:
        if self.shape == "circle":
            return self.inertia_mm4
        return sum((bottom - top) * width**3 / 12 for width, top, bottom in self.strips_mm)

    @property
    def steel_area_mm2(self) -> float:
        """All the longitudinal bars, a core's included."""
        return sum(layer.area_mm2 for layer in self.bars) + (self.core.steel_area_mm2 if self.core else 0.0)

    @property
    def material_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for _, name, _ in self._references()))

    @property
    def layers_mm(self) -> tuple[tuple[float, float, float | None, str], ...]:
        """Area, depth, largest diameter and steel of every layer: a core's too, and a ring bar by bar."""
        layers = []
        for layer in self.bars:
            depths = [layer.depth_mm] if layer.depth_mm is not None else self.ring_depths_mm(layer)
            share = layer.area_mm2 / len(depths)
            layers += [(share, depth, layer.diameter_mm, self.steel_of(layer)) for depth in depths]
        if self.core is not None:
            shift = (self.h_mm - self.core.h_mm) / 2
            layers += [(area, depth + shift, size, steel) for area, depth, size, steel in self.core.layers_mm]
        return tuple(layers)

    def ring_depths_mm(self, ring: Layer, turn: float = 0.0) -> list[float]:
        """Depth of each bar of a ring: the first is at the bottom, unless turned by `turn` of a pitch."""
        count, radius = ring.count or _BARS_IN_A_PLAIN_RING, self.h_mm / 2 - (ring.edge_mm or 0)
        return [self.h_mm / 2 + radius * math.cos(2 * math.pi * (bar + turn) / count) for bar in range(count)]

    def width_at_mm(self, depth_mm: float) -> float:
        """Width of a rectangle or a T at a depth; zero outside it."""
        return max((width for width, top, bottom in self.strips_mm if top <= depth_mm <= bottom), default=0.0)

    def steel_of(self, part: Layer | Stirrups | InclinedBars) -> str:
        """The name of the material of one of this section's own layers, or of its stirrups."""
        name = part.steel or self.steel
        if name is None:
            raise ValueError(tr("has reinforcement, so `steel` is required"))
        return name

    def stiffness(self, materials: Mapping[str, Material]) -> Stiffness:
        """Concrete alone, with G = E/2.4 on 5/6 of the web; a core and anchored angles add their own."""
        concrete = materials[self.concrete]
        assert isinstance(concrete, Concrete)
        E = elastic_modulus_mpa(concrete)
        EA, EI, weight = E * self.area_mm2, E * self.inertia_mm4, concrete.weight_kn_m3 * self.area_mm2
        E_shear_area = E * self._shear_area_mm2
        if self.core is not None:
            old = materials[self.core.concrete]
            assert isinstance(old, Concrete)
            excess = elastic_modulus_mpa(old) - E
            EA += excess * self.core.area_mm2
            EI += excess * self.core.inertia_mm4
            E_shear_area += excess * self.core._shear_area_mm2
            weight += (old.weight_kn_m3 - concrete.weight_kn_m3) * self.core.area_mm2
        if self.angles is not None:
            steel, battens, area = materials[self.angles.steel], self.angles.battens, 4 * self.angles.area_mm2
            assert isinstance(steel, Steel)
            plates = 2 * (self.b_mm + self.h_mm) * battens.width_mm * battens.thickness_mm
            weight += _STEEL_WEIGHT_KN_M3 * (area + plates / battens.spacing_mm)
            if self.angles.anchored:
                EA += steel.Es_mpa * area
                EI += steel.Es_mpa * area * (self.h_mm / 2 - self.angles.inset_mm) ** 2
        GAs = E_shear_area / (2 * (1 + _POISSON))
        return Stiffness(
            EA / 1e3, EI / 1e9, GAs / 1e3, self.area_mm2 / 1e6, weight / 1e6, unusual_modulus(concrete)
        )

    def check_materials(self, materials: Mapping[str, Material], place: str) -> None:
        """Refuse a name that is not a material of the right kind. `place` is this section's in the file."""
        for key, name, kind in self._references():
            if name not in materials:
                known = [other for other, material in materials.items() if material.kind == kind]
                cause = phrase(
                    "no material is named '{name}'; {hint}", name=name, hint=suggestion(name, known)
                )
                raise InputError(cause, place + key)
            if materials[name].kind != kind:
                cause = phrase(
                    "'{name}' is of kind {kind}, not {other_kind}",
                    name=name,
                    kind=materials[name].kind,
                    other_kind=kind,
                )
                raise InputError(cause, place + key)

    def _references(self) -> Iterator[tuple[str, str, str]]:
        yield ".concrete", self.concrete, "concrete"
        if self.steel is not None:
            yield ".steel", self.steel, "rebar"
        for number, layer in enumerate(self.bars, start=1):
            if layer.steel is not None:
                yield f".bars[{number}].steel", layer.steel, "rebar"
        if self.stirrups is not None and self.stirrups.steel is not None:
            yield ".stirrups.steel", self.stirrups.steel, "rebar"
        for number, inclined in enumerate(self.inclined_bars, start=1):
            if inclined.steel is not None:
                yield f".inclined_bars[{number}].steel", inclined.steel, "rebar"
        if self.angles is not None:
            yield ".angles.steel", self.angles.steel, "steel"
        for number, laminate in enumerate(self.laminates, start=1):
            yield f".laminates[{number}].cfrp", laminate.cfrp, "cfrp"
        if self.core is not None:
            yield from ((f".core{key}", name, kind) for key, name, kind in self.core._references())

    @property
    def _shear_area_mm2(self) -> float:
        return 0.9 * self.area_mm2 if self.shape == "circle" else 5 / 6 * self.b_mm * self.h_mm

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        _check_outline(self)
        for number, layer in enumerate(self.bars, start=1):
            self.steel_of(layer)
            check = _check_ring if self.shape == "circle" else _check_layer
            check(self, layer, phrase("layer {number} of `bars`", number=number))
        for part in filter(None, (self.stirrups, *self.inclined_bars)):
            self.steel_of(part)
        if self.inclined_bars and self.shape == "circle":
            raise ValueError(tr("`inclined_bars` need a rectangle or a T"))
        if self.steel_area_mm2 > _MOST_STEEL * self.area_mm2:
            share = self.steel_area_mm2 / self.area_mm2
            raise ValueError(
                phrase("the bars fill {share:.0%} of the section; is a size in another unit?", share=share)
            )
        _check_strengthening(self)
        return self


def _check_outline(section: Section) -> None:
    if section.diameter_mm is not None:
        if section.given_b_mm or section.given_h_mm or section.flange:
            raise ValueError(tr("a circle (`diameter_mm`) has no `b_mm`, `h_mm` or `flange`"))
    elif section.given_b_mm is None or section.given_h_mm is None:
        missing = "b_mm" if section.given_b_mm is None else "h_mm"
        raise ValueError(
            phrase(
                "`{missing}` is missing; give `b_mm` and `h_mm`, or `diameter_mm` for a circle",
                missing=missing,
            )
        )
    if section.flange is not None:
        if section.flange.width_mm < section.b_mm:
            raise ValueError(tr("the flange is narrower than the web (`b_mm`)"))
        if section.flange.thickness_mm >= section.h_mm:
            raise ValueError(tr("the flange is as thick as the whole depth (`h_mm`)"))


def _check_layer(section: Section, layer: Layer, label: Text) -> None:
    depth, h = layer.depth_mm, section.h_mm
    if depth is None:
        raise ValueError(phrase("{label} needs `depth_mm`, from the top face to the bars' axis", label=label))
    if not 0 < depth < h:
        raise ValueError(
            phrase(
                "{label} is outside the section: depth_mm = {depth:g}, and h_mm = {h:g}",
                label=label,
                depth=depth,
                h=h,
            )
        )
    if min(depth, h - depth) < max(_LEAST_AXIS_DISTANCE_MM, (layer.diameter_mm or 0) / 2):
        raise ValueError(
            phrase(
                "{label} sticks out of the section: at depth_mm = {depth:g} its axis is {other_depth:g} mm "
                "from the face; is it in another unit?",
                label=label,
                depth=depth,
                other_depth=min(depth, h - depth),
            )
        )
    width = section.width_at_mm(depth)
    if sum(group.count * group.diameter_mm for group in layer.groups) > width:
        raise ValueError(phrase("{label} does not fit in a width of {width:g} mm", label=label, width=width))
    if layer.edge_mm is not None and layer.edge_mm > width / 2:
        raise ValueError(
            phrase(
                "{label} has an `edge_mm` of more than half the width, {width:g} mm", label=label, width=width
            )
        )


def _check_ring(section: Section, layer: Layer, label: Text) -> None:
    if layer.edge_mm is None or layer.depth_mm is not None:
        raise ValueError(
            phrase(
                "{label} is a ring: give `edge_mm`, from the face to the bars' axis, not `depth_mm`",
                label=label,
            )
        )
    radius = section.h_mm / 2 - layer.edge_mm
    if radius <= 0 or layer.edge_mm < (layer.diameter_mm or 0) / 2:
        raise ValueError(
            phrase(
                "{label} is outside the section: edge_mm = {edge_mm:g}", label=label, edge_mm=layer.edge_mm
            )
        )
    if layer.count is not None and layer.count < 3:
        raise ValueError(phrase("{label} is a ring, which needs three bars or more", label=label))
    if sum(group.count * group.diameter_mm for group in layer.groups) > 2 * math.pi * radius:
        raise ValueError(
            phrase("{label} does not fit around a radius of {radius:g} mm", label=label, radius=radius)
        )


def _check_strengthening(section: Section) -> None:
    core, angles = section.core, section.angles
    if core is not None:
        if section.shape == "T" or core.shape != section.shape:
            raise ValueError(tr("a jacket is a rectangle around a rectangle, or a circle around a circle"))
        if section.measured is not None:
            raise ValueError(
                tr("a jacket is taken as drawn; a survey of the old section goes in `core.measured`")
            )
        if core.core or core.angles or core.laminates:
            raise ValueError(tr("a jacket cannot enclose a jacket, angles or CFRP"))
        if core.b_mm >= section.b_mm or core.h_mm >= section.h_mm:
            raise ValueError(
                phrase(
                    "a jacket must be larger than its core, {b_mm:g} x {h_mm:g} mm",
                    b_mm=core.b_mm,
                    h_mm=core.h_mm,
                )
            )
    if angles is not None:
        if section.shape != "rectangle":
            raise ValueError(tr("angles need a rectangular section"))
        if 2 * (angles.leg_mm - angles.thickness_mm) > min(section.b_mm, section.h_mm):
            raise ValueError(tr("the angles' legs overlap on the narrow face"))
    if len({laminate.face for laminate in section.laminates}) < len(section.laminates):
        raise ValueError(tr("two laminates on one face; give one, with their whole width or more `plies`"))
    for laminate in section.laminates:
        if section.shape == "circle":
            raise ValueError(tr("CFRP needs a flat face"))
        width = section.width_at_mm(0 if laminate.face == "top" else section.h_mm)
        if laminate.width_mm > width:
            raise ValueError(
                phrase(
                    "the CFRP is wider than the {face} face, {width:g} mm", face=laminate.face, width=width
                )
            )

"""The `[detailing]` table itself, and the names that its entries share with the rest of the file."""

from collections import Counter
from math import radians, tan
from typing import Annotated, Literal

from pydantic import Field, StrictBool, StrictInt

from assessment.building.declared import Declared
from assessment.building.detailing.members import JointDetails, MemberDetails
from assessment.building.detailing.walls import CouplingBeam, Diaphragm, Wall
from assessment.building.members import Forces
from assessment.building.quantities import Count, Name, SteelStrength, plausible, require_known
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.toml import Number, Schema

MAX_ENTRIES = 2_000

Diameters = Annotated[Number, plausible(10, 250, tr("bar diameters"))]
GravityFactor = Annotated[Number, Field(ge=0.5, le=2)]


class MaterialDetails(Schema):
    beta_R_mpa: Annotated[Number, plausible(2, 100, "MPa")] | None = None
    """A concrete's design strength β_R by CIRSOC 201, in MPa. The default is unverified."""
    anchorage_diameters: Diameters | None = None
    """A concrete's basic anchorage length l₀ in the good position for bond, in bar diameters."""
    top_anchorage_diameters: Diameters | None = None
    """A concrete's basic anchorage length l₀ in the poor position, in bar diameters."""
    flexural_tensile_mpa: Annotated[Number, plausible(0.5, 15, "MPa")] | None = None
    """A concrete's tensile strength in bending, in MPa. The default is unverified."""
    ribbed: StrictBool | None = None
    """Whether a steel's bars are ribbed."""
    actual_yield_mpa: SteelStrength | None = None
    """The highest yield stress measured on a steel, in MPa."""


class DetailingTables(Schema):
    code: Literal["cirsoc103"] = "cirsoc103"
    """The standard whose rules are checked: INPRES-CIRSOC 103 Part II."""
    zone: Annotated[StrictInt, Field(ge=1, le=4)]
    """The seismic zone. It sets the rules, and not the forces."""
    group: Literal["A0", "A", "B"] | None = None
    """The building's group. Low buildings of group B may have weaker concrete and thinner columns."""
    storeys: Count | None = None
    """The number of storeys. Left out, that of the frames' levels."""
    ductility: Annotated[Number, Field(ge=1, le=8)] | None = None
    """The global ductility μ. Left out, it is `earthquake.q_ductile` if the file gives that."""
    analysis: Literal["static", "dynamic"] = "static"
    """The kind of analysis that gave the seismic forces, for the walls' shear."""
    gravity_factors: Annotated[tuple[GravityFactor, ...], Field(min_length=1, max_length=2)] | None = None
    """The factors on the gravity load with the earthquake. Left out, 1.3 and 0.85 (unverified)."""
    lever_arm_ratio: Annotated[Number, Field(ge=0.6, le=0.95)] = 0.85
    """The lever arm over the effective depth, for the shear stress τ_ou."""
    confinement: Literal["formula", "table"] = "formula"
    """Whether the columns' confining steel is required by the formula or by Table 6."""
    materials: dict[Name, MaterialDetails] = Field(default_factory=dict)
    """What the rules need to know of each material, by its name."""
    members: Annotated[tuple[MemberDetails, ...], Field(max_length=MAX_ENTRIES)] = ()
    """The details of beams and columns. A later entry changes the keys that it gives."""
    joints: Annotated[tuple[JointDetails, ...], Field(max_length=MAX_ENTRIES)] = ()
    """The details of joints. A later entry changes the keys that it gives."""
    walls: Annotated[tuple[Wall, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Structural walls, which only the detailing checks."""
    coupling_beams: Annotated[tuple[CouplingBeam, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Beams that couple two of those walls."""
    diaphragms: Annotated[tuple[Diaphragm, ...], Field(max_length=MAX_ENTRIES)] = ()
    """Floor slabs, checked for the forces in their plane."""

    def check_references(self, declared: Declared) -> None:
        for name, details in self.materials.items():
            _check_material(declared, name, details)
        for number, entry in enumerate(self.members, start=1):
            place = f"detailing.members[{number}]"
            if entry.column is not None:
                require_known(
                    entry.column.section, declared.sections, tr("section"), f"{place}.column.section"
                )
            if entry.prestress is not None and entry.prestress.stress_mpa > entry.prestress.yield_mpa:
                raise InputError(tr("is above `yield_mpa`"), f"{place}.prestress.stress_mpa")
        ids = [each.id for table in (self.walls, self.coupling_beams, self.diaphragms) for each in table]
        for name, count in Counter(ids).items():
            if count > 1:
                cause = phrase("two walls, coupling beams or diaphragms have the id '{name}'", name=name)
                raise InputError(cause, "detailing")
        for wall in self.walls:
            place = f"detailing.walls[{wall.id!r}]"
            _check_panel(declared, wall, place)
            for number, section in enumerate(wall.above, start=1):
                _check_forces(declared, section.forces, f"{place}.above[{number}]")
        for slab in self.diaphragms:
            _check_panel(declared, slab, f"detailing.diaphragms[{slab.id!r}]")
        for beam in self.coupling_beams:
            self._check_coupling_beam(declared, beam)
        for place, name in self.other_steels():
            require_known(name, declared.materials_of("rebar"), tr("reinforcing steel"), place)

    def _check_coupling_beam(self, declared: Declared, beam: CouplingBeam) -> None:
        place, walls = f"detailing.coupling_beams[{beam.id!r}]", {wall.id: wall for wall in self.walls}
        require_known(beam.section, declared.sections, tr("section"), f"{place}.section")
        _check_forces(declared, beam.forces, place)
        section = declared.sections[beam.section]
        if section.shape == "circle" or section.steel is None:
            raise InputError(tr("must be a rectangle or a T, with a `steel`"), f"{place}.section")
        if beam.walls[0] == beam.walls[1]:
            raise InputError(tr("must be two different walls"), f"{place}.walls")
        for name in beam.walls:
            require_known(name, walls, tr("wall"), f"{place}.walls")
            if max(beam.levels_m) > walls[name].height_m:
                raise InputError(phrase("is above the top of wall {name}", name=name), f"{place}.levels_m")
        if beam.diagonals is not None:
            rise = 1e3 * beam.clear_length_m * tan(radians(beam.diagonals.angle_deg))
            if rise > section.h_mm:
                cause = phrase(
                    "the diagonals would rise {rise:.0f} mm, in a beam {h_mm:g} mm deep",
                    rise=rise,
                    h_mm=section.h_mm,
                )
                raise InputError(cause, f"{place}.diagonals.angle_deg")

    def other_steels(self) -> list[tuple[str, str]]:
        hoops = [(f"joints[{number}].hoops", each.hoops) for number, each in enumerate(self.joints, start=1)]
        hoops += [
            (f"walls[{each.id!r}].edge.stirrups", each.edge.stirrups) for each in self.walls if each.edge
        ]
        return [(f"detailing.{place}.steel", each.steel) for place, each in hoops if each and each.steel]


def _check_material(declared: Declared, name: str, details: MaterialDetails) -> None:
    place = f"detailing.materials.{name}"
    require_known(name, declared.materials, tr("material"), place)
    material = declared.materials[name]
    for key in sorted(details.model_fields_set):
        kind = "rebar" if key in ("ribbed", "actual_yield_mpa") else "concrete"
        if material.kind != kind:
            cause = phrase(
                "is for a material of kind {kind}, not {other_kind}",
                kind=Text.verbatim(kind),
                other_kind=material.kind,
            )
            raise InputError(cause, f"{place}.{key}")
    if details.beta_R_mpa and material.grade_mpa and details.beta_R_mpa > material.grade_mpa:
        cause = phrase("is above the concrete's grade, {grade_mpa:g} MPa", grade_mpa=material.grade_mpa)
        raise InputError(cause, f"{place}.beta_R_mpa")


def _check_panel(declared: Declared, panel: Wall | Diaphragm, place: str) -> None:
    require_known(panel.concrete, declared.materials_of("concrete"), tr("concrete"), f"{place}.concrete")
    require_known(panel.steel, declared.materials_of("rebar"), tr("reinforcing steel"), f"{place}.steel")
    _check_forces(declared, panel.forces, place)


def _check_forces(declared: Declared, forces: dict[str, Forces], place: str) -> None:
    for action, effects in forces.items():
        require_known(action, declared.actions, tr("action"), f"{place}.forces.{action}")
        for key in ("V_lateral_kn", "M_lateral_knm", "T_knm"):
            if getattr(effects, key):
                raise InputError(
                    tr("only N, V and M in the plane are checked"), f"{place}.forces.{action}.{key}"
                )

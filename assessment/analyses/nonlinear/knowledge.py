"""What the tests, surveys and corrosion of the three phases say of the members that are pushed."""

from functools import cache

import numpy as np

from assessment.analyses.nonlinear.assembly import Assembly
from assessment.analyses.nonlinear.bond import Bond, Bonds
from assessment.analyses.nonlinear.members import Members, distinct
from assessment.analyses.nonlinear.placement import place_hinges
from assessment.analyses.nonlinear.sections import KnownSection
from assessment.analyses.planes.sections import Turn, turned
from assessment.building.pushover import Pushover
from assessment.codes import en1998_3
from assessment.demand import Demand
from assessment.evidence.as_built import AsBuilt, AsBuiltSections
from assessment.evidence.basis import Basis
from assessment.phases.joints import frame_joints


def know_members(basis: Basis, demand: Demand, terms: Pushover, assembly: Assembly) -> Members:
    plane = assembly.plane
    building, originals = (plane.building, plane.originals) if plane else (basis.building, {})
    as_built = AsBuiltSections(basis, demand.places)
    placement = place_hinges(assembly, building.sections, at_faces=terms.hinges_at == "faces")
    members = [assembly.members[index] for index in placement.stations.member]
    bond_of = cache(Bonds(building, terms).of)
    keys, known_of_hinge = distinct(
        [
            (as_built.of(member.id, name), member.kind == "column", bond_of(member, section), turn)
            for section, member in zip(placement.sections, members, strict=True)
            for name, turn in [originals.get(section, (section, Turn.NONE))]
        ]
    )
    known = tuple(_known_section(terms, *key) for key in keys)
    untested, tested = en1998_3.CONFIDENCE_FACTORS[:2]
    confidence = {
        name: terms.confidence_factor or (untested if building.materials[name].tests is None else tested)
        for section in known
        for name in section.strengths
    }

    @cache
    def in_joints(zone: str | None) -> dict[str, float]:
        """Only concrete is reduced: the bars' strength bounds what the beams deliver."""
        return {
            name: float(basis.strength(name, zone).distribution.from_standard(np.zeros(1))[0])
            / (factor if building.materials[name].kind == "concrete" else 1.0)
            for name, factor in confidence.items()
        }

    layouts = [
        frame.layout for frame in (plane.frames if plane else demand.frames) if frame.name in assembly.frames
    ]
    return Members(
        building=building,
        terms=terms,
        assembly=assembly,
        placement=placement,
        known=known,
        known_of_hinge=known_of_hinge,
        confidence=confidence,
        bending_error=basis.models.rows["theta_R_bending"].lognormal,
        greatest_compression_kn=np.maximum(assembly.compression_kn, 0.0),
        joints=tuple(
            frame_joints(
                building,
                layouts,
                lambda member: in_joints(as_built.zone_of.get(member)),
                plane.confined if plane else None,
            )
        ),
    )


def _known_section(terms: Pushover, built: AsBuilt, is_column: bool, bond: Bond, turn: Turn) -> KnownSection:
    basis, strengths = built.basis, {}
    for material in built.section.material_names:
        key = material, basis.tested_zone(material, built.zone)
        strengths[material] = repr(key), basis.strengths[key].distribution
    return KnownSection(
        name=f"{built.name} {built.corrosion}",
        section=turned(built.section, turn),
        is_on_its_side=turn is Turn.QUARTER,
        is_column=is_column,
        strengths=strengths,
        geometry=built.geometry,
        years=basis.years,
        bond=bond,
        lap_factor=bond.strength_factor(terms),
    )

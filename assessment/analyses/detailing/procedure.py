"""Every rule of INPRES-CIRSOC 103 Part II on one building."""

from assessment.analyses.detailing import notes
from assessment.analyses.detailing.beams import check_beam
from assessment.analyses.detailing.bending import check_bending
from assessment.analyses.detailing.columns import check_column, check_hollow_column, check_slenderness
from assessment.analyses.detailing.coupling_beams import check_coupling_beam, check_deep_beam
from assessment.analyses.detailing.diaphragms import check_diaphragm
from assessment.analyses.detailing.ductility import (
    check_global_ductility,
    overclaims_of_hinges,
    overclaims_of_q,
)
from assessment.analyses.detailing.joints import check_joints
from assessment.analyses.detailing.materials import check_materials
from assessment.analyses.detailing.pieces import Piece, Pieces
from assessment.analyses.detailing.prestressed import check_prestressed
from assessment.analyses.detailing.result import Detailing
from assessment.analyses.detailing.sheet import Sheet
from assessment.analyses.detailing.splices import check_anchorages, check_laps
from assessment.analyses.detailing.structure import StructurePieces
from assessment.analyses.detailing.terms import Terms
from assessment.analyses.detailing.unknown import Unknown
from assessment.analyses.detailing.walls import check_wall
from assessment.building import Building, Source, as_building
from assessment.building.detailing import DetailingTables
from assessment.building.grades import warnings_on_grades
from assessment.codes.cirsoc103 import general
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.decisions.retrofit import apply_retrofit
from assessment.demand import Demand, action_effects
from assessment.evidence.as_built import Strengths
from assessment.evidence.basis import Basis

ZONES = (1, 2, 3, 4)


def check_detailing(
    source: Building | Source,
    *,
    zone: int | None = None,
    basis: Basis | None = None,
    demand: Demand | None = None,
) -> Detailing:
    """Check a building against INPRES-CIRSOC 103 Part II (1991), with its retrofit if it has one.

    `zone`, from 1 to 4, replaces that of `[detailing]`, and is required without that table. `basis` and
    `demand` spare computing them again.

    `source` is a building file, or what `load_building` read from one.
    """
    building = as_building(source)
    try:
        tables, building = _tables(building, zone), apply_retrofit(building)
        demand = action_effects(building) if demand is None else demand
        return _check(Terms(building, tables, Strengths(building, demand.places, basis)), demand)
    except InputError as error:
        raise error.in_file(building.file) from None


def _tables(building: Building, zone: int | None) -> DetailingTables:
    if zone is None:
        if building.detailing is None:
            raise InputError(
                tr("the seismic zone is not given; use --zone, or `zone` in this table"), "detailing"
            )
        return building.detailing
    if isinstance(zone, bool) or zone not in ZONES:
        cause = phrase("must be 1, 2, 3 or 4, not {zone}; the rules do not apply in zone 0", zone=repr(zone))
        raise InputError(cause, "zone")
    return (building.detailing or DetailingTables(zone=4)).model_copy(update={"zone": int(zone)})


def _check(terms: Terms, demand: Demand) -> Detailing:
    tables, builder = terms.tables, Pieces(terms, demand)
    space = StructurePieces(builder, demand.structure.layout) if demand.structure else None
    pieces = builder.all() + (space.pieces if space else [])
    if not (pieces or space or tables.walls or tables.diaphragms):
        raise InputError(
            tr("has nothing to check: give `members`, `frames`, or walls or diaphragms in `detailing`")
        )
    members = [(_check_member(terms, piece), piece) for piece in pieces]
    couplers = [check_coupling_beam(terms, builder, beam) for beam in tables.coupling_beams]
    bent = [
        each
        for each in members + couplers
        if not (each[1].given.get("hollow_wall_mm") or each[1].given.get("diagonals"))
    ]
    check_bending(terms, bent)
    materials = _materials_in_use(terms, [piece for _, piece in members + couplers])
    sheets = [
        *check_global_ductility(terms),
        *check_materials(terms, materials),
        *(sheet for sheet, _ in members),
        *check_joints(terms, builder, pieces, space.joints() if space else ()),
        *(space.undescribed_walls() if space else ()),
        *(check_wall(terms, wall) for wall in tables.walls),
        *(sheet for sheet, _ in couplers),
        *(check_diaphragm(terms, slab) for slab in tables.diaphragms),
    ]
    checks = tuple(check for sheet in sheets for check in sheet.checks)
    of_q, of_hinges = tuple(overclaims_of_q(terms, checks)), tuple(overclaims_of_hinges(terms, checks))
    claims = (*of_q, *of_hinges)
    return Detailing(
        zone=terms.zone,
        Z=terms.Z,
        checks=checks,
        values=tuple(
            {"member": each.member, "kind": each.kind, **each.values} for each in sheets if each.values
        ),
        overclaims=claims,
        supports_q=not of_q,
        supports_hinges=not of_hinges,
        assumptions=tuple(notes.assumptions(terms, pieces)),
        warnings=(
            *claims,
            *demand.unresolved,
            *notes.warnings(terms, materials, checks),
            *warnings_on_grades(terms.building),
        ),
        not_checked=tuple(notes.not_checked(terms, pieces)),
    )


def _check_member(terms: Terms, piece: Piece) -> Sheet:
    sheet = Sheet(piece.id, piece.kind)
    _classify(sheet, piece)
    if piece.kind == "column" or piece.is_compressed:
        check_slenderness(sheet, piece)
    if wall_mm := piece.given.get("hollow_wall_mm"):
        check_hollow_column(sheet, terms, piece, wall_mm)
        return sheet
    if piece.is_compressed:
        check_column(sheet, terms, piece)
    else:
        check_beam(sheet, terms, piece)
        check_deep_beam(sheet, terms, piece)
        if piece.across is not None:
            check_beam(sheet, terms, piece.across)
            check_deep_beam(sheet, terms, piece.across)
    check_anchorages(sheet, terms, piece)
    check_laps(sheet, terms, piece)
    if piece.prestress is not None:
        check_prestressed(sheet, terms, piece)
    return sheet


def _classify(sheet: Sheet, piece: Piece) -> None:
    """5.1: by the compression, and by how the member stands only where that is not known."""
    for stretch in piece.stretches:
        if isinstance(stretch.compression, Unknown):
            sheet.lacks("5.1", "compression", stretch.compression)
            piece.is_compressed = piece.kind == "column"
        else:
            limit = general.max_beam_compression(stretch.cage.area, stretch.grades.beta_R)
            piece.is_compressed |= stretch.compression > limit
            sheet.greatest("compression_kn", stretch.compression)
            sheet.greatest("beam_limit_kn", limit)
    sheet.values["checked_as"] = "column" if piece.is_compressed else "beam"


def _materials_in_use(terms: Terms, pieces: list[Piece]) -> list[str]:
    tables, sections = terms.tables, {stretch.section for piece in pieces for stretch in piece.stretches}
    used = {name for section in sections for name in terms.building.sections[section].material_names}
    used |= {name for wall in tables.walls for name in (wall.concrete, wall.steel)}
    used |= {name for slab in tables.diaphragms for name in (slab.concrete, slab.steel)}
    used |= {name for _, name in tables.other_steels()}
    return [name for name in terms.building.materials if name in used]

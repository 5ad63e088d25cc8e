"""What the analysis of a structure assumes, what it derives, and what it leaves out."""

from collections.abc import Iterator, Mapping

from assessment.codes.dbse import imposed
from assessment.core.arrays import Array
from assessment.core.text import Text
from assessment.core.wording import formula, names, phrase, tr
from assessment.demand.faces import on_faces
from assessment.demand.notes import Notes
from assessment.demand.space.balance import balances
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure
from assessment.demand.space_effects.rigid_parts import rigidity_doubts
from assessment.demand.space_effects.slips import on_entries

_IT = tr("the structure")
_TAKEDOWN = {
    "x": tr("A one-way floor loads its beams as simple spans do: its continuity over them is left out."),
    "both": tr("A two-way slab loads each beam with the part of it that is nearest, by lines at 45°."),
}


def on_structure(solved: SolvedStructure, notes: Notes) -> None:
    notes.assumptions += _assumptions(solved.model)
    notes.assumptions += _derived_loads(solved.model)
    totals = [
        formula("{action} {force:,.1f} kN", action=each.action, force=each.loads_kn[2])
        for each in balances(solved)
        if each.loads_kn[2]
    ]
    if totals:
        notes.assumptions.append(
            phrase("The vertical loads add up to the reactions: {totals}.", totals=names(totals, len(totals)))
        )
    notes.not_checked += _left_out(solved)
    notes.doubts += rigidity_doubts(solved.model)
    on_entries(solved.model, notes)


def on_reductions(factors: Mapping[str, Array], notes: Notes) -> None:
    for action, own in factors.items():
        notes.assumptions.append(
            phrase(
                "The action {action} is reduced by factors down to {beams:.2f} on beams, by their tributary "
                "area, and {columns:.2f} on the axial force of columns, by the floors above ({clause}, not "
                "verified against the official text).",
                action=action,
                beams=own[1].min(),
                columns=own[0].min(),
                clause=phrase("DB-SE-AE Table {number}", number="3.2"),
            )
        )


def _assumptions(model: StructureModel) -> Iterator[Text]:
    tables, layout = model.tables, model.layout
    yield phrase(
        "The structure is linear and elastic, on centre lines, with the gross stiffness of each member's "
        "span section times its stiffness factor, and {torsion:g} of its stiffness in torsion.",
        torsion=tables.torsion_stiffness,
    )
    if layout.floors:
        yield tr(
            "Each level with floors is rigid in its plane, and the floors add no stiffness to the beams."
        )
    yield from dict.fromkeys(
        _TAKEDOWN[key] for p in layout.floors if (key := p.span.replace("y", "x")) in _TAKEDOWN
    )
    if tables.at_faces and layout.spans:
        yield on_faces(_IT)
    if not tables.self_weight:
        yield phrase("The members' own weight is not added to the loads of {names}.", names=_IT)
    if layout.links:
        yield tr(
            "Each concrete wall is a wide column with rigid edges at the floors, and is checked as a section."
        )
    if braced := [
        joint.id
        for joint in layout.joints
        if (joint.holds(0) or joint.holds(1)) and (joint.is_on_floor or not joint.holds(2))
    ]:
        yield phrase(
            "The structure is taken to be braced at {joints}. What braces it was not checked.",
            joints=names(braced),
        )


def _derived_loads(model: StructureModel) -> Iterator[Text]:
    loading, by_the_code, on_edges = model.loading, dict[str, None](), dict[str, None]()
    for number, panel in enumerate(model.layout.floors):
        by_the_code |= {name: None for name, load in panel.entry.loads_kn_m2.items() if isinstance(load, str)}
        edges = (name for name, loads in loading.edge_loads_kn_m.items() if loads[number])
        on_edges |= {name: None for name in edges if name not in panel.entry.edge_loads_kn_m}
    for name in by_the_code:
        row = loading.row_of(name)
        yield phrase(
            "The action {action} is {load:g} kN/m² on beams and columns, by row {row} of {clause}, which is "
            "not verified against the official text. A number in `loads_kn_m2` replaces it.",
            action=name,
            load=imposed.on_beams_and_columns_kn_m2(row),
            row=row,
            clause=phrase("DB-SE-AE Table {number}", number="3.1"),
        )
    for name in on_edges:
        yield phrase(
            "The action {action} adds {load:g} kN/m on the edge of each balcony ({clause}). A number in "
            "`edge_loads_kn_m` replaces it.",
            action=name,
            load=imposed.BALCONY_EDGE_KN_M,
            clause=imposed.BALCONY_CLAUSE,
        )


def _left_out(solved: SolvedStructure) -> Iterator[Text]:
    model, layout = solved.model, solved.layout
    yield tr(
        "The stiffness of infill walls and stairs, the floors' strength in their plane, and imposed "
        "deformations such as settlement, shrinkage and temperature."
    )
    imposed_actions = [name for name in solved.cases if model.building.actions[name].kind == "imposed"]
    if imposed_actions and not model.tables.patterns:
        yield phrase("Imposed load on alternate spans in {names}.", names=_IT)
    elif not model.tables.full_envelope and any(len(solved.cases[name]) > 1 for name in imposed_actions):
        yield phrase(
            "Arrangements of the imposed load other than all spans, alternate spans and adjacent pairs "
            "({clause}). Some give greater moments, above all over supports.",
            clause=model.building.evaluation.code.cite("5.1.3"),
        )
    if layout.links:
        yield tr(
            "In concrete walls: the stresses where beams and other walls meet them, their openings, the "
            "buckling of a compressed edge, and their work as deep beams between supports."
        )

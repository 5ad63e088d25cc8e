"""Every table of the force files: read as forces, read for the model, named, or refused."""

from collections import defaultdict
from collections.abc import Sequence

from assessment.building import Building
from assessment.building.exports.advice import EXPORT_STEPS
from assessment.building.exports.contents import Contents, read_contents
from assessment.building.exports.headings import (
    CASE,
    MEMBER_OR_UNIQUE,
    has_member_forces,
    is_from_csi,
    names_in,
    title_of,
)
from assessment.building.exports.model import ExportedModel, describes_the_model, read_model
from assessment.building.exports.others import OtherKind, element_names, element_of, passed_over, set_aside
from assessment.building.members import Member
from assessment.building.schedules import is_listed
from assessment.building.tables import Tables
from assessment.core.errors import InputError
from assessment.core.wording import listed, phrase
from assessment.demand.imported.layouts import Rows, read_rows
from assessment.demand.notes import Notes
from assessment.files.tables import HIDDEN_SHEET, Table, not_read


def read_force_files(
    building: Building, tables: Tables, members: Sequence[Member], notes: Notes
) -> tuple[list[Rows], ExportedModel]:
    files = read_contents(tables.forces or (), tables.ignore_sheets)
    candidates = [table for contents in files for table in _force_tables(contents)]
    visible = [table for table in candidates if not table.hidden] or candidates
    read = [read_rows(table, tables) for table in visible]
    model = building.schedules.model or read_model(files, files, tables.units)
    notes.tables += [*(rows.record for rows in read), *model.records]

    names = {member.id for member in members}
    cases = {*building.actions, *tables.cases, *(case for rows in read for case in set(rows.cases))}
    unread = []
    for contents in files:
        notes.tables += set_aside(contents)
        unread += [table for table in contents.unchosen if has_member_forces(table)]
        for table in contents.chosen:
            if (
                table in visible
                or is_listed(table, tables)
                or (describes_the_model(table) and not table.hidden)
            ):
                continue
            if table in candidates:
                _refuse_unless_superseded(table, read)
                notes.tables.append(not_read(table, HIDDEN_SHEET))
                unread.append(table)
                continue
            passed = passed_over(table, names, cases)
            notes.tables.append(not_read(table, passed.reason))
            unread += [table] * passed.is_unknown
    if not read:
        titles = listed(title_of(table) for contents in files for table in contents.available)
        cause = phrase(
            "none of its sheets ({titles}) is a table of member forces. {export_steps}",
            titles=titles,
            export_steps=EXPORT_STEPS,
        )
        raise InputError(cause, file=files[0].file)
    _note_other_elements([table for each in files for table in (*each.available, *each.ignored)], notes)
    _note_unread(unread, read, notes)
    return read, model


def _force_tables(contents: Contents) -> list[Table]:
    """A lone table is taken for one unless it is plainly something else: its error says what it lacks."""
    if len(contents.chosen) == 1:
        (table,) = contents.chosen
        if not (is_from_csi(table) or element_of(table) or describes_the_model(table)):
            return [table]
    return [table for table in contents.chosen if has_member_forces(table)]


def _refuse_unless_superseded(hidden: Table, read: Sequence[Rows]) -> None:
    """A hidden sheet may be an old run of the analysis, or the only place that has a load case."""
    shown = {pair for rows in read for pair in zip(rows.names.full, rows.cases, strict=True)}
    names, cases = (
        names_in(hidden, hidden.require(*MEMBER_OR_UNIQUE)).full,
        hidden.texts(hidden.require(*CASE)),
    )
    for name, case in zip(names, cases, strict=True):
        if name and case and (name, case) not in shown:
            cause = phrase(
                "is hidden, and no other sheet has the forces of '{case}' on '{name}'. Unhide it, or "
                'leave it out with `ignore_sheets = ["{title}"]` in [tables]',
                case=case,
                name=name,
                title=title_of(hidden),
            )
            raise hidden.error(None, cause)


def _note_other_elements(tables: Sequence[Table], notes: Notes) -> None:
    found: dict[OtherKind, list[Table]] = defaultdict(list)
    for table in tables:
        if element := element_of(table):
            found[element].append(table)
    for element, own in found.items():
        titles = listed(title_of(table) for table in own)
        names = listed(name for table in own for name in element_names(table, element))
        end = f": {names}." if names else "."
        notes.not_checked.append(
            phrase("{name}, whose forces are in {titles}{end}", name=element.name, titles=titles, end=end)
        )


def _note_unread(unread: Sequence[Table], read: Sequence[Rows], notes: Notes) -> None:
    if titles := listed(map(title_of, unread)):
        notes.warnings.append(
            phrase(
                "These tables of the force files hold numbers, and are not read: {titles}. List those "
                "that do not bear on the checks in `tables.ignore_sheets`.",
                titles=titles,
            )
        )
    in_one_plane = listed(title_of(rows.table) for rows in read if not rows.has_lateral)
    if in_one_plane and any(rows.forces[3:5].any() for rows in read):
        notes.not_checked.append(
            phrase(
                "Lateral bending and shear under the forces of {in_one_plane}, which has none.",
                in_one_plane=in_one_plane,
            )
        )

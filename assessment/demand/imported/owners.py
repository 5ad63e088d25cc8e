"""Which member each row of the force tables belongs to, and what becomes of the rest."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from assessment.building.exports.contents import matches
from assessment.building.exports.model import ExportedFrame, ExportedModel, ExportedSection
from assessment.building.members import Member
from assessment.building.tables import Tables
from assessment.core.arrays import Indices
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import formula, listed, phrase, tr
from assessment.demand.imported.layouts import Rows
from assessment.demand.notes import Notes
from assessment.files.toml import suggestion

UNCLAIMED, IGNORED = -1, -2

_Name = tuple[str, str, str]
"""With the storey, unique, and the label alone."""
_NO_SECTION = tr("Members of the force table that have no section")
_BRACES = tr("Braces and other inclined members")
_STEEL = tr("Steel members")
_NOT_EXPORTED = tr("Members of the model whose forces were not exported")


def owners_of(
    sheets: Sequence[Rows], members: Sequence[Member], tables: Tables, model: ExportedModel, notes: Notes
) -> Indices:
    """Each row's position in `members`, or else `UNCLAIMED` or `IGNORED`."""
    names = [list(zip(*sheet.names, strict=True)) for sheet in sheets]
    position = {member.id: index for index, member in enumerate(members)}
    # A label without its storey serves only for a member that answers to nothing else.
    exact = {each for own in names for name in set(own) for each in name[:2]}
    by_label = {name: index for name, index in position.items() if name not in exact}
    alike = {loosely(name): name for name in position}
    frames = model.by_name()
    owners: list[int] = []
    claimed: dict[int, _Name] = {}
    unchecked: dict[Text, list[str]] = defaultdict(list)
    forgotten = []
    for sheet, own in zip(sheets, names, strict=True):
        owner = {n: position.get(n[0], position.get(n[1], by_label.get(n[2], UNCLAIMED))) for n in own}
        for name, index in owner.items():
            if index >= 0:
                if not _is_same(claimed.setdefault(index, name), name):
                    first, second = (each[claimed[index][0] == name[0]] for each in (claimed[index], name))
                    cause = phrase(
                        "two members answer to '{id}': '{first}' and '{second}'",
                        id=members[index].id,
                        first=first,
                        second=second,
                    )
                    raise sheet.table.error(own.index(name), cause)
                if sheet.heading in ("column", "pilar") and members[index].kind != "column":
                    cause = tr('is in a table of columns; give it `kind = "column"`')
                    raise InputError(cause, f"members[{members[index].id!r}]")
                continue
            group = _group(frames.get(name[0], ExportedFrame(name[0])), sheet, model)
            unchecked[group].append(name[0])
            if any(matches(each, tables.ignore_members) for each in name[:2]):
                owner[name] = IGNORED
            elif (twin := alike.get(loosely(name[0]))) in exact:
                cause = phrase(
                    "'{name}' differs from the member '{twin}' only in capitals or spaces",
                    name=name[0],
                    twin=twin,
                )
                cause = phrase(
                    "{cause}; spell them alike, or list it in `tables.ignore_members`", cause=cause
                )
                raise sheet.table.error(own.index(name), cause)
            elif group is _NO_SECTION:
                forgotten.append(name[0])
        owners += [owner[name] for name in own]
    for index, member in enumerate(members):
        if index not in claimed:
            names_there = unchecked[_NO_SECTION] or [name[0] for name in claimed.values()]
            cause = phrase(
                "has no row in the table of forces; {hint}", hint=suggestion(member.id, names_there)
            )
            raise InputError(cause, f"members[{member.id!r}]")
    exported = [frame for frame in model.frames.values() if frame.kind != "null" and not frame.has_forces]
    unchecked[_NOT_EXPORTED] = [frame.id for frame in exported if not {frame.id, frame.unique_name} & exact]
    _note(unchecked, forgotten, tables, notes)
    return np.array(owners, np.intp)


def loosely(name: str) -> str:
    """Without what a slip of the hand changes. Signs are kept, as W+ is not W-."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def _is_same(first: _Name, second: _Name) -> bool:
    """One sheet may have unique names, and another not."""
    return first[1] == second[1] if first[1] and second[1] else first[0] == second[0]


def _group(frame: ExportedFrame, sheet: Rows, model: ExportedModel) -> Text:
    if "brace" in (frame.kind, sheet.heading):
        return _BRACES
    return _STEEL if model.sections.get(frame.section, ExportedSection()).is_steel else _NO_SECTION


def _note(unchecked: dict[Text, list[str]], forgotten: list[str], tables: Tables, notes: Notes) -> None:
    for group, members in unchecked.items():
        if names := listed(members):
            notes.not_checked.append(formula("{group}: {names}.", group=group, names=names))
    if names := listed(forgotten):
        notes.warnings.append(
            phrase(
                "The force table has members that nothing claims: {names}. Give each a section, or "
                "list it in `tables.ignore_members`.",
                names=names,
            )
        )
    if names := listed(name for name in unchecked[_NOT_EXPORTED] if not matches(name, tables.ignore_members)):
        notes.warnings.append(
            phrase(
                "The model has members with no rows in the force table: {names}. Export their forces, "
                "or list them in `tables.ignore_members`.",
                names=names,
            )
        )

"""Members and sections listed in tables, one to a row, as entries of the building file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from assessment.building.exports.advice import EXPORT_STEPS
from assessment.building.exports.contents import Contents, read_contents
from assessment.building.exports.footers import without_footers
from assessment.building.exports.headings import (
    MEMBER_COLUMNS,
    REMARKS,
    SECTION_COLUMNS,
    Heading,
    has_member_forces,
    headed,
    is_from_csi,
    is_schedule_of_members,
    is_schedule_of_sections,
)
from assessment.building.exports.members import exported_members, lacks_size, member_keys
from assessment.building.exports.model import ExportedModel, describes_the_model, lists_members, read_model
from assessment.building.exports.others import REMARK, how_to_ignore, passed_over, set_aside, without_columns
from assessment.building.members import Member
from assessment.building.quantities import require_known
from assessment.building.sections import Section
from assessment.building.tables import Tables
from assessment.codes.grades import find_grade
from assessment.core.errors import InputError, words_of
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.files.tables import HIDDEN_SHEET, Account, Column, Table, TableRecord, not_read, unit_factor
from assessment.files.toml import Schema, suggestion, validate

MAX_ROWS = 100_000
Entry = TypeVar("Entry", bound=Schema)

_KINDS = {"viga": "beam", "pilar": "column", "columna": "column", "soporte": "column"}
_MATERIALS = {"concrete": "concrete", "steel": "rebar"}
_MEMBERS, _SECTIONS = tr("members"), tr("sections")
_NOT_IN_FORCES = tr("its file is not in `tables.forces`")


class _WithTables(Schema):
    tables: Tables


@dataclass
class Schedules:
    """What reading the tables of members and sections found, beside their rows."""

    records: list[TableRecord] = field(default_factory=list)
    model: ExportedModel | None = None
    """Where members or sizes were taken from an export."""


def with_schedules(content: Mapping[str, Any], file: Path | None) -> tuple[Mapping[str, Any], Schedules]:
    """The content of a building file, with the rows of `tables.sections` and `tables.members` added."""
    if content.get("tables") is None:
        return content, Schedules()
    tables = validate({"tables": content["tables"]}, _WithTables, file).tables
    sections, members = content.get("sections", {}), content.get("members", [])
    materials, actions = content.get("materials", {}), content.get("actions", {})
    if not all(isinstance(each, dict) for each in (sections, materials, actions)) or not isinstance(
        members, list | tuple
    ):
        return content, Schedules()  # the building's own validation says what is wrong
    reader = _Reader(tables)
    sections = reader.sections(sections, materials)
    members = reader.members(members, sections)
    reader.account_for_the_rest([_id_of(member) for member in members], [*actions, *tables.cases])
    return {**content, "sections": sections, "members": members}, reader.found


class _Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.found = Schedules()
        self._of_members = read_contents(tables.members or (), tables.ignore_sheets)
        self._exports = [each for each in self._of_members if any(map(lists_members, each.chosen))]
        for contents in () if self._exports else self._of_members:
            if _is_only_an_export(contents):
                cause = phrase(
                    "has no table that gives each member its section. List the members in a table of your "
                    "own, or export again. {export_steps}",
                    export_steps=EXPORT_STEPS,
                )
                raise InputError(cause, file=contents.file)
        self._of_sections = read_contents([tables.sections] if tables.sections else (), tables.ignore_sheets)

    @cached_property
    def model(self) -> ExportedModel:
        """Read only if something is left for it to give, as an export may be large."""
        sources, ignore = self.tables.forces or (), self.tables.ignore_sheets
        is_the_same = sources == self.tables.members
        of_forces = self._of_members if is_the_same else read_contents(sources, ignore)
        self.found.model = read_model([*self._of_members, *of_forces], of_forces, self.tables.units)
        return self.found.model

    def sections(self, given: dict[str, Any], materials: dict[str, Any]) -> dict[str, Any]:
        sections = {name: self._with_size(name, entry) for name, entry in given.items()}
        unlisted = cache(partial(_unlisted_materials, materials))
        for contents in self._of_sections:
            for table, index, row in self._rows(
                contents, is_schedule_of_sections, SECTION_COLUMNS, _SECTIONS
            ):
                if row["name"] in sections:
                    raise table.error(index, phrase("there is already a section '{name}'", name=row["name"]))
                row = unlisted(table) | row
                _require_cells(row, ("concrete",), SECTION_COLUMNS, table, index)
                # A grade such as HA-25 needs no entry in [materials].
                named = tuple(key for key in _MATERIALS if key in row and not find_grade(row[key][:100]))
                _require_names(row, named, materials, tr("material"), table, index)
                keys = _section(self._with_size(row["name"], row), table, index)
                sections[row["name"]] = _entry(keys, Section, table, index)
        return sections

    def members(self, given: Sequence[Any], sections: dict[str, Any]) -> list[Any]:
        frames = self.model.by_name() if self._exports else {}
        members = [
            member_keys(frames[entry["id"]]) | entry
            if isinstance(entry, dict) and _id_of(entry) in frames and "forces" not in entry
            else entry
            for entry in given
        ]
        seen = set()
        for contents in self._of_members:
            if _is_only_an_export(contents):
                continue
            for table, index, row in self._rows(contents, is_schedule_of_members, MEMBER_COLUMNS, _MEMBERS):
                if row["id"] in seen:
                    raise table.error(index, phrase("there is already a member '{id}'", id=row["id"]))
                seen.add(row["id"])
                if not row.keys() >= {"kind", "section"}:
                    frames = frames or self.model.by_name()
                if row["id"] in frames:
                    row = member_keys(frames[row["id"]]) | row
                members.append(_member(row, sections, table, index))
        if not self._exports:
            return members
        file, typed = self._exports[0].file, map(_id_of, members)
        for keys in exported_members(self.model, sections, typed, self.tables.ignore_members, file):
            try:
                members.append(validate(keys, Member))
            except InputError as error:
                raise InputError(
                    error.why, phrase("member '{id}', {place}", id=keys["id"], place=error.where), file
                ) from None
        return members

    def account_for_the_rest(self, members: list[str], cases: list[str]) -> None:
        """The analysis does so for a file that also has the forces."""
        done = {source.file for source in self.tables.forces or ()}
        records = self.found.records
        for contents in (*self._of_members, *self._of_sections):
            if contents.file not in done:
                records += set_aside(contents)
                for table in contents.chosen:
                    is_used = self.found.model is not None and describes_the_model(table)
                    if not is_used and len(contents.chosen) > 1 and not is_listed(table, self.tables):
                        is_another_run = is_from_csi(table) and has_member_forces(table)
                        reason = (
                            _NOT_IN_FORCES if is_another_run else passed_over(table, members, cases).reason
                        )
                        records.append(not_read(table, reason))
        self.found.records = list(dict.fromkeys(records))

    def _with_size(self, name: str, section: Any) -> Any:
        if lacks_size(section) and (exported := self.model.sections.get(name)):
            return exported.sizes_mm | section
        return section

    def _rows(
        self,
        contents: Contents,
        is_wanted: Callable[[Table], bool],
        headings: Mapping[str, Heading],
        what: Text,
    ) -> Iterator[tuple[Table, int, dict[str, Any]]]:
        """Each row's filled cells, by a key that ends in its unit as in the building file."""
        name = next(iter(headings))
        wanted = [table for table in contents.chosen if is_wanted(table)]
        if not wanted and len(contents.chosen) != 1:
            sheets = ", ".join(table.description for table in contents.chosen[:12])
            cause = phrase(
                "none of its tables ({sheets}) has the headings of {what}", sheets=sheets, what=what
            )
            raise InputError(cause, file=contents.file)
        visible = [table for table in wanted if not table.hidden] or wanted or contents.chosen
        self.found.records += [not_read(table, HIDDEN_SHEET) for table in wanted if table not in visible]
        for whole in visible:
            if len(whole) > MAX_ROWS:
                cause = phrase("has {count:,} rows; the limit is {limit:,}", count=len(whole), limit=MAX_ROWS)
                raise whole.error(None, cause)
            account = Account(whole, what)
            kept = without_columns(account, self.tables.ignore_columns)
            found = _columns(kept, headings, account)
            kept.require(name, *headings[name].aliases)
            table = without_footers(kept, found.get("section") or found.get("edge") or found[name], account)
            values = {}
            for key, column in found.items():
                unit = headings[key].unit
                values[f"{key}_{unit}" if unit else key] = _cells(table, column, unit)
                account.use(column, key, column.unit if unit else None)
            self.found.records.append(account.record())
            for index in range(len(table)):
                row = {key: cells[index] for key, cells in values.items() if cells[index] != ""}
                _require_cells(row, (name,), headings, table, index)
                yield table, index, row


def _columns(table: Table, headings: Mapping[str, Heading], account: Account) -> dict[str, Column]:
    found = {key: column for key, each in headings.items() if (column := table.find(key, *each.aliases))}
    for column in table.columns:
        if column in headed(table, *REMARKS):
            account.pass_over(column, REMARK)
        elif column not in found.values():
            cause = phrase("unknown heading; {hint}", hint=suggestion(column.stem, headings))
            raise table.error(None, join([cause, how_to_ignore(column)], "\n  "), column)
    return found


def is_listed(table: Table, tables: Tables) -> bool:
    """Whether it is read as a schedule, or is a hidden copy of one."""
    return (
        is_schedule_of_members(table) and any(table.file == each.file for each in tables.members or ())
    ) or (
        is_schedule_of_sections(table) and tables.sections is not None and table.file == tables.sections.file
    )


def _is_only_an_export(contents: Contents) -> bool:
    if any(map(is_schedule_of_members, contents.chosen)):
        return False
    return any(is_from_csi(t) or has_member_forces(t) or describes_the_model(t) for t in contents.chosen)


def _id_of(member: Any) -> str:
    return str(member.get("id", "") if isinstance(member, dict) else getattr(member, "id", ""))


def _unlisted_materials(materials: Mapping[str, Any], table: Table) -> dict[str, str]:
    """A table needs no column for the concrete, or for the steel, if the building has only one."""
    found = {}
    for key, kind in _MATERIALS.items():
        names = [
            name for name, each in materials.items() if isinstance(each, dict) and each.get("kind") == kind
        ]
        if len(names) == 1 and not headed(table, key, *SECTION_COLUMNS[key].aliases):
            found[key] = names[0]
    return found


def _member(row: dict[str, Any], sections: Mapping[str, Any], table: Table, index: int) -> Member:
    _require_cells(row, ("kind", "section"), MEMBER_COLUMNS, table, index)
    _require_names(
        row, tuple(key for key in row if key.endswith("section")), sections, tr("section"), table, index
    )
    kind = _KINDS.get(row["kind"].lower(), row["kind"].lower())
    return _entry(row | {"kind": kind}, Member, table, index)


def _require_cells(
    row: Mapping[str, Any], keys: tuple[str, ...], headings: Mapping[str, Heading], table: Table, index: int
) -> None:
    for key in keys:
        if key not in row:
            raise table.error(
                index, tr("is empty, and it is required"), table.require(key, *headings[key].aliases)
            )


def _cells(table: Table, column: Column, unit: str | None) -> list[Any]:
    if unit is None:
        return table.texts(column)
    if not unit and column.unit not in (None, "-", "ud"):
        raise table.error(
            None, phrase("is a pure number, so it cannot be in '{unit}'", unit=column.unit), column
        )
    factor = unit_factor(column.unit, unit) if unit else 1.0
    if factor is None:
        cause = phrase("needs a unit of the right kind, as in '{stem}_{unit}'", stem=column.stem, unit=unit)
        raise table.error(None, cause, column)
    numbers = np.round(table.numbers(column, blank=np.inf) * factor, 9).tolist()
    return ["" if value == np.inf else int(value) if value.is_integer() else value for value in numbers]


def _require_names(
    row: Mapping[str, Any],
    keys: tuple[str, ...],
    known: Mapping[str, Any],
    what: Text,
    table: Table,
    index: int,
) -> None:
    for key in keys:
        if key in row and row[key] not in known:
            try:
                require_known(row[key], known, what, key)
            except InputError as error:
                raise table.error(index, error.why) from None


def _section(row: Mapping[str, Any], table: Table, index: int) -> dict[str, Any]:
    def part(prefix: str, *keys: str) -> dict[str, Any]:
        return {key: row[prefix + key] for key in keys if prefix + key in row}

    section = part("", "b_mm", "h_mm", "diameter_mm", "concrete", "steel")
    if flange := part("flange_", "width_mm", "thickness_mm"):
        section["flange"] = flange
    notation = {"bars": row["stirrups"]} if "stirrups" in row else {}
    if stirrups := notation | part("stirrup_", "diameter_mm", "spacing_mm"):
        section["stirrups"] = stirrups | part("", "legs", "lateral_legs")
    elif any(part("", "legs", "lateral_legs").values()):
        raise table.error(index, tr("has legs, but no stirrups; give their diameter and spacing"))
    section["bars"] = []
    h, edge = row.get("h_mm", 0), row.get("edge_mm", 0)
    for layer, depth in (("top", edge), ("middle", h / 2), ("bottom", h - edge), ("ring", None)):
        size = {key: value for key, value in part(f"{layer}_", "bars", "area_mm2").items() if value}
        if size and not edge:
            raise table.error(index, tr("has bars, so it needs `edge_mm`: from the faces to the bars' axis"))
        if size:
            section["bars"].append(size | {"edge_mm": edge} | ({} if depth is None else {"depth_mm": depth}))
    return section


def _entry(keys: Mapping[str, Any], schema: type[Entry], table: Table, index: int) -> Entry:
    try:
        return validate(keys, schema)
    except InputError as error:
        raise table.error(index, words_of(error)) from None

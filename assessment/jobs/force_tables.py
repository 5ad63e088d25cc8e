"""A building's forces as tables that `[tables]` reads back."""

import json
from pathlib import Path

from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.jobs.forces import Forces
from assessment.report.tables import Sheet, csv_bytes, xlsx_bytes

_FORCES = ("x [m]", "N [kN]", "V [kN]", "M [kNm]", "V_lateral [kN]", "M_lateral [kNm]", "T [kNm]")
_SECTIONS = ("start_section", "section", "end_section")
_LENGTHS = ("length [m]", "buckling_length [m]", "buckling_length_lateral [m]")
SUFFIXES = (".csv", ".xlsx")


def require_table_name(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(tr("a table's name should end in .csv or .xlsx"), file=path)


def table_bytes(sheet: Sheet, path: Path) -> bytes:
    """In the format that the name's ending asks for."""
    return xlsx_bytes([sheet]) if path.suffix.lower() == ".xlsx" else csv_bytes(sheet)


def force_sheet(forces: Forces) -> Sheet:
    """The type of a case tells the reader which of them hold magnitudes."""
    rows = [
        [member, case.name, "Response Spectrum" if case.direction else "Linear Static", *values]
        for case, member, values in forces.force_rows()
    ]
    return Sheet("forces", ["member", "case", "case type", *_FORCES], rows)


def member_sheet(forces: Forces) -> Sheet:
    rows = [
        [
            member.id,
            member.kind,
            *member.sections,
            *(
                None if value is None else round(value, 6)
                for value in (
                    member.support_zone,
                    member.length_m,
                    place.buckling_length_m,
                    place.buckling_length_lateral_m,
                )
            ),
        ]
        for member, place in forces.members
    ]
    return Sheet("members", ["id", "kind", *_SECTIONS, "support_zone", *_LENGTHS], rows)


def tables_entry(forces: Forces, force_file: Path, member_file: Path | None) -> str:
    """The `[tables]` of a building file, in the folder of the tables, that reads them back."""

    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    lines = ["[tables]", f"forces = {quoted(force_file.name)}"]
    if member_file is not None:
        lines.append(f"members = {quoted(member_file.name)}")
    for case in forces.cases:
        keys = {"direction": case.direction, "case": case.name if case.arrangement else case.direction}
        if given := [f"{key} = {quoted(value)}" for key, value in keys.items() if value]:
            lines.append(
                f"cases.{quoted(case.name)} = {{ action = {quoted(case.action)}, {', '.join(given)} }}"
            )
    return "\n".join(lines)

"""`[tables]`: members, sections and forces that come from the user's own tables."""

from os import PathLike
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, GetJsonSchemaHandler, StrictBool

from assessment.building.declared import Declared
from assessment.building.frame_tables import Names
from assessment.building.quantities import Name, require_known
from assessment.core.errors import InputError
from assessment.core.wording import tr
from assessment.files.tables import Expected, Table, read_tables
from assessment.files.toml import FilePath, Number, Schema

MAX_FILES = 100
MAX_LOAD_CASES = 500
Component = Literal["N", "V", "M"]


class _OrText(Schema):
    """A table that can also be written as the text of its first key."""

    @classmethod
    def __get_pydantic_json_schema__(cls, core_schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        schema = handler.resolve_ref_schema(handler(core_schema))
        schema["type"] = ["string", "object"]
        return schema


class TableFile(_OrText):
    """A file's name, or a table with the options that settle how it is read."""

    file: FilePath
    """The path of the CSV file or spreadsheet."""
    sheet: Name | None = None
    """The name of the sheet to read, where the file has several."""
    decimal: Literal[".", ","] | None = None
    """The decimal mark, where the file leaves it in doubt."""
    encoding: Name | None = None
    """The encoding of a text file, such as cp1252. Left out, it is detected."""

    def read_sheets(self, expect: Expected) -> list[Table]:
        return read_tables(
            self.file, expect=expect, sheet=self.sheet, decimal=self.decimal, encoding=self.encoding
        )


class LoadCase(_OrText):
    """An action's name, or a table that says how a load case of the force table enters that action."""

    action: Name
    """The action that the load case belongs to."""
    factor: Annotated[Number, Field(ge=-100, le=100)] = 1.0
    """The factor on the load case's forces."""
    case: Names | None = None
    """The cases that it is part of; left out, all. Load cases add up within a case, and an action's cases are
    alternatives."""
    reversible: StrictBool = False
    """It also acts with the opposite sign. An earthquake always does."""
    direction: Literal["x", "y", "z"] | None = None
    """The direction of a component of the earthquake, which acts with 30% of the others."""
    signed: StrictBool | None = None
    """False for the magnitudes of a response-spectrum analysis, where the table does not say so itself."""


class Units(Schema):
    """Of the columns whose headings give none."""

    force: Name
    """The unit of force, such as kN."""
    length: Name
    """The unit of length, such as m."""


def _as_file(value: Any) -> Any:
    return {"file": value} if isinstance(value, str | PathLike) else value


def _as_files(value: Any) -> Any:
    return [_as_file(item) for item in (value if isinstance(value, list | tuple) else [value])]


def _as_load_case(value: Any) -> Any:
    return {"action": value} if isinstance(value, str) else value


Files = Annotated[
    tuple[TableFile, ...],
    Field(min_length=1, max_length=MAX_FILES),
    BeforeValidator(_as_files, json_schema_input_type=TableFile | list[TableFile]),
]


class Tables(Schema):
    forces: Files | None = None
    """The files with each member's unfactored forces, by load case."""
    members: Files | None = None
    """Tables with one member to a row, or an export of SAP2000 or ETABS, whose own sheets list them."""
    sections: Annotated[TableFile, BeforeValidator(_as_file)] | None = None
    """A table with one section to a row."""
    cases: dict[Name, Annotated[LoadCase, BeforeValidator(_as_load_case)]] = Field(
        default_factory=dict, max_length=MAX_LOAD_CASES
    )
    """The action of each load case, by its name in the table. One named like an action needs none."""
    units: Units | None = None
    """The units of the columns that give none. They are never guessed."""
    reverse_signs: tuple[Component, ...] = ()
    """The forces whose signs are reversed on reading, to correct a program's convention."""
    ignore_cases: Names | None = None
    """Load cases to leave out, as names or patterns."""
    ignore_members: Names | None = None
    """Members of the tables to leave out, as ids or patterns."""
    ignore_sheets: Names | None = None
    """Sheets, or the titles of tables, that hold nothing for the checks."""
    ignore_columns: Names | None = None
    """Headings of the columns, in force tables and schedules, that hold nothing for the checks."""

    def check_references(self, declared: Declared) -> None:
        if self.forces is None and (self.cases or self.ignore_cases or self.ignore_members):
            raise InputError(tr("missing, and the other keys speak of its contents"), "tables.forces")
        for name, entry in self.cases.items():
            place = f"tables.cases.{name}"
            require_known(entry.action, declared.actions, tr("action"), place)
            action = declared.actions[entry.action]
            if action.is_permanent and (entry.case or entry.reversible):
                raise InputError(
                    tr("a permanent action has no alternative cases and cannot be reversed"), place
                )
            if action.kind != "seismic" and (entry.direction or entry.signed is False):
                raise InputError(tr("`direction` and `signed` are for a seismic action"), place)

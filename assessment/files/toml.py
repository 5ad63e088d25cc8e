"""TOML files validated against a schema, with errors that name the place and the cause."""

import codecs
import logging
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator
from pydantic import Strict as PydanticStrict
from pydantic_core import ErrorDetails

from assessment.core.errors import InputError
from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr
from assessment.files.hints import suggestion
from assessment.files.inputs import note_input
from assessment.files.kinds import KIND_NAMES, Kind, kind_of
from assessment.files.schema_faults import cause_of, is_an_echo
from assessment.files.source import read_bytes
from assessment.files.syntax import explained, split_decimals

FORMAT = 1
MAX_TOML_BYTES = 50 * 2**20
_ERRORS_SHOWN = 8


class _UnknownKeyError(InputError):
    """Pydantic places it at the table, so it carries the key."""


class Schema(BaseModel):
    """Base of every table in a user's file: frozen, finite numbers, no unknown key."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        if isinstance(table, dict):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in table:
                if key not in known:
                    raise _UnknownKeyError(
                        phrase("unknown key; {hint}", hint=suggestion(str(key), known)), str(key)
                    )
        return table


def _beside_its_file(path: Path, info: ValidationInfo) -> Path:
    if any(character < " " for character in str(path)):
        raise ValueError(tr("a backslash between double quotes is an escape; write the path with /"))
    folder = (info.context or {}).get("folder")
    # Files written on Windows travel with backslashes.
    portable = Path(str(path).replace("\\", "/"))
    found = portable if folder is None else folder / portable
    # Also a file that this verb will not read: another one will.
    note_input(found)
    return found


FilePath = Annotated[Path, AfterValidator(_beside_its_file)]
"""A path in a user's file, made relative to the file that holds it."""

Number = Annotated[float, PydanticStrict()]
"""An integer or a float, but never `true` or a quoted number."""

SchemaT = TypeVar("SchemaT", bound=BaseModel)


def load_toml(path: Path, schema: type[SchemaT], kind: Kind | None = None) -> SchemaT:
    """Read a versioned file. `schema` does not declare the `format` key, which is checked here."""
    return validate(read_toml(path, kind), schema, path)


def read_toml(path: Path, kind: Kind | None = None) -> dict[str, Any]:
    """The tables of a versioned file, without its `format` key. One plainly of another `kind` is refused."""
    text = _decode(read_bytes(path, MAX_TOML_BYTES), path).replace("\r\n", "\n").replace("\r", "\n")
    try:
        tables = tomllib.loads(text)
    except RecursionError:
        raise InputError(tr("not valid TOML: nested too deeply"), file=path) from None
    except ValueError as error:
        raise InputError(
            phrase("not valid TOML: {cause}", cause=explained(str(error), text)), file=path
        ) from None
    for warning in split_decimals(text):
        logging.getLogger(__name__).warning(join([str(path), warning], ": "))
    version = tables.pop("format", None)
    if version is None:
        raise InputError(
            phrase("missing; start the file with `format = {format}`", format=FORMAT), "format", path
        )
    if version == str(FORMAT):
        raise InputError(tr("write numbers without quotes"), "format", path)
    if type(version) is not int or version != FORMAT:
        cause = phrase(
            "this version of fiable reads format {format}, not {version}",
            format=FORMAT,
            version=repr(version),
        )
        raise InputError(cause, "format", path)
    if kind is not None and (found := kind_of(tables)) and found is not kind:
        cause = phrase(
            "looks like {found}, and not {wanted}", found=KIND_NAMES[found], wanted=KIND_NAMES[kind]
        )
        raise InputError(cause, file=path)
    return tables


def validate(tables: Mapping[str, Any], schema: type[SchemaT], path: Path | None = None) -> SchemaT:
    """Check `tables` against `schema`. Relative paths in them start at the folder of `path`."""
    try:
        return schema.model_validate(tables, context={"folder": None if path is None else path.parent})
    except ValidationError as error:
        found = error.errors(include_url=False)
    found = [fault for fault in found if not is_an_echo(fault)] or found
    faults = list(dict.fromkeys(_place_and_cause(fault, tables) for fault in found))
    (place, cause), others = faults[0], faults[1:]
    lines = [cause]
    lines += (
        phrase("also {place}: {cause}", place=where, cause=why) for where, why in others[:_ERRORS_SHOWN]
    )
    if len(others) > _ERRORS_SHOWN:
        lines.append(phrase("and {count} more", count=len(others) - _ERRORS_SHOWN))
    raise InputError(join(lines, "\n  "), place, path)


def _decode(content: bytes, path: Path) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            tr("not UTF-8 text; save the file as UTF-8"), phrase("line {line}", line=line), path
        ) from None


def _place_and_cause(fault: ErrorDetails, tables: Mapping[str, Any]) -> tuple[str, Words]:
    if isinstance(error := fault.get("ctx", {}).get("error"), _UnknownKeyError):
        return _place([*fault["loc"], error.place], tables, is_missing=False), error.why
    return _place(fault["loc"], tables, is_missing=fault["type"] == "missing"), cause_of(fault)


def _place(steps: Sequence[int | str], tables: Mapping[str, Any], *, is_missing: bool) -> str:
    """A fault's keys as the user wrote them: pydantic's own steps, such as union tags, are left out."""
    place = ""
    node: Any = tables
    for position, step in enumerate(steps, start=1):
        if isinstance(node, list | tuple) and isinstance(step, int) and step < len(node):
            node = node[step]
            label = node.get("id", node.get("name")) if isinstance(node, dict) else None
            place += f"[{step + 1}]" if label is None else f"[{label!r}]"
        elif isinstance(node, dict) and step in node:
            is_union_tag = position < len(steps) and node.get("kind") == step
            if not is_union_tag:
                node = node[step]
                place += f".{step}"
        elif is_missing and position == len(steps):
            place += f".{step}"
    return place.removeprefix(".")

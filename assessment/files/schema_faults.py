"""What pydantic found wrong with a value, as a sentence of the catalogue and in the terms of a TOML file."""

from collections.abc import Sized
from datetime import date, time
from typing import Any

from pydantic_core import ErrorDetails

from assessment.core.errors import detail_of, words_of
from assessment.core.text import Text, Words
from assessment.core.wording import formula, phrase, plural, tr

_LONGEST_VALUE = 60
_A_TABLE, _A_LIST = tr("should be a table"), tr("should be a list")
_WHOLE_CAUSES = {
    "missing": tr("missing, and it is required"),
    **dict.fromkeys(("model_type", "model_attributes_type", "dict_type"), _A_TABLE),
    **dict.fromkeys(("tuple_type", "list_type", "set_type", "frozen_set_type"), _A_LIST),
}
# These are followed by the value that the file gives. Their own values are those of pydantic's context.
_DEMANDS = {
    "greater_than": tr("should be greater than {gt:.10g}"),
    "greater_than_equal": tr("should be greater than or equal to {ge:.10g}"),
    "less_than": tr("should be less than {lt:.10g}"),
    "less_than_equal": tr("should be less than or equal to {le:.10g}"),
    "finite_number": tr("should be a finite number"),
    **dict.fromkeys(("float_type", "float_parsing"), tr("should be a valid number")),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), tr("should be a valid integer")),
    **dict.fromkeys(("bool_type", "bool_parsing"), tr("should be `true` or `false`")),
    "string_type": tr("should be a valid string"),
    "path_type": tr("should be the path of a file, between quotes"),
    **dict.fromkeys(
        ("date_type", "date_parsing", "date_from_datetime_parsing", "date_from_datetime_inexact"),
        tr("should be a date, such as 2024-03-31"),
    ),
}


def cause_of(fault: ErrorDetails) -> Text:
    """Why a value was refused."""
    kind, context, given = fault["type"], fault.get("ctx", {}), fault["input"]
    if _WHOLE_CAUSES.get(kind) is _A_LIST and isinstance(given, dict):
        return tr("should be a list; put the heading of each entry between double brackets, [[ ]]")
    if _WHOLE_CAUSES.get(kind) is _A_TABLE and isinstance(given, list) and given and type(given[0]) is dict:
        return tr("should be a table; put its heading between single brackets, [ ]")
    if kind in _WHOLE_CAUSES:
        return _WHOLE_CAUSES[kind]
    if kind in ("value_error", "assertion_error"):
        return words_of(context["error"])
    if kind == "union_tag_not_found":
        return phrase("the key {key} is missing", key=context["discriminator"])
    if kind == "union_tag_invalid":
        return phrase(
            "{key} is '{given}', not one of {known}",
            key=context["discriminator"],
            given=context["tag"],
            known=context["expected_tags"],
        )
    if kind in ("too_short", "too_long"):
        given = context["actual_length"]
    if given is None or isinstance(given, dict | list):
        return _demand(fault)
    return phrase("{demand}, not {given}", demand=_demand(fault), given=_as_typed(given))


def is_an_echo(fault: ErrorDetails) -> bool:
    """Pydantic drops a list's bad items, and may then find the list too short.

    It also faults a refused number for not being the word that may stand in its place.
    """
    given = fault["input"]
    if fault["type"] == "literal_error" and str(fault["loc"][-1]).startswith("literal["):
        return type(given) in (int, float) and fault["ctx"]["expected"].startswith("'")
    return (
        fault["type"] == "too_short" and isinstance(given, Sized) and len(given) >= fault["ctx"]["min_length"]
    )


def _demand(fault: ErrorDetails) -> Text:
    kind, context = fault["type"], fault.get("ctx", {})
    if kind in _DEMANDS:
        return _DEMANDS[kind].format(**context)
    if kind in ("literal_error", "enum"):
        return phrase("should be {choices}", choices=_choices(context["expected"]))
    if kind in ("too_short", "string_too_short"):
        return phrase("should have at least {size}", size=_size(kind, context["min_length"]))
    if kind in ("too_long", "string_too_long"):
        return phrase("should have at most {size}", size=_size(kind, context["max_length"]))
    return formula("{demand}{detail}", demand=tr("should be another value"), detail=detail_of(fault["msg"]))


def _choices(expected: str) -> Words:
    """Pydantic has already joined them in English."""
    if expected in ("True", "False"):
        return f"`{expected.lower()}`"
    first, _, last = expected.rpartition(" or ")
    return phrase("{first} or {last}", first=first, last=last) if first else last


def _size(kind: str, count: int) -> Text:
    if kind.startswith("string"):
        return plural("{count:,} character", "{count:,} characters", count).format(count=count)
    return plural("{count:,} item", "{count:,} items", count).format(count=count)


def _as_typed(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value.isoformat() if isinstance(value, date | time) else repr(value)[:_LONGEST_VALUE]

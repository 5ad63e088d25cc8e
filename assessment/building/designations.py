"""Reading a material that is given by its grade, or by a strength in another unit."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pydantic import BeforeValidator

from assessment.codes.grades import EXAMPLES, Grade, Kind, find_grade
from assessment.core.wording import either, join, phrase
from assessment.files.tables.numbers import readings
from assessment.files.units import unit_factor

_QUANTITY = re.compile(r"\s*([0-9][0-9., ]*?)\s*([^\W\d].{0,20})?")


def _in_mpa(value: Any) -> Any:
    """A text such as "175 kp/cm²" as a number of MPa."""
    match = _QUANTITY.fullmatch(value) if isinstance(value, str) and len(value) < 60 else None
    if match is None:
        return value
    if match[2] is None:
        raise ValueError(
            phrase(
                'write a number of MPa without quotes, or give its unit: "{number} kp/cm2"', number=match[1]
            )
        )
    factor = unit_factor(match[2], "MPa")
    if factor is None:
        raise ValueError(
            phrase("{unit} is not a unit of stress, such as MPa, N/mm2 or kp/cm2", unit=repr(match[2]))
        )
    # "4.100 kp/cm²" has two readings a thousand times apart, and only one is the strength of a material.
    strengths = [number * factor for number in readings(match[1]) if number is not None]
    if not strengths:
        raise ValueError(phrase("cannot read {words} as a number", words=repr(match[1])))
    return round(next((strength for strength in strengths if 3 <= strength <= 1000), strengths[0]), 2)


IN_ANY_UNIT = BeforeValidator(_in_mpa, json_schema_input_type=float | str)


def is_designation(value: Any) -> bool:
    """Whether `value` is meant as a grade, known or not, rather than as a number."""
    return isinstance(value, str) and value.strip()[:1].isalpha()


def with_kind(entry: Any) -> Any:
    """A material as a table with its `kind`, which a grade implies. A text alone is a grade."""
    if isinstance(entry, str):
        entry = {"grade": entry}
    if isinstance(entry, dict) and "kind" not in entry:
        for key in ("grade", "fck_mpa", "fyk_mpa"):
            if is_designation(entry.get(key)):
                return {"kind": _known(entry[key], None).kind, **entry}
    return entry


def with_kinds(content: Mapping[str, Any]) -> Mapping[str, Any]:
    """The content of a building file, with the `kind` of every material whose grade gives it."""
    if not isinstance(content.get("materials"), dict):
        return content
    materials = dict(content["materials"])
    for name, entry in materials.items():
        with suppress(ValueError):  # Validation names the place.
            materials[name] = with_kind(entry)
    return {**content, "materials": materials}


def with_grades_named(content: Mapping[str, Any]) -> Mapping[str, Any]:
    """The content of a building file, with a material for each grade that a section names as its own.

    Only where the file has no material of that kind: a grade must not pass over the tests of one.
    """
    materials, sections = content.get("materials", {}), content.get("sections")
    if not isinstance(materials, dict) or not isinstance(sections, dict):
        return content
    kinds = [_entry(material, "kind") for material in materials.values()]
    named = {}
    for section in sections.values():
        for key in ("concrete", "steel"):
            name = _entry(section, key)
            if isinstance(name, str) and (grade := find_grade(name[:100])) and grade.kind not in kinds:
                named[name] = name
    return {**content, "materials": named | materials} if named else content


def _entry(table: Any, key: str) -> Any:
    return table.get(key) if isinstance(table, dict) else getattr(table, key, None)


def with_grade(table: Any, strength_key: str) -> Any:
    """A material's table, with what its grade implies in the keys that it leaves out."""
    if not isinstance(table, dict):
        return table
    given = {key: value for key, value in table.items() if value is not None}
    if is_designation(given.get(strength_key)):
        if "grade" in given:
            raise ValueError(
                phrase(
                    "beside `grade`, `{strength_key}` is a number that overrides it",
                    strength_key=strength_key,
                )
            )
        given["grade"] = given.pop(strength_key)
    if not isinstance(given.get("grade"), str):
        return table
    grade = _known(given["grade"], table.get("kind"))
    implied: dict[str, Any] = {strength_key: grade.strength_mpa}
    if grade.kind == "rebar":
        implied |= {"ductility_class": grade.ductility_class, "ribbed": not grade.plain}
    return implied | given | {"grade": grade.name}


def _known(designation: str, kind: Kind | None) -> Grade:
    grade = find_grade(designation[:100])
    if grade is None:
        *some, last = EXAMPLES.get(str(kind), ("HA-25", "H-175", "B 500 S", "AEH-400"))
        examples = either([join(some), last]) if some else last
        raise ValueError(
            phrase(
                "{designation} is not a known grade, such as {examples}; give the strength in MPa instead",
                designation=repr(designation[:60]),
                examples=examples,
            )
        )
    if kind not in (None, grade.kind):
        raise ValueError(
            phrase(
                "{name} is a grade of {kind}, not of {other_kind}",
                name=grade.name,
                kind=grade.kind,
                other_kind=kind,
            )
        )
    return grade

"""`fiable schema` describes every key of every kind of file, with its unit."""

import json
import re
from pathlib import Path

import pytest

# The longer ending comes first: `_kn_m` is not a length.
UNITS = {
    "_kn_m3": "kN/m³",
    "_kn_m2": "kN/m²",
    "_kn_m": "kN/m",
    "_m_s2": "m/s²",
    "_ua_cm2": "µA/cm²",
    "_knm": "kNm",
    "_kn": "kN",
    "_mpa": "MPa",
    "_mm2": "mm²",
    "_mm": "mm",
    "_m": "m",
    "_s": "s",
    "_hz": "Hz",
    "_g": "g",
    "_deg": "degrees",
    "_percent": "%",
    "_years": "years",
    "_days": "days",
    "_diameters": "bar diameters",
}


@pytest.fixture
def schema(fiable):
    return fiable("schema").json


def keys_of(node, place=""):
    """The place and the description of every key, at any depth."""
    if isinstance(node, dict):
        for key, entry in node.get("properties", {}).items():
            yield f"{place}.{key}", entry.get("description", "")
        for key, child in node.items():
            yield from keys_of(child, f"{place}.{key}")
    elif isinstance(node, list):
        for child in node:
            yield from keys_of(child, place)


@pytest.mark.parametrize(
    ("kind", "least"), [("building", 600), ("problem", 35), ("calibration", 65), ("models", 9)]
)
def test_every_key_has_a_description(fiable, kind, least):
    keys = list(keys_of(fiable("schema", kind).json))
    assert len(keys) >= least
    assert [place for place, words in keys if not words] == []


def unit_of(place):
    # The key `kn_m` is all unit.
    return next(
        (UNITS[ending] for ending in UNITS if place.replace(".kn_m", "._kn_m").endswith(ending)), None
    )


def test_a_key_that_ends_in_a_unit_is_described_in_that_unit(schema):
    units = [(place, words, unit) for place, words in keys_of(schema) if (unit := unit_of(place))]
    assert len(units) > 150
    assert [place for place, words, unit in units if not re.search(rf"\bin {unit}(?![\w/])", words)] == []


def test_the_short_forms_of_a_table_are_allowed(fiable):
    tables = fiable("schema", "calibration").json["$defs"]
    assert tables["Axis"]["type"] == ["number", "array", "object"]
    assert tables["MemberTable"]["type"] == ["string", "object"]
    assert tables["FactorRow"]["type"] == tables["VariableRow"]["type"] == ["number", "object"]


def test_the_published_schema_is_the_current_one_with_its_descriptions(schema):
    published = json.loads((Path(__file__).parents[3] / "docs" / "building.schema.json").read_text())
    assert dict(keys_of(published)) == dict(keys_of(schema))

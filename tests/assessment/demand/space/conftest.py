import numpy as np
import pytest

from assessment.building import parse_building
from assessment.demand.effects import FORCES
from assessment.demand.space.model import StructureModel
from assessment.demand.space.solved import SolvedStructure

ACTIONS = {
    "weight": {"kind": "self-weight"},
    "floor": {"kind": "permanent"},
    "use": {"kind": "imposed", "category": "A1"},
}


def _section(b_mm, h_mm):
    bars = [{"bars": "3Ø16", "depth_mm": depth} for depth in (40, h_mm - 40)]
    return {
        "b_mm": b_mm,
        "h_mm": h_mm,
        "concrete": "concrete",
        "steel": "steel",
        "bars": bars,
        "stirrups": "Ø8/150",
    }


@pytest.fixture(scope="session")
def tables_of():
    """The tables of a file with E = 30 GPa and some sections, besides its structural model."""

    def build(**tables):
        sizes = {
            "square": (300, 300),
            "long": (300, 500),
            "beam": (300, 500),
            "top": (300, 500),
            "wall": (250, 4000),
        }
        content = {
            "name": "Block",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": 25, "Ec_mpa": 30_000},
                "steel": {"kind": "rebar", "fyk_mpa": 400},
            },
            "actions": ACTIONS,
            "sections": {name: _section(*size) for name, size in sizes.items()},
        }
        return content | {
            key: content[key] | table if isinstance(content.get(key), dict) else table
            for key, table in tables.items()
        }

    return build


@pytest.fixture(scope="session")
def block(tables_of):
    """One bay of 6 by 4 m and one storey of 3 m, unless the structure's keys say otherwise."""

    def build(*, tables=None, **keys):
        structure = {
            "x_m": {"A": 0, "B": 6},
            "y_m": {"1": 0, "2": 4},
            "levels_m": [3],
            "columns": [{"section": "square"}],
            "beams": [{"section": "beam"}],
            "floors": [{"span": "y", "loads_kn_m2": {"floor": 5, "use": 2}}],
            "at_faces": False,
        }
        return parse_building(tables_of(structure=structure | keys, **(tables or {})))

    return build


@pytest.fixture(scope="session")
def forces_of():
    """The first-order forces of a member under one action, by name, at parts of its length."""

    def read(building, member, action, parts=(0, 0.5, 1)):
        solved = SolvedStructure(StructureModel.of(building))
        index = solved.layout.number[member]
        x_m = solved.layout.members[index].length_m * np.array(parts, float)
        return dict(zip(FORCES, solved.effects_at(np.full(len(x_m), index), x_m)[action][0], strict=True))

    return read

"""Imposed loads on buildings: CTE DB-SE-AE (April 2009), 3.1.

The figures come from third parties' transcriptions, and are not verified against the official text.
"""

from typing import NamedTuple

import numpy as np

from assessment.core.arrays import Array

BALCONY_CLAUSE = "DB-SE-AE 3.1.1(4)"
BALCONY_EDGE_KN_M = 2.0
"""3.1.1(4): on the edge of a balcony, besides the load of the room that leads to it."""
REDUCIBLE_CATEGORIES = ("A", "B", "C", "D")
"""3.1.2."""
_TRAFFIC_ON_PRIMARY_MEMBERS_KN_M2 = 1.0


class ImposedLoad(NamedTuple):
    uniform_kn_m2: float
    concentrated_kn: float


LOADS = {
    "A1": ImposedLoad(2, 2),
    "A2": ImposedLoad(3, 2),
    "B": ImposedLoad(2, 2),
    "C1": ImposedLoad(3, 4),
    "C2": ImposedLoad(4, 4),
    "C3": ImposedLoad(5, 4),
    "C4": ImposedLoad(5, 7),
    "C5": ImposedLoad(5, 4),
    "D1": ImposedLoad(5, 4),
    "D2": ImposedLoad(5, 7),
    "E": ImposedLoad(2, 20),
    "F": ImposedLoad(1, 2),
    "G1": ImposedLoad(1, 2),
    "G2": ImposedLoad(0, 2),
}
"""Table 3.1, by row."""


def row_of(category: str | None, subcategory: str | None) -> str | None:
    """The row of Table 3.1, or None where a category alone does not say which."""
    row = subcategory or category
    return row if row in LOADS else None


def on_beams_and_columns_kn_m2(row: str) -> float:
    """Table 3.1. By its note 1, a car's wheels, which act with the uniform load, add 1 kN/m² to it."""
    return LOADS[row].uniform_kn_m2 + (_TRAFFIC_ON_PRIMARY_MEMBERS_KN_M2 if row == "E" else 0.0)


def reduction_by_area(area_m2: Array) -> Array:
    """Table 3.2: the factor on the load of a beam with that tributary area, interpolated between its rows."""
    return np.asarray(np.interp(area_m2, (16, 25, 50, 100), (1.0, 0.9, 0.8, 0.7)))


def reduction_by_floors(floors: Array) -> Array:
    """Table 3.2: the factor on the load of a column that carries that many floors of one use."""
    return np.select([floors >= 5, floors >= 3], [0.8, 0.9], 1.0)

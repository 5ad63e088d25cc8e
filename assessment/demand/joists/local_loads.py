"""The imposed loads for local checks (CTE DB-SE-AE, April 2009, 3.1.1(2) and (4), and note 1 of Table 3.1).

The rules are from memory, and are not verified against the official text.
"""

from typing import NamedTuple

from assessment.building import Building
from assessment.building.actions import Action, concurrence
from assessment.codes.dbse import imposed
from assessment.demand.joists.lines import JoistSpan

_VEHICLES_KN_M2 = {True: 2.0, False: 3.0}
"""In place of a car's wheels, by whether the joist is continuous."""
_USUAL_ROWS = {"A": "A1", "C": "C1", "D": "D1", "G": "G1"}
"""The row whose concentrated load most rows of the category share."""


class LocalLoads(NamedTuple):
    """Of one imposed action on one span."""

    apart_kn: float = 0.0
    """On one joist, at any point, and without the uniform load."""
    together_kn: float = 0.0
    """The same with the uniform load, as under traffic."""
    added_kn_m2: float = 0.0
    """What stands for the vehicles' wheels."""
    edge_kn_m: float = 0.0


def local_loads(building: Building, span: JoistSpan, name: str, *, is_continuous: bool) -> LocalLoads:
    """An action that is typed in several parts has them once, on the first part that the span bears."""
    action, joists = building.actions[name], span.joists
    if name not in span.loads_kn_m2:
        return LocalLoads()
    family = next((parts for parts in concurrence(building.actions).families if name in parts), (name,))
    is_first = name == next(part for part in family if part in span.loads_kn_m2)
    usual_edge = 0.0 if action.category == "G" else imposed.BALCONY_EDGE_KN_M
    edge = is_first * (usual_edge if joists.balcony_edge_kn_m is None else joists.balcony_edge_kn_m)
    # An imposed load that the file puts on the edge takes the place of the code's.
    if any(each == name and x_m in (0, span.length_m) for each, _, x_m in span.line_loads):
        edge = 0.0
    given = joists.concentrated_kn.get(name)
    if action.category != "E":
        force_kn = is_first * concentrated_kn(action) if given is None else given
        return LocalLoads(apart_kn=force_kn * joists.concentrated_share, edge_kn_m=edge)
    if given is None:
        return LocalLoads(added_kn_m2=is_first * _VEHICLES_KN_M2[is_continuous], edge_kn_m=edge)
    return LocalLoads(together_kn=given * joists.concentrated_share, edge_kn_m=edge)


def concentrated_kn(action: Action) -> float:
    row = imposed.row_of(action.category, action.subcategory) or _USUAL_ROWS[str(action.category)]
    return imposed.LOADS[row].concentrated_kn

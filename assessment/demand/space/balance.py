"""That each action's loads add up to the reactions."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from assessment.core.errors import NoResultError
from assessment.core.text import Text
from assessment.core.wording import formula, join, number, phrase
from assessment.demand.space.solved import SolvedStructure

_TOLERANCE, _NEGLIGIBLE_KN = 1e-4, 1e-3


@dataclass(frozen=True, kw_only=True)
class Balance:
    """Of one action, in its first arrangement. Each triple is along x, along y and downwards, in kN."""

    action: str
    floors_kn: float
    """Each panel's area times its load, with the loads on free edges."""
    beams_kn: float
    """The loads along members, with their own weight."""
    loads_kn: tuple[float, float, float]
    """All of them, with those on joints."""
    reactions_kn: tuple[float, float, float]
    """What the structure passes to its supports."""


def _vector(forces_kn: Iterable[float]) -> Text:
    return formula("[{parts}]", parts=join((number(each, ".1f") for each in forces_kn), " "))


def balances(solved: SolvedStructure) -> list[Balance]:
    """The floors' load is summed from their areas, so this also tests how it is taken down to the beams."""
    loading, layout = solved.model.loading, solved.layout
    areas_m2, shares = np.array([panel.area_m2 for panel in layout.floors]), loading.shares
    edges_m = np.bincount(shares.panel, shares.totals * shares.is_of_edge, len(areas_m2))
    none, found = np.zeros(len(areas_m2)), []
    for action, cases in solved.cases.items():
        name, case = next(iter(cases.items()))
        floors = loading.floor_loads_kn_m2.get(action, none) @ areas_m2
        floors += loading.edge_loads_kn_m.get(action, none) @ edges_m + loading.continuity_kn(action)
        beams = (loading.line_loads_kn_m.get(action, 0.0) * loading.frame.lengths_m).sum()
        if action in loading.actions:
            x, y, up = loading.point_loads_kn(action, name.en).sum(axis=0)[:3]
        else:
            x, y, up = solved.model.loads[action][name].lumped(loading.frame)[0].sum(axis=0)[:3]
        loads = np.array([x, y, floors + beams - up])
        reactions = solved.solution.reactions[case].sum(axis=0)[:3] * (-1, -1, 1)
        if not np.abs(loads - reactions).max() <= _TOLERANCE * np.abs(loads).max() + _NEGLIGIBLE_KN:
            raise NoResultError(
                phrase(
                    "the structure's reactions to '{action}' are {reactions} kN, but its loads are "
                    "{loads} kN",
                    action=action,
                    reactions=_vector(reactions),
                    loads=_vector(loads),
                )
            )
        on_it, from_it = ((a, b, c) for a, b, c in (np.array([loads, reactions]).round(6) + 0.0).tolist())
        found.append(
            Balance(
                action=action,
                floors_kn=float(floors),
                beams_kn=float(beams),
                loads_kn=on_it,
                reactions_kn=from_it,
            )
        )
    return found

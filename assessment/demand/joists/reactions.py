"""The structure once more, with the greater reactions that continuous joists give its inner beams."""

import numpy as np

from assessment.building import Building
from assessment.building.space import Panel
from assessment.demand.joists.beam import resists_hogging
from assessment.demand.space.takedown import floor_shares
from assessment.demand.space.takedown.continuous import continuity_shares

_NOTICEABLE = 0.03


def reaction_excess(building: Building) -> float:
    """The greatest part by which a beam's floor load would grow, with the worst spans loaded.

    It is zero where that is slight, and where the beams already take the greater reactions.
    """
    structure = building.structure
    if structure is None or structure.continuous_floors or not (continuous := _continuous_floors(building)):
        return 0.0
    layout = structure.layout()
    simple, added = (
        np.bincount(each.bar, np.maximum(each.totals, 0) * ~each.is_of_edge, len(layout.bars))
        for each in (floor_shares(layout), continuity_shares(layout, continuous))
    )
    excess = float((added[simple > 0] / simple[simple > 0]).max(initial=0.0))
    return excess if excess > _NOTICEABLE else 0.0


def with_greater_reactions(building: Building) -> Building:
    """Each beam takes half of each span or the reaction of continuous joists, whichever is greater.

    Further arrangements of the floor loads have the relief that those joists give to other beams.
    """
    if building.structure is None or not reaction_excess(building):
        return building
    structure = building.structure.with_continuous_floors(_continuous_floors(building))
    return building.model_copy(update={"structure": structure})


def _continuous_floors(building: Building) -> frozenset[str]:
    """Joists that the file does not describe are taken as continuous, as most are."""

    def passes_moments(panel: Panel) -> bool:
        joists = panel.entry.joists
        return (
            joists is None or panel.is_cantilever or (joists.continuous and resists_hogging(building, joists))
        )

    panels = () if building.structure is None else building.structure.layout().floors
    return frozenset(panel.id for panel in panels if panel.span in ("x", "y") and passes_moments(panel))

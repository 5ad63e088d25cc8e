"""What masonry in the frames does: open storeys, and a shorter period. The model has no such walls."""

from collections.abc import Iterator

import numpy as np

from assessment.core.arrays import Array
from assessment.core.doubts import Doubt
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import names, phrase, tr
from assessment.demand.space.model import FRAME
from assessment.demand.space_earthquake.shaking import Shaking
from assessment.demand.weight_doubts import greater_forces

_LIGHTEST_WALL_KN_M = 3.0
"""DB-SE-AE Table C.5, for a wall of one storey. A lighter line load is a parapet or a railing."""
_OPEN = 0.5
"""A storey with less than this part of the walls of the one above is open."""
_LEAST_FACTOR = 1.4
"""NTC 2008 7.2.3, on the forces of a storey with much less infill."""


def open_storeys(shaking: Shaking) -> list[int]:
    """From 1. Walls on the ground load no beam, so the first storey is known only from `infilled_storeys`."""
    walls_m, stated = _walls_m(shaking), shaking.earthquake.infilled_storeys
    if stated is not None:
        if max(stated) > len(walls_m):
            cause = phrase(
                "there is no storey {stated}; the structure has {count}",
                stated=max(stated),
                count=len(walls_m),
            )
            raise InputError(cause, "earthquake.infilled_storeys")
        return [storey - 1 for storey in sorted(set(stated)) if storey > 1 and storey - 1 not in stated]
    return [
        storey + 1 for storey in range(1, len(walls_m) - 1) if walls_m[storey] < _OPEN * walls_m[storey + 1]
    ]


def infill_warnings(shaking: Shaking) -> Iterator[Text]:
    if storeys := open_storeys(shaking):
        yield phrase(
            "Storey {storeys} is open under an infilled one. The walls stiffen the storeys above it, so the "
            "drift and the damage gather in its columns, and the bare model does not show that.",
            storeys=names(map(str, storeys)),
        )
    if shaking.earthquake.infilled_storeys is None and _walls_m(shaking)[1:2].any():
        yield tr(
            "The loads show walls from storey 2 up, and cannot show those on the ground. If the ground "
            "storey is open under infilled ones, the damage gathers in its columns. State "
            "`infilled_storeys`."
        )


def open_storey_excess(shaking: Shaking) -> Iterator[Doubt]:
    """EN 1998-1:2004 4.3.6.3.2 raises those columns' forces by up to q, by the strength of the walls."""
    storeys, layout, levels = open_storeys(shaking), shaking.model.layout, shaking.bodies.storeys()
    columns = [member for member in layout.members if member.kind == "column"]
    is_open = np.isin(levels.storey([layout.joints[each.end].z_m for each in columns]) + 1, storeys)
    factor = max(shaking.earthquake.q_ductile, _LEAST_FACTOR)
    yield from greater_forces(
        "seismic-open-storey",
        {each.id: factor for each, counts in zip(columns, is_open, strict=True) if counts},
        phrase("Storey {storeys} is open under an infilled one.", storeys=names(map(str, storeys))),
        tr("Strengthen or brace that storey, or analyse the building with its walls."),
    )


def at_the_formula_period(shaking: Shaking) -> list[float]:
    """In each direction, the acceleration at the code's period over that at the bare structure's.

    It is 1 where the forces already allow for a period other than the model's.
    """
    earthquake, q = shaking.earthquake, shaking.earthquake.q_ductile
    is_bare = earthquake.method != "lateral-forces" and not earthquake.period_s
    return [
        each.lateral.acceleration(q) / own
        if is_bare and (own := each.at_model_period.acceleration(q))
        else 1.0
        for each in shaking.components
    ]


def shorter_period_excess(shaking: Shaking) -> Iterator[Doubt]:
    """Where the file says that walls close its storeys. The codes' formulas are fitted to such buildings."""
    if shaking.earthquake.infilled_storeys:
        yield from greater_forces(
            "seismic-infill-period",
            {FRAME: max(at_the_formula_period(shaking))},
            tr("Infill walls shorten the period, and the model is of the bare structure."),
            tr("Give in `period_s` the period with the walls, measured or by the code's formula."),
            tr("the structure"),
        )


def _walls_m(shaking: Shaking) -> Array:
    """In each true storey, the length of the beams under it that carry a wall."""
    layout, actions, levels = shaking.model.layout, shaking.model.building.actions, shaking.bodies.storeys()
    walled = [
        bar
        for bar in layout.bars
        if sum(load for name, load in bar.loads_kn_m.items() if actions[name].is_permanent)
        >= _LIGHTEST_WALL_KN_M
    ]
    on_top = levels.by_storey(
        [layout.joints[bar.end].z_m for bar in walled], [bar.length_m for bar in walled]
    )
    return np.append(0.0, on_top)[:-1]

"""How the load on each panel of floor reaches the beams and walls."""

from collections.abc import Hashable
from functools import lru_cache
from itertools import groupby

from assessment.building.space import SpaceLayout
from assessment.demand.space.takedown.bearers import Bearers, Share, Shares
from assessment.demand.space.takedown.one_way import one_way_shares
from assessment.demand.space.takedown.two_way import flat_shares, two_way_shares


@lru_cache(maxsize=2)
def floor_shares(layout: SpaceLayout) -> Shares:
    """A floor with nothing to bear on is an `InputError`."""
    shares: list[Share] = []
    alike: dict[Hashable, list[Share]] = {}
    for level, numbered in groupby(enumerate(layout.floors), key=lambda pair: pair[1].level):
        panels, bearers = dict(numbered), Bearers(layout, level)
        first, rows = min(panels), {bar: row for row, bar in enumerate(bearers.bars)}
        # Most levels repeat another's plan, so each plan is taken down once, with its own numbering.
        plan = (
            bearers.ends.tobytes(),
            *((p.outline_m, p.cell, p.span, p.is_cantilever) for p in panels.values()),
        )
        if plan not in alike:
            found = (*one_way_shares(panels, bearers), *two_way_shares(panels, bearers))
            alike[plan] = [each._replace(panel=each.panel - first, bar=rows[each.bar]) for each in found]
        shares += (
            each._replace(panel=first + each.panel, bar=bearers.bars[each.bar]) for each in alike[plan]
        )
        shares += flat_shares(panels, bearers)
    return Shares.of(shares)

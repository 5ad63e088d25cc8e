"""How the load on each panel of floor reaches the beams and walls."""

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
    for level, numbered in groupby(enumerate(layout.floors), key=lambda pair: pair[1].level):
        panels, bearers = dict(numbered), Bearers(layout, level)
        for take_down in (one_way_shares, two_way_shares, flat_shares):
            shares += take_down(panels, bearers)
    return Shares.of(shares)

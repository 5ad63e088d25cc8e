"""Plain words for the names that fiable makes up itself, to print as the file's own labels are."""

import re

from assessment.building import Building
from assessment.core.labels import Labels
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.demand.space.model import FRAME

_STRIP = re.compile(r"(?P<slab>.+) (?P<axis>\S+) (?P<width>[\d.]+)/(?P<strip>[\d.]+) M(?P<sign>[+-])")
_ZONES = {"-": tr("at the supports"), "+": tr("in the span")}


def report_labels(building: Building) -> Labels:
    """The file's labels, which win, and fiable's."""
    own: dict[str, Text] = {}
    if building.structure is not None:
        own[FRAME] = tr("the structure")
        own |= {f"{FRAME} ({axis})": phrase("the structure, along {axis}", axis=axis) for axis in "xy"}
    for name in building.sections if building.slabs else ():
        if (strip := _STRIP.fullmatch(name)) and strip["slab"] in building.slabs:
            own[name] = phrase(
                "{slab} along {axis}, {width:g} m wide with a column strip of {strip:g} m, {zone}",
                slab=building.labels.get(strip["slab"], strip["slab"]),
                axis=strip["axis"],
                width=float(strip["width"]),
                strip=float(strip["strip"]),
                zone=_ZONES[strip["sign"]],
            )
    return {**own, **building.labels}

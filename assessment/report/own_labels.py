"""Plain words for the names that fiable makes up itself, to print as the file's own labels are."""

import re
from collections.abc import Iterable

from assessment.building import Building
from assessment.core.labels import Labels
from assessment.core.text import Text
from assessment.core.wording import formula, join, names, phrase, tr
from assessment.demand.space.model import FRAME

_STRIP = re.compile(r"(?P<slab>.+) (?P<axis>\S+) (?P<width>[\d.]+)/(?P<strip>[\d.]+) M(?P<sign>[+-])")
_MEASURES = {"jacket": tr("a jacket"), "cut": tr("a cut"), "angles": tr("steel angles"), "cfrp": tr("CFRP")}
_TREATED = re.compile(rf"(?P<old>.+?)(?P<works>(\+({'|'.join(_MEASURES)}))+)(?P<count> \(\d+\))?")
_ZONES = {"-": tr("over supports"), "+": tr("in spans")}


def report_labels(building: Building, sections: Iterable[str]) -> Labels:
    """The file's labels, which win, and fiable's. `sections` are the names of those to print."""
    own: dict[str, Text] = {}
    if building.structure is not None:
        own[FRAME] = tr("the structure")
        own |= {f"{FRAME} ({axis})": phrase("the structure, along {axis}", axis=axis) for axis in "xy"}
    for name in building.sections if building.slabs else ():
        if (strip := _STRIP.fullmatch(name)) and strip["slab"] in building.slabs:
            own[name] = formula(
                "{slab} {axis} {width:g}/{strip:g}, {zone}",
                slab=building.labels.get(strip["slab"], strip["slab"]),
                axis=strip["axis"],
                width=float(strip["width"]),
                strip=float(strip["strip"]),
                zone=_ZONES[strip["sign"]],
            )
    labels = {**own, **building.labels}
    for name in sections:
        if name not in labels and (treated := _TREATED.fullmatch(name)):
            works = names(_MEASURES[kind] for kind in treated["works"].split("+")[1:])
            words = phrase(
                "{section}, with {works}", section=labels.get(treated["old"], treated["old"]), works=works
            )
            labels[name] = join([words, treated["count"] or ""], "")
    return labels

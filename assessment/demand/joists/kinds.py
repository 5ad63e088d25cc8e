"""The two kinds of joist: one that is given by its section, and one that is given by a catalogue."""

from typing import NamedTuple

from assessment.core.wording import tr
from assessment.demand.effects import Demand, Place
from assessment.demand.element import ElementKind

_REMEDY = tr("a beam that shortens the span, a new joist below, or a connected topping")

JOIST = ElementKind(
    name="joist",
    title=tr("joist span"),
    plural=tr("joist spans"),
    remedy=_REMEDY,
    member_modes=("bending", "shear"),
)
CATALOGUE_JOIST = ElementKind(
    name="catalogue joist",
    title=tr("precast joist span"),
    plural=tr("precast joist spans"),
    remedy=_REMEDY,
)


def is_joist(place: Place) -> bool:
    return place.kind in (JOIST.name, CATALOGUE_JOIST.name)


def has_joists(demand: Demand) -> bool:
    return any(map(is_joist, demand.element_places))


class Rated(NamedTuple):
    """The design resistances of one joist at one place, from its catalogue."""

    sagging_knm: float
    hogging_knm: float
    shear_kn: float

"""Tests of what the checks take for granted. A screen reads the basis and effects, and yields doubts."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from assessment.building import Building
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import tr
from assessment.demand import Demand
from assessment.demand.sources import ANY_MODEL, SHIPPED_MODELS, Readable, unread
from assessment.evidence.basis import Basis
from assessment.phases.screening.angles import angle_doubts
from assessment.phases.screening.debonding import cfrp_doubts
from assessment.phases.screening.earthquake import greater_earthquake
from assessment.phases.screening.edge_moments import edge_moment_doubts
from assessment.phases.screening.joints import joint_shear
from assessment.phases.screening.patterns import without_patterns
from assessment.phases.screening.punching import punching_doubts
from assessment.phases.screening.shared_columns import shared_column_doubts
from assessment.phases.screening.short_members import short_members
from assessment.phases.screening.slenderness import past_the_method, without_a_length
from assessment.phases.screening.top_bars import top_bar_doubts
from assessment.phases.screening.torsion import torsion_doubts
from assessment.phases.screening.wind import wind_from_one_side


@dataclass(frozen=True)
class Screen:
    run: Callable[[Basis, Demand], Iterable[Doubt]]
    name: Text | None = None
    """What is listed as not checked for a model that it cannot read. One that reads any model needs none."""
    reads: Readable = ANY_MODEL
    needs: str | None = None
    """The kind of action without which it has nothing to test."""


SCREENS = [
    Screen(joint_shear),
    Screen(short_members, tr("short members"), SHIPPED_MODELS, needs="seismic"),
    Screen(without_a_length),
    Screen(past_the_method),
    Screen(shared_column_doubts),
    Screen(torsion_doubts),
    Screen(punching_doubts),
    Screen(edge_moment_doubts),
    Screen(top_bar_doubts),
    Screen(cfrp_doubts),
    Screen(angle_doubts),
    Screen(wind_from_one_side, tr("wind from the other side"), SHIPPED_MODELS, needs="wind"),
    Screen(without_patterns),
]


def unscreened(building: Building) -> Iterator[Text]:
    """What is not checked because its screen cannot read one of the building's models."""
    kinds = {None, *(action.kind for action in building.actions.values())}
    for each in SCREENS:
        if each.name is not None and each.needs in kinds:
            yield from unread(building, each.name, each.reads)


def screen(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    yield from _by_each(basis, demand)
    yield from greater_earthquake(basis, demand, _by_each)


def _by_each(basis: Basis, demand: Demand) -> Iterator[Doubt]:
    for each in SCREENS:
        yield from each.run(basis, demand)

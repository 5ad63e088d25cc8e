"""The sources of action effects, each registered once. docs/architecture.md has the recipe."""

from collections.abc import Iterator

from assessment.building import Building
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import capitalised, phrase, tr
from assessment.demand.frame_source import PlaneFrames
from assessment.demand.given_source import GivenForces
from assessment.demand.source import EffectSource
from assessment.demand.space_effects.source import WholeStructure

SOURCES: list[type[EffectSource]] = [WholeStructure, PlaneFrames, GivenForces]

Readable = frozenset[str] | None
"""The keys of the models that a screen or an analysis can read."""
ANY_MODEL: Readable = None
"""For a reader that needs only the places and their effects."""
FRAMES_AND_FORCES = frozenset({PlaneFrames.key, GivenForces.key})
SHIPPED_MODELS = FRAMES_AND_FORCES | {WholeStructure.key}


def sources_of(building: Building) -> list[EffectSource]:
    """Those that the building has."""
    for key in building.structural_models.keys() - {source.key for source in SOURCES}:
        raise InputError(
            tr("no source of effects is registered for it, so its members cannot be checked"), key
        )
    return [source(building) for source in SOURCES if source.is_in(building)]


def unread(building: Building, matter: Text, reads: Readable) -> Iterator[Text]:
    """What is not checked because the reader of `matter` cannot read one of the building's models."""
    for source in sources_of(building):
        if reads is not None and source.key not in reads:
            yield capitalised(phrase("{matter}, for {model}.", matter=matter, model=source.title))

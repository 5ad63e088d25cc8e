"""What a verdict covers, and the main things that it does not."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from assessment.analyses.footings.loads import Pads, pads_of
from assessment.core.text import Text
from assessment.core.wording import capitalised, formula, join, names, phrase, plural, tr
from assessment.demand import Demand
from assessment.demand.flat_slabs import STRIP, is_of_a_slab
from assessment.demand.joists.kinds import has_joists
from assessment.demand.sources import sources_of
from assessment.phases import Verification

_BEYOND_D6 = (tr("accidents"), tr("earthquakes"))
_NOT_CALCULATED = (tr("the members' resistances by Annex D"),)


@dataclass(frozen=True, kw_only=True)
class Scope:
    covers: Text | None
    """The members that were calculated; None if none was."""
    leaves_out: tuple[Text, ...]
    """The main things alone. The result's `not_checked` has them all."""

    @property
    def limits(self) -> Text:
        """`leaves_out`, as a sentence."""
        *first, last = self.leaves_out
        both = tr("{first} and {last}", context="after a negation").format(first=join(first), last=last)
        return capitalised(phrase("{matters} were not checked.", matters=both if first else last))


def scope_of(verification: Verification) -> Scope:
    building, demand = verification.basis.building, verification.demand
    pads = pads_of(building, demand) if building.footings else None
    covered = [source.covers(demand) for source in sources_of(building)] if verification.checks else []
    covered += _elements(verification)
    if pads is not None:
        words = plural("the ground under one footing", "the ground under {count:,} footings", len(pads.ids))
        covered.append(words.format(count=len(pads.ids)))
    covers = covered[-1] if covered else None
    if len(covered) > 1:
        covers = phrase("{a}, and {b}", a=join(covered[:-1]), b=covers)
    if not verification.checks:
        return Scope(covers=covers, leaves_out=_BEYOND_D6 if building.qualitative else _NOT_CALCULATED)
    return Scope(covers=covers, leaves_out=(*_other_parts(verification, pads), *_missing(verification)))


def has_floors(demand: Demand) -> bool:
    """Whether some floor is checked."""
    return has_joists(demand) or any(place.kind == STRIP.name for place in demand.element_places)


def _other_parts(verification: Verification, pads: Pads | None) -> Iterator[Text]:
    """The parts of a building that the file does not describe, or describes only some of."""
    building, demand = verification.basis.building, verification.demand
    with_joists = set(building.structure.element_ids if building.structure else ())
    if not has_floors(demand):
        yield tr("floors")
    elif building.structure is None or any(
        panel.id not in with_joists and not is_of_a_slab(building, panel)
        for panel in building.structure.layout().floors
    ):
        yield tr("other floors")
    if has_floors(demand) and not demand.places:
        yield from (tr("beams", context="with its article"), tr("columns", context="with its article"))
    has_walls = demand.structure is not None and demand.structure.layout.links
    yield tr("other walls") if has_walls else tr("walls")
    if pads is None:
        yield tr("foundations")
    else:
        yield tr("other foundations") if pads.unfounded else tr("the footings' concrete")


def _elements(verification: Verification) -> list[Text]:
    checked = {(check.member, check.place) for check in verification.checks}
    places = [place for place in verification.demand.element_places if (place.member, place.name) in checked]
    kinds = {(place.member, place.kind): place.element.kind for place in places if place.element}
    kinds |= {(member, STRIP.name): STRIP for member in verification.basis.building.strips}
    counts = [
        formula("{count:,} {things}", count=count, things=kind.title if count == 1 else kind.plural)
        for kind, count in Counter(kinds.values()).items()
    ]
    return [names(counts)] if counts else []


def _missing(verification: Verification) -> list[Text]:
    """What most buildings need checked, and this file does not give."""
    building, effects = verification.basis.building, verification.demand.effects
    acting = {action.kind for name, action in building.actions.items() if effects[name].any()}
    directions = {frame.direction for frame in building.frames}
    has_shear = any(
        check.mode.endswith("shear") and check.phase1.utilisation for check in verification.checks
    )
    conditional = [
        (
            tr("joints", context="with its article"),
            all(check.mode != "joint" for check in verification.checks),
        ),
        (tr("shear", context="with its article"), not has_shear),
        (tr("wind", context="with its article"), "wind" not in acting),
        (tr("the earthquake"), "seismic" not in acting),
        *(
            (
                phrase("the direction {axis}", axis=axis),
                bool(directions) and axis not in directions,
            )
            for axis in "xy"
        ),
    ]
    return [words for words, applies in conditional if applies]

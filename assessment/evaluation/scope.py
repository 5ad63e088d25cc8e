"""What a verdict covers, and the main things that it does not."""

from collections import Counter
from dataclasses import dataclass
from functools import reduce

from assessment.core.text import Text
from assessment.core.wording import capitalised, formula, names, phrase, tr
from assessment.demand.sources import sources_of
from assessment.phases import Verification

_NEVER_CHECKED = (
    tr("floors"),
    tr("walls"),
    tr("foundations"),
)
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
        return capitalised(phrase("{matters} were not checked.", matters=names(self.leaves_out)))


def scope_of(verification: Verification) -> Scope:
    if not verification.checks:
        by_inspection = verification.basis.building.qualitative is not None
        return Scope(covers=None, leaves_out=_BEYOND_D6 if by_inspection else _NOT_CALCULATED)
    covered = [source.covers(verification.demand) for source in sources_of(verification.basis.building)]
    covered += _elements(verification)
    return Scope(
        covers=reduce(lambda a, b: phrase("{a}, and {b}", a=a, b=b), covered),
        leaves_out=(*_NEVER_CHECKED, *_missing(verification)),
    )


def _elements(verification: Verification) -> list[Text]:
    checked = {(check.member, check.place) for check in verification.checks}
    places = [place for place in verification.demand.element_places if (place.member, place.name) in checked]
    kinds = {(place.member, place.kind): place.element.kind for place in places if place.element}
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
    has_shear = any(check.mode == "shear" and check.phase1.utilisation for check in verification.checks)
    conditional = [
        # In an earthquake a frame's joints are screened, and may be what the headline doubts.
        (tr("joints", context="with its article"), not (building.frames and "seismic" in acting)),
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

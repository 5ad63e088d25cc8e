"""What a doubt is about, for a reader who is no engineer."""

from collections.abc import Iterable

from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import names, tr

_SUBJECTS_NAMED = 3
_SUBJECTS = {
    tr("how much the building sways"): ("sway", "seismic-sway", "wind-slenderness"),
    tr("a storey that has no walls"): ("seismic-open-storey",),
    tr("the cement of the joists"): ("high-alumina", "untested-cement"),
    tr("the load that the joists pass to the beams"): ("joist-reactions", "footing-reactions"),
    tr("the buckling of slender members"): ("buckling", "slenderness", "angle-buckling"),
    tr("the slab around the columns"): ("punching", "slab-edge-moment", "slab-top-bars"),
    tr("the joints of beams and columns"): ("joint-shear", "pushover-joint-shear"),
    tr("the laps of the bars"): ("short-laps", "plain-bar-laps"),
    tr("how far the structure can bend without breaking"): ("behaviour-factor", "pushover", "overturning-q"),
    tr("the loads that were given"): (
        "floor-weight",
        "lost-loads",
        "span-patterns",
        "wind-direction",
        "unclaimed-case",
        "unexported-case",
        "sign-of-n",
        "sign-of-m",
    ),
    tr("the forces of the earthquake"): (
        "seismic-weight",
        "seismic-share",
        "seismic-forces",
        "seismic-infill-period",
        "seismic-regularity",
    ),
}
_BY_KIND = {kind: words for words, kinds in _SUBJECTS.items() for kind in kinds}
_ANY_OTHER = tr("an assumption of the calculation")


def subject(kind: str) -> Text:
    return _BY_KIND.get(kind, _ANY_OTHER)


def subjects(doubts: Iterable[Doubt]) -> Text:
    return names((subject(doubt.kind) for doubt in doubts), _SUBJECTS_NAMED)

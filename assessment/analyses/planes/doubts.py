"""Where plane frames do not stand for a structure."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from assessment.analyses.planes.frames import Planes
from assessment.core.doubts import Doubt
from assessment.core.text import Text
from assessment.core.wording import join, names, phrase, tr
from assessment.demand.space.model import FRAME
from assessment.demand.space.plan_axes import directions
from assessment.demand.space_earthquake.doubts import possible_excesses

PLANE_MODEL, PLAN_TORSION = "plane-model", "plan-torsion"
_SKEW_DEG = 10.0
"""At this angle a frame loses 3% of its stiffness along the axis. The limit is this project's."""
_MOST_LOOSE = 0.1
"""Of the seismic weight: what may stand on no rigid floor. The limit is this project's."""
_OF_THE_MASSES = ("seismic-mass", "seismic-open-storey", "seismic-eccentricity")
"""The doubts of the linear analysis that a plane model of the bare frames does not settle."""


def plane_doubts(planes: Planes, margin: float, *, is_pushed: bool = True) -> Iterator[Doubt]:
    """`margin` is the factor by which the earthquake could grow before the analysis failed.

    Walls and springs count only if `is_pushed`: the index has its own rule for walls, and needs no stiffness.
    """
    shaking = planes.shaking
    found = [(ids, words) for ids, words in _departures(planes, is_pushed) if ids]
    if found:
        yield Doubt(
            kind=PLANE_MODEL,
            situation="seismic",
            finding=phrase(
                "Plane frames do not stand for this structure, which has {reasons}.",
                reasons=join([words.format(names=names(ids)) for ids, words in found], "; "),
            ),
            remedy=tr("Rely on the linear checks with a factor of 1.5, or on a nonlinear analysis in space."),
            figures={name: 1.0 for ids, _ in found for name in ids},
        )
    if reasons := list(filter(None, (shaking.regularity.flexible, shaking.regularity.eccentric))):
        yield Doubt(
            kind=PLAN_TORSION,
            situation="seismic",
            finding=phrase(
                "The plan twists too much to be taken one direction at a time (EN 1998-1 4.3.3.4.2.1), since "
                "{reasons}.",
                reasons=join(reasons),
            ),
            remedy=tr("Rely on the linear checks with a factor of 1.5, or on a nonlinear analysis in space."),
            figures={FRAME: 1.0},
        )
    if shaking.site.spectrum is not None:
        for doubt in possible_excesses(shaking):
            if doubt.kind in _OF_THE_MASSES and not max(doubt.figures.values()) <= margin:
                yield doubt


def _departures(planes: Planes, is_pushed: bool) -> Iterator[tuple[Collection[str], Text]]:
    shaking, building = planes.shaking, planes.building
    layout, axes = shaking.model.layout, directions(shaking.angle_deg)
    columns = [member for member in layout.members if member.kind == "column"]
    framed = {
        member.id for plane in planes.along for frame in plane.frames for member in frame.layout.members
    }
    shapes = {member.id: building.sections[member.sections[1]].shape for member in columns}
    skew = [
        member.id
        for member in layout.members
        if member.id in framed
        and shapes.get(member.id) != "circle"
        and np.abs(axes @ member.axes[1][:2]).max() < math.cos(math.radians(_SKEW_DEG))
    ]
    skew += [name for plane in planes.along for name in plane.left_out]
    yield skew, tr("skew beams or columns ({names})")
    yield [name for name, shape in shapes.items() if shape == "T"], tr("flanged columns ({names})")
    yield [member.id for member in layout.members if member.id in building.strips], tr("flat slabs ({names})")
    in_the_air = [
        member.id
        for member in columns
        if not layout.joints[member.start].holds(2) and layout.column_below(member.start) is None
    ]
    yield in_the_air, tr("columns or walls that do not reach the ground ({names})")
    bodies = shaking.bodies
    loose = [index for index, joint in enumerate(bodies.joints) if not layout.joints[joint].is_on_floor]
    if bodies.weights_kn[loose].sum() > _MOST_LOOSE * bodies.weights_kn.sum():
        yield [layout.joints[joint].id for joint in bodies.joints[loose]], tr("weight on no floor ({names})")
    if is_pushed:
        yield [member.id for member in columns if member.is_wall], tr("concrete walls ({names})")
        yield [joint.id for joint in layout.joints if any(joint.springs)], tr("supports on springs ({names})")

"""The supports and the point loads of a structure, on its joints."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from assessment.building.space.layout import FIXED, SpaceJoint
from assessment.building.space.plan import PLACE, Plan
from assessment.building.space.tables import PointLoads, Selection, Supports
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr

MAX_LOADS = 250_000
_HELD = {"fixed": range(6), "pinned": (0, 1, 2), "roller": (2,), "brace": (0, 1)}
_TWIST = 5


def with_supports(plan: Plan, joints: Sequence[SpaceJoint], bases: Collection[int]) -> list[SpaceJoint]:
    held = [replace(joint, restraints=FIXED) if i in bases else joint for i, joint in enumerate(joints)]
    for number, entry in enumerate(plan.tables.supports, start=1):
        place = f"{PLACE}.supports[{number}]"
        if entry.levels is None:
            inside = plan.inside(entry.within, f"{place}.in")
            chosen = [index for index in bases if inside.issuperset(_points(plan, joints[index]))]
            if not chosen:
                raise InputError(
                    tr("selects no column's base; a support above the bases needs `levels`"), place
                )
        else:
            chosen = _selected(plan, entry, joints, place)
        for index in chosen:
            held[index] = _supported(held[index], entry)
    return held


def free_to_twist(joints: Sequence[SpaceJoint], bases: Collection[int]) -> list[SpaceJoint]:
    """A base that lies in a floor holds it at one point, and cannot stop the whole floor from turning."""
    return [
        replace(joint, restraints=(*joint.restraints[:_TWIST], False))
        if index in bases and joint.is_on_floor
        else joint
        for index, joint in enumerate(joints)
    ]


def point_loads(plan: Plan, joints: Sequence[SpaceJoint]) -> Iterator[tuple[PointLoads, tuple[int, ...]]]:
    total = 0
    for number, entry in enumerate(plan.tables.loads, start=1):
        place = f"{PLACE}.loads[{number}]"
        chosen = _selected(plan, entry, joints, place)
        if (total := total + len(chosen)) > MAX_LOADS:
            raise InputError(
                phrase("a structure may have up to {limit:,} point loads", limit=MAX_LOADS), place
            )
        yield entry, tuple(chosen)


def _points(plan: Plan, joint: SpaceJoint) -> Sequence[str]:
    """A wall's axis is selected by the wall's two ends."""
    return plan.wall_ends.get(joint.point, (joint.point,))


def _selected(plan: Plan, entry: Selection, joints: Sequence[SpaceJoint], place: str) -> list[int]:
    inside, levels = plan.inside(entry.within, f"{place}.in"), set(plan.levels(entry.levels, place))
    chosen = [index for index, joint in enumerate(joints) if joint.level in levels and joint.point in inside]
    missing = levels - {joints[index].level for index in chosen}
    if not chosen or (missing and entry.levels):
        raise InputError(phrase("selects no joint at level {missing}", missing=min(missing)), place)
    return chosen


def _supported(joint: SpaceJoint, entry: Supports) -> SpaceJoint:
    held, springs = {motion for motion in range(6) if joint.restraints[motion]}, list(joint.springs)
    if entry.kind is not None:
        motions = {"xy".index(entry.along)} if entry.along else set(_HELD[entry.kind])
        # Braces add to what holds a joint already, and a column does not spin on its pin.
        held = motions | (
            held if entry.kind == "brace" and joint.level else set() if joint.level else {_TWIST}
        )
        springs = [0.0] * 6
    for stiffness, sprung in (
        (entry.horizontal_kn_m, (0, 1)),
        (entry.vertical_kn_m, (2,)),
        (entry.rotation_knm_rad, (3, 4)),
    ):
        for motion in sprung if stiffness else ():
            springs[motion] = stiffness or 0.0
            held.discard(motion)
    return replace(joint, restraints=tuple(motion in held for motion in range(6)), springs=tuple(springs))

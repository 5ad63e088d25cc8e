"""Columns whose lower part is held, as by a parapet, so that only the part above it can sway."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from assessment.mechanics.frame.loads import Loads
from assessment.mechanics.frame.model import PlaneFrame
from assessment.mechanics.macaulay import POINT, RAMP, STEP

_RIGID = 1e4
"""The sway stiffness of the held part over that of the free one, roughly."""


class Hold(NamedTuple):
    member: int
    length_m: float
    """Of the held part, from the member's start."""
    below: tuple[int, ...] = ()
    """The members between it and the floor, from the lowest, which are held throughout."""


def with_holds(frame: PlaneFrame, holds: Sequence[Hold]) -> PlaneFrame:
    """Each hold adds a joint and a member, after the frame's own and in the order of `holds`.

    The held member keeps its index, and starts at the new joint, which cannot turn. The new member, below it,
    is rigid and pinned to the floor: it makes that joint move with the floor, and passes the floor no moment.
    """
    held = np.array([hold.member for hold in holds], np.intp)
    lengths = np.array([hold.length_m for hold in holds])
    joints, stubs = len(frame.restraints) + np.arange(len(held)), len(frame.ends) + np.arange(len(held))
    feet, twice = frame.ends[held, 0], np.append(np.arange(len(frame.ends)), held)
    ends, hinges, EI, GAs = frame.ends[twice], frame.hinges[twice], frame.EI_knm2[twice], frame.GAs_kn[twice]
    ends[held, 0] = ends[stubs, 1] = joints
    hinges[held, 0] = hinges[stubs, 1] = False
    for hold, stub in zip(holds, stubs.tolist(), strict=True):
        rigid = [*hold.below, stub]
        ratio = (hold.length_m + frame.lengths_m[list(hold.below)].sum()) / (
            frame.lengths_m[hold.member] - hold.length_m
        )
        EI[rigid], GAs[rigid] = _RIGID * max(ratio, 1.0) ** 3 * EI[hold.member], np.inf
        hinges[rigid[0], 0] = True
    return PlaneFrame(
        joint_names=(*frame.joint_names, *(frame.joint_names[head] for head in frame.ends[held, 1])),
        coordinates_m=np.vstack(
            [frame.coordinates_m, frame.coordinates_m[feet] + lengths[:, None] * frame.axes[held, 0]]
        ),
        restraints=np.vstack([frame.restraints, np.tile([False, False, True], (len(held), 1))]),
        ends=ends,
        hinges=hinges,
        EA_kn=frame.EA_kn[twice],
        EI_knm2=EI,
        GAs_kn=GAs,
    )


def loads_with_holds(frame: PlaneFrame, loads: Loads, holds: Sequence[Hold]) -> Loads:
    """The loads of `frame`, each in its place on `with_holds(frame, holds)`."""
    cut, stub = np.zeros(len(frame.ends)), np.arange(len(frame.ends))
    for number, hold in enumerate(holds):
        cut[hold.member], stub[hold.member] = hold.length_m, len(frame.ends) + number
    beyond = loads.start_m - cut[loads.members]
    is_below = beyond < 0
    runs_on, has_grown = is_below & (loads.orders != POINT), is_below & (loads.orders == RAMP)
    grown = loads.intensities[:, has_grown] * -beyond[has_grown, None]
    return replace(
        loads,
        on_joints=np.pad(loads.on_joints, ((0, 0), (0, len(holds)), (0, 0))),
        members=np.concatenate(
            [
                np.where(is_below, stub[loads.members], loads.members),
                loads.members[runs_on],
                loads.members[has_grown],
            ]
        ),
        start_m=np.append(
            np.where(is_below, loads.start_m, beyond), np.zeros(runs_on.sum() + has_grown.sum())
        ),
        orders=np.concatenate([loads.orders, loads.orders[runs_on], np.full(has_grown.sum(), STEP)]),
        intensities=np.concatenate([loads.intensities, loads.intensities[:, runs_on], grown], axis=1),
    )

"""The members for which a pushover speaks."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from assessment.demand.space.model import FRAME
from assessment.phases.results import Check

if TYPE_CHECKING:
    from assessment.analyses.nonlinear import PushoverResult


def held_by(pushed: "PushoverResult") -> Callable[[Check], bool]:
    """Whether it pushed a check's member. A structure's column counts only if it was pushed both ways."""
    frames = {name for direction in pushed.directions for name in direction.frames}
    drawn = [each.drawing.members for each in pushed.directions if each.drawing is not None]
    columns = [{member.id for member in own if member.kind == "column"} for own in drawn]
    members = {member.id for own in drawn for member in own if member.kind == "beam"}
    members |= columns[0] & columns[1] if len(columns) == 2 else set()
    return lambda check: check.member in members if check.frame == FRAME else check.frame in frames

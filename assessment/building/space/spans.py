"""The spans of a structure's beams: which of them carry which, and where their support sections hold."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from assessment.building.space.layout import SpaceJoint, SpaceMember, Span
from assessment.building.space.plan import Plan
from assessment.building.space.polygons import Point

_IN_LINE = math.cos(math.radians(30))
_WIDEST_ZONE = 0.499


def find_spans(
    plan: Plan, joints: Sequence[SpaceJoint], members: Sequence[SpaceMember], on_walls: Collection[int]
) -> tuple[Span, ...]:
    """Where beams meet with no column, the run with more of its ends on columns carries the other."""
    carried = {member.end for member in members if member.kind == "column"} | set(on_walls)
    carried |= {index for index, joint in enumerate(joints) if joint.holds(2)}
    runs = [run for line in _lines(members) for run in _cut(line, members, carried)]
    loose_ends = [len({members[run[0]].start, members[run[-1]].end} - carried) for run in runs]
    meeting: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, run in enumerate(runs):
        for index in run:
            for joint in {members[index].start, members[index].end} - carried:
                meeting[joint][number].append(index)

    def bearer(number: int, joint: int) -> int | None:
        def standing(run: int) -> tuple[int, int]:
            return loose_ends[run], -len(meeting[joint][run])

        best = min(meeting[joint], key=standing)
        return meeting[joint][best][0] if standing(best) < standing(number) else None

    spans = []
    for number, run in enumerate(runs):
        free = {joint for index in run for joint in (members[index].start, members[index].end)} - carried
        bearers = {joint: beam for joint in free if (beam := bearer(number, joint)) is not None}
        for own in _cut(run, members, bearers):
            first, last = members[own[0]], members[own[-1]]
            ends = (first.start, last.end)
            spans.append(
                Span(
                    members=tuple(own),
                    start=first.start,
                    end=last.end,
                    level=first.level,
                    along=first.along or "x",
                    length_m=sum(members[index].length_m for index in own),
                    bays=(0, 0),
                    is_cantilever=any(joint in free and joint not in bearers for joint in ends),
                    bears_on=tuple(bearers[joint] for joint in ends if joint in bearers),
                )
            )
    at_m = [plan.drawn_m(joint.point) for joint in joints]
    forwards = _bays([(span.start, span.end, span.along) for span in spans], at_m, 1)
    backwards = _bays([(span.end, span.start, span.along) for span in reversed(spans)], at_m, -1)[::-1]
    return tuple(
        replace(span, bays=(one, other)) for span, one, other in zip(spans, forwards, backwards, strict=True)
    )


def with_sections_by_span(members: Sequence[SpaceMember], span: Span) -> Iterator[SpaceMember]:
    """The span's beams, with their support sections in the zones at the two ends of the whole span."""
    before_m = 0.0
    for member in (members[index] for index in span.members):
        support, middle, _ = member.sections
        zone_m = member.support_zone * span.length_m
        # The span's section holds between these two parts of the member's length.
        low, high = ((x_m - before_m) / member.length_m for x_m in (zone_m, span.length_m - zone_m))
        before_m += member.length_m
        starts, stops = low > 1e-9, high < 1 - 1e-9
        if low > 1 - 1e-9 or high < 1e-9:
            yield replace(member, sections=(support,) * 3)
        elif starts and stops:
            yield replace(member, support_zone=min(low, 1 - high, _WIDEST_ZONE))
        elif starts or stops:
            at, left, right = (low, support, middle) if starts else (high, middle, support)
            sections = (left, right if at <= 0.5 else left, right)
            yield replace(member, sections=sections, support_zone=min(at, 1 - at, _WIDEST_ZONE))
        else:
            yield replace(member, sections=(middle,) * 3)


def _lines(members: Sequence[SpaceMember]) -> Iterator[list[int]]:
    """Chains of beams, each of which goes on from the last nearly straight."""
    beams = [index for index, member in enumerate(members) if member.kind == "beam"]
    starting = defaultdict(list)
    for index in beams:
        starting[members[index].start].append(index)
    pairs = [
        (sum(a * b for a, b in zip(members[one].axes[0], members[other].axes[0], strict=True)), one, other)
        for one in beams
        for other in starting[members[one].end]
    ]
    following: dict[int, int] = {}
    followers: set[int] = set()
    for cosine, one, other in sorted(pairs, reverse=True):
        if cosine > _IN_LINE and one not in following and other not in followers:
            following[one] = other
            followers.add(other)
    placed: set[int] = set()
    # A ring has no first beam, so it starts anywhere.
    for first in sorted(beams, key=followers.__contains__):
        line, index = [], first
        while index >= 0 and index not in placed:
            line.append(index)
            placed.add(index)
            index = following.get(index, -1)
        if line:
            yield line


def _cut(line: Sequence[int], members: Sequence[SpaceMember], at: Collection[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for index in line:
        if not runs or members[index].start in at:
            runs.append([])
        runs[-1].append(index)
    return runs


def _bays(spans: Sequence[tuple[int, int, str]], at_m: Sequence[Point], sense: int) -> list[int]:
    """Number spans that are given line by line, each as its near joint, its far joint and its direction."""
    positions = [(along, sense * at_m[near]["xy".index(along)]) for near, _, along in spans]
    ranks = {
        each: rank
        for axis in "xy"
        for rank, each in enumerate(sorted({p for p in positions if p[0] == axis}))
    }
    bays: list[int] = []
    for number, (near, _, along) in enumerate(spans):
        follows = number > 0 and spans[number - 1][1:] == (near, along)
        bays.append(bays[-1] + 1 if follows else ranks[positions[number]])
    return bays

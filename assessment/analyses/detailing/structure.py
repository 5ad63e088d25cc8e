"""The beams, columns, joints and walls of a whole structure, as the rules see them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from assessment.analyses.detailing.joints import DetailedJoint
from assessment.analyses.detailing.pieces import Piece, Pieces, Support, hoop_reach
from assessment.analyses.detailing.sheet import Sheet
from assessment.analyses.detailing.unknown import Unknown
from assessment.analyses.planes.sections import Turn, turn_of
from assessment.building.connections import millimetres
from assessment.building.space import SpaceLayout
from assessment.building.space.layout import SpaceMember
from assessment.core.arrays import Array
from assessment.demand.nodes import MemberForces
from assessment.demand.space.model import FRAME

_SWAPPED = [0, 3, 4, 1, 2]
"""The components of a column's forces, with its two planes exchanged."""
_LEADING = 0.9
"""An arrangement leads in a plane if it bends the column there by this part of the most that any does."""


class StructurePieces:
    def __init__(self, builder: Pieces, layout: SpaceLayout) -> None:
        self._builder, self._layout, self._sections = builder, layout, builder.sections
        self._walls = {
            joint: layout.members[link.wall] for link in layout.links for joint in (link.start, link.end)
        }
        self.pieces = self._pieces()
        """In the order of the layout. A wall is none."""

    def joints(self) -> Iterator[tuple[str, DetailedJoint]]:
        """Each joint once for each direction that has a beam there."""
        layout, by_id = self._layout, {piece.id: piece for piece in self.pieces}
        for joint, meeting in zip(layout.joints, layout.at_joints, strict=True):
            members = sorted(((layout.members[index], end) for index, end in meeting), key=lambda x: -x[1])
            columns = [(each, end) for each, end in members if each.kind == "column" and not each.is_wall]
            if not any(end for _, end in columns):
                continue
            for along in "xy":
                if beams := [(each, end) for each, end in members if each.along == along]:
                    turns = [self._turn(column, end, beams[0][0]) for column, end in columns]
                    cages = [
                        self._builder.cage(column.sections[2 * end], turn)
                        for (column, end), turn in zip(columns, turns, strict=True)
                    ]
                    yield (
                        joint.id,
                        DetailedJoint(
                            cages,
                            [self._builder.cage(beam.sections[2 * end]) for beam, end in beams],
                            [by_id[column.id].stretches[-end] for column, end in columns],
                            is_turned=turns[0] is Turn.QUARTER,
                        ),
                    )

    def undescribed_walls(self) -> Iterator[Sheet]:
        """Chapter 6 needs what only `[[detailing.walls]]` gives, by a wall's id with or without a level."""
        described = {wall.id for wall in self._builder.terms.tables.walls}
        for wall in self._layout.members:
            if wall.is_wall and described.isdisjoint((wall.id, wall.id.rpartition(".")[0])):
                sheet = Sheet(wall.id, "wall")
                sheet.lacks("6.9", "edge_hoops", Unknown("detailing.walls"))
                yield sheet

    def _pieces(self) -> list[Piece]:
        layout, terms = self._layout, self._builder.terms
        numbers = [index for index, member in enumerate(layout.members) if not member.is_wall]
        faces = {
            index: [
                min(layout.face_m(index, end, self._sections), layout.members[index].length_m / 2)
                for end in (0, 1)
            ]
            for index in numbers
        }
        run_of = {index: run for run in self._runs() for index in run}
        # Stations inside a joint move to its face (5.5.2).
        points = [
            [
                (member.id, x_m)
                for x_m in self._builder.stations_m(member.id).clip(
                    faces[index][0], member.length_m - faces[index][1]
                )
            ]
            for index in numbers
            for member in [layout.members[index]]
        ]
        effects = {}
        if terms.events and points:
            effects = MemberForces(self._builder.demand).at(FRAME, [each for own in points for each in own])
        pieces, first = [], 0
        for index, own in zip(numbers, points, strict=True):
            at = slice(first, first := first + len(own))
            run = run_of[index]
            clear_m = (
                sum(layout.members[each].length_m for each in run) - faces[run[0]][0] - faces[run[-1]][1]
            )
            forces = {name: each[:, :, at] for name, each in effects.items()}
            pieces.append(self._piece(layout.members[index], run, faces[index], clear_m, forces, len(own)))
        return pieces

    def _piece(
        self,
        member: SpaceMember,
        run: Sequence[int],
        faces: Sequence[float],
        clear_m: float,
        effects: Mapping[str, Array],
        points: int,
    ) -> Piece:
        layout, terms, ends = self._layout, self._builder.terms, (member.start, member.end)
        states = terms.load_states(effects, points) if effects else terms.no_earthquake("")
        is_end = [self._supports(member.kind, joint) for joint in ends]
        piece = self._builder.piece(member.id, states, millimetres(max(clear_m, 0.0)), is_end)
        tips = layout.members[run[0]].start, layout.members[run[-1]].end
        piece.is_in_frame = True
        piece.is_cantilever = not all(self._supports(member.kind, joint) for joint in tips)
        for end, stretch in enumerate((piece.stretches[0], piece.stretches[-1])):
            stretch.reach_mm = hoop_reach(
                piece, stretch, 1e3 * max(member.support_zone * member.length_m - faces[end], 0.0)
            )
            others = [(layout.members[index], at) for index, at in layout.at_joints[ends[end]] if at != end]
            if member.kind == "column":
                stretch.ends_bars = None if any(each.kind == "column" for each, _ in others) else "cb"[end]
            elif below := layout.column_below(ends[end]) or self._walls.get(ends[end]):
                cage = self._builder.cage(below.sections[2], self._turn(below, 1, member))
                stretch.support = Support(cage, any(each.along == member.along for each, _ in others))
        if member.kind == "column":
            piece.across = self._across(piece)
            if not isinstance(states, Unknown):
                piece.end_moments = _end_moments(states, [effects[name] for name in terms.events])
        return piece

    def _across(self, piece: Piece) -> Piece:
        stretches = [
            replace(
                each,
                cage=self._builder.cage(each.section, Turn.QUARTER),
                forces=each.forces if isinstance(each.forces, Unknown) else each.forces[_SWAPPED],
            )
            for each in piece.stretches
        ]
        return replace(piece, stretches=stretches)

    def _runs(self) -> list[list[int]]:
        """Members in line, from one support to the next or to a free end."""
        members, columns = self._layout.members, list[list[int]]()
        for index, member in enumerate(members):
            if member.kind != "column" or member.is_wall:
                continue
            follows = columns and members[columns[-1][-1]].end == member.start
            if follows and not self._supports("column", member.start):
                columns[-1].append(index)
            else:
                columns.append([index])
        return columns + [list(span.members) for span in self._layout.spans]

    def _supports(self, kind: str, joint: int) -> bool:
        """Whether a member of this kind ends there on something against which it may hinge."""
        layout, own = self._layout, self._layout.joints[joint]
        if joint in self._walls:
            return True
        if kind == "beam":
            return own.holds(2) or layout.column_below(joint) is not None
        has_beam = any(layout.members[index].kind == "beam" for index, _ in layout.at_joints[joint])
        return has_beam or own.holds(0) or own.holds(1)

    def _turn(self, column: SpaceMember, end: int, beam: SpaceMember) -> Turn:
        return turn_of(column, self._sections[column.sections[2 * end]], beam.axes[0])


def _end_moments(states: Array, shaking: Sequence[Array]) -> tuple[Array, Array]:
    """In both planes, each under the states in which the earthquake leads in that plane."""
    sizes = np.abs(np.concatenate(shaking)[:, [2, 4]][..., [0, -1]]).sum(axis=-1)
    leads = np.repeat(sizes >= _LEADING * sizes.max(axis=0), len(states) // len(sizes), axis=0)
    return states[:, [2, 4], 0][leads], states[:, [2, 4], -1][leads]

"""Beams and columns as the rules see them: stretches between the faces of joints, with their load states."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assessment.analyses.detailing.cage import Cage
from assessment.analyses.detailing.terms import Grades, Terms
from assessment.analyses.detailing.unknown import Given, Maybe, Unknown
from assessment.analyses.planes.sections import Turn, turned
from assessment.building.connections import Connection, Run, connections, millimetres, runs
from assessment.building.detailing.members import MemberDetails, Prestress
from assessment.building.layout import FrameMember
from assessment.building.members import SUPPORT_ZONE
from assessment.building.model import matching_members
from assessment.core.arrays import Array
from assessment.demand import Demand, Place
from assessment.demand.effects import COMPONENTS, SolvedFrame

MEMBERS_KEY = "detailing.members"


@dataclass(frozen=True, slots=True)
class Support:
    """The column under a beam's end."""

    cage: Cage
    is_interior: bool


@dataclass
class Stretch:
    place: str
    section: str
    cage: Cage
    grades: Grades
    forces: Array | Unknown
    """(COMPONENTS, states × points), with no amplification."""
    is_end: bool
    """It lies at a support, where a hinge may form."""
    reach_mm: Maybe = 0.0
    """How far from the support's face its stirrups go on."""
    support: Support | Unknown | None = None
    ends_bars: str | None = None
    """The letter of 5.6.2.4.4 under which a column's bars end here."""
    needed_hoops: dict[bool, float] = field(default_factory=dict)
    """The mm²/m that 5.6.2.5 asks for, along the depth (False) and along the width (True)."""

    @cached_property
    def compression(self) -> Maybe:
        """The greatest, in kN."""
        return self.forces if isinstance(self.forces, Unknown) else max(-float(self.forces[0].min()), 0.0)


@dataclass
class Piece:
    id: str
    kind: str
    """As it stands in the structure: beam, column or coupling beam."""
    given: Given
    stretches: list[Stretch]
    clear_mm: Maybe
    is_whole: bool = True
    """False where only one cross-section is known."""
    is_cantilever: bool = False
    is_in_frame: bool = False
    end_moments: tuple[Array, Array] | None = None
    """In each load state."""
    prestress: Prestress | None = None
    is_compressed: bool = False
    """It falls under the rules for columns (5.1)."""
    is_confined_throughout: bool = False
    across: "Piece | None" = None
    """A structure's column as its other plane of bending sees it."""
    ends: list[Stretch] = field(init=False)

    def __post_init__(self) -> None:
        self.ends = [stretch for stretch in self.stretches if stretch.is_end]


class Pieces:
    """Builds them, sharing what depends on a section alone."""

    def __init__(self, terms: Terms, demand: Demand) -> None:
        self.terms, self.demand, self.sections = terms, demand, terms.building.sections
        self.joints: list[Connection] = []
        self._cages: dict[tuple[str, Turn], Cage] = {}
        self._grades: dict[tuple[str, str | None], Grades] = {}
        self._places: dict[str, list[Place]] = defaultdict(list)
        for place in demand.places:
            self._places[place.member].append(place)
        self._entries = self._entries_by_member()
        self._merged: dict[tuple[int, ...], Given] = {}

    def all(self) -> list[Piece]:
        """All but those of a structure."""
        pieces = [piece for frame in self.demand.frames for piece in self._of_frame(frame)]
        in_frames = {piece.id for piece in pieces}
        in_frames |= self.demand.structure.layout.number.keys() if self.demand.structure else set()
        return [*self._outside_frames([name for name in self._places if name not in in_frames]), *pieces]

    def cage(self, name: str, turn: Turn = Turn.NONE) -> Cage:
        if (name, turn) not in self._cages:
            self._cages[name, turn] = Cage(name, turned(self.sections[name], turn))
        return self._cages[name, turn]

    def stations_m(self, member: str) -> Array:
        places = self._places[member]
        return self.demand.x_m[places[0].stations.start : places[-1].stations.stop]

    def stretch(self, member: str, place: str, name: str, forces: Array | Unknown, is_end: bool) -> Stretch:
        key = name, self.terms.strengths.zone_of.get(member)
        if key not in self._grades:
            section = self.sections[name]
            concretes = [section.concrete, section.original.concrete]
            steels = [steel for _, _, _, steel in section.layers_mm]
            hoops = section.steel_of(section.stirrups) if section.stirrups else None
            self._grades[key] = self.terms.grades(member, concretes, steels, hoops)
        return Stretch(place, name, self.cage(name), self._grades[key], forces, is_end)

    def _entries_by_member(self) -> dict[str, list[int]]:
        entries: dict[str, list[int]] = defaultdict(list)
        for number, entry in enumerate(self.terms.tables.members):
            ids = [name for name, places in self._places.items() if entry.kind in (None, places[0].kind)]
            place = f"{MEMBERS_KEY}[{number + 1}].members"
            for name in matching_members(entry.members, ids, place) if entry.members else ids:
                entries[name].append(number)
        return entries

    def _details(self, member: str) -> tuple[Given, Prestress | None]:
        numbers = tuple(self._entries.get(member, ()))
        entries: list[MemberDetails] = [self.terms.tables.members[number] for number in numbers]
        if numbers not in self._merged:
            self._merged[numbers] = Given.merged(MEMBERS_KEY, *entries)
        return self._merged[numbers], next((each.prestress for each in entries[::-1] if each.prestress), None)

    def piece(self, name: str, states: Array | Unknown, clear_mm: Maybe, is_end: Sequence[bool]) -> Piece:
        """`states` are those at every station of the demand that this member has."""
        places, (given, prestress) = self._places[name], self._details(name)
        first = places[0].stations.start

        def forces(stations: slice) -> Array | Unknown:
            if isinstance(states, Unknown):
                return states
            own = states[:, :, stations.start - first : stations.stop - first]
            return own.transpose(1, 0, 2).reshape(len(COMPONENTS), -1)

        at_ends = {"start": is_end[0], "span": False, "end": is_end[1], "section": given.get("at_end", True)}
        stretches = [
            self.stretch(name, place.name, place.section, forces(place.stations), at_ends[place.name])
            for place in places
        ]
        if [place.name for place in places] == ["start", "end"]:
            whole = forces(slice(first, places[-1].stations.stop))
            stretches.insert(1, self.stretch(name, "span", places[0].section, whole, False))
        is_whole = places[0].name != "section"
        moments = None if isinstance(states, Unknown) or not is_whole else (states[:, 2, 0], states[:, 2, -1])
        if (clear_m := given.get("clear_length_m")) is not None:
            clear_mm = millimetres(clear_m)
        return Piece(
            name,
            places[0].kind,
            given,
            stretches,
            clear_mm,
            is_whole,
            end_moments=moments,
            prestress=prestress,
        )

    def _of_frame(self, frame: SolvedFrame) -> Iterator[Piece]:
        layout = frame.layout
        joints = connections(layout)
        self.joints += [each for each in joints if each.below and each.beam_sections]
        run_of = {member.id: run for run in runs(layout, joints, self.sections) for member in run.members}
        faces = [self._faces_m(member, joints) for member in layout.members]
        states, bounds = self._states_at_faces(frame, faces)
        for member, own_faces, (low, high) in zip(layout.members, faces, bounds, strict=True):
            ends = joints[member.start], joints[member.end]
            own = states if isinstance(states, Unknown) else states[:, :, low:high]
            is_end = [end.supports(member.kind) for end in ends]
            piece = self.piece(member.id, own, run_of[member.id].clear_mm, is_end)
            self._seat(piece, member, run_of[member.id], ends, own_faces)
            yield piece

    def _faces_m(self, member: FrameMember, joints: Sequence[Connection]) -> tuple[float, float]:
        start, end = (joints[at].face_m(member.kind, self.sections) for at in (member.start, member.end))
        return min(start, member.length_m / 2), min(end, member.length_m / 2)

    def _states_at_faces(
        self, frame: SolvedFrame, faces: Sequence[tuple[float, float]]
    ) -> tuple[Array | Unknown, Iterable[tuple[int, int]]]:
        """At each member's stations, those inside a joint moved to its face (5.5.2)."""
        members = frame.layout.members
        x_m = [self.stations_m(member.id) for member in members]
        counts = np.array([len(each) for each in x_m])
        bounds = zip((np.cumsum(counts) - counts).tolist(), np.cumsum(counts).tolist(), strict=True)
        if not self.terms.events:
            return self.terms.no_earthquake(""), bounds
        on, offsets = np.repeat(np.arange(len(members)), counts), np.array(faces)
        x = np.clip(np.concatenate(x_m), offsets[on, 0], frame.model.lengths_m[on] - offsets[on, 1])
        forces = np.pad(frame.solution.forces(on, x), ((0, 0), (0, len(COMPONENTS) - 3), (0, 0)))
        effects = {action: forces[list(cases.values())] for action, cases in frame.cases.items()}
        return self.terms.load_states(effects, len(x)), bounds

    def _seat(
        self,
        piece: Piece,
        member: FrameMember,
        run: Run,
        ends: tuple[Connection, Connection],
        faces: tuple[float, float],
    ) -> None:
        piece.is_in_frame, piece.is_cantilever = True, run.is_cantilever
        for stretch, joint, face in zip((piece.stretches[0], piece.stretches[-1]), ends, faces, strict=True):
            reach = 1e3 * max(member.support_zone * member.length_m - face, 0.0)
            stretch.reach_mm = hoop_reach(piece, stretch, reach)
            if member.kind == "beam" and joint.below is not None:
                stretch.support = Support(self.cage(joint.column_sections[0]), joint.is_interior)
        if member.kind == "column":
            piece.stretches[0].ends_bars = "c" if ends[0].below is None else None
            piece.stretches[-1].ends_bars = "b" if ends[1].above is None else None

    def _outside_frames(self, names: Sequence[str]) -> Iterator[Piece]:
        if not names:
            return
        terms, effects = self.terms, self.demand.effects
        members = {member.id: member for member in terms.building.members}
        states = terms.load_states(effects, len(self.demand.x_m)) if terms.events else None
        is_shaken = np.zeros(len(self.demand.x_m), dtype=bool)
        for event in terms.events:
            is_shaken |= effects[event].any(axis=(0, 1))
        for name in names:
            places, member = self._places[name], members.get(name)
            stations = slice(places[0].stations.start, places[-1].stations.stop)
            is_stated = member is not None and any(event in member.forces for event in terms.events)
            own: Array | Unknown = terms.no_earthquake("members")
            if states is not None and (is_stated or is_shaken[stations].any()):
                own = states[:, :, stations]
            length_mm = 1e3 * (places[0].length_m or 100.0)
            piece = self.piece(
                name, own, Unknown(f"{MEMBERS_KEY}.clear_length_m", 0.0, length_mm), (True, True)
            )
            zone_mm = (member.support_zone if member else SUPPORT_ZONE) * length_mm
            for stretch in piece.ends:
                self._seat_outside_frames(piece, stretch, length_mm, zone_mm)
            yield piece

    def _seat_outside_frames(self, piece: Piece, stretch: Stretch, length_mm: float, zone_mm: float) -> None:
        given = piece.given
        if not piece.is_whole:
            stretch.reach_mm = given["hoops.length_mm"]
        elif isinstance(piece.clear_mm, Unknown):
            stretch.reach_mm = hoop_reach(piece, stretch, Unknown(piece.clear_mm.key, 0.0, zone_mm))
        else:
            stretch.reach_mm = hoop_reach(
                piece, stretch, max(zone_mm - (length_mm - piece.clear_mm) / 2, 0.0)
            )
        if piece.kind == "beam":
            name = given.get("column.section")
            stretch.support = Support(self.cage(name), given["column.interior"]) if name else given["column"]


def hoop_reach(piece: Piece, end: Stretch, by_sections: Maybe) -> Maybe:
    """Without bound where the span's stirrups are as good as the end's."""
    own, span = end.cage.stirrups, piece.stretches[len(piece.stretches) // 2].cage.stirrups
    if own is not None and span is not None:
        has_the_legs = span.legs >= own.legs and span.lateral_legs >= own.lateral_legs
        if has_the_legs and span.spacing_mm <= own.spacing_mm and span.diameter_mm >= own.diameter_mm:
            return np.inf
    return piece.given.get("hoops.length_mm", by_sections)

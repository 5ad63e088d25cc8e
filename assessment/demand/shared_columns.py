"""Columns where a frame along x crosses one along y, and which so carry the forces of both."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from assessment.building import Building
from assessment.building.frames import Frame
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import names, phrase
from assessment.demand.effects import Demand
from assessment.demand.notes import Notes

SAME_POINT_M = 0.3
"""Axes nearer than this lie in one column. So do those of larger columns that would overlap."""
_TOUCHING_M = 0.02
"""Twin columns at a movement joint may be drawn to overlap by a rounding."""
_OTHER_DIRECTION = 0.3
"""The part of the earthquake along one axis that acts with all of it along the other (NCSE-02 3.4)."""
_N, _V, _M, _V_LATERAL, _M_LATERAL = range(5)


@dataclass(frozen=True, kw_only=True, eq=False)
class Column:
    id: str
    frame: Frame
    line: str
    foot_m: float
    top_m: float
    section: str
    sides_m: tuple[float, float]
    """Along x and along y."""
    weight_kn_m: float
    """As its frame adds it to the loads."""
    places: tuple[int, ...]
    stations: NDArray[np.intp]
    """In the demand, from the foot upwards."""

    @property
    def middle_m(self) -> float:
        return (self.foot_m + self.top_m) / 2


Line = Sequence[Column]
"""The columns of a frame on one line, from the lowest up."""


def column_lines(building: Building, demand: Demand) -> list[Line]:
    places_of = defaultdict(list)
    for index, place in enumerate(demand.places):
        places_of[place.member].append(index)
    frames = {frame.name: frame for frame in building.frames}
    lines = defaultdict(list)
    for solved in demand.frames:
        frame, joints = frames[solved.name], solved.layout.joints
        for member in solved.layout.members:
            if member.kind != "column":
                continue
            places = places_of[member.id]
            stations = np.concatenate([np.r_[demand.places[at].stations_with_shift] for at in places])
            section = building.sections[member.sections[1]]
            weight = section.stiffness(building.materials).weight_kn_m
            along, across = section.h_mm / 1e3, section.b_mm / 1e3
            lines[frame.name, member.grid].append(
                Column(
                    id=member.id,
                    frame=frame,
                    line=member.grid,
                    foot_m=joints[member.start].z_m,
                    top_m=joints[member.end].z_m,
                    section=member.sections[1],
                    sides_m=(along, across) if frame.direction == "x" else (across, along),
                    weight_kn_m=weight * frame.self_weight,
                    places=tuple(places),
                    stations=stations[np.argsort(demand.x_m[stations], kind="stable")],
                )
            )
    return list(lines.values())


def crossings(lines: Sequence[Line]) -> dict[Column, Line]:
    """For each column of a frame with a `position_m`, the line of another frame on the same spot."""
    placed: dict[str, list[tuple[Line, Array]]] = {"x": [], "y": []}
    for line in lines:
        frame = line[0].frame
        if frame.position_m is not None:
            point = np.array([frame.lines_m[line[0].line], frame.position_m])
            placed[frame.direction].append((line, point if frame.direction == "x" else point[::-1]))
    found: dict[Column, Line] = {}
    points = np.reshape([point for _, point in placed["y"]], (-1, 2))
    sides = np.reshape([line[0].sides_m for line, _ in placed["y"]], (-1, 2))
    for along_x, point in placed["x"]:
        reach = np.maximum((sides + along_x[0].sides_m) / 2 - _TOUCHING_M, SAME_POINT_M)
        for index in np.flatnonzero((np.abs(points - point) < reach).all(axis=1)).tolist():
            along_y = placed["y"][index][0]
            for own, other in ((along_x, along_y), (along_y, along_x)):
                if own[0] in found:
                    cause = phrase(
                        "column {column} is crossed by two frames; give each its own position",
                        column=own[0].id,
                    )
                    raise InputError(cause, f"frames[{other[0].frame.name!r}].position_m")
                found |= dict.fromkeys(own, other)
    return found


def with_shared_columns(building: Building, demand: Demand, notes: Notes) -> Demand:
    """`demand` with the forces of both frames in every column that their positions show to be shared."""
    if len({frame.direction for frame in building.frames if frame.position_m is not None}) < 2:
        return demand
    partners = crossings(column_lines(building, demand))
    if not partners:
        notes.warnings.append(
            phrase("By their `position_m`, the frames along x and those along y share no column.")
        )
        return demand
    notes.assumptions.append(
        phrase(
            "Columns {columns} stand in two frames, and take the axial loads and the moments of both. Each "
            "frame is taken to hold only its own part of the loads. Wind acts along one frame at a time, and "
            "an earthquake along one with 30% of it along the other (NCSE-02 3.4, unverified).",
            columns=names(column.id for column in partners),
        )
    )
    return with_partners(building, demand, partners)


def with_partners(building: Building, demand: Demand, partners: Mapping[Column, Line]) -> Demand:
    """Each column also takes the N of its partner, and its V and M as lateral ones."""
    entries: list[tuple[int, int, float]] = []
    counted_twice_kn, places = np.zeros(len(demand.x_m)), list(demand.places)
    for column, line in partners.items():
        for station in column.stations.tolist():
            z_m = column.foot_m + demand.x_m[station]
            if (other := _beside(column, z_m, line)) is not None:
                entries += [(station, *each) for each in _between_stations(demand, other, z_m)]
                if column.weight_kn_m:
                    counted_twice_kn[station] = _weight_above_kn(line, max(z_m, other.foot_m))
        # The other frame's plane is this one's lateral direction.
        across_m = [
            demand.places[other.places[0]].buckling_length_m or 0.0
            for other in line
            if other.foot_m <= column.middle_m <= other.top_m
        ]
        for index in column.places:
            longest = max([places[index].buckling_length_lateral_m or 0.0, *across_m])
            places[index] = replace(places[index], buckling_length_lateral_m=longest)
    rows, columns, weights = np.reshape(entries, (-1, 3)).T
    spread = sparse.csr_array((weights, (rows.astype(int), columns.astype(int))), (len(demand.x_m),) * 2)

    own_weight = next((name for name, each in building.actions.items() if each.kind == "self-weight"), None)
    effects = dict(demand.effects)
    for name, own in demand.effects.items():
        kind = building.actions[name].kind
        if kind == "wind":
            continue
        theirs = np.array([(spread @ forces.T).T for forces in own[:, : _M + 1]])
        if kind == "seismic":
            theirs *= _OTHER_DIRECTION * np.where(own[:, [_N]] * theirs[:, [_N]] < 0, -1, 1)
        if name == own_weight:
            theirs[:, _N] += counted_twice_kn
        effects[name] = own.copy()
        effects[name][:, [_N, _V_LATERAL, _M_LATERAL]] += theirs
    return replace(demand, effects=effects, places=tuple(places))


def _beside(column: Column, z_m: float, line: Line) -> Column | None:
    """The column of `line` whose forces pass that height. Floors a little apart count as one."""
    inside_m = z_m + np.clip(column.middle_m - z_m, -SAME_POINT_M, SAME_POINT_M)
    return next((other for other in line if inside_m <= other.top_m), None)


def _between_stations(demand: Demand, column: Column, z_m: float) -> list[tuple[int, float]]:
    """The two stations around a height, each with its weight."""
    heights = column.foot_m + demand.x_m[column.stations]
    position = float(np.interp(z_m, heights, np.arange(len(heights))))
    below = min(int(position), len(heights) - 2)
    return [(column.stations[below], 1 + below - position), (column.stations[below + 1], position - below)]


def _weight_above_kn(line: Line, z_m: float) -> float:
    return sum(each.weight_kn_m * max(each.top_m - max(each.foot_m, z_m), 0.0) for each in line)

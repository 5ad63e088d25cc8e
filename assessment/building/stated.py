"""What `[detailing]` and `[index]` say of single members and joints, for the analyses that must heed it."""

from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from typing import Any, NamedTuple, TypeVar

from assessment.building.bars import Stirrups
from assessment.building.detailing.members import MemberDetails
from assessment.building.model import Building, matching_members

ValueT = TypeVar("ValueT")


class Splice(NamedTuple):
    """The lap of a member's bars. A value that is not stated is None."""

    length_mm: float | None
    distance_mm: float | None
    """From the nearest face of a joint."""


def clear_lengths_m(building: Building) -> dict[str, float]:
    """By member, where the file states one. The shorter counts if both tables do."""
    lengths = _by_member(building, lambda entry: entry.clear_length_m)
    if building.index is not None and building.index.clear_heights_m:
        columns = [name for name, kind in _kinds(building).items() if kind == "column"]
        heights: dict[str, float] = {}
        for pattern, height in building.index.clear_heights_m.items():
            heights |= dict.fromkeys(matching_members([pattern], columns, "index.clear_heights_m"), height)
        lengths |= {name: min(height, lengths.get(name, height)) for name, height in heights.items()}
    return lengths


def splices(building: Building) -> dict[str, Splice | None]:
    """By member, where `[detailing]` has its `laps`: None for continuous, welded or coupled bars."""
    keys: dict[str, dict[str, Any] | None] = {}
    for entry, members in _entries(building, lambda entry: entry.laps):
        given = entry.laps.model_dump(exclude_unset=True) if entry.laps else None
        keys |= {name: None if given is None else (keys.get(name) or {}) | given for name in members}
    return {
        name: None
        if own is None or own.get("kind") in ("welded", "coupler")
        else Splice(own.get("length_mm"), own.get("distance_mm"))
        for name, own in keys.items()
    }


def transverse_beams(building: Building) -> dict[str, bool]:
    """By beam, whether others meet it at its supports, where the file says so."""
    return _by_member(building, lambda entry: entry.transverse_beams)


class JointDetail(NamedTuple):
    ties: Stirrups | bool | None = None
    """True for ties that conform, False where there are none, and None where that is not known."""
    eccentricity_mm: float | None = None
    transverse_beams: bool | None = None


def joint_details(building: Building, joints: Iterable[str]) -> dict[str, JointDetail]:
    """For each of `joints`, by its id. `[[joints]]` has the last word."""
    found = dict.fromkeys(joints, JointDetail())
    entries = building.detailing.joints if building.detailing else ()
    known = [*found, *(member.id for member in building.members)]
    for number, entry in enumerate(entries, start=1):
        place = f"detailing.joints[{number}].joints"
        for name in found.keys() & (matching_members(entry.joints, known, place) if entry.joints else known):
            ties, offset, _ = found[name]
            found[name] = JointDetail(
                ties if entry.hoops is None else entry.hoops,
                offset if entry.eccentricity_mm is None else entry.eccentricity_mm,
            )
    for stated in building.joints:
        keys = stated.model_dump(exclude={"at"}, exclude_none=True)
        for name in found:
            if any(name == pattern or fnmatchcase(name, pattern) for pattern in stated.at):
                found[name] = found[name]._replace(**keys)
    return found


def _by_member(building: Building, read: Callable[[MemberDetails], ValueT | None]) -> dict[str, ValueT]:
    """A later entry replaces the value of an earlier one."""
    return {
        name: value
        for entry, members in _entries(building, read)
        if (value := read(entry)) is not None
        for name in members
    }


def _entries(
    building: Building, read: Callable[[MemberDetails], object]
) -> Iterable[tuple[MemberDetails, Iterable[str]]]:
    """Those that give the key, each with its members."""
    entries = building.detailing.members if building.detailing else ()
    giving = [(number, entry) for number, entry in enumerate(entries, start=1) if read(entry) is not None]
    kinds = _kinds(building) if giving else {}
    for number, entry in giving:
        ids = [name for name, kind in kinds.items() if entry.kind in (None, kind)]
        place = f"detailing.members[{number}].members"
        yield entry, matching_members(entry.members, ids, place) if entry.members else ids


def _kinds(building: Building) -> Mapping[str, str]:
    return {member.id: member.kind for member in building.listed_members()}

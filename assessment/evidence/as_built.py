"""The sections as they really are: with their zone's tests, their survey and their corrosion."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Protocol

from assessment.building import Building
from assessment.building.deterioration import Corrosion
from assessment.building.elements import element_ids
from assessment.building.model import matching_members
from assessment.building.quantities import require_known
from assessment.building.sections import Section
from assessment.core.errors import InputError
from assessment.core.wording import phrase, tr
from assessment.evidence.basis import Basis, establish_basis
from assessment.evidence.changes import AS_DRAWN, Changes
from assessment.evidence.corroding import Corroding
from assessment.evidence.geometry import Geometry, real_geometry


class OfElement(Protocol):
    """What the builder reads of an element that is neither a beam nor a column."""

    @property
    def section(self) -> Section: ...

    @property
    def hosts(self) -> tuple[str, ...]: ...

    @property
    def rests_on_top_bars(self) -> bool: ...


class OfMember(Protocol):
    """Whatever belongs to a member or to an element, such as a place that is checked."""

    @property
    def member(self) -> str: ...

    @property
    def section(self) -> str: ...

    @property
    def element(self) -> OfElement | None: ...


def nameable(building: Building, places: Iterable[OfMember]) -> list[str]:
    """What zones, corrosion and load tests may name: the members, and the elements that the file lists."""
    members = dict.fromkeys(place.member for place in places if place.element is None)
    return [*members, *element_ids(building)]


def owners(place: OfMember) -> tuple[str, ...]:
    """The ids under which the file speaks of that place."""
    return (place.element and place.element.hosts) or (place.member,)


def corroding(building: Building, places: Sequence[OfMember], entries: Iterable[Corrosion]) -> list[str]:
    """The ids of the members and elements that these entries reach, in the order of `places`."""
    patterns = [pattern for entry in entries for pattern in entry.members]
    named = matching_members(patterns, nameable(building, places), "corrosion")
    return list(dict.fromkeys(place.member for place in places if not named.isdisjoint(owners(place))))


@dataclass(frozen=True, eq=False)
class AsBuilt:
    """A section with its tests, its survey, and its corrosion at the end of the remaining life.

    `AsBuiltSections` makes one for all the members that are alike, so it serves as a key.
    """

    basis: Basis
    name: str
    zone: str | None
    corrosion: int | None
    """The index of its entry in the building's `corrosion`."""
    section: Section
    """As drawn."""
    is_column: bool = False
    """A corroding column's faces are not told apart."""

    @property
    def is_as_drawn(self) -> bool:
        """Neither surveyed nor corroding."""
        return self.corrosion is None and self.section.original.measured is None

    @cached_property
    def geometry(self) -> Geometry:
        """The random variables of its survey and its corrosion."""
        if self.corrosion is None:
            return real_geometry(self.section, None)
        corroding = Corroding.of(
            self.basis.building.corrosion[self.corrosion],
            self.section.original,
            self.basis.models,
            is_column=self.is_column,
            name=self.name,
            place=f"corrosion[{self.corrosion + 1}]",
        )
        return real_geometry(self.section, corroding)

    @cached_property
    def changes(self) -> Changes:
        """With those variables at their representative values."""
        return self.basis.updated((), self.zone, self.geometry).representative_changes or AS_DRAWN

    def strength_mpa(self, material: str) -> float:
        """The characteristic strength of phase 1."""
        return self.basis.strength(material, self.zone).representative

    @property
    def b_mm(self) -> float:
        return self.h_mm if self.section.shape == "circle" else self.section.b_mm * self._own.width_factor

    @property
    def h_mm(self) -> float:
        return float(self.section.h_mm * self._own.height_factor)

    @property
    def concrete(self) -> dict[str, float]:
        """`fck` and `gamma_c`."""
        name = self.section.concrete
        return {"fck": self.strength_mpa(name), "gamma_c": self.basis.building.materials[name].gamma}

    def layers(self) -> Iterator[tuple[float, float, float, float]]:
        """Area, depth as drawn, distance from the nearest face, and f_yd."""
        for area, depth, _, steel in self.section.layers_mm:
            edge = min(depth, self.section.h_mm - depth) + self._own.cover_shift_mm
            yield (
                area * self.changes.bar_factor(depth, self.section.h_mm),
                depth,
                edge,
                self._design_strength(steel),
            )

    def stirrup_leg(self) -> tuple[float, float]:
        """The area of one leg over the spacing, in mm²/mm, and f_ywd. Both are nil with no stirrups."""
        stirrups = self.section.stirrups
        if stirrups is None:
            return 0.0, 0.0
        area = stirrups.area_mm2 / stirrups.legs * self._own.stirrup_area_factor
        return area / stirrups.spacing_mm, self._design_strength(self.section.steel_of(stirrups))

    @property
    def _own(self) -> Changes:
        """A jacket is as drawn."""
        return AS_DRAWN if self.section.core else self.changes

    def _design_strength(self, name: str) -> float:
        return self.strength_mpa(name) / self.basis.building.materials[name].gamma


class AsBuiltSections:
    """Gives each member its zone and its corrosion. `places` must cover every member of the building."""

    def __init__(self, basis: Basis, places: Iterable[OfMember]) -> None:
        building, places = basis.building, list(places)
        members = nameable(building, places)
        self._columns = {place.member for place in places if getattr(place, "kind", None) == "column"}
        self._basis = basis
        self.zone_of = _assign(building.zones, members, "zones.{}")
        _check_zones(basis)
        entries = {str(number): entry.members for number, entry in enumerate(building.corrosion, start=1)}
        numbers = _assign(entries, members, "corrosion[{}].members")
        self._corrosion_of = {member: int(number) - 1 for member, number in numbers.items()}
        self._known: dict[tuple[int, str, str | None, int | None, bool], AsBuilt] = {}

    def of(self, member: str, section: str) -> AsBuilt:
        """The section with that name, as it is in that member."""
        require_known(section, self._basis.building.sections, tr("section"), f"members[{member!r}]")
        drawn = self._basis.building.sections[section]
        corrosion = self._corrosion_of.get(member)
        is_column = corrosion is not None and member in self._columns
        return self._built(section, self.zone_of.get(member), corrosion, drawn, is_column=is_column)

    def at(self, place: OfMember) -> AsBuilt:
        """The section of that place, in a member or in an element."""
        if place.element is None:
            return self.of(place.member, place.section)
        ids = owners(place)
        concrete = place.element.section.concrete
        zones = [self.zone_of.get(each) for each in ids]
        zone = min(zones, key=lambda zone: self._basis.strength(concrete, zone).representative)
        entries = sorted({self._corrosion_of[each] for each in ids if each in self._corrosion_of})
        corrosions: list[int | None] = [*entries] or [None]
        found = [self._built(place.section, zone, each, place.element.section) for each in corrosions]
        if len(found) == 1:
            return found[0]
        return min(found, key=partial(_steel_left, top_only=place.element.rests_on_top_bars))

    def _built(
        self, name: str, zone: str | None, corrosion: int | None, drawn: Section, *, is_column: bool = False
    ) -> AsBuilt:
        key = id(drawn), name, zone, corrosion, is_column
        if key not in self._known:
            self._known[key] = AsBuilt(self._basis, name, zone, corrosion, drawn, is_column)
        return self._known[key]


class Strengths:
    """The strengths alone, for the methods that take the dimensions as drawn and need no probability.

    In MPa by material name: characteristic ones from the tests where there are any, and else the grade.
    """

    def __init__(self, building: Building, places: Iterable[OfMember], basis: Basis | None = None) -> None:
        materials = building.materials
        if basis is None and any(each.tests is not None for each in materials.values()):
            basis = establish_basis(building)
        self.basis = basis
        self.zone_of = {} if basis is None else AsBuiltSections(basis, places).zone_of
        self._by_zone = {
            zone: {
                name: basis.strength(name, zone).representative if basis else float(material.grade_mpa or 0.0)
                for name, material in materials.items()
            }
            for zone in (None, *building.zones)
        }

    def of(self, member: str | None = None) -> dict[str, float]:
        """Those of the member's zone, or of the whole building."""
        return self._by_zone[self.zone_of.get(member or "")]


def _steel_left(built: AsBuilt, *, top_only: bool) -> tuple[float, float]:
    """The part that is left of its worst bars, and of its stirrups."""
    changes, h_mm = built.changes, built.section.h_mm
    depths = [0.0] if top_only else [depth for _, depth, _, _ in built.section.layers_mm] or [0.0, h_mm]
    return min(float(changes.bar_factor(depth, h_mm)) for depth in depths), float(changes.stirrup_area_factor)


def _assign(entries: Mapping[str, tuple[str, ...]], members: list[str], place: str) -> dict[str, str]:
    """The one entry that names each member."""
    owner: dict[str, str] = {}
    for key, patterns in entries.items():
        for member in sorted(matching_members(patterns, members, place.format(key))):
            if member in owner:
                cause = phrase(
                    "'{member}' is already in {other}", member=member, other=place.format(owner[member])
                )
                raise InputError(cause, place.format(key))
            owner[member] = key
    return owner


def _check_zones(basis: Basis) -> None:
    """A misspelt zone would silently give the members of a weak floor the building's strength."""
    tested = list(dict.fromkeys(zone for update in basis.materials.values() for zone in update.zones))
    for zone in basis.building.zones:
        if zone not in tested:
            known = ", ".join(tested) or tr("none")
            cause = phrase("no test result is from this zone; the tests' zones: {known}", known=known)
            raise InputError(cause, f"zones.{zone}")

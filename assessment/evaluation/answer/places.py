"""Where members are, in the words of an owner: "4 beams of floor 1", and no list of ids."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from assessment.building import Building
from assessment.core.text import Text, Words
from assessment.core.wording import formula, names, phrase, plural, tr
from assessment.demand import Place
from assessment.demand.joists.kinds import CATALOGUE_JOIST, JOIST
from assessment.phases import Check, Verification

_MOST_NAMED, _FLOORS_NAMED = 3, 6
_COUNTED: dict[str, Callable[[int], Text]] = {
    "beam": lambda n: plural("{count:,} beam", "{count:,} beams", n),
    "column": lambda n: plural("{count:,} column", "{count:,} columns", n),
    "wall": lambda n: plural("{count:,} wall", "{count:,} walls", n),
    "joint": lambda n: plural("{count:,} joint", "{count:,} joints", n),
    "column or joint": lambda _: tr("{count:,} columns or their joints"),
    "strip": lambda n: plural("{count:,} strip of slab", "{count:,} strips of slab", n),
    "slab support": lambda n: plural("the slab around one column", "the slab around {count:,} columns", n),
}
_UPRIGHT = ("column", "wall", "joint")


def levels_m(building: Building) -> dict[int, float]:
    """The elevation of each floor by its number: a structure's levels, and then any others of the frames."""
    own = list(building.structure.levels_m) if building.structure else []
    others = sorted({z_m for frame in building.frames for z_m in frame.levels_m} - set(own))
    return dict(enumerate([*own, *others], start=1))


def floor_words(levels: Iterable[int]) -> Text:
    own = sorted(set(levels))
    if len(own) == 1:
        return phrase("floor {level}", level=own[0])
    parts: list[Words] = []
    for _, pairs in groupby(enumerate(own), key=lambda pair: pair[1] - pair[0]):
        run = [str(level) for _, level in pairs]
        parts += run if len(run) < 3 else [phrase("{first} to {last}", first=run[0], last=run[-1])]
    return phrase("floors {levels}", levels=names(parts, _FLOORS_NAMED))


def drawn_ids(verification: Verification) -> dict[str, tuple[str, ...]]:
    """The floors that each span of joists crosses. Any other element has the id of its member."""
    return {
        place.member: place.element.hosts
        for place in verification.demand.element_places
        if place.element and place.element.hosts and place.element.kind in (JOIST, CATALOGUE_JOIST)
    }


@dataclass(frozen=True)
class Places:
    verification: Verification

    def words(self, checks: Iterable[Check]) -> Text:
        """Each member once. A column whose joint or slab alone is among `checks` is counted as that."""
        places: dict[str, Place] = {}
        for check in checks:
            place = self._places[check.member, check.place]
            if check.member not in places or place.element is None:
                places[check.member] = place
        placed = [place for member, place in places.items() if member in self.levels]
        loose = [place for member, place in places.items() if member not in self.levels]
        upright = [place for place in placed if self._kind(place) in _UPRIGHT]
        lying = [place for place in placed if self._kind(place) not in _UPRIGHT]
        # Over several floors it matters little that a column stands under its own.
        groups = [placed] if len({self.levels[place.member] for place in placed}) > 2 else [lying, upright]
        parts = [self._on_floors(group, is_upright=group is upright) for group in groups if group]
        return names([*parts, *([self._by_name(loose)] if loose else [])])

    @cached_property
    def levels(self) -> dict[str, int]:
        """The floor of each member that has one. A column has that at its head."""
        building = self.verification.basis.building
        numbers = {z_m: level for level, z_m in levels_m(building).items()}
        found = {
            member.id: numbers[frame.levels_m[max(member.level, 1) - 1]]
            for frame in building.frames
            for member in frame.layout().members
        }
        if building.structure is not None:
            layout = building.structure.layout()
            found |= {each.id: each.level for own in (layout.members, layout.floors) for each in own}
        hosted = drawn_ids(self.verification)
        return {name: found[hosts[0]] for name, hosts in hosted.items() if hosts[0] in found} | found

    def _on_floors(self, places: Collection[Place], *, is_upright: bool) -> Text:
        levels = {self.levels[place.member] for place in places}
        # Spanish has an article before the floors.
        if is_upright:
            words = plural("{members} under {floors}", "{members} under {floors}", len(levels))
        else:
            words = plural("{members} of {floors}", "{members} of {floors}", len(levels))
        return words.format(members=names(self._counted(places)), floors=floor_words(levels))

    def _by_name(self, places: Collection[Place]) -> Text:
        counted = names(self._counted(places))
        if len(places) > _MOST_NAMED:
            return counted
        return formula("{counted} ({ids})", counted=counted, ids=names(each.member for each in places))

    def _counted(self, places: Collection[Place]) -> Iterator[Text]:
        elements = {place.kind: place.element.kind for place in places if place.element}
        counts = Counter(map(self._kind, places))
        # The joints of the columns that fail may fail too, so a count of the other joints would mislead.
        if counts["column"] and counts["joint"]:
            counts["column or joint"] = counts.pop("column") + counts.pop("joint")
        for kind, count in counts.most_common():
            if kind in _COUNTED:
                yield _COUNTED[kind](count).format(count=count)
            elif kind in elements:
                things = elements[kind].title if count == 1 else elements[kind].plural
                yield formula("{count:,} {things}", count=count, things=things)
            else:
                yield plural("{count:,} member", "{count:,} members", count).format(count=count)

    def _kind(self, place: Place) -> str:
        if place.element is None and place.member in self._walls:
            return "wall"
        # A slab's column strip is analysed as a beam, but an owner sees none there.
        if place.element is None and place.member in self.verification.basis.building.strips:
            return "strip"
        return place.kind

    @cached_property
    def _walls(self) -> set[str]:
        structure = self.verification.basis.building.structure
        return {member.id for member in structure.layout().members if member.is_wall} if structure else set()

    @cached_property
    def _places(self) -> dict[tuple[str, str], Place]:
        return {(place.member, place.name): place for place in self.verification.demand.all_places}

"""Which variable actions act together in DB-SE's combinations (4.2.2, 4.3.2).

The code lets "one variable action" lead, and reduces the others by ψ. A load that is typed in two parts is
still one action, so parts of one kind and category lead together.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple


class Turn(NamedTuple):
    """The variable actions that are present while one of them, with all its parts, leads."""

    leading: tuple[str, ...] = ()
    accompanying: tuple[str, ...] = ()


@dataclass(frozen=True)
class Concurrence:
    families: tuple[tuple[str, ...], ...] = ()
    """The parts of each action that has several."""
    exclusive: frozenset[frozenset[str]] = frozenset()
    """Pairs that are never present at once."""

    def as_one(self, names: Collection[str]) -> list[tuple[str, ...]]:
        """`names`, gathered into the actions of which they are parts."""
        family_of = {name: family for family in self.families for name in family}
        gathered = (tuple(part for part in family_of.get(name, (name,)) if part in names) for name in names)
        return list(dict.fromkeys(gathered))

    def allows(self, present: Collection[str]) -> bool:
        return not any(pair.issubset(present) for pair in self.exclusive)

    def turns(self, names: Collection[str]) -> list[Turn]:
        """Each action leading, with as many others as can be present. One empty turn if there is none.

        This serves the checks that themselves leave out an action where it is favourable.
        """
        return [
            Turn(leading, tuple(name for name in present if name not in leading))
            for present in self.fullest_sets(names)
            for leading in self.as_one(present)
        ] or [Turn()]

    def fullest_sets(self, names: Collection[str]) -> Iterator[list[str]]:
        """Every set of `names` that can be present at once, and to which no other can be added."""
        rivals = {name: {other for other in names if {name, other} in self.exclusive} for name in names}

        def grown(present: set[str], free: list[str], passed: set[str]) -> Iterator[list[str]]:
            """Bron and Kerbosch's search. Any such set holds a given action, or else one of its rivals."""
            if not free and not passed:
                yield [name for name in names if name in present]
                return
            pivot = min([*free, *sorted(passed)], key=lambda name: len(rivals[name].intersection(free)))
            for name in [name for name in free if name == pivot or name in rivals[pivot]]:
                free = [other for other in free if other != name]
                others = [other for other in free if other not in rivals[name]]
                yield from grown(present | {name}, others, passed - rivals[name])
                passed = passed | {name}

        return grown(set(), list(names), set())


INDEPENDENT = Concurrence()

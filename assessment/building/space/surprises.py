"""What a later entry of a structure's tables does that its writer may not have meant."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Points = tuple[str, ...]
Key = tuple[Points, int]
"""The points of a part in plan, and its level."""
LoadsByAction = Mapping[str, float | str]


class Replaced(NamedTuple):
    """The loads of a beam or a floor, and those that it had before an entry replaced them."""

    entry: str
    """The place in the file of the last entry that gave them."""
    before: LoadsByAction
    """Those of all the earlier entries, in kN/m or kN/m²."""
    after: LoadsByAction
    """Those that it has now, in the same unit."""


@dataclass(frozen=True)
class Surprises:
    """Of one table. Parts that a still later entry removes are not here."""

    added: dict[Key, str] = field(default_factory=dict)
    """Parts that an entry adds although it seems meant only to change others, each with that entry."""
    replaced: dict[Key, Replaced] = field(default_factory=dict)
    """Parts whose loads were given more than once."""

    def forget(self, key: Key) -> None:
        self.added.pop(key, None)
        self.replaced.pop(key, None)

    def replace(self, key: Key, entry: str, before: LoadsByAction, after: LoadsByAction) -> None:
        """An action that is set to zero, or cleared with all the others, is meant to go."""
        earlier = self.replaced.pop(key).before if key in self.replaced else {}
        if after and (loads := {name: load for name, load in {**earlier, **before}.items() if load}):
            self.replaced[key] = Replaced(entry, loads, after)


def part_id(table: str, points: Points, level: int) -> str:
    if table == "floors":
        return f"{':'.join(points[::2] if len(points) == 4 else points)}.{level}"
    return f"{('+' if table == 'walls' else '-').join(points)}.{level}"

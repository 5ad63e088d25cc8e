"""An element: a part of the structure that is checked, and is neither a beam nor a column."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from assessment.building.sections import Section
from assessment.core.text import Text


@dataclass(frozen=True, kw_only=True)
class ElementKind:
    """A joint, a slab support or a joist, say. Two kinds are the same if their names are."""

    name: str
    """Its key, which is the `kind` of its places."""
    title: Text = field(compare=False)
    """Its name in a report."""
    plural: Text = field(compare=False)
    """Its name in a report, for several."""
    remedy: Text = field(compare=False)
    """The works that a report suggests, where the mode that fails has none for this kind."""
    places: Mapping[str, Text] = field(default_factory=dict, compare=False)
    """The name in a report of each place of its own. `section`, `start`, `span` and `end` need none."""
    member_modes: tuple[str, ...] = field(default=(), compare=False)
    """The modes of beams and columns, such as `bending`, that its sections are checked for too."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Element:
    """An element as it is drawn, at one or more of its places."""

    kind: ElementKind
    """The kind of element."""
    section: Section
    """The concrete and the steel that resist. Tests, a survey and corrosion apply to it as to any other."""
    description: Text | None = None
    """Its dimensions in a report. Left out, the report describes `section`."""
    details: Any = None
    """Whatever else its modes need, such as the sides of a column under a slab. It is sent to workers."""
    other_materials: tuple[str, ...] = ()
    """Those that its modes read besides the section's."""
    hosts: tuple[str, ...] = ()
    """The members of which it is part, if it has no entry of its own in the file.

    It takes the zone with the weakest concrete, and the corrosion that leaves it least steel at the end of
    the remaining life. A load test counts for it when it covers them all.
    """
    rests_on_top_bars: bool = False
    """Whether only the top bars count in choosing that corrosion."""

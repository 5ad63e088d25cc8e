"""A line of joists from one end of a floor to the other, on its own or in a structure."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from assessment.building.joists import JoistFloor, Joists


@dataclass(frozen=True, kw_only=True)
class JoistSpan:
    """A joist from one support to the next, or to a free end."""

    id: str
    hosts: tuple[str, ...]
    """The floors of the file that it is part of."""
    length_m: float
    joists: Joists
    loads_kn_m2: Mapping[str, float]
    line_loads: tuple[tuple[str, float, float], ...] = ()
    """The action, the load in kN/m and its distance from the span's start in m, of each wall across it."""


@dataclass(frozen=True, kw_only=True)
class JoistLine:
    name: str
    spans: tuple[JoistSpan, ...]
    overhangs: tuple[bool, bool] = (False, False)
    """Whether the first span is a cantilever, and whether the last is."""
    axis: str | None = None
    """Its direction in a structure."""

    @property
    def likeness(self) -> Hashable:
        """Equal for the lines that differ only in their names."""
        spans = (
            (round(span.length_m, 6), id(span.joists), tuple(span.loads_kn_m2.items()), span.line_loads)
            for span in self.spans
        )
        return tuple(spans), self.overhangs, self.axis

    def is_cantilever(self, number: int) -> bool:
        return (number == 0 and self.overhangs[0]) or (number == len(self.spans) - 1 and self.overhangs[1])


def line_of(floor: JoistFloor) -> JoistLine:
    """A single span has the floor's id. Several are numbered after it, cantilevers included."""
    before, after = floor.cantilevers_m
    lengths_m = [length for length in (before, *floor.spans_m, after) if length]
    ends_m = list(accumulate(lengths_m))

    def walls(number: int) -> Iterator[tuple[str, float, float]]:
        for load in floor.line_loads:
            if next((n for n, end in enumerate(ends_m) if load.x_m <= end), len(ends_m) - 1) == number:
                x_m = load.x_m - ends_m[number] + lengths_m[number]
                yield load.action, load.kn_m, min(max(x_m, 0.0), lengths_m[number])

    spans = tuple(
        JoistSpan(
            id=floor.id if len(lengths_m) == 1 else f"{floor.id}/{number + 1}",
            hosts=(floor.id,),
            length_m=length_m,
            joists=floor,
            loads_kn_m2=floor.loads_kn_m2,
            line_loads=tuple(walls(number)),
        )
        for number, length_m in enumerate(lengths_m)
    )
    return JoistLine(name=floor.id, spans=spans, overhangs=(before > 0, after > 0))

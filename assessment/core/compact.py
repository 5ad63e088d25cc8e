"""For the objects of which a large building has 100,000: small in memory, and quick to send to a worker."""

from array import array
from collections.abc import ItemsView, Iterator, Mapping
from dataclasses import fields
from functools import lru_cache
from operator import attrgetter
from typing import Any, TypeVar

ClassT = TypeVar("ClassT", bound=type)


class NamedValues(Mapping[str, float]):
    """Numbers by name, in a quarter of a dictionary's memory: those with the same names share them."""

    __slots__ = ("_positions", "_values")

    def __init__(self, positions: Mapping[str, int], values: bytes | list[float]) -> None:
        self._positions, self._values = positions, array("d", values)

    @classmethod
    def of(cls, values: Mapping[str, float]) -> "NamedValues":
        return values if isinstance(values, cls) else cls(_positions(tuple(values)), [*values.values()])

    def __getitem__(self, name: str) -> float:
        return self._values[self._positions[name]]

    def __iter__(self) -> Iterator[str]:
        return iter(self._positions)

    def __len__(self) -> int:
        return len(self._values)

    def get(self, name: str, default: Any = None) -> Any:
        position = self._positions.get(name)
        return default if position is None else self._values[position]

    def items(self) -> ItemsView[str, float]:
        return dict(zip(self._positions, self._values, strict=True)).items()

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return NamedValues, (self._positions, self._values.tobytes())


@lru_cache(maxsize=256)
def _positions(names: tuple[str, ...]) -> dict[str, int]:
    return {name: position for position, name in enumerate(names)}


def quick_to_pickle(cls: ClassT) -> ClassT:
    """For a frozen dataclass with slots, whose own methods look up its fields again for every instance."""
    names = [each.name for each in fields(cls)]
    state_of, setters = attrgetter(*names), [getattr(cls, name).__set__ for name in names]

    def get_state(self: object) -> Any:
        return state_of(self)

    def set_state(self: object, state: tuple[Any, ...]) -> None:
        for setter, value in zip(setters, state, strict=True):
            setter(self, value)

    for name, method in (("__getstate__", get_state), ("__setstate__", set_state)):
        setattr(cls, name, method)
    return cls

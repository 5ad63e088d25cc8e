"""For the objects of which a large building has 100,000: quick to send, and small once they have come."""

from array import array
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from functools import lru_cache
from itertools import repeat
from typing import Any, TypeVar, cast

ClassT = TypeVar("ClassT", bound=type)
ObjectT = TypeVar("ObjectT")


def quick_to_pickle(*, packed: tuple[str, ...] = ()) -> Callable[[ClassT], ClassT]:
    """For a frozen dataclass with slots, whose own methods look up its fields again for every instance.

    The `packed` fields hold numbers by name. A copy keeps them in a quarter of the memory, and still gives
    a dictionary when one is read.
    """

    def decorate(cls: ClassT) -> ClassT:
        slots = {each.name: getattr(cls, each.name) for each in fields(cls)}
        readers = {name: _PackedField(slots[name]) for name in packed}
        getters = [readers[name].packed if name in packed else slot.__get__ for name, slot in slots.items()]
        setters = [slot.__set__ for slot in slots.values()]

        def get_state(self: object) -> list[Any]:
            return [getter(self) for getter in getters]

        def set_state(self: object, state: list[Any]) -> None:
            for setter, value in zip(setters, state, strict=True):
                setter(self, value)

        for name, attribute in {"__getstate__": get_state, "__setstate__": set_state, **readers}.items():
            setattr(cls, name, attribute)
        return cls

    return decorate


def from_columns(cls: type[ObjectT], count: int, columns: Mapping[str, Iterable[Any]]) -> list[ObjectT]:
    """So many of such a class, in a third of the time. A field with no column has its default."""
    made = [cls.__new__(cls) for _ in range(count)]
    for each in fields(cast(Any, cls)):
        values = repeat(each.default, count) if each.name not in columns else columns[each.name]
        deque(map(getattr(cls, each.name).__set__, made, values), maxlen=0)
    return made


class _PackedField:
    def __init__(self, slot: Any) -> None:
        self._slot = slot

    def __get__(self, owner: object, _cls: type | None = None) -> Any:
        held = self._slot if owner is None else self._slot.__get__(owner)
        return dict(zip(*held, strict=True)) if isinstance(held, tuple) else held

    def __set__(self, owner: object, values: Any) -> None:
        self._slot.__set__(owner, values)

    def packed(self, owner: object) -> Any:
        held = self._slot.__get__(owner)
        return (_shared(tuple(held)), array("d", held.values())) if isinstance(held, dict) else held


@lru_cache(maxsize=256)
def _shared(names: tuple[str, ...]) -> tuple[str, ...]:
    return names

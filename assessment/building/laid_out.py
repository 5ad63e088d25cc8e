"""A model's layout, kept beside its tables so that they are expanded only once."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

LayoutT = TypeVar("LayoutT")
TablesT = TypeVar("TablesT")


class LaidOut(Generic[LayoutT]):
    """The layout of some tables. It is no part of their value, and is not sent to workers."""

    def __init__(self, tables: dict[str, Any] | None = None, layout: LayoutT | None = None) -> None:
        self._tables, self._layout = tables, layout

    def of(
        self, tables: TablesT, lay_out: Callable[[TablesT], LayoutT]
    ) -> "tuple[LaidOut[LayoutT], LayoutT]":
        """What to keep, and the layout. A changed copy of a model drops the original's."""
        if self._layout is not None and self._tables == vars(tables):
            return self, self._layout
        layout = lay_out(tables)
        return LaidOut(dict(vars(tables)), layout), layout

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LaidOut)

    def __hash__(self) -> int:
        return 0

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return LaidOut, ()

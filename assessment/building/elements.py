"""The elements that have entries of their own in the building file, such as the supports of a slab."""

from collections.abc import Iterator

from pydantic import BaseModel


def element_ids(building: BaseModel) -> Iterator[str]:
    """The `element_id` of each entry that has one. Zones, corrosion and load tests may name it.

    A table that describes many elements, as a structure does its floors, gives their `element_ids`.
    """
    for _, table in building:
        if isinstance(table, tuple) and table and hasattr(table[0], "element_id"):
            yield from (entry.element_id for entry in table)
        else:
            yield from getattr(table, "element_ids", ())

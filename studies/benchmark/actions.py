"""One frame of the block under more and more variable actions, with the report: `actions=2,12` picks some."""

from collections.abc import Iterator
from typing import Any

from command import assessed, row
from generated import with_variable_actions

COUNTS = (2, 4, 6, 8, 10, 12)


def measure(*counts: str) -> Iterator[dict[str, Any]]:
    for count in map(int, counts or COUNTS):
        found, note = assessed(with_variable_actions(count))
        yield row(f"One frame with {count} variable actions", found.seconds, "linear", note)

"""Buildings of growing size under the block's actions, with the report: `sizes=100,2000` picks others."""

from collections.abc import Iterator
from typing import Any

from command import assessed, row
from generated import of_size

SIZES = (100, 1000, 10_000)


def measure(*sizes: str) -> Iterator[dict[str, Any]]:
    for size in map(int, sizes or SIZES):
        found, note = assessed(of_size(size))
        target = "about 3 min and 2 GB" if size == SIZES[-1] else "linear"
        yield row(f"{size:,} members under the block's actions", found.seconds, target, note)

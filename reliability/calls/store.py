"""Evaluations on disk, one JSON object a line, so that a run which was stopped can resume."""

import json
import math
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from reliability.errors import ModelError

_HEADER = json.dumps({"format": 1, "holds": "evaluations of a limit state"})
_TOLERANCE = 1e-6

Key = tuple[str, tuple[tuple[str, float], ...]]


class Store:
    """A run asks for the same points in the same order, so it finds all that it had reached."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self._known: dict[Key, list[float]] = {}
        try:
            lines = self.path.read_bytes().splitlines(keepends=True) if self.path.exists() else []
            if lines and lines[0].strip() != _HEADER.encode():
                raise ModelError(f"{self.path} is not a store of evaluations: give the name of a new file")
            for line in lines[1:]:
                self._read(line)
            # A run that was killed may have left half a line.
            self._append(_HEADER + "\n" if not lines else "" if lines[-1].endswith(b"\n") else "\n")
        except OSError as error:
            raise ModelError(f"the store {self.path} cannot be used: {error.strerror}") from None

    def get(self, component: str, point: Mapping[str, float]) -> list[float] | None:
        """g at the point, and then any derivatives."""
        return self._known.get(_key(component, point))

    def put(self, component: str, points: Sequence[Mapping[str, float]], rows: Sequence[list[float]]) -> None:
        lines = []
        for point, row in zip(points, rows, strict=True):
            # What gave no number is tried again by the next run, since the cause may have passed.
            if not math.isnan(row[0]):
                record: dict[str, Any] = {"component": component} if component else {}
                record |= {"at": point, "g": row[0]} | ({"gradient": row[1:]} if row[1:] else {})
                lines.append(json.dumps(record) + "\n")
        self._append("".join(lines))

    def confirm(self, component: str, point: Mapping[str, float], fresh: float) -> None:
        """Refuse the store if the model no longer gives what it holds at this point."""
        stored = self._known[_key(component, point)][0]
        sizes = sorted(abs(row[0]) for (name, _), row in self._known.items() if name == component)
        if not math.isclose(fresh, stored, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE * sizes[len(sizes) // 2]):
            raise ModelError(
                f"the limit state now gives {fresh:.8g} where {self.path} holds {stored:.8g}: the model has "
                "changed, or does not repeat itself. Give the name of a new file"
            )

    def _read(self, line: bytes) -> None:
        try:
            record = json.loads(line)
            row = [float(number) for number in (record["g"], *record.get("gradient", ()))]
            key = _key(record.get("component", ""), record["at"])
        except (ValueError, KeyError, TypeError, AttributeError):
            return
        self._known[key] = max(row, self._known.get(key, row), key=len)

    def _append(self, text: str) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            file.write(text)


def _key(component: str, point: Mapping[str, float]) -> Key:
    # Twelve digits, since the last ones may differ between machines.
    return component, tuple(sorted((name, float(f"{value:.11e}")) for name, value in point.items()))

"""The one benchmark: `python studies/benchmark/run.py [PART ...]` prints the table of docs/benchmark.md.

Some parts take a choice of their rows, as in `sizes=100,2000`.
"""

import importlib
import multiprocessing
import os
import platform
import sys
from concurrent.futures import ProcessPoolExecutor
from importlib.metadata import PackageNotFoundError, version
from typing import Any

PARTS: tuple[str, ...] = (
    "engine",
    "sections",
    "biaxial",
    "phases",
    "calibration",
    "strength",
    "pushover",
    "command",
)
PARTS += ("block", "actions", "sizes", "structure")
PACKAGES = ("numpy", "numba", "openturns", "pystra", "structuralcodes", "openseespy")
HEADER = ("Job", "fiable", "Peer", "Peer's time", "Ratio", "Target", "Agreement and notes")


def _measure(part: str) -> list[dict[str, Any]]:
    name, _, choices = part.partition("=")
    return list(importlib.import_module(name).measure(*filter(None, choices.split(","))))


def _duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return (
                f"{seconds / size:,.0f} {unit}" if seconds / size >= 100 else f"{seconds / size:.3g} {unit}"
            )
    return f"{seconds * 1e9:.3g} ns"


def _sentence(words: str) -> str:
    first = words[0].upper() if words[0].isascii() else words[0]
    return first + words[1:].rstrip(".").replace("|", "\\|") + "."


def _cells(row: dict[str, Any]) -> list[str]:
    ratio = row["peer_s"] and row["peer_s"] / row["ours_s"]
    target = row["target"] or ""
    if isinstance(target, int | float):
        target = f"{target:,}×" + ("" if ratio >= target else ", **missed**")
    notes = (_sentence(part) for part in (row["agreement"], row["note"]) if part)
    return [
        row["job"],
        _duration(row["ours_s"]),
        row["peer"] or "",
        _duration(row["peer_s"]) if ratio else "",
        "" if not ratio else f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.1f}×",
        target,
        " ".join(notes),
    ]


def _installed(package: str) -> str:
    try:
        return f"{package} {version(package)}"
    except PackageNotFoundError:
        return f"no {package}"


def main(parts: list[str]) -> None:
    if unknown := {part.partition("=")[0] for part in parts} - set(PARTS):
        sys.exit(f"unknown part {', '.join(unknown)}; the parts are {', '.join(PARTS)}")
    machine = f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}"
    print(f"{machine}; {', '.join(map(_installed, PACKAGES))}.\n")
    print("| " + " | ".join(HEADER) + " |\n" + "|---" * len(HEADER) + "|")
    for part in parts or PARTS:
        # A fresh process for each part, so that none warms or crowds another.
        with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
            for row in pool.submit(_measure, part).result():
                print("| " + " | ".join(_cells(row)) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

"""The command as a user runs it: its start, and the demo with and without its first compilation."""

import contextlib
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import psutil

_COMMAND = (sys.executable, "-c", "from assessment.cli import main; main()")
_UNDETERMINED = 3


class Run(NamedTuple):
    seconds: float
    """On the wall."""
    processor_s: float
    megabytes: float
    """The peak. Like the processor time, it is of the command and its workers together."""

    @property
    def note(self) -> str:
        return f"Processor time {self.processor_s:.1f} s. Peak memory {self.megabytes:.0f} MB."


def run(*arguments: object, **environment: str) -> Run:
    began, before, peak = time.perf_counter(), os.times(), 0
    process = psutil.Popen(
        [*_COMMAND, *map(str, arguments)], stdout=subprocess.DEVNULL, env=os.environ | environment
    )
    while True:
        with contextlib.suppress(psutil.TimeoutExpired):
            if process.wait(timeout=0.1) not in (0, _UNDETERMINED):
                raise RuntimeError(f"fiable {arguments[0]} failed")
            return Run(time.perf_counter() - began, sum(os.times()[2:4]) - sum(before[2:4]), peak / 1e6)
        with contextlib.suppress(psutil.NoSuchProcess):
            peak = max(
                peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True)))
            )


def assessed(building: Path | str) -> tuple[Run, str]:
    """`fiable assess` on a file or a file's text, and a note of what it took and gave."""
    # Only the first run after installing compiles the kernel, and the demo's rows show that cost.
    from assessment.mechanics.section.kernel.__main__ import compile_all
    from assessment.phases.planes.__main__ import compile_planes

    compile_all()
    compile_planes()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if isinstance(building, str):
            (folder / "building.toml").write_text(building, encoding="utf-8")
            building = folder / "building.toml"
        found = run("assess", building, "--out", folder / "out")
        with (folder / "out" / "result.json").open(encoding="utf-8") as lines:
            verdict = json.loads(next(lines) + "]}")["verdict"]
            checks = sum(1 for _ in lines) - 1
    return found, f"{checks:,} checks; {verdict}. {found.note}"


def row(job: str, seconds: float, target: str = "", note: str = "") -> dict[str, Any]:
    blank = {"peer": None, "peer_s": None, "agreement": ""}
    return {"job": job, "ours_s": seconds, "target": target, "note": note, **blank}


def measure() -> list[dict[str, Any]]:
    rows = [row("`fiable --help`", min(run("--help").seconds for _ in range(5)), "about 0.33 s")]
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryDirectory() as cache:
        first, *later = (run("demo", "--out", out, NUMBA_CACHE_DIR=cache) for _ in range(3))
    return [
        *rows,
        row("`fiable demo`, report included", min(later).seconds, "about 10 s and 1 GB", min(later).note),
        row("The same, the first time after `pip install`", first.seconds, "", f"It compiles. {first.note}"),
    ]

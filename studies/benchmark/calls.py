"""Calls to a costly model, beside Pystra 2.0's active Kriging.

Usage: python calls.py PEER, where PEER is a Python that has `pystra[al]>=2`, or a file of the lines that
`costly_peer.py` printed.
"""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from costly_problems import PROBLEMS, Costly

from reliability import Problem, Result, analyse
from reliability.distributions.named import build
from reliability.expressions import Expression

SEEDS = (100, 101, 102)
_UNFINISHED = {"pf": np.nan, "calls": np.nan, "converged": True, "history": [[np.nan, np.nan]]}
HEADER = (
    "| Problem | Variables | Regions | Pf | `surrogate` stops | is within 10% | `auto` stops | Pystra stops "
    "| is within 10% | of which FORM | Worst error: `surrogate`, `auto`, Pystra |"
)


def ours(costly: Costly, method: str, budget: int) -> list[Result]:
    """As a function, so that fiable sees no more of g than its peer does."""
    variables = {
        name: build(kind, mean=mean, std=std) for name, (kind, mean, std) in costly.variables.items()
    }
    g = Expression(costly.g)
    problem = Problem(variables, lambda **values: g(**values), vectorised=True)
    return [analyse(problem, method, max_evaluations=budget, cov=0.05, seed=seed) for seed in SEEDS]


def peers(source: str) -> dict[str, dict[str, Any]]:
    if source.endswith(".jsonl"):
        lines = Path(source).read_text()
    else:
        command = [source, str(Path(__file__).with_name("costly_peer.py")), "pc_kriging", "1"]
        lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return {row["problem"]: row for row in map(json.loads, lines.splitlines()) if row["seed"] == 0}


def settles_at(history: Sequence[Sequence[float]], pf: float) -> float:
    """The calls after which every estimate was within 10%. Nobody knows this while the run lasts."""
    last_off = max((n for n, step in enumerate(history) if abs(step[1] / pf - 1) > 0.1), default=-1)
    return history[min(last_off + 1, len(history) - 1)][0]


def main(source: str) -> None:
    theirs, counts = peers(source), []
    print(HEADER + "\n" + "|---" * 11 + "|")
    for name, costly in PROBLEMS.items():
        surrogate, auto, peer = (
            ours(costly, "surrogate", 250),
            ours(costly, "auto", 1000),
            theirs.get(name, _UNFINISHED),
        )
        in_form = peer["history"][0][0] - max(12, 2 * len(costly.variables) + 2)
        row = [
            np.median([result.evaluations for result in surrogate]),
            np.median([settles_at(result.history, costly.pf) for result in surrogate]),
            np.median([result.evaluations for result in auto]),
            peer["calls"],
            settles_at(peer["history"], costly.pf),
            in_form,
        ]
        counts.append([*row, row[3] - in_form, row[4] - in_form])
        cells = [f"{count:.0f}" for count in row]
        for place, converged in (
            (0, [result.converged for result in surrogate]),
            (2, [result.converged for result in auto]),
            (3, [peer["converged"]]),
        ):
            cells[place] += "*" * converged.count(False)
        estimates = [[result.pf for result in surrogate], [result.pf for result in auto], [peer["pf"]]]
        errors = ", ".join(f"{np.abs(np.divide(each, costly.pf) - 1).max():.1%}" for each in estimates)
        sizes = f"{len(costly.variables)} | {costly.regions} | {costly.pf:.1e}"
        print(
            f"| {name} | {sizes} | {' | '.join(cells)} | {errors} |".replace("nan%", "—").replace(
                " nan ", " — "
            ),
            flush=True,
        )
    *medians, stops, within = (f"{count:.0f}" for count in np.nanmedian(counts, axis=0))
    print(f"| **Median** | | | | {' | '.join(medians)} | |")
    print(f"\nWithout its FORM, Pystra's medians are {stops} and {within}.")


if __name__ == "__main__":
    main(sys.argv[1])

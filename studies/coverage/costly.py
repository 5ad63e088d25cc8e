"""Does a converged interval hold on small budgets, with noise, and from a surrogate?

Usage: python costly.py [PART ...]
"""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
from hard_problems import hard_problems
from run import reference_problems
from scipy import special

from reliability import Problem, analyse
from reliability.distributions import Normal
from reliability.distributions.named import build
from reliability.expressions import Expression

sys.path.append(str(Path(__file__).parents[1] / "benchmark"))
from costly_problems import PROBLEMS

Case = tuple[str, Problem, float, int]
"""A name, the problem, its Pf and a seed."""
FIRST_SEED = 100
"""The methods were developed on lower seeds."""


def black_box(problem: Problem, change: Callable[[Any], Any] = lambda g: g) -> Problem:
    """The problem as a function, which hides the terms of its `min`."""
    g = problem.limit_state
    g = Expression(g) if isinstance(g, str) else g
    return Problem(
        problem.variables, lambda **x: change(g(**x)), dependence=problem.dependence, vectorised=True
    )


def smooth(seeds: int) -> Iterable[Case]:
    for name, costly in PROBLEMS.items():
        variables = {
            key: build(family, mean=mean, std=std) for key, (family, mean, std) in costly.variables.items()
        }
        for seed in range(seeds):
            yield name, black_box(Problem(variables, costly.g)), costly.pf, FIRST_SEED + seed


def noisy(seeds: int) -> Iterable[Case]:
    """A plane in four variables, whose Pf is exact with normal noise and with rounding."""
    plane = Problem({f"x{i}": Normal(0, 1) for i in range(4)}, "3.5 - (x0 + x1 + x2 + x3)/2")
    for seed in range(FIRST_SEED, FIRST_SEED + seeds):
        for size in (0.001, 0.03, 0.2):
            noise = np.random.default_rng(seed)
            shaken = black_box(
                plane, lambda g, size=size, noise=noise: g + size * noise.standard_normal(g.shape)
            )
            yield f"noise {size}", shaken, special.ndtr(-3.5 / np.hypot(1, size)), seed
        for step in (0.001, 0.1):
            rounded = black_box(plane, lambda g, step=step: step * np.round(g / step))
            yield f"rounded to {step}", rounded, special.ndtr(-3.5 - step / 2), seed


def awkward() -> Iterable[Case]:
    """The reference and hard problems of up to ten variables: kinks, jumps, ripples and hidden regions."""
    smooth_ones = ("rp8", "rp14", "rp22", "rp75", "four-branch", "oscillating-search", "two-design-points")
    for name, (problem, pf) in (reference_problems() | hard_problems()).items():
        if len(problem.variables) <= 10 and name not in smooth_ones:
            yield name, black_box(problem), pf, FIRST_SEED


PARTS: dict[str, list[tuple[str, Callable[[], Iterable[Case]], str, int, float]]] = {
    "sampling": [
        ("Smooth", lambda: smooth(10), "subset", 50_000, 0.2),
        ("Smooth", lambda: smooth(10), "importance", 1500, 0.1),
        ("Smooth", lambda: smooth(10), "line", 1000, 0.1),
        ("Noisy", lambda: noisy(10), "line", 1000, 0.1),
    ],
    "smooth": [
        ("Smooth", lambda: smooth(3), "surrogate", 250, 0.05),
        ("Smooth", lambda: smooth(3), "auto", 1000, 0.05),
    ],
    "noisy": [
        ("Noisy", lambda: noisy(4), "surrogate", 250, 0.05),
        ("Noisy", lambda: noisy(4), "auto", 1000, 0.05),
    ],
    "awkward": [("Awkward", awkward, "surrogate", 150, 0.05)],
    "awkward-auto": [("Awkward", awkward, "auto", 400, 0.1)],
}


def report(title: str, cases: Iterable[Case], method: str, budget: int, cov: float) -> None:
    calls, held, misses = [], [], []
    for name, problem, pf, seed in cases:
        result = analyse(problem, method, max_evaluations=budget, cov=cov, seed=seed)
        calls.append(result.evaluations)
        if result.converged:
            held.append(result.pf_interval[0] <= pf <= result.pf_interval[1])
            misses += [f"{name} {(result.pf - pf) / min(pf, 1 - pf):+.0%}"] * (not held[-1])
    print(
        f"| {title} | `{method}` | {budget:,} | {cov} | {np.median(calls):,.0f} | "
        f"{len(held)} of {len(calls)} | {sum(held)} ({np.mean(held):.0%}) | {'; '.join(misses)} |",
        flush=True,
    )


if __name__ == "__main__":
    print(
        "| Set | Method | Budget | `cov` | Median calls | Converged | Interval holds | Misses |\n"
        + "|---" * 8
        + "|"
    )
    for part in sys.argv[1:] or PARTS:
        for title, cases, *options in PARTS[part]:
            report(title, cases(), *options)

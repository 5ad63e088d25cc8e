"""The search beside trying every product: `run.py PHASE FIRST LAST [KIND...]`, for those seeds."""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from every_product import products, reliability, utilisation
from generated import KINDS, generated

from assessment.evidence.basis import establish_basis
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.probabilistic import phase3
from assessment.phases.situations import design_situations

CHECKS_IN_PHASE_3 = 4
"""Of each mode and building, since FORM on every row is slow."""
_REACH = 2.0
"""Sides whose β is this far above the one reported are not solved by the brute force."""


class Compared(NamedTuple):
    """fiable's margin, β and least β, and then those of every product."""

    name: str
    ours: np.ndarray
    theirs: np.ndarray


def batches(kind: str, seed: int, variable: int) -> Iterator[Batch]:
    building, demand = generated(kind, seed, variable)
    basis = establish_basis(building)
    for group in check_groups(basis, demand):
        if kind == "frame" or (group.mode == "shear") == (kind == "shear"):
            yield Batch(basis, demand, group, design_situations(building)[-1])


def shortfalls(kind: str, seed: int, variable: int = 4) -> Iterator[float]:
    """Of each check in phases 1 and 2: the utilisation of every product over fiable's, less 1."""
    for batch in batches(kind, seed, variable):
        for phase in (batch.preliminary(), batch.phase2()):
            lists = {}
            for check, found in enumerate(phase):
                if (key := id(found.factors)) not in lists:
                    lists[key] = products(batch, found.factors)
                theirs = utilisation(batch, check, lists[key], found.factors)
                yield 0.0 if theirs == found.utilisation else theirs / found.utilisation - 1


def reliabilities(
    kind: str, seed: int, variable: int = 3, most: int = CHECKS_IN_PHASE_3
) -> Iterator[Compared]:
    """By FORM alone, on checks drawn among those with a β within reach."""
    for batch in batches(kind, seed, variable):
        results, listed = phase3(batch, seed=0, confirm=False)[0], products(batch, None)
        plain = [
            n for n, each in enumerate(results) if each.status == "converged" and not each.fails_overload
        ]
        for check in np.random.default_rng(seed).permutation(plain)[:most].tolist():
            found, place = results[check], batch.places[check]
            theirs = reliability(batch, check, listed, max(found.beta + _REACH, 5.0))
            name = f"{kind} {seed} {place.member} {place.name} {batch.group.mode}"
            yield Compared(name, np.array([found.margin, found.beta, found.least_beta]), np.array(theirs))


def main(phase: str, first: str, last: str, *kinds: str) -> None:
    for kind in kinds or KINDS:
        seeds = range(int(first), int(last))
        if phase != "3":
            short = np.array([each for seed in seeds for each in shortfalls(kind, seed)])
            print(f"{kind}: {len(short)} utilisations, short by {short.min():.1e} to {short.max():.1e}")
            continue
        found = [each for seed in seeds for each in reliabilities(kind, seed)]
        errors = np.array([each.ours - each.theirs for each in found])
        for each in np.flatnonzero((np.abs(errors) > 0.01).any(axis=1)):
            print(" ", found[each].name, found[each].ours.round(3), found[each].theirs.round(3))
        others = sum((each.ours[0] < -0.01) != (each.theirs[0] < -0.01) for each in found)
        within = (np.abs(errors) <= 0.01).sum(axis=0)
        print(f"{kind}: {len(found)} checks, {others} other verdicts. Margin, β, least β to 0.01: {within}")


if __name__ == "__main__":
    main(*sys.argv[1:])

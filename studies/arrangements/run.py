"""The search beside trying every product: `run.py PART FIRST LAST [KIND...]`, for those seeds.

The parts are `1` (phases 1 and 2), `3`, `q` (the brittle behaviour factor) and `tests` (load tests).
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from every_product import products, reliability, utilisation
from generated import KINDS, generated

from assessment.building.deterioration import LoadTest
from assessment.evidence.basis import establish_basis
from assessment.phases import behaviour, candidates
from assessment.phases.batch import Batch
from assessment.phases.groups import check_groups
from assessment.phases.probabilistic import phase3
from assessment.phases.results import ReliabilityCheck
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
    """By FORM alone, on the checks nearest their limit and on others drawn among those with a β."""
    for batch in batches(kind, seed, variable):
        results, listed = phase3(batch, seed=0, confirm=False)[0], products(batch, None)
        plain = [
            n for n, each in enumerate(results) if each.status == "converged" and not each.fails_overload
        ]
        nearest = sorted(plain, key=lambda check: abs(results[check].margin - 0.1))[: most // 2]
        others = np.random.default_rng(seed).permutation([each for each in plain if each not in nearest])
        for check in [*nearest, *others[: most - len(nearest)].tolist()]:
            found, place = results[check], batch.places[check]
            theirs = reliability(batch, check, listed, max(found.beta + _REACH, 5.0))
            name = f"{kind} {seed} {place.member} {place.name} {batch.group.mode}"
            yield Compared(name, np.array([found.margin, found.beta, found.least_beta]), np.array(theirs))


def brittle_misses(seed: int) -> tuple[int, int]:
    """The stations and senses that take the brittle q under some gravity load, and those missed."""
    brittle = missed = 0
    for batch in batches("earthquake", seed, 5):
        found = []
        for listed_up_to in (0, np.inf):
            with patch.object(behaviour, "_FEW_GRAVITY_LOADS", listed_up_to):
                found.append(replace(batch).seismic_scales[:, batch.group.stations])
        ours, theirs = found
        brittle += (theirs > 1).sum()
        missed += (ours < theirs).sum()
    return brittle, missed


def after_load_tests(kind: str, seed: int) -> Iterator[tuple[ReliabilityCheck, ReliabilityCheck]]:
    """Two checks that need a load test, by the search and with every row listed."""
    for batch in batches(kind, seed, 2):
        building, before = batch.basis.building, phase3(batch, seed=0, confirm=False)[0]
        failing = [n for n, each in enumerate(before) if each.margin is not None and -1 < each.margin < 0.2]
        action = next(name for name, each in building.actions.items() if each.is_variable)
        test = LoadTest(members=("*",), action=action, load_factor=2.5, status="survived")
        basis = replace(batch.basis, building=building.model_copy(update={"load_tests": (test,)}))
        for check in failing[:2]:
            tested = replace(batch, basis=basis, group=batch.group.take(np.array([check])))
            found = []
            for listed_up_to in (0, np.inf):
                with patch.object(candidates, "_FEW_IF_TESTED", listed_up_to):
                    found.append(phase3(replace(tested), seed=0, confirm=False)[0][0])
            yield found[0], found[1]


def main(phase: str, first: str, last: str, *kinds: str) -> None:
    for kind in kinds or KINDS:
        seeds = range(int(first), int(last))
        if phase == "q":
            print("Brittle, and missed:", np.sum([brittle_misses(seed) for seed in seeds], axis=0))
            return
        if phase == "tests":
            for ours, theirs in (pair for seed in seeds for pair in after_load_tests(kind, seed)):
                print(kind, *(f"{each.verdict} by {each.method}, {each.margin};" for each in (ours, theirs)))
            continue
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

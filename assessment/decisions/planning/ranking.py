"""Each campaign's chance of turning the verdict, over the results that it may give."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from assessment.building.model import Building, Source, as_building
from assessment.core.arrays import Array
from assessment.core.doubts import still_open
from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.decisions.planning.earthquake import Masses
from assessment.decisions.planning.examined import MAX_CHECKS, Examined, choose_checks, examine
from assessment.decisions.planning.outcomes import (
    Subject,
    find_subject,
    latin_hypercube,
    posteriors,
    zone_in_force,
)
from assessment.decisions.planning.response import response_to
from assessment.decisions.planning.result import WORTH_TRYING, CheckProspect, Plan, Prospect
from assessment.phases import Verification, verify

SIZES = {"cores": (3, 6, 12), "coupons": (3, 6), "weighings": (5, 10)}
OUTCOMES = 1000
MAX_VARIABLES = 8
_MAX_TESTS = 1000
_TEST_OF = {"concrete": "cores", "rebar": "coupons", "self-weight": "weighings", "permanent": "weighings"}
_LABELS = {
    "cores": (tr("{n} cores of '{name}'")),
    "coupons": (tr("{n} coupons of '{name}'")),
    "weighings": (tr("{n} weighings of '{name}'")),
}
_TOGETHER = tr("The largest of each, together")


class _Trial(NamedTuple):
    label: Text
    tests: dict[str, int]
    gains: Array
    """Of β, as (check, outcome)."""


def plan_campaigns(
    source: Verification | Building | Source,
    *,
    sizes: Mapping[str, Sequence[int]] | None = None,
    seed: int = 0,
) -> Plan:
    """Rank more cores, steel coupons and weighings by the chance that every check then passes phase 3.

    Results are drawn from what is believed today and updated by the assessment's own rules. `sizes` replaces
    the numbers of "cores", "coupons" or "weighings" that are tried.

    `source` is a building, its file, or an assessment's `verification`. `seed` fixes every random result.
    """
    sizes = _checked({**SIZES, **(sizes or {})})
    verification = source if isinstance(source, Verification) else verify(as_building(source), seed=seed)
    failing = sum(check.verdict == "inadequate" for check in verification.checks)
    if failing and verification.last_phase < 3:
        missing = tr("Which further tests could turn the verdict: that needs phase 3.")
        return Plan(failing=failing, not_checked=(missing,))
    chosen, passed_over, is_hopeless = choose_checks(verification)
    if not (parts := list(examine(verification, chosen)) if failing and chosen else []):
        return Plan(failing=failing)
    checks = [check for part in parts for check in part.checks]
    shortfall = np.concatenate([part.shortfall for part in parts])
    fails = shortfall > 0
    is_blocked = bool(still_open(verification.doubts)) or any(
        check.verdict != "adequate" and (check.phase3 is None or check.phase3.margin is None)
        for check in verification.checks
    )
    subjects = _subjects(verification, parts)
    prospects, chances = [], []
    for trial in _trials(verification, list(subjects.values())[:MAX_VARIABLES], parts, sizes, seed):
        passes = trial.gains >= shortfall[:, None]
        chances.append(passes.mean(axis=1))
        prospects.append(
            Prospect(
                label=trial.label,
                tests=trial.tests,
                chance=0.0 if is_blocked or is_hopeless else float(passes.all(axis=0).mean()),
                cleared=float(chances[-1][fails].sum()),
                lost=float((1 - chances[-1][~fails]).sum()),
            )
        )
    if not prospects:
        return Plan(failing=failing)
    within_reach = [
        CheckProspect(
            check=checks[i],
            shortfall=float(shortfall[i]),
            campaign=prospects[best].label,
            chance=float(chances[best][i]),
        )
        for i, best in enumerate(np.argmax(chances, axis=0).tolist())
        if fails[i] and chances[best][i] >= WORTH_TRYING
    ]
    return Plan(
        failing=failing,
        campaigns=tuple(sorted(prospects, key=lambda p: (-p.chance, -p.cleared, sum(p.tests.values())))),
        within_reach=tuple(sorted(within_reach, key=lambda found: -found.chance)),
        outcomes=OUTCOMES,
        warnings=_warnings(is_blocked),
        not_checked=_not_checked(passed_over, len(subjects) - MAX_VARIABLES),
    )


def _checked(sizes: dict[str, Sequence[int]]) -> dict[str, Sequence[int]]:
    for test, counts in sizes.items():
        if test not in SIZES:
            cause = phrase("should be one of {sizes}, not {test}", sizes=", ".join(SIZES), test=repr(test))
            raise InputError(cause, "sizes")
        if not all(isinstance(count, int) and 1 <= count <= _MAX_TESTS for count in counts):
            raise InputError(
                phrase("should be whole numbers from 1 to {limit}", limit=_MAX_TESTS), f"sizes.{test}"
            )
    return sizes


def _subjects(
    verification: Verification, parts: Sequence[Examined]
) -> dict[str, list[tuple[Subject, list[int]]]]:
    """By variable, the weightiest first: each zone with a failing check, and the parts that lie in it."""
    basis, weight = verification.basis, Counter[str]()
    parts_in: dict[tuple[str, str | None], list[int]] = defaultdict(list)
    for number, part in enumerate(parts):
        squares = np.nansum(part.points.alpha[:, part.shortfall > 0] ** 2, axis=1)
        weight.update(dict(zip(part.state.names, squares.tolist(), strict=True)))
        for name in part.state.variables:
            update = basis.materials.get(name)
            parts_in[name, None if update is None else zone_in_force(update, part.state.group.zone)].append(
                number
            )
    found = defaultdict(list)
    for (name, zone), numbers in parts_in.items():
        if any((parts[n].shortfall > 0).any() for n in numbers) and (
            subject := find_subject(basis, name, zone)
        ):
            found[name].append((subject, numbers))
    return {name: found[name] for name, _ in weight.most_common() if name in found}


def _trials(
    verification: Verification,
    variables: Sequence[Sequence[tuple[Subject, list[int]]]],
    parts: Sequence[Examined],
    sizes: Mapping[str, Sequence[int]],
    seed: int,
) -> Iterator[_Trial]:
    """Every size for each variable; then the largest ones together, whose gains are taken to add up."""
    rng, ends = np.random.default_rng(seed), np.cumsum([0, *(len(part.checks) for part in parts)])
    largest, masses = [], Masses(verification)
    for zones in variables:
        name, test = zones[0][0].name, _TEST_OF[zones[0][0].kind]
        gains = {count: np.zeros((ends[-1], OUTCOMES)) for count in sorted(sizes[test])}
        for subject, numbers in zones if gains else ():
            response = response_to(subject, [parts[number] for number in numbers], masses)
            rows = np.concatenate([np.arange(ends[number], ends[number + 1]) for number in numbers])
            # The same truths serve every size, so that sizes differ by more than noise.
            probabilities = latin_hypercube(rng, OUTCOMES)
            for count, gain in gains.items():
                gain[rows] = response.gains(posteriors(subject, count, probabilities))
        trials = [
            _Trial(_label(test, count, [subject for subject, _ in zones]), {name: count * len(zones)}, gain)
            for count, gain in gains.items()
        ]
        yield from trials
        largest += trials[-1:]
    if len(largest) > 1:
        tests = {name: count for trial in largest for name, count in trial.tests.items()}
        yield _Trial(_TOGETHER, tests, np.sum([trial.gains for trial in largest], axis=0))


def _label(test: str, count: int, subjects: Sequence[Subject]) -> Text:
    label = _LABELS[test].format(n=count, name=subjects[0].name)
    if len(subjects) > 1:
        return phrase("{what} in each of {z} zones", what=label, z=len(subjects))
    if subjects[0].zone is not None:
        return phrase("{what} in zone '{z}'", what=label, z=subjects[0].zone)
    return label


def _warnings(is_blocked: bool) -> tuple[Text, ...]:
    blocked = tr(
        "No campaign of tests can make the building adequate while a doubt is open, or a check has no "
        "resistance or no result."
    )
    return (blocked,) if is_blocked else ()


def _not_checked(checks: int, variables: int) -> tuple[Text, ...]:
    found = []
    if checks > 0:
        found.append(
            phrase(
                "The planning of tests examined {n} checks, the worst and those nearest their limit, and not "
                "{more:,} others.",
                n=MAX_CHECKS,
                more=checks,
            )
        )
    if variables > 0:
        found.append(
            phrase(
                "Tests of the {n} materials and loads that weigh least in the failing checks.", n=variables
            )
        )
    return tuple(found)

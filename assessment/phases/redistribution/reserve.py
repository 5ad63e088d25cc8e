"""The field on which the reliability of a redundant model as a whole is found.

Any field in equilibrium gives a lower bound. The least rotation leaves every hinge at its limit, as the links
of a chain. A field that spreads the load more evenly shows the reserve that the other sections hold.
"""

from collections.abc import Sequence

from assessment.phases.redistribution.attempt import Attempt, Key, RunPhases, key_of
from assessment.phases.redistribution.guards import too_much_sway
from assessment.phases.redistribution.shakedown import Shakedown
from assessment.phases.results import Check

_LEVELS = (0.9, 0.8, 0.7, 0.6)
_WORTH_IT = 0.98


def on_the_evenest_field(
    first: Attempt, checks: Sequence[Check], phase1: RunPhases, phases: RunPhases
) -> list[Check]:
    """`checks` are the model's own. The field is the one with the least design utilisation."""
    current = {key_of(check): check for check in checks}
    best, least = None, _in_bending(current)
    for level in _LEVELS:
        work = Shakedown(first.basis, first.demand, first.work.points)
        if level >= least or (solved := work.solve(level)) is None or too_much_sway(work, solved[0]):
            continue
        attempt = Attempt(first.basis, first.demand, work, *solved, first.elastic)
        if not (found := _in_bending(attempt.checks(phase1))) < _WORTH_IT * least:
            break
        best, least = attempt, found
    if best is None:
        return []
    kept = {key_of(check): check for check in first.elastic}
    return list((kept | best.checks(phases)).values())


def _in_bending(checks: dict[Key, Check]) -> float:
    return max(each.phase1.utilisation for each in checks.values() if each.mode in ("bending", "rotation"))

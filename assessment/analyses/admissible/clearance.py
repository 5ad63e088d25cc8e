"""Which checks count under a trial load, and which of them need no phase after the first."""

import math
from collections.abc import Collection, Sequence

from assessment.analyses.admissible.trials import Key, Standing, Standings

_STEEPEST = 10.0
"""The loss of β for each unit of ln u that a check is taken to suffer. It is twice the usual one."""
OTHER_MIX, OTHER_USE = 0.3, 0.6
"""A further loss of β where the load changes which actions matter, and where it is of another category."""
_BYSTANDER_MIX = 20.0
"""In a member that does not carry the floor, that loss is this much for each unit of ln u, up or down."""
_CLEAR_UTILISATION = 0.5
"""A check with no margin to go by is clear below it."""


def counted(base: Standings, carriers: Collection[Key], standings: Standings) -> Standings:
    """Without what fails under the file's loads too, unless it carries the floor."""
    return {
        key: each for key, each in standings.items() if key not in base or base[key].passes or key in carriers
    }


def unclear(
    screened: Standings, known: Sequence[Standings], carriers: Collection[Key], mix: float = OTHER_MIX
) -> set[Key]:
    """The checks of `screened`, in phase 1, that no `known` result of every phase shows to pass.

    The first of `known` is under the file's loads.
    """
    carrying = {limit.member for limit, _ in carriers}
    return {
        key
        for key, now in screened.items()
        if key[0].kind == "check"
        and now.utilisation != 0
        and not any(
            _clears(each[key], now, mix, is_bystander=each is known[0] and key[0].member not in carrying)
            for each in known
            if key in each
        )
    }


def _clears(known: Standing, now: Standing, mix: float, *, is_bystander: bool) -> bool:
    if not known.passes or not math.isfinite(now.utilisation):
        return False
    if not math.isfinite(known.margin) or not 0 < known.utilisation < math.inf:
        return now.utilisation < _CLEAR_UTILISATION
    growth = math.log(now.utilisation / known.utilisation)
    allowance = min(mix, _BYSTANDER_MIX * abs(growth)) if is_bystander else mix
    return known.margin - _STEEPEST * max(growth, 0.0) >= allowance


def worst_first(standings: Standings) -> list[Key]:
    """Those that do not pass."""
    margins = {
        key: each.margin if math.isfinite(each.margin) else -math.inf
        for key, each in standings.items()
        if not each.passes
    }
    return sorted(margins, key=margins.__getitem__)

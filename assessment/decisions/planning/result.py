"""The campaigns that could still turn a verdict, best first."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from assessment.core.outcome import Noted
from assessment.core.text import Text
from assessment.files.output import plain
from assessment.phases import Check

WORTH_TRYING = 0.05
"""Below this chance a check is taken to be beyond the reach of tests."""


@dataclass(frozen=True, kw_only=True)
class Prospect:
    """One campaign, and what may come of it."""

    label: Text
    """The campaign, in words."""
    tests: Mapping[str, int]
    """How many tests in all, by material or action."""
    chance: float
    """That every check passes afterwards."""
    cleared: float
    """The expected number of failing checks that then pass."""
    lost: float
    """The expected number of passing checks that then fail."""


@dataclass(frozen=True, kw_only=True)
class CheckProspect:
    """One failing check, and the campaign most likely to clear it."""

    check: Check
    """The check, as it stands before any further test."""
    shortfall: float
    """The β that it lacks."""
    campaign: Text
    """The label of that campaign."""
    chance: float
    """The probability that the check passes after it."""

    def to_dict(self) -> dict[str, Any]:
        where = {key: getattr(self.check, key) for key in ("member", "place", "mode", "situation")}
        return {**where, "shortfall": self.shortfall, "campaign": self.campaign, "chance": self.chance}


@dataclass(frozen=True, kw_only=True)
class Plan(Noted):
    """It has no campaigns if no check fails, or if nothing that can be measured bears on those that do."""

    failing: int
    """How many checks fail today."""
    campaigns: tuple[Prospect, ...] = ()
    """The campaigns that were tried, the best first."""
    within_reach: tuple[CheckProspect, ...] = ()
    """The failing checks that some campaign may clear, the likeliest first."""
    outcomes: int = 0
    """How many results of each campaign were simulated."""

    def to_dict(self) -> dict[str, Any]:
        return plain(vars(self) | self.notes_to_dict())

"""What a search for the largest load starts from, where continuous joists give greater reactions."""

from collections.abc import Collection, Iterable
from concurrent.futures import Executor

from assessment.core.doubts import Doubt, still_open
from assessment.core.verdicts import Verdict
from assessment.phases.joist_reactions import ON_FOOTINGS, ON_MEMBERS
from assessment.phases.verification import Verification


def limiting_doubts(doubts: Iterable[Doubt], *, checks_footings: bool) -> list[Doubt]:
    """Those on the persistent situation, but for the open ones that the search settles by itself."""
    settled = (ON_MEMBERS, ON_FOOTINGS) if checks_footings else (ON_MEMBERS,)
    return [
        doubt
        for doubt in doubts
        if doubt.situation == "persistent" and (doubt.justified or doubt.kind not in settled)
    ]


def admits_a_load(limiting: Iterable[Doubt], at_one_load: Iterable[Verdict]) -> bool:
    """None is admitted with one of `limiting_doubts` open, or unless what is known at one load passes."""
    return not still_open(limiting) and set(at_one_load) <= {"adequate"}


def to_be_searched(
    verification: Verification, doubts: Collection[Doubt], executor: Executor | None = None
) -> Verification:
    """With the greater reactions, so that no load is admitted at which a doubt on them would arise.

    An engineer who has answered those doubts keeps half of each span, and no more than the file's loads.
    """
    own = [
        each for each in doubts if each.kind in (ON_MEMBERS, ON_FOOTINGS) and each.situation == "persistent"
    ]
    if not verification.greater_reactions.excess or (own and not still_open(own)):
        return verification
    return verification.under_greater_reactions(executor)

"""Members that an earthquake does not load, such as joists. No figure or count may show them as passing."""

from assessment.phases.results import Check
from assessment.phases.situations import Situation
from assessment.phases.verification import Verification


def unshaken_members(verification: Verification) -> set[tuple[str | None, str]]:
    """Pairs of a seismic action and a member. One that does not pass is never among them."""
    demand = verification.demand
    found: set[tuple[str | None, str]] = set()
    for situation, members in verification.ranking.members.items():
        if situation.kind == "seismic" and situation.event is not None:
            effects = demand.effects[situation.event]
            shaken = {place.member for place in demand.all_places if effects[..., place.stations].any()}
            passing = {member for member, worst in members.items() if worst.verdict == "adequate"}
            found |= {(situation.event, member) for member in passing - shaken}
    return found


def tried_members(verification: Verification) -> dict[Situation, dict[str, Check]]:
    """`Ranking.members` without the unshaken. An earthquake that loads no member at all keeps them."""
    unshaken = unshaken_members(verification)
    return {
        situation: {name: each for name, each in members.items() if (situation.event, name) not in unshaken}
        or members
        for situation, members in verification.ranking.members.items()
    }

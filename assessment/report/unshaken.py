"""Members that an earthquake does not load, such as joists, which no figure may show as passing it."""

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

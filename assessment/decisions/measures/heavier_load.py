"""Whether what the checks take for granted still holds under a heavier imposed load."""

from collections.abc import Collection

from assessment.building import Building
from assessment.demand.sources import sources_of
from assessment.demand.survey import design_factors
from assessment.phases import Verification
from assessment.phases.screening import screen


def is_in_doubt_under(
    verification: Verification, factor: float, actions: Collection[str] | None = None
) -> bool:
    """Whether a heavier load raises a doubt, or makes the building sway more than its effects allow for.

    The `factor` is on the imposed `actions`, by default all of them.
    """
    basis, building = verification.basis, verification.basis.building
    imposed = imposed_actions(building) if actions is None else actions
    factors = {
        name: each * factor if name in imposed else each for name, each in design_factors(building).items()
    }
    if not all(source.is_linear_under(factors) for source in sources_of(building)):
        return True
    doubts = screen(basis, verification.demand.with_imposed_load(imposed, factor))
    return any(doubt.situation == "persistent" for doubt in doubts)


def imposed_actions(building: Building) -> set[str]:
    return {name for name, action in building.actions.items() if action.kind == "imposed"}

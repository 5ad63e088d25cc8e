"""The effects under another imposed load, and whether what the checks take for granted still holds there."""

from assessment.building import Building
from assessment.demand import Demand
from assessment.demand.sources import sources_of
from assessment.demand.survey import design_factors
from assessment.phases import Verification
from assessment.phases.screening import screen


def with_imposed_load(building: Building, demand: Demand, factor: float) -> Demand:
    """`demand` with every imposed action times `factor`."""
    return demand.with_imposed_load(_imposed(building), factor)


def is_in_doubt_under(verification: Verification, factor: float) -> bool:
    """Whether a heavier load raises a doubt, or makes the building sway more than its effects allow for."""
    basis, building = verification.basis, verification.basis.building
    imposed = _imposed(building)
    factors = {
        name: each * factor if name in imposed else each for name, each in design_factors(building).items()
    }
    if not all(source.is_linear_under(factors) for source in sources_of(building)):
        return True
    doubts = screen(basis, with_imposed_load(building, verification.demand, factor))
    return any(doubt.situation == "persistent" for doubt in doubts)


def _imposed(building: Building) -> set[str]:
    return {name for name, action in building.actions.items() if action.kind == "imposed"}

"""What phase 3 keeps of its searches, so that a later question need not repeat them."""

from dataclasses import dataclass

from assessment.core.arrays import Array, Indices


@dataclass(frozen=True, kw_only=True, eq=False)
class FoundPoints:
    """The governing side of many checks. They share it, since a building may have 100,000."""

    station: Indices
    case: Indices
    """(checks, columns), as `Cases` takes it."""
    side: Array
    """(checks, forces): its product with the forces is positive on the side that fails."""
    u: Array
    """(checks, variables): the design point in standard space."""

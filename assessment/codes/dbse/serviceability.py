"""DB-SE 4.3: the combinations and the limits of serviceability.

A combination maps variable actions to factors. Permanent actions are in all of them, with the factor 1.
"""

from collections.abc import Mapping

from assessment.codes.dbse.concurrence import Turn
from assessment.codes.dbse.factors import Psi

LEAST_FREQUENCY_HZ = {"gymnasium": 8.0, "dancing": 7.0, "seated": 3.4}
"""DB-SE 4.3.4.4: the natural frequency that a floor must exceed, in Hz, by its use."""
_INTEGRITY = {"brittle": 500.0, "ordinary": 400.0, "none": 300.0}


def limits(partitions: str) -> dict[str, float]:
    """DB-SE 4.3.3.1 and 4.3.3.2: the n of each limit of 1/n, on the span or on the height.

    `partitions` says what the floor carries: `brittle` partitions, `ordinary` ones or `none`.
    """
    deflections = {"integrity": _INTEGRITY[partitions], "comfort": 350.0, "appearance": 300.0}
    return deflections | {"total_drift": 500.0, "storey_drift": 250.0, "drift_appearance": 250.0}


def characteristic(psi: Mapping[str, Psi], turn: Turn) -> dict[str, float]:
    """DB-SE 4.3.2, eq. 4.6: the characteristic combination, for short-lived effects that cannot be undone."""
    return {
        name: 1.0 if name in turn.leading else values.combination * (name in turn.accompanying)
        for name, values in psi.items()
    }


def frequent(psi: Mapping[str, Psi], turn: Turn) -> dict[str, float]:
    """DB-SE 4.3.2, eq. 4.7: the frequent combination, for short-lived effects that pass."""
    return {
        name: values.frequent
        if name in turn.leading
        else values.quasi_permanent * (name in turn.accompanying)
        for name, values in psi.items()
    }


def quasi_permanent(psi: Mapping[str, Psi]) -> dict[str, float]:
    """DB-SE 4.3.2, eq. 4.8: the quasi-permanent combination, for lasting effects."""
    return {name: values.quasi_permanent for name, values in psi.items()}

"""DB-SE 4.2.2: the factor on each action in every combination of a design situation.

Their number doubles with each action, so they are not listed. Each action has its factors, and a combination
takes one of them for each, with one variable action leading. An effect that is linear in the actions needs
only an envelope for each leading action, in which every other takes whichever of its two factors is worse.
"""

from collections.abc import Mapping
from typing import NamedTuple

from assessment.codes.dbse.concurrence import Turn
from assessment.codes.dbse.factors import Gamma, Psi
from assessment.codes.dbse.serviceability import characteristic, frequent

Envelope = dict[str, tuple[float, float]]
"""Each action's factor where it is unfavourable, and where it is favourable."""


class Levels(NamedTuple):
    """The factors that one action takes in the combinations of a situation."""

    favourable: float
    unfavourable: float
    """For a variable action, while it accompanies another."""
    leading: float = 0.0


def persistent(gamma: Mapping[str, Gamma], psi: Mapping[str, Psi]) -> dict[str, Levels]:
    """DB-SE 4.2.2, eq. 4.3: the factors of a persistent or transient situation.

    Actions in `psi` are variable, and each leads in turn. The others in `gamma` are permanent.
    """
    return {
        name: Levels(0.0, each.unfavourable * psi[name].combination, each.unfavourable)
        if name in psi
        else Levels(each.favourable, each.unfavourable)
        for name, each in gamma.items()
    }


def accidental(action: str, permanent: list[str], psi: Mapping[str, Psi]) -> dict[str, Levels]:
    """DB-SE 4.2.2, eq. 4.4: the factors of the situation that the accidental `action` defines.

    Every γ, of permanent actions too, is 1 if unfavourable and 0 if favourable (4.2.2.2).
    """
    variable = {name: Levels(0.0, each.quasi_permanent, each.frequent) for name, each in psi.items()}
    return {action: Levels(1.0, 1.0), **dict.fromkeys(permanent, Levels(0.0, 1.0)), **variable}


def seismic(action: str, permanent: list[str], psi: Mapping[str, Psi]) -> dict[str, Levels]:
    """DB-SE 4.2.2, eq. 4.5: the factors of the situation that the seismic `action` defines.

    No variable action leads. Each is also taken as absent, since it can be favourable.
    """
    variable = {name: Levels(0.0, each.quasi_permanent) for name, each in psi.items()}
    return dict.fromkeys([action, *permanent], Levels(1.0, 1.0)) | variable


def persistent_envelope(gamma: Mapping[str, Gamma], psi: Mapping[str, Psi], turn: Turn) -> Envelope:
    """The variable actions of eq. 4.3: eq. 4.6 times γ, or absent."""
    return {name: (gamma[name].unfavourable * part, 0.0) for name, part in characteristic(psi, turn).items()}


def event_envelope(psi: Mapping[str, Psi], turn: Turn) -> Envelope:
    """The variable actions of eq. 4.4, or of eq. 4.5 if none leads: those of eq. 4.7, or absent."""
    return {name: (part, 0.0) for name, part in frequent(psi, turn).items()}

"""What a check with partial factors keeps of its working, so that a report prints it and computes nothing."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class Term:
    """One action's part in the design effects: `factor · scale · characteristic`."""

    action: str
    """The action's name."""
    factor: float
    """The partial factor, with ψ."""
    scale: float
    """A surveyed load over its nominal value, or the ductile q over the brittle one. Otherwise 1."""
    characteristic: Mapping[str, float]
    """At the governing station, in kN and kN·m, with the keys of the check's `forces`."""


@dataclass(frozen=True, kw_only=True, eq=False)
class TermTable:
    """The terms of many checks, one row each. They share it, since a building may have 100,000."""

    actions: tuple[str, ...]
    """The names of the actions, in the order of the arrays."""
    forces: tuple[str, ...]
    """The names of the forces, in the order of the arrays. Each name ends in its unit."""
    factors: NDArray[np.float64]
    """(checks, actions). Zero where the action is absent."""
    scales: NDArray[np.float64]
    """(checks, actions)."""
    characteristic: NDArray[np.float64]
    """(checks, actions, forces)."""

    def terms(self, row: int) -> tuple[Term, ...]:
        """Of the actions in that check's combination."""
        columns = (each[row].tolist() for each in (self.factors, self.scales, self.characteristic))
        return tuple(
            Term(
                action=action,
                factor=factor,
                scale=scale,
                characteristic=dict(zip(self.forces, effects, strict=True)),
            )
            for action, factor, scale, effects in zip(self.actions, *columns, strict=True)
            if factor
        )

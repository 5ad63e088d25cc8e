"""The representative members of all groups, in one row each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from reliability.arrays import Array, Indices, Mask
from reliability.calibration.checked import CheckedGroup
from reliability.calibration.findings import MEMBERS_NAMED, Finding, Kind
from reliability.sentences import assembled, joined


@dataclass(frozen=True, eq=False)
class Members:
    """In the order of the groups and, within each, of its members. They are numbered from 1."""

    groups: tuple[str, ...]
    """The groups' names."""
    group: Indices
    """Each member's position in `groups`."""
    values: Mapping[str, Array]
    """NaN for a member whose group has no such number."""
    weights: Array
    """Each member's weight in D of C.34."""
    targets: Array
    """Each member's target β."""
    labels: Sequence[str]
    """Empty texts where none was given."""

    @classmethod
    def of(cls, models: Sequence[CheckedGroup], target_beta: float) -> "Members":
        sizes = [model.size for model in models]
        groups = [model.group for model in models]
        names = dict.fromkeys(name for model in models for name in model.members)
        return cls(
            tuple(group.name for group in groups),
            np.repeat(np.arange(len(models)), sizes),
            {
                name: np.concatenate([m.members.get(name, np.full(m.size, np.nan)) for m in models])
                for name in names
            },
            np.concatenate([model.weights for model in models]),
            np.repeat(
                [float(target_beta if g.target_beta is None else g.target_beta) for g in groups], sizes
            ),
            [label for model in models for label in model.labels],
        )

    def __len__(self) -> int:
        return self.group.size

    def name(self, index: int) -> str:
        """The member's number and what tells it apart: "#7 (steel; aQ = 0.3, aG = 0.6)"."""
        own = {name: values[index] for name, values in self.values.items()}
        numbers = joined(
            (
                assembled("{name} = {value:.4g}", name=name, value=value)
                for name, value in own.items()
                if not np.isnan(value)
            ),
            ", ",
        )
        about = joined(filter(None, (self.groups[self.group[index]], self.labels[index], numbers)), "; ")
        return assembled("#{n} ({about})", n=index + 1, about=about) if about else f"#{index + 1}"

    def finding(self, kind: Kind, concerned: Mask, **details: Any) -> list[Finding]:
        """The finding that names these members, or nothing if there is none."""
        indices = np.flatnonzero(concerned)
        names = tuple(self.name(int(index)) for index in indices[:MEMBERS_NAMED])
        return [Finding(kind, names, indices.size - len(names), **details)] if names else []

    def to_dict(self) -> dict[str, Any]:
        return {
            "count": len(self),
            "group": [self.groups[index] for index in self.group],
            "label": list(self.labels),
            "weight": self.weights.tolist(),
            "target_beta": self.targets.tolist(),
            "values": {name: values.tolist() for name, values in self.values.items()},
        }

"""The places tested in a material, from files or from lists."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from assessment.core.text import Text
from assessment.evidence.insitu.sheet import Source

NO_ZONE = "—"
"""The zone of the places that name none, when others do."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Campaign:
    """One entry for each place. NaN is what was not measured there."""

    names: tuple[str, ...]
    """The label of each place."""
    strengths_mpa: NDArray[np.float64]
    """The strength at each place, in MPa, with the core corrections if any were asked for."""
    zones: tuple[str, ...]
    """Empty texts where the tests name no zones."""
    readings: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)
    """The rebound number, and the pulse velocity in m/s."""
    corrections: tuple[float, ...] = ()
    """The factor that each corrected core was multiplied by."""
    least_diameter_mm: float | None = None
    """The diameter of the thinnest core, in mm, where diameters are given."""
    sources: tuple[Source, ...] = ()
    """What was read from each file."""
    notes: tuple[Text, ...] = ()
    """What the reader should know about how the results were read."""
    warnings: tuple[Text, ...] = ()
    """What the reader should check in them."""

    @property
    def cored(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.strengths_mpa)

    @property
    def results_mpa(self) -> NDArray[np.float64]:
        return self.strengths_mpa[self.cored]

    @property
    def repeated_names(self) -> list[str]:
        """Specimens that appear twice with the same result."""
        entries = Counter(zip(self.names, self.zones, self.strengths_mpa.tolist(), strict=True))
        return [name for (name, _, _), count in entries.items() if count > 1]


def join_campaigns(parts: Sequence[Campaign]) -> Campaign:
    zones = [zone for part in parts for zone in part.zones]
    return Campaign(
        names=tuple(name for part in parts for name in part.names),
        strengths_mpa=np.concatenate([part.strengths_mpa for part in parts]),
        zones=tuple(zone or NO_ZONE for zone in zones) if any(zones) else tuple(zones),
        readings={
            kind: np.concatenate(
                [part.readings.get(kind, np.full(len(part.names), np.nan)) for part in parts]
            )
            for kind in sorted({kind for part in parts for kind in part.readings})
        },
        corrections=tuple(factor for part in parts for factor in part.corrections),
        least_diameter_mm=min(filter(None, (part.least_diameter_mm for part in parts)), default=None),
        sources=tuple(source for part in parts for source in part.sources),
        notes=tuple(dict.fromkeys(note for part in parts for note in part.notes)),
        warnings=tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
    )

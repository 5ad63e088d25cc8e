"""How a real section differs from its drawing."""

from dataclasses import dataclass
from typing import Any

import numpy as np

# A sample far in a tail must still be a section.
_RANGES = {"width_factor": (0.05, 20.0), "height_factor": (0.05, 20.0), "cover_shift_mm": (-1e3, 1e3)}
_RANGES |= dict.fromkeys(("top_loss", "bottom_loss"), (-20.0, 20.0))
_AREA_RANGE = (0.0, 20.0)


@dataclass(frozen=True, kw_only=True)
class Changes:
    """Each is a number, or an array with one value a row.

    Bars keep their distance from the nearest face as the outline changes, and a positive `cover_shift_mm`
    moves them inwards. A circle's diameter is its height. In a jacketed section only the core changes.
    """

    width_factor: Any = 1.0
    """The real width over the drawn one."""
    height_factor: Any = 1.0
    """The real height over the drawn one."""
    cover_shift_mm: Any = 0.0
    """How much more cover the bars have than is drawn, in mm."""
    bar_area_factor: Any = 1.0
    """The real area of the longitudinal bars over the drawn one."""
    stirrup_area_factor: Any = 1.0
    """The real area of the stirrups over the drawn one."""
    top_loss: Any = 0.0
    """What the bars in the top half lack of `bar_area_factor`. A difference, so that tables stay linear."""
    bottom_loss: Any = 0.0
    """The same for the bars in the bottom half."""

    def bar_factor(self, depth_mm: float, h_mm: float) -> Any:
        """The real area over the drawn one, of the bars at that depth."""
        return (
            self.bar_area_factor
            - self.top_loss * (depth_mm < h_mm / 2)
            - self.bottom_loss * (depth_mm > h_mm / 2)
        )

    @property
    def least_bar_factor(self) -> Any:
        return self.bar_area_factor - np.maximum(self.top_loss, self.bottom_loss)

    def departures(self) -> dict[str, Any]:
        """Each change that is not nil, less its value as drawn."""
        return {
            name: np.clip(value, *_RANGES.get(name, _AREA_RANGE)) - getattr(AS_DRAWN, name)
            for name, value in vars(self).items()
            if np.ndim(value) or value != getattr(AS_DRAWN, name)
        }


AS_DRAWN = Changes()

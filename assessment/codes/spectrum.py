"""What the response spectrum of any seismic code offers."""

from typing import Protocol

from numpy.typing import ArrayLike

from assessment.core.arrays import Array


class Spectrum(Protocol):
    """A site's horizontal spectrum. Periods are in s, and accelerations in m/s²."""

    @property
    def corner_period_s(self) -> float:
        """The end of the plateau: T_C, which NCSE-02 calls T_B."""

    @property
    def clause(self) -> str:
        """The standard and its clause, as a report cites them."""

    def elastic(self, period_s: ArrayLike) -> Array:
        """The acceleration of an elastic oscillator."""

    def design(self, period_s: ArrayLike, q: float) -> Array:
        """The acceleration for the lateral-force method, with the behaviour factor `q`."""

    def modal(self, period_s: ArrayLike, q: float, /) -> Array:
        """The acceleration of each mode of a modal analysis, with the behaviour factor `q`."""

    def parameters(self) -> dict[str, float]:
        """The values that define it. Each key is the code's symbol, followed by its unit."""

"""A prestressed section at failure and at cracking, for articles 5.4 and 8.6."""

from typing import NamedTuple

import numpy as np

from assessment.analyses.detailing.pieces import MEMBERS_KEY, Piece, Stretch
from assessment.codes.cirsoc103.prestressed import REMAINING_PRESTRESS
from assessment.core.arrays import Array
from assessment.core.errors import InputError
from assessment.core.wording import phrase

_ULTIMATE_STRAIN = 0.0035
_BLOCK = 0.8
"""The depth of the rectangular stress block, over that of the neutral axis."""
_ES_MPA = 200_000.0


class Failure(NamedTuple):
    """One value for each axial force. All are NaN where the section cannot carry it."""

    neutral_axis_mm: Array
    moment_knm: Array
    """Positive in the sense that was asked for."""
    bars_share: Array
    """Of the tension's moment about the compression, the part that the plain bars give."""


class PrestressedSection:
    """`sign` is 1 with the bottom face in tension. Tendons that are not grouted keep their prestress."""

    def __init__(self, piece: Piece, stretch: Stretch) -> None:
        assert piece.prestress is not None
        self._prestress, self._cage, self._grades = piece.prestress, stretch.cage, stretch.grades
        self._tendons = np.array([[each.area_mm2, each.depth_mm] for each in piece.prestress.tendons]).T
        if self._cage.is_round:
            cause = phrase("{id} is round; only rectangles and Ts are checked", id=piece.id)
            raise InputError(cause, f"{MEMBERS_KEY}.prestress")
        if self._tendons[1].max() >= self._cage.d:
            cause = phrase("a tendon is outside {id}, which is {d:g} mm deep", id=piece.id, d=self._cage.d)
            raise InputError(cause, f"{MEMBERS_KEY}.prestress.tendons")

    def failure(self, N_kn: Array, sign: int, *, prestress_factor: float = 1.0) -> Failure:
        from scipy.optimize.elementwise import find_root

        def residual(x: Array, N: Array) -> Array:
            concrete, _, bars, _, tendons, _ = self._forces(x, sign, prestress_factor)
            return bars.sum(axis=-1) + tendons.sum(axis=-1) - concrete - N

        root = find_root(residual, (1e-6, 100 * self._cage.d), args=(1e3 * N_kn,))
        x = np.where(root.success, root.x, np.nan)
        concrete, centre, bars, bar_depths, tendons, tendon_depths = self._forces(x, sign, prestress_factor)
        axis = self._from_compressed_face(np.array(self._cage.section.centroid_mm), sign)
        moment = concrete * (axis - centre) + bars @ (bar_depths - axis) + tendons @ (tendon_depths - axis)
        by_bars, by_tendons = (
            (np.maximum(forces, 0) * np.maximum(depths - centre[..., None], 0)).sum(axis=-1)
            for forces, depths in ((bars, bar_depths), (tendons, tendon_depths))
        )
        return Failure(x, moment / 1e6, by_bars / np.maximum(by_bars + by_tendons, 1e-9))

    def utilisation(self, N_kn: Array, M_knm: Array) -> float:
        """The worst moment over the strength at the same axial force."""
        worst = 0.0
        for sign in (1, -1):
            strength = self.failure(N_kn, sign, prestress_factor=REMAINING_PRESTRESS).moment_knm
            if not (strength > 0).all():
                return np.inf
            worst = max(worst, float((sign * M_knm / strength).max()))
        return worst

    def cracking_moment_knm(self, sign: int, tensile_mpa: float) -> float:
        """Of the gross section, under the whole prestress."""
        section = self._cage.section
        axis = float(self._from_compressed_face(np.array(section.centroid_mm), sign))
        forces = self._tendons[0] * self._prestress.stress_mpa
        modulus = section.inertia_mm4 / (section.h_mm - axis)
        by_eccentricity = forces @ (self._from_compressed_face(self._tendons[1], sign) - axis)
        return float((tensile_mpa + forces.sum() / section.area_mm2) * modulus + by_eccentricity) / 1e6

    def _from_compressed_face(self, depth: Array, sign: int) -> Array:
        return depth if sign > 0 else self._cage.d - depth

    def _forces(self, x: Array, sign: int, prestress_factor: float) -> tuple[Array, ...]:
        """The concrete's compression and the bars' and tendons' tension in N, each with its depth."""
        prestress, grades = self._prestress, self._grades
        widths, *limits = np.array(self._cage.section.strips_mm).T
        tops, bottoms = np.sort([self._from_compressed_face(each, sign) for each in limits], axis=0)
        ends = np.clip(_BLOCK * x[..., None], tops, bottoms)
        area = (widths * (ends - tops)).sum(axis=-1)
        centre = (widths * (ends**2 - tops**2) / 2).sum(axis=-1) / area

        def strain(depths: Array) -> Array:
            return _ULTIMATE_STRAIN * (depths / x[..., None] - 1)

        areas, depths = np.array(self._cage.layers).reshape(-1, 2).T
        depths, tendon_depths = (
            self._from_compressed_face(each, sign) for each in (depths, self._tendons[1])
        )
        bars = areas * np.clip(_ES_MPA * strain(depths), -grades.beta_S, grades.beta_S)
        stress = prestress_factor * prestress.stress_mpa + prestress.grouted * prestress.Ep_mpa * strain(
            tendon_depths
        )
        tendons = self._tendons[0] * np.clip(stress, 0.0, prestress.yield_mpa)
        return grades.beta_R * area, centre, bars, depths, tendons, tendon_depths

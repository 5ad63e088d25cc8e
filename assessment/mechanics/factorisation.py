"""The sparse factorisation of a stiffness matrix, which finds the free motion of a mechanism."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from assessment.core.arrays import Array, Mask

# The least eigenvalue of the stiffness scaled to a unit diagonal. Below it, rounding alone could
# change the forces by 0.1%, so a frame that close to a mechanism is refused too.
_LEAST_STIFFNESS = 1e-13


class FreeMotionError(ValueError):
    """The stiffness does not resist `motion`, which has a value for each degree of freedom."""

    def __init__(self, motion: Array) -> None:
        super().__init__(motion)
        self.motion = motion


class Factorisation:
    """Of a symmetric stiffness. It raises `FreeMotionError` if that is singular, or nearly so."""

    def __init__(self, stiffness: sparse.csc_array) -> None:
        diagonal = stiffness.diagonal()
        if (loose := np.flatnonzero(~(diagonal > 0))).size:
            raise FreeMotionError(np.eye(1, len(diagonal), loose[0])[0])
        self._scale = 1 / np.sqrt(diagonal)
        scaled = sparse.csc_array(stiffness, copy=True)
        scaled.data *= self._scale[scaled.indices] * np.repeat(self._scale, np.diff(scaled.indptr))
        self._factor = self._factorise(scaled) if diagonal.size else None

    def solve(self, forces: Array) -> Array:
        """The displacements under `forces`. Both are (degrees of freedom, cases)."""
        if self._factor is None:
            return np.zeros_like(forces)
        return self._factor.solve(forces * self._scale[:, None]) * self._scale[:, None]

    def is_positive(self) -> bool:
        """Whether every motion takes energy. Compression can make one give it back."""
        return self._factor is None or bool((self._factor.U.diagonal() > 0).all())

    def _factorise(self, matrix: sparse.csc_array) -> SuperLU:
        try:
            factor = _decompose(matrix)
        except RuntimeError:
            # Exactly singular: a slight shift lets the same search find the free motion.
            factor = _decompose(matrix + sparse.eye_array(matrix.shape[0], format="csc") * _LEAST_STIFFNESS)
            raise FreeMotionError(_softest_mode(factor) * self._scale) from None
        mode = _softest_mode(factor)
        if not mode @ (matrix @ mode) > _LEAST_STIFFNESS:
            raise FreeMotionError(mode * self._scale)
        return factor


def freest(motion: Array, is_rotation: Mask) -> int:
    """The degree of freedom that names a motion: the first that moves most, or else that turns most."""
    movement = np.abs(motion) * np.where(is_rotation, 1e-6, 1.0)
    return int(np.argmax(movement >= 0.999 * movement.max()))


def _decompose(matrix: sparse.csc_array) -> SuperLU:
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def _softest_mode(factor: SuperLU) -> Array:
    """Inverse iteration, from a fixed vector that no symmetry of a frame makes orthogonal to a mode."""
    mode = 1 + np.sin(np.arange(factor.shape[0]) ** 2.0)
    for _ in range(3):
        mode = factor.solve(mode)
        mode /= np.linalg.norm(mode)
    return mode

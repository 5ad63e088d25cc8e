"""A column's bow: what imperfection and deflection add to the eccentricity of its load.

The method is that of nominal curvature, EN 1992-1-1:2004 5.8.8, which CE Anejo 19 repeats. Forces are in N,
lengths in mm and strengths in MPa.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from assessment.codes.en1992 import slenderness
from assessment.core.arrays import Array, Indices, Mask
from assessment.core.working import step
from assessment.mechanics.section.model import Sections
from assessment.mechanics.section.ultimate import BowShape

# The code's step at the limit slenderness is spread over the loads just below it, so that a reliability
# search meets no jump. That errs on the safe side.
_ONSET = 0.8


@dataclass(frozen=True)
class ColumnBow:
    """The eccentricity that is added in one direction, as a function of the compression."""

    sign: Array
    """1 where the bow adds a positive moment, −1 where it adds a negative one, and 0 where there is none."""
    least: Array
    """The eccentricity is never less than this, even in a column that is not slender."""
    most: Array
    """Imperfection and deflection together count up to this."""
    imperfection: Array
    """e_i of 5.2(9)."""
    deflection: Array
    """e_2 of eq. 5.33, with K_r = 1."""
    squash: Array
    """A_c·f_cd, which turns a compression into the relative axial force n."""
    omega: Array
    """The mechanical ratio of reinforcement, A_s·f_yd/(A_c·f_cd)."""
    n_slender: Array
    """The n at which the limit slenderness of eq. 5.13N falls to the column's own."""

    def eccentricity(self, compression: Array) -> Array:
        """The signed e_i + K_r·e_2 under a positive `compression`, wherever that makes the column slender."""
        n = step("n", compression / self.squash, "", "5.8.3.1(1)")
        slender = step("k~λ~", np.clip((n / self.n_slender - _ONSET) / (1 - _ONSET), 0, 1), "", "5.8.3.1(1)")
        bow = self.imperfection + self.deflection * slenderness.Kr(n=n, omega=self.omega)
        return self.sign * np.maximum(np.minimum(slender * bow, self.most), self.least)

    def shape(self) -> BowShape:
        """The same `eccentricity`, as the compiled search for the failure reads it."""
        slender = self.n_slender * self.squash
        return BowShape(
            self.sign,
            self.least,
            self.most,
            self.imperfection,
            self.deflection,
            onset=_ONSET * slender,
            slender=slender,
            balanced=slenderness.N_BALANCED * self.squash,
            squash=(1 + self.omega) * self.squash,
        )

    def is_cut_by(self, most: Array) -> Mask:
        """Whether the whole bow is greater than `most`."""
        return most < self.imperfection + self.deflection


def column_bow(
    sections: Sections,
    concrete: tuple[Array, Array, Array],
    *,
    l0: Array,
    slenderness_ratio: Array,
    phi_ef: Array,
    lateral: bool,
    named: Callable[[str, Array], Any] = lambda _symbol, value: value,
) -> ColumnBow:
    """A positive bow in the plane of M or, if `lateral`, across it.

    `concrete` is A_c, f_ck and f_cd. `l0` is the buckling length, and the bow is nil where it is zero.
    `slenderness_ratio` is λ of eq. 5.14, and `phi_ef` the effective creep ratio of 5.8.4.
    With `working.given` for `named`, the bow of one row records its working.
    """
    (area, fck, fcd), bars = concrete, sections.bars
    depth, lever = (
        (sections.width, bars.offset) if lateral else (sections.height, bars.depth - sections.centroid)
    )
    steel = bars.area.sum(axis=0)
    shares = bars.area / np.where(steel > 0, steel, 1)
    # Eq. 5.35: half the depth, plus the radius of gyration of the bars.
    d = depth / 2 + np.sqrt((shares * lever**2).sum(axis=0))
    eps_yd = np.where(steel > 0, (shares * bars.strength / bars.modulus).sum(axis=0), sections.curve.peak)
    area, fck, fcd = named("A~c~", area), named("f~ck~", fck), named("f~cd~", fcd)
    count = len(l0)
    l0, slenderness_ratio, phi_ef = named("l~0~", l0), named("λ", slenderness_ratio), named("φ~ef~", phi_ef)
    yielding = named("ΣA~s~·f~yd~", (bars.area * bars.strength).sum(axis=0))
    omega = step("ω", yielding / (area * fcd), "", "5.8.3.1(1)")
    creep = slenderness.Kphi(fck=fck, slenderness=slenderness_ratio, phi_ef=phi_ef)
    # The limit slenderness goes as 1/√n, so its value at n = 1 gives the n at which it is reached.
    at_unit_n = slenderness.lambda_lim(n=np.ones(1), omega=omega, phi_ef=phi_ef)
    at_unit_n = step("λ~lim,n=1~", at_unit_n, "", "5.8.3.1(1)")
    return ColumnBow(
        sign=np.ones(count),
        least=np.zeros(count),
        most=np.full(count, np.inf),
        imperfection=slenderness.imperfection(l0),
        deflection=slenderness.e2(l0=l0, d=named("d", d), eps_yd=named("ε~yd~", eps_yd), K=creep),
        squash=area * fcd,
        omega=omega,
        n_slender=step("n~lim~", (at_unit_n / np.maximum(slenderness_ratio, 1e-6)) ** 2, "", "5.8.3.1(1)"),
    )


class Ways(NamedTuple):
    """The pairs of bows to check. `sign` and `most` are (2, pairs): in the plane of M, and across it."""

    rows: Indices
    sign: Array
    most: Array


def ways_to_bow(forces: Array, in_plane: ColumnBow, lateral: ColumnBow) -> Ways:
    """The one or two ways in which each row may bow, from its two positive bows.

    The imperfection lies one way at a time (5.8.9(2)), and that way the column bows in full. The other way it
    bows only as its own moment drives it: by at most that eccentricity. Under two real moments both bows are
    whole, as in 5.8.9(4); under N alone each direction is checked by itself.
    """
    N, _, M, _, M_lateral = forces
    eccentricities = np.where(N < 0, np.abs([M, M_lateral]) / np.where(N < 0, -N, 1), np.inf)
    is_cut = in_plane.is_cut_by(eccentricities[0])
    upright = np.flatnonzero(is_cut)
    # Where one pair has both bows whole, the other pair cannot be worse.
    sideways = np.flatnonzero(~is_cut | lateral.is_cut_by(eccentricities[1]))
    rows = np.concatenate([upright, sideways])
    sign, most = np.ones((2, len(rows))), eccentricities[:, rows]
    sign[0] = np.copysign(1.0, M[rows])
    most[0, : len(upright)] = most[1, len(upright) :] = np.inf
    return Ways(rows, sign, most)

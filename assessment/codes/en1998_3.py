"""EN 1998-3:2005 Annex A: deformation and shear capacity of concrete members, on arrays.

Units are MN, m and MPa; axial load is positive in compression. Each function gives the mean capacity: divide
by the γ_el below for a primary member. The formulas were read in public implementations of the standard and
in the Italian Circolare, not in its official text.
"""

import math

import numpy as np

from assessment.core.arrays import Array

CONFIDENCE_FACTORS = (1.35, 1.2, 1.0)
"""3.3.1(4): for limited, normal and full knowledge."""
LOW_DUCTILITY_Q = 1.5
"""The behaviour factor that any existing concrete building may take (Circolare 2019 C8.7.2.2.1)."""
GAMMA_ROTATION = 1.5
GAMMA_SHEAR = 1.15
NO_SEISMIC_DETAILING = 1 / 1.2
"""A.3.2.2(3): on the ultimate chord rotation."""
SIGNIFICANT_DAMAGE = 0.75
"""A.3.2.3: of the ultimate chord rotation."""
SHEAR_LOSS_PER_DUCTILITY = 0.05
SHEAR_LOSS_DUCTILITY_LIMIT = 5.0


def yield_rotation(phi_y: Array, Lv: Array, av_z: Array, h: Array, db: Array, fy: Array, fc: Array) -> Array:
    """The chord rotation at yield θy, in rad (EN 1998-3:2005 eq. A.10b).

    The curvature `phi_y` is in 1/m, and the strengths in MPa. The shear span `Lv`, the depth `h` and the
    bars' diameter `db` are in m. `av_z` is the lever arm if shear cracking comes before yield, and else zero.
    """
    flexure = phi_y * (Lv + av_z) / 3
    return flexure + 0.0014 * (1 + 1.5 * h / Lv) + phi_y * db * fy / (8 * np.sqrt(fc))


def ultimate_rotation(
    *, nu: Array, omega: Array, omega_c: Array, fc: Array, slenderness: Array, confinement: Array
) -> Array:
    """The ultimate chord rotation θum, in rad, with no diagonal bars (EN 1998-3:2005 eq. A.1).

    `nu` is N/(b·h·fc), positive in compression, with `fc` in MPa. `omega` and `omega_c` are the mechanical
    ratios of the bars in tension and in compression. `slenderness` is Lv/h and `confinement` is α·ρsx·fyw/fc.
    """
    bars = np.maximum(0.01, omega_c) / np.maximum(0.01, omega)
    # The tests behind the formula have no members in tension, and none more slender than this.
    shape = np.minimum(slenderness, 9.0) ** 0.35
    return 0.016 * 0.3 ** np.maximum(nu, 0.0) * (bars * fc) ** 0.225 * shape * 25.0**confinement


def confinement_effectiveness(s: Array | float, b0: Array, h0: Array) -> Array:
    """The effectiveness α of hoops that restrain their four corner bars only (EN 1998-3:2005 eq. A.2).

    Their spacing `s` and the sides of the core are in m.
    """
    along = np.maximum(1 - s / (2 * b0), 0) * np.maximum(1 - s / (2 * h0), 0)
    return along * np.maximum(1 - 2 * (b0**2 + h0**2) / (6 * b0 * h0), 0)


def lap_factor(lap_diameters: Array | float) -> Array:
    """The factor on θum for ribbed bars lapped in the hinge over this many diameters.

    Circolare 2019 C8.7.2.3.2.
    """
    return 0.025 * np.minimum(40.0, lap_diameters)


def circolare_plain_bar_factor(lap_diameters: float, *, hooks: bool) -> float:
    """The factor on θum for plain bars (Circolare 2019 eq. C8.7.2.4).

    `lap_diameters` is infinite if they run through. The factor for the want of seismic detailing is left out.
    A lap with no hooks has no capacity.
    """
    if math.isinf(lap_diameters):
        return 1.0
    return 0.02 * (10 + min(40.0, lap_diameters)) if hooks else 0.0


def plain_bar_factor(lap_diameters: float) -> float:
    """The factor on θum for plain bars with hooked laps.

    EN 1998-3:2005 A.3.2.2(5), as corrected in 2010; recalled, not verified. It includes the factor for the
    want of seismic detailing. `lap_diameters` is infinite if there is no lap.
    """
    if math.isinf(lap_diameters):
        return 0.8
    return NO_SEISMIC_DETAILING * 0.019 * (10 + min(40.0, lap_diameters))


def shear_resistance(
    *,
    N: Array,
    h: Array,
    x: Array,
    Lv: Array,
    Ac: Array,
    fc: Array,
    rho_tot: Array,
    Vw: Array,
) -> tuple[Array, Array]:
    """The cyclic shear resistance in MN: the part of the axial load, and that which cycles wear down.

    EN 1998-3:2005 eq. A.12. V_R is the first plus (1 − 0.05·min(5, μ_pl)) times the second. `N`, positive in
    compression, and the stirrups' `Vw` are in MN, lengths in m and `fc` in MPa.
    """
    arch = (h - x) / (2 * Lv) * np.clip(N, 0.0, 0.55 * fc * Ac)
    concrete = 0.16 * np.maximum(0.5, 100 * rho_tot) * (1 - 0.16 * np.minimum(5, Lv / h))
    return arch, concrete * np.sqrt(fc) * Ac + Vw


def compression_depth(N: Array, h: Array, Ac: Array, fc: Array) -> Array:
    """The depth x of the compressed zone for eq. A.12, in m (Circolare 2019 C8.7.2.3.5).

    `N` is in MN and positive in compression.
    """
    return np.minimum(0.25 + 0.85 * np.maximum(N, 0.0) / (fc * Ac), 1.0) * h


def web_crushing(
    *, N: Array, h: Array, Lv: Array, Ac: Array, fc: Array, rho_tot: Array, bw_z: Array
) -> Array:
    """The shear V_R,max, in MN, that crushes a column with Lv/h ≤ 2 before it yields.

    EN 1998-3:2005 eq. A.16. It is infinite for a longer one. `N` is in MN and positive in compression, and
    `bw_z` is in m².
    """
    diagonal = np.arctan(h / Lv / 2)
    factors = (1 + 1.35 * np.maximum(N, 0.0) / (fc * Ac)) * (1 + 45 * rho_tot)
    crushing = 4 / 7 * factors * np.sqrt(np.minimum(fc, 40.0)) * bw_z * np.sin(2 * diagonal)
    return np.where(Lv / h <= 2, crushing, np.inf)

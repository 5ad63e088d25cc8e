"""The Japanese seismic evaluation standard (JBDPA, 2001), which the HOKYO guide follows but does not print.

Nothing here is verified against the standard. A building file can replace each of `Constants`, or give
strengths, F, SD and T directly. Units are N, mm and MPa; N is positive in compression; D is a column's depth.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod, sqrt
from typing import NamedTuple

from assessment.codes import hokyo

R500, R250, R150, R50, R30 = (1 / k for k in (500, 250, 150, 50, 30))
F_YIELD = 1.27
"""At the drift R150."""

IRREGULARITY_RANGES = {
    "plan": (1.0, 0.5),
    "aspect": (0.5, 0.25),
    "narrow_part": (0.5, 0.25),
    "joint": (0.5, 0.25),
    "well": (0.5, 0.25),
    "eccentric_well": (0.25, 0.0),
    "storey_height": (0.5, 0.25),
    "soft_storey": (1.0, 1.0),
    "eccentricity": (0.0, 1.0),
    "stiffness": (0.0, 1.0),
}
"""R of each item, at the first level and at the others."""

_GRADES = {"a": 1.0, "b": 0.9, "c": 0.8}


@dataclass(frozen=True, kw_only=True)
class Constants:
    tau_column_mpa: float = 1.0
    tau_slender_column_mpa: float = 0.7
    tau_short_column_mpa: float = 1.5
    tau_wall_mpa: float = 1.0
    """Without boundary columns. Each of these adds as much again."""
    reference_fc_mpa: float = 20.0
    short_ratio: float = 2.0
    slender_ratio: float = 6.0
    """Of h0/D."""
    alpha_columns_with_walls: float = 0.7
    alpha_walls_with_short: float = 0.7
    alpha_columns_with_short: float = 0.5
    """These three are of the first level."""
    alpha_brittle_wall: float = 0.65
    F_brittle: float = 0.8
    F_max: float = 3.2
    lever_arm_ratio: float = 0.8
    max_axial_stress_mpa: float = 8.0
    max_hoop_ratio: float = 0.012
    close_hoops_mm: float = 100.0
    margin_close_hoops: float = 1.0
    margin_wide_hoops: float = 1.1
    """The Qsu/Qmu from which a column gains plastic drift."""
    max_shear_stress_ratio: float = 0.2
    max_tension_steel_percent: float = 1.0
    max_hoop_pitch_diameters: float = 8.0
    """Past each of these three, a column's drift is capped."""


class Column(NamedTuple):
    """A rectangle, at one end and bent one way."""

    b: float
    D: float
    at_fy: float
    """The yield force of the bars in tension."""
    ag_fy: float
    """That of all the bars."""
    pt_percent: float
    fc: float
    pw: float
    pw_fy: float
    spacing: float
    """Of the hoops; infinite without any."""
    bar_diameter: float


def concrete_factor(fc: float, c: Constants) -> float:
    """The factor β_c on the shear stresses, for `fc` in MPa (JBDPA 2001, first level; unverified)."""
    ratio = fc / c.reference_fc_mpa
    return min(ratio, sqrt(ratio))


def column_stress(h0_over_D: float, c: Constants) -> float:
    """The shear stress τ that a column resists, in MPa (JBDPA 2001, first level; unverified)."""
    if h0_over_D <= c.short_ratio:
        return c.tau_short_column_mpa
    return c.tau_slender_column_mpa if h0_over_D > c.slender_ratio else c.tau_column_mpa


def wall_stress(boundary_columns: int, c: Constants) -> float:
    """The shear stress τ that a wall resists, in MPa (JBDPA 2001, first level; unverified)."""
    return c.tau_wall_mpa * (1 + boundary_columns)


def ultimate_moment(column: Column, N: float) -> float:
    """The ultimate moment Mu of a column, in N·mm (JBDPA 2001, second level; unverified).

    `N` is in N and positive in compression. Mu is zero beyond the axial limits.
    """
    D, squash = column.D, column.b * column.D * column.fc
    steel = 0.8 * column.at_fy * D
    if N < 0:
        return max(steel + 0.4 * N * D, 0.0)
    if 0.4 * squash >= N:
        return steel + 0.5 * N * D * (1 - N / squash)
    N_max = squash + column.ag_fy
    return max((steel + 0.12 * squash * D) * (N_max - N) / (N_max - 0.4 * squash), 0.0)


def shear_strength(column: Column, N: float, shear_span: float, c: Constants) -> float:
    """The shear strength Qsu of a column, in N (JBDPA 2001, second level; unverified).

    `N` is in N and positive in compression, and `shear_span` in mm. The effective depth is D less 50 mm.
    """
    stress = hokyo.shear_stress(
        pt_percent=column.pt_percent,
        fc=column.fc,
        shear_span_ratio=min(max(shear_span / max(column.D - 50, column.D / 2), 1.0), 3.0),
        pw_fy=column.pw_fy * min(c.max_hoop_ratio / column.pw, 1.0) if column.pw else 0.0,
        sigma_0=min(N / (column.b * column.D), c.max_axial_stress_mpa),
    )
    return max(stress, 0.0) * column.b * c.lever_arm_ratio * column.D


def member_yield_drift(h0_over_D: float) -> float:
    """The drift cRmy at which a column yields, in rad (JBDPA 2001, second level; unverified)."""
    return R250 + (R150 - R250) * min(max(h0_over_D - 2, 0.0), 1.0)


def member_ultimate_drift(column: Column, N: float, h0: float, Qmu: float, Qsu: float, c: Constants) -> float:
    """The ultimate drift cRmu, in rad, of a column that yields in bending.

    JBDPA 2001, second level; unverified. `N`, positive in compression, and both strengths are in N. The clear
    height `h0` is in mm.
    """
    is_close = column.spacing <= c.close_hoops_mm
    margin = c.margin_close_hoops if is_close else c.margin_wide_hoops
    low, high = (0.25, 0.5) if is_close else (0.2, 0.4)
    excess = min(max((N / (column.b * column.D * column.fc) - low) / (high - low), 0.0), 1.0)
    caps = [R30 * (R250 / R30) ** excess]
    if column.spacing > c.max_hoop_pitch_diameters * column.bar_diameter:
        caps.append(R50)
    is_stressed = Qmu / (column.b * c.lever_arm_ratio * column.D) > c.max_shear_stress_ratio * column.fc
    if is_stressed or column.pt_percent > c.max_tension_steel_percent or h0 / column.D <= c.short_ratio:
        caps.append(R250)
    return min(member_yield_drift(h0 / column.D) * (1 + 10 * max(Qsu / Qmu - margin, 0.0)), *caps)


def shear_failure_drift(Rmy: float, Qsu_over_Qmu: float) -> float:
    """The drift Rsu at which a column fails in shear, in rad (JBDPA 2001, second level; unverified)."""
    return max(Rmy * (Qsu_over_Qmu - 0.3) / 0.7, R250)


def ductility_index(drift: float, c: Constants) -> float:
    """The index F of a column that fails at this storey drift, in rad (JBDPA 2001, second level; unverified).

    Beyond yield it follows the modified equal-energy rule.
    """
    if drift < R150:
        return 1 + (F_YIELD - 1) * (max(drift, R250) - R250) / (R150 - R250)
    mu = drift / R150
    return min(max(sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu)), F_YIELD), c.F_max)


def column_share(F: float, Rmy: float, overstrength: float, c: Constants) -> float:
    """The part α of a column's strength that acts when the storey reaches F.

    JBDPA 2001, second level; unverified. `overstrength` is Qmu over that strength, so it is above 1 in a
    column that fails in shear.
    """
    if F >= 1:
        drift = R250 + (R150 - R250) * (F - 1) / (F_YIELD - 1)
    else:
        drift = R500 + (R250 - R500) * max(F - c.F_brittle, 0.0) / (1 - c.F_brittle)
    return min((0.3 + 0.7 * drift / Rmy) * overstrength, 1.0)


def wall_share(F: float, c: Constants) -> float:
    """The part α of a wall's strength that acts when the storey reaches F.

    JBDPA 2001, second level; unverified.
    """
    return 1.0 if F >= 1 else c.alpha_brittle_wall


def irregularity_index(grades: Mapping[str, str], *, first_level: bool) -> float:
    """The index SD, from grades a, b or c (JBDPA 2001, unverified).

    An item left out is regular, and no `basement` is grade c.
    """
    items = (
        1 - (1 - _GRADES[grade]) * IRREGULARITY_RANGES[item][0 if first_level else 1]
        for item, grade in grades.items()
        if item != "basement"
    )
    return prod(items) * (0.2 + _GRADES[grades.get("basement", "c")])


def time_index(age_years: float) -> float:
    """The index T, from age alone (JBDPA 2001, first level; unverified)."""
    return 0.8 if age_years >= 30 else 0.9 if age_years >= 20 else 1.0

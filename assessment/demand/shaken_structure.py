"""What the seismic analysis of a whole structure found. Arrays by level start at the lowest."""

from dataclasses import dataclass
from typing import Literal

from assessment.core.arrays import Array
from assessment.core.text import Text

Method = Literal["modal", "lateral-forces"]


@dataclass(frozen=True, kw_only=True)
class ShakenDirection:
    """One horizontal component, with q for ductile modes."""

    period_s: float | None
    """That of the mode which moves most mass this way, in s."""
    formula_period_s: float | None
    """The file's `period_s`, or else that of the code's formula, in s."""
    base_shear_kn: float
    """In kN, of the first order."""
    raised_by: float
    """The factor on the modes' forces that a stated period or the lateral forces ask for."""
    modal_masses: Array
    """The part of the mass that each mode moves this way."""
    shears_kn: Array
    """The shear below each level, in kN."""
    torques_knm: Array
    """The accidental torque at each level, in kN·m."""
    drifts: Array
    """The true drift over the height, in the worst column below each level, with the accidental torsion."""
    drift_sensitivity: Array
    """θ = P·d_r/(V·h) of the storey below each level, with cracked members."""
    amplification: float
    """1/(1 − θ), which the effects include where θ is above 0.1."""


@dataclass(frozen=True, kw_only=True)
class ShakenStructure:
    """The earthquake on a `[structure]`."""

    method: Method
    """The analysis that was used."""
    angle_deg: float
    """The turn of the two components from x and y, in degrees anticlockwise, to follow the beams."""
    accidental_eccentricity: float
    """As a part of each level's width."""
    elevations_m: Array
    """The elevation of each level, in m."""
    weights_kn: Array
    """The seismic weight of each level, in kN."""
    centres_m: Array
    """The x and y of each level's centre of mass, in m."""
    periods_s: Array
    """Of every mode, in s, from the longest."""
    directions: dict[str, ShakenDirection]
    """By component, `x` and `y`."""
    twist_sensitivity: float
    """The θ of the floors' twist, with cracked members."""
    irregular_in_height: tuple[Text, ...]
    """Why it is not regular in height; empty if it is."""
    irregular_in_plan: tuple[Text, ...]
    """Why it is not regular in plan; empty if it is."""
    open_storeys: tuple[int, ...] = ()
    """Those, from 1, that are open under an infilled one. The regularity is that of the bare structure."""

    @property
    def greatest_theta(self) -> float:
        sways = (float(each.drift_sensitivity.max(initial=0.0)) for each in self.directions.values())
        return max(self.twist_sensitivity, *sways)

"""The thesis's calculations, each from its printed inputs, beside the printed result and the right one."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.optimize import brentq

from assessment.building import Building, load_building
from assessment.building.sections import Section
from assessment.codes import ntc2008, truss45
from assessment.decisions.retrofit import apply_retrofit
from assessment.jobs.examples import example_path
from assessment.mechanics.section.model import Bars, Blocks, Curve, Sections
from assessment.mechanics.section.states import ultimate_state
from assessment.modes import SectionCapacity, cracked_stiffness

FYD, FCD = 400 / 1.15, 25 / 1.5
STOREYS_M = np.array([3.25, 3.10, 3.10, 2.90])
PRINTED_FORCES_KN = (218.766, 427.435, 636.104, 79.456)
CFRP_MOMENT_KNM = 302.40
AS1_MM2, AS2_MM2 = 1407.42, 1859.83
"""The bars of 9.3.3, which are not printed: the only ones that give its x₀ = 61.781 mm and M_Rd = 550.953."""


@dataclass(frozen=True)
class Line:
    section: str
    quantity: str
    printed: float
    reproduced: float
    """With the thesis's inputs and, where it slips, with its slip."""
    right: float | None = None
    slip: str = ""


def all_lines() -> list[Line]:
    building = apply_retrofit(load_building(example_path("thesis-retrofit")))
    return [*actions(building), *resistances(building), *columns(building), *cfrp(building)]


def actions(building: Building) -> list[Line]:
    floors_m2, beams_m2, column_kn = 21 + 22.5 + 4.2 + 4.9 + 10.7 + 3.5, 29.8, 0.16 * 2.8 * 25
    storey = (floors_m2 + 2.7) * (6 + 0.3 * 2) + beams_m2 * 0.3 * 25 + 12 * column_kn
    tower = (1.7 + 3.7) * 6 + 3.1 * 0.3 * 25 + 4 * column_kn / 2
    weights, levels = np.array([storey] * 3 + [tower]), STOREYS_M.cumsum()

    quake = building.earthquake
    slv = quake.site_action().spectrum
    damage = quake.site.model_copy(update={"limit_state": "SLD"})
    sld = quake.model_copy(update={"site": damage}).site_action().spectrum
    T1 = ntc2008.fundamental_period(levels[-1])
    Sd = float(slv.design(T1, 3.12))
    forces = ntc2008.storey_forces(Sd, weights, levels, 1.0)
    slipped = forces * (levels @ weights) / (STOREYS_M @ weights)
    right_Sd = float(slv.design(T1, quake.q_ductile))
    right_shear = ntc2008.storey_forces(
        right_Sd, weights, levels, ntc2008.mass_factor(T1, slv.corner_period_s, 4)
    )
    heights = "Storey heights stand for elevations in the denominator; the right value keeps q and λ"
    return [
        Line("5.2", "Weight of a storey, kN", 816.6, storey),
        Line("5.2", "Weight of the tower, kN", 78.05, tower),
        Line("6.1", "S, SLV", 1.337, slv.S),
        Line("6.1", "T_B, SLV, s", 0.153, sld.TB, slv.TB, "Left over from SLD"),
        Line("6.1", "T_C, SLV, s", 0.510, slv.corner_period_s),
        Line("6.1", "T_D, SLV, s", 2.62, slv.TD),
        Line("6.2", "T₁, s", 0.494, T1),
        Line("6.2", "S_e(T₁), SLD, m/s²", 3.217, float(sld.elastic(T1))),
        Line(
            "6.2", "S_d(T₁), SLV, m/s²", 2.541, Sd, right_Sd, "q = 3.12 is for new ductile frames; 2.0 here"
        ),
        Line("6.2", "Base shear, kN", 654.762, forces.sum(), right_shear.sum(), "That q, and λ = 1 for 0.85"),
        *(
            Line("6.2", f"Force on level {level}, kN", *values, heights if level == 1 else "The same")
            for level, values in enumerate(zip(PRINTED_FORCES_KN, slipped, forces, strict=True), start=1)
        ),
    ]


def resistances(building: Building) -> list[Line]:
    span = SectionCapacity.design(building, "top_span")
    support = SectionCapacity.design(building, "second_support")
    stirrups = 4 * 16 * np.pi * FYD
    return [
        Line("8.1.1", "M_Rd, 800×300 span, kNm", 265.4, span.moment_knm()),
        Line("8.1.1", "Its neutral axis, mm", 60.7, span.ultimate().neutral_axis_mm),
        Line("8.1.1", "M_Rd, 700×300 support, kNm", 159.5, -support.moment_knm(sign=-1)),
        Line(
            "8.1.1",
            "M_Ed there, kNm",
            101.78,
            13.07 + 80.65 + 0.3 * 26.88,
            1.35 * (13.07 + 80.65) + 1.5 * 26.88,
            "G + 0.3Q for 1.35G + 1.5Q: the support fails",
        ),
        Line(
            "8.1.1",
            "V_Rsd, beam, kN",
            141.618,
            truss45.VRsd(d=270, Asw_fywd_per_s=stirrups / 120) / 1e3,
            span.shear_kn(model="truss45"),
            "Stirrups at 120 mm for the 150 stated: below the printed demand of 119.24",
        ),
        Line("8.1.1", "V_Rcd, beam, kN", 806.76, truss45.VRcd(fcd=16.6, bw=800, d=270) / 1e3),
        Line(
            "8.1.1", "N_Rd, column concrete, kN", 1992, 16.6 * 120, FCD * 100, "300×400 for a 250×400 column"
        ),
    ]


def columns(building: Building) -> list[Line]:
    jacket = _section(500, 500, (603, 30), (515, 160), (515, 340), (603, 470), legs=2)
    caged = SectionCapacity.design(building, "column+cut+angles")
    battens = truss45.VRsd(d=290, Asw_fywd_per_s=np.array([450, 400]) * FYD / 150) / 1e3
    return [
        Line(
            "9.3.1",
            "V_Rd, jacket, kN",
            98.608,
            SectionCapacity.design(building, jacket).shear_kn(model="truss45"),
        ),
        Line(
            "9.3.1",
            "M_Rd, jacket, at N = −718.51 kN, kNm",
            np.nan,
            SectionCapacity.design(building, jacket).moment_knm(-718.51),
            SectionCapacity.design(building, "column+jacket").moment_knm(-718.51),
            "No factor for the interface; either value is above the printed demand of 124.57",
        ),
        Line(
            "9.3.2",
            "M_Rd, angles, at N = −431.17 kN, kNm",
            np.nan,
            _moment_with_angles_outside(),
            caged.moment_knm(-431.17),
            "The angles are put 20 mm outside the faces, and lie 10 mm inside; the demand is 152.84",
        ),
        Line(
            "9.3.2",
            "V_Rsd, battens, kN",
            272.348,
            *battens,
            "450 mm² for the 400 stated: below the printed demand of 246.6",
        ),
    ]


def cfrp(building: Building) -> list[Line]:
    """9.3.3 takes f_ck = 30 MPa and b = 800 mm for a beam of 25 MPa and 700 mm."""
    concrete = building.materials["concrete"].model_copy(update={"fck_mpa": 30.0, "Ec_mpa": None})
    steel = building.materials["steel"].model_copy(update={"Es_mpa": 206_000.0})
    section = _section(800, 300, (AS1_MM2, 30), (AS2_MM2, 270))
    cracked = cracked_stiffness(section, {"concrete": concrete, "steel": steel}, sign=-1)
    real = cracked_stiffness(building.sections["first_support"], building.materials, sign=-1)
    strain, real_strain = (
        35.92 / each.EI_cracked_knm2 * (300 - each.neutral_axis_mm) / 1e3 for each in (cracked, real)
    )
    design = CfrpDesign(b=800, fcd=20, initial_strain=strain)
    fifth, converged = design.iterates(5)[-1], design.root()
    real_design = replace(design, b=700, fcd=FCD, initial_strain=real_strain)
    wrong_beam = "f_ck = 30 MPa and b = 800 mm for 25 MPa and 700 mm"
    return [
        Line(
            "9.3.3",
            "Cracked neutral axis, mm",
            61.781,
            cracked.neutral_axis_mm,
            real.neutral_axis_mm,
            wrong_beam,
        ),
        Line("9.3.3", "Initial strain, ‰", 0.572, 1e3 * strain, 1e3 * real_strain, "The same"),
        Line(
            "9.3.3",
            "x, mm",
            39.81,
            270 * fifth,
            270 * converged,
            "The fifth step of an iteration that has not converged",
        ),
        Line(
            "9.3.3",
            "CFRP area, cm²",
            1.174,
            design.area_mm2(fifth) / 100,
            real_design.area_mm2(real_design.root()) / 100,
            f"Both slips; the iteration alone makes it {design.area_mm2(converged) / 100:.2f}",
        ),
        Line(
            "9.3.3",
            "M_Rd with that CFRP, kNm",
            CFRP_MOMENT_KNM,
            np.nan,
            -_with_cfrp(building, real_strain).moment_knm(sign=-1),
            f"The thesis's own equation gives {design.moment_knm(fifth):.0f} at its x",
        ),
    ]


@dataclass(frozen=True)
class CfrpDesign:
    """The equations of 9.3.3: a block of 0.8·x, and CFRP at its design strength. r is x/d."""

    b: float
    fcd: float
    initial_strain: float
    h, d, d2, f_Rd, E_R, Es = 300, 270, 30, 2950 / 3.11, 165_000, 206_000

    def compressed_stress(self, r: float) -> float:
        strain = (self.initial_strain + self.f_Rd / self.E_R) * (r * self.d - self.d2) / (self.h - r * self.d)
        return min(self.Es * strain, FYD)

    def moment_knm(self, r: float, stress: float | None = None) -> float:
        """About the CFRP."""
        concrete = 0.8 * self.fcd * self.b * self.d * r * (self.h - 0.4 * r * self.d)
        compressed = AS2_MM2 * (self.compressed_stress(r) if stress is None else stress) * (self.h - self.d2)
        return (concrete + compressed - AS1_MM2 * FYD * (self.h - self.d)) / 1e6

    def area_mm2(self, r: float) -> float:
        return (
            0.8 * self.fcd * self.b * self.d * r + AS2_MM2 * self.compressed_stress(r) - AS1_MM2 * FYD
        ) / self.f_Rd

    def root(self, stress: float | None = None) -> float:
        return brentq(lambda r: self.moment_knm(r, stress) - CFRP_MOMENT_KNM, 0.01, 0.9)

    def iterates(self, count: int) -> list[float]:
        """The thesis's trials: r with the compressed bars yielding, their stress at that r, and so on."""
        trials = [self.root(FYD)]
        while len(trials) < count:
            trials.append(self.root(self.compressed_stress(trials[-1])))
        return trials


def _section(b: float, h: float, *layers: tuple[float, float], legs: int = 4) -> Section:
    keys: dict[str, Any] = {"b_mm": b, "h_mm": h, "concrete": "concrete", "steel": "steel"}
    keys["bars"] = [{"area_mm2": area, "depth_mm": depth} for area, depth in layers]
    return Section.model_validate(keys | {"stirrups": {"diameter_mm": 8, "spacing_mm": 150, "legs": legs}})


def _with_cfrp(building: Building, initial_strain: float) -> SectionCapacity:
    section = building.sections["first_support+cfrp"]
    laminate = section.laminates[0].model_copy(update={"initial_strain": initial_strain})
    return SectionCapacity.design(building, section.model_copy(update={"laminates": (laminate,)}))


def _moment_with_angles_outside() -> float:
    """A building file refuses steel outside its section, so this goes straight to the mechanics."""
    area, depth = np.array([[1806.0, 314, 314, 1806], [-20, 30, 220, 270]])[..., None]
    side, one = np.array([250.0]), np.ones((1, 1))
    bars = Bars(area, depth, 0 * area, FYD + 0 * area, 200_000 + 0 * area)
    section = Sections(
        Curve(), False, side, side, side / 2, Blocks(250 * one, 0 * one, 250 * one, FCD * one), bars
    )
    return float(ultimate_state(section, np.array([-431.17e3]), np.ones(1)).moment[0]) / 1e6

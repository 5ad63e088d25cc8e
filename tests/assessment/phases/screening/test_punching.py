"""Punching at the columns of frames, and the doubts on what a frame does not show."""

import math

import pytest

from assessment import InputError, assess
from assessment.phases import verify


def strip(one_frame, b_mm, q_kn_m, stirrups=None, heads=(), loads=(), **frame):
    """Two spans of 6 m and 290 mm deep, with 1% of top bars, on pin-ended columns of 300 × 500 mm."""
    bars = [{"area_mm2": 2.5 * b_mm, "depth_mm": depth} for depth in (40, 250)]
    slab = {"b_mm": b_mm, "h_mm": 290, "concrete": "concrete", "steel": "steel", "bars": bars}
    tables = {"sections": {"slab": slab | ({"stirrups": stirrups} if stirrups else {})}, "slab_heads": heads}
    frame = frame or {"columns": [{"section": "main", "hinges": "both"}], "supports": [{"kind": "brace"}]}
    loads = [{"action": "floor", "q_kn_m": q_kn_m}, *loads]
    return one_frame([0, 6, 12], loads, beams=[{"section": "slab"}], tables=tables, **frame)


def found(building):
    checks = verify(building, last_phase=1).checks
    return {check.member: check.phase1 for check in checks if check.mode == "punching"}


def kinds(building):
    return [doubt.kind for doubt in verify(building, last_phase=1).doubts]


def test_the_flat_slab_of_the_fault_case_fails_by_calculation(cases):
    result = assess(cases / "faults" / "verdict" / "flat-slab" / "building.toml", last_phase=1)
    worst = min(result.verification.checks, key=lambda check: check.severity)
    assert (result.verdict, worst.member, worst.mode) == ("inadequate", "C1", "punching")
    # The range of the case's README.
    assert 1.3 <= worst.phase1.utilisation <= 1.5


def test_an_interior_column_by_hand(one_frame):
    """R = 1.25·q·L, u1 = 2(c1 + c2) + 4πd and v = 0.12·k·(100ρ·f_ck)^⅓, with β = 1.15."""
    middle = found(strip(one_frame, 4000, 40))["B1"]
    assert middle.forces["V_kn"] == pytest.approx(1.35 * 1.25 * 40 * 6, rel=5e-3)
    resistance_kn = 0.12 * (1 + math.sqrt(0.8)) * 25 ** (1 / 3) * (1600 + 1000 * math.pi) * 0.25
    assert middle.utilisation == pytest.approx(1.15 * middle.forces["V_kn"] / resistance_kn)


def test_an_end_columns_moment_is_towards_the_inside_at_either_end(one_frame):
    ends = found(strip(one_frame, 4000, 40, columns=[{"section": "main"}]))
    assert ends["A1"].forces["M_knm"] > 50
    assert ends["C1"].forces == pytest.approx(ends["A1"].forces)


def test_an_overhang_lengthens_the_perimeter_until_the_column_is_interior(one_frame):
    def resistance_kn(overhang_m):
        frame = {"columns": [{"section": "main", "lines": ["A", "B"], "hinges": "both"}]}
        frame |= {"lines_m": {"A": 0, "B": 6, "C": 6 + overhang_m}, "supports": [{"kind": "brace"}]}
        return found(strip(one_frame, 4000, 40, **frame))["B1"].resistance["V_kn"]

    per_mm = 0.12 * (1 + math.sqrt(0.8)) * 25 ** (1 / 3) * 0.25
    # Figure 6.15 with 250 mm past the face, and Figure 6.13.
    assert resistance_kn(0.5) == pytest.approx(per_mm * (300 + 2 * 750 + 500 * math.pi) / 1.4)
    assert resistance_kn(1.5) == pytest.approx(per_mm * (1600 + 1000 * math.pi) / 1.15)


def test_the_heads_give_what_the_frame_does_not_show(one_frame):
    def utilisation(**head):
        return found(strip(one_frame, 4000, 40, heads=[{"columns": ["B*"], **head}]))["B1"].utilisation

    plain, u1 = utilisation(), 1600 + 1000 * math.pi
    assert utilisation(rho_across_percent=0.5) == pytest.approx(plain * 2 ** (1 / 6))
    assert utilisation(capital_mm=[900, 900]) == pytest.approx(plain * u1 / (u1 + 2000))
    assert utilisation(along_edge=True) == pytest.approx(plain * 1.4 / 1.15 * u1 / (1100 + 500 * math.pi))
    assert utilisation(openings=[{"centre_mm": [0, -600], "size_mm": [400, 400]}]) > 1.1 * plain
    bars = {
        "diameter_mm": 12,
        "legs": 16,
        "perimeters": 6,
        "spacing_mm": 180,
        "first_mm": 100,
        "steel": "steel",
    }
    assert utilisation(reinforcement=bars) == pytest.approx(plain / 1.5)
    with pytest.raises(InputError, match=r"slab_heads\[1\].columns"):
        utilisation(columns=["Z1"])


def test_wind_from_the_other_side_reaches_the_supports(one_frame):
    """One way it moves the reaction of A1 inwards, which eq. 6.44 ignores, and the other way outwards."""

    def with_wind(*H_kn):
        loads = [{"action": "wind", "lines": "A", "H_kn": H, "case": str(H)} for H in H_kn]
        frame = {"columns": [{"section": "main", "lines": ["A"]}], "lines_m": {"A": 0, "B": 6}}
        frame["supports"] = [{"kind": "roller", "lines": ["B"], "levels": 1}]
        heads = [{"along_edge": False}]
        return strip(one_frame, 4000, 20, heads=heads, loads=loads, **frame)

    both = found(with_wind(150, -150))["A1"].utilisation
    assert both > 1 > found(with_wind(-150))["A1"].utilisation
    (doubt,) = [
        each for each in verify(with_wind(-150), last_phase=1).doubts if each.kind == "wind-direction"
    ]
    assert doubt.figures["A1"] >= both * (1 - 1e-9)


def test_a_slab_is_doubted_once_it_would_fail_along_an_edge(one_frame):
    assert kinds(strip(one_frame, 4000, 20)) == []
    (doubt,) = verify(strip(one_frame, 4000, 50), last_phase=1).doubts
    assert doubt.figures["B1"] < 1
    assert "along the slab's edge" in doubt.finding.en
    assert kinds(strip(one_frame, 4000, 50, heads=[{"along_edge": False}])) == []


@pytest.mark.parametrize("b_mm", [600, 900, 1200])
def test_a_flat_beam_with_stirrups_that_passes_in_shear_is_no_doubt(one_frame, b_mm):
    building = strip(one_frame, b_mm, 55, {"diameter_mm": 8, "spacing_mm": 100, "legs": 4})
    verification = verify(building, last_phase=1)
    assert 0.8 < max(check.phase1.utilisation for check in verification.checks if check.mode == "shear") < 1
    assert not verification.doubts
    assert all(check.phase1.passes for check in verification.checks if check.mode == "punching")


def test_heavy_stirrups_do_not_clear_a_wide_beam_past_the_limit_of_punching(one_frame):
    assert not found(strip(one_frame, 1200, 130, {"diameter_mm": 12, "spacing_mm": 80, "legs": 6}))[
        "B1"
    ].passes


def test_a_wide_slab_on_supports_that_are_not_described_is_doubted(one_frame, one_member):
    supports = {"supports": [{"kind": "pinned"}]}
    assert "punching" in kinds(strip(one_frame, 5000, 70, **supports))
    assert kinds(strip(one_frame, 1000, 20, **supports)) == []
    bars = [{"area_mm2": 12_500, "depth_mm": depth} for depth in (40, 250)]
    slab = {"b_mm": 5000, "h_mm": 290, "bars": bars}
    assert kinds(one_member({"floor": {"V_kn": 300, "M_knm": -200}}, section=slab)) == ["punching"]

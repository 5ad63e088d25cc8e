"""Punching at the supports that a file lists, against Anejo 19 6.4 worked by hand."""

import math

import numpy as np
import pytest

from assessment import InputError, assess, parse_building, write_report
from assessment.codes import punching
from assessment.phases import verify

D = 200.0
V_RDC = 0.12 * 2 * 25 ** (1 / 3)
"""Eq. 6.47 with d = 200 mm, ρ = 1% and f_ck = 25 MPa."""
LINKS = {"diameter_mm": 8, "legs": 12, "perimeters": 5, "spacing_mm": 150, "first_mm": 80, "steel": "steel"}


def slab(forces, tables=None, **keys):
    support = {"id": "P", "position": "interior", "d_mm": D, "rho_percent": 1.0, "concrete": "concrete"}
    support |= {} if "diameter_mm" in keys else {"column_mm": [400, 300]}
    forces = {"floor": forces} if "V_kn" in forces else forces
    actions = {"floor": {"kind": "permanent"}, "use": {"kind": "imposed", "category": "A"}}
    materials = {"concrete": {"kind": "concrete", "fck_mpa": 25}, "steel": {"kind": "rebar", "fyk_mpa": 500}}
    content = {
        "name": "Slab",
        "materials": materials,
        "actions": {name: actions.get(name) for name in forces},
    }
    return parse_building(content | {"slab_supports": [support | keys | {"forces": forces}]} | (tables or {}))


def effective_perimeter(V_kn=100, M_knm=0, M_lateral_knm=0, **keys):
    """V_Rd/(v_Rd,c·d), which is u1/β with no reinforcement."""
    building = slab({"V_kn": V_kn, "M_knm": M_knm, "M_lateral_knm": M_lateral_knm}, **keys)
    (check,) = verify(building, last_phase=1).checks
    return 1e3 * check.phase1.resistance["V_kn"] / (V_RDC * D)


def test_the_car_park_of_the_reference_cases(cases, tmp_path):
    result = assess(cases / "floors" / "car-park.toml")
    (check,) = result.verification.checks
    assert check.phase1.utilisation == pytest.approx(1.1872, abs=1e-4)
    assert (result.verdict, check.resistance_model, check.ductile) == (
        "inadequate",
        "theta_R_punching",
        False,
    )
    assert result.verification.trace(check)[-1].value == pytest.approx(check.phase1.utilisation)
    write_report(result, tmp_path, language="es")
    assert "pilar interior 350" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_interior_columns_by_eqs_6_39_and_6_42():
    u1, W1 = 1400 + 4 * math.pi * D, 400**2 / 2 + 400 * 300 + 4 * 300 * D + 16 * D**2 + 2 * math.pi * D * 400
    k = 0.6 + 0.1 / 3
    assert effective_perimeter(M_knm=-20) == pytest.approx(u1 / (1 + k * 200 * u1 / W1))
    circle = math.pi * (400 + 4 * D) / (1 + 0.6 * math.pi * 250 / (400 + 4 * D))
    assert effective_perimeter(M_knm=20, M_lateral_knm=15, diameter_mm=400) == pytest.approx(circle)


@pytest.mark.parametrize("side", [300, 400, 600])
def test_two_moments_at_a_square_column_are_near_eq_6_43(side):
    u1 = 4 * side + 4 * math.pi * D
    beta = u1 / effective_perimeter(M_knm=20, M_lateral_knm=15, column_mm=[side, side])
    assert beta == pytest.approx(1 + 1.8 * 250 / (side + 4 * D), rel=0.02)


def test_edges_and_corners_by_eqs_6_44_to_6_46():
    u1, reduced = 1100 + 2 * math.pi * D, 700 + 2 * math.pi * D
    assert effective_perimeter(M_knm=30, position="edge") == pytest.approx(reduced)
    # Eq. 6.45, and Table 6.1 at c1/2c2 = 2/3.
    W = 300**2 / 4 + 400 * 300 + 4 * 400 * D + 8 * D**2 + math.pi * D * 300
    beta = u1 / reduced + 0.5 * u1 / W * 150
    assert effective_perimeter(M_knm=30, M_lateral_knm=-15, position="edge") == pytest.approx(u1 / beta)
    corner = effective_perimeter(M_knm=30, M_lateral_knm=30, position="corner")
    assert corner == pytest.approx(350 + math.pi * D)
    for position, inwards in (("edge", reduced), ("corner", corner)):
        assert effective_perimeter(M_knm=-1e-3, position=position) == pytest.approx(inwards)
        assert effective_perimeter(M_knm=-40, position=position) < 0.8 * inwards


@pytest.mark.parametrize(("c1", "c2"), [(400, 300), (1500, 200), (0, 0)])
def test_the_moduli_at_a_corner_are_the_integral_of_eq_6_40(c1, c2):
    along = (np.arange(2000) + 0.5) / 2000
    x = np.concatenate([c1 * along, c1 + 2 * D * np.sin(along * math.pi / 2), np.full(2000, c1 + 2 * D)])
    lengths = np.repeat([c1, math.pi * D, c2], 2000) / 2000
    found = punching.perimeters("corner", c1=c1, c2=c2, d=D, beyond=(0, 0)).W1
    assert found == pytest.approx(np.abs(x - np.average(x, weights=lengths)) @ lengths, rel=1e-5)


def test_the_values_of_table_6_1():
    shares = [punching.k(c1=ratio, c2=1) for ratio in (0.2, 0.5, 1, 2, 3, 5)]
    assert shares == [0.45, 0.45, 0.6, 0.7, 0.8, 0.8]
    # Along an edge: 6.4.3(4) reads the table at c1/2c2.
    assert punching.moment_shares("edge", c1=600, c2=300)[1] == 0.6
    assert punching.moment_shares("edge", c1=300, c2=600)[1] == 0.45


def test_an_opening_shades_the_perimeter_between_its_tangents():
    def left(centre, size):
        openings = [{"centre_mm": centre, "size_mm": size}]
        return effective_perimeter(diameter_mm=400, openings=openings) / (math.pi * (400 + 4 * D))

    assert left([800, 0], [400, 600]) == pytest.approx(1 - math.atan(300 / 600) / math.pi, abs=1e-3)
    # Figure 6.14 widens a radial slot to √(l1·l2).
    assert left([0, -1000], [200, 800]) == pytest.approx(1 - math.atan(200 / 600) / math.pi, abs=1e-3)
    assert left([200 + 6 * D + 201, 0], [400, 600]) == pytest.approx(1)


def test_an_opening_at_an_edge_column_shades_the_inner_side():
    openings = [{"centre_mm": [900, 0], "size_mm": [200, 320]}]
    u1, lost = 1100 + 2 * math.pi * D, 2 * 600 * 160 / 800
    found = effective_perimeter(position="edge", openings=openings) / effective_perimeter(position="edge")
    assert found == pytest.approx(1 - lost / u1, abs=2e-3)


def test_reinforcement_by_eqs_6_52_to_6_54():
    u1, legs = 1400 + 4 * math.pi * D, 12 * math.pi * 16
    steel = 1.5 * legs / 150 * 300 / V_RDC
    assert effective_perimeter(reinforcement=LINKS) == pytest.approx(0.75 * u1 + steel)
    heavy = LINKS | {"diameter_mm": 16}
    assert effective_perimeter(reinforcement=heavy) == pytest.approx(1.5 * u1)
    outer = 1400 + 2 * math.pi * (230 + 1.5 * D)
    assert effective_perimeter(reinforcement=heavy | {"perimeters": 2}) == pytest.approx(outer)
    assert effective_perimeter(reinforcement=heavy | {"spacing_mm": 200}) == pytest.approx(u1)
    bent = {"diameter_mm": 16, "legs": 8, "perimeters": 1, "first_mm": 150, "angle_deg": 45, "steel": "steel"}
    assert effective_perimeter(reinforcement=bent) == pytest.approx(1400 + 2 * math.pi * 450)


def test_a_small_column_crushes_the_slab_by_eq_6_53():
    crushing = 0.4 * 0.54 * 25 / 1.5 * 400
    assert effective_perimeter(column_mm=[100, 100]) == pytest.approx(crushing / V_RDC)


def test_corrosion_thins_the_top_bars_and_the_links():
    corrosion = {"corrosion": [{"members": ["P"], "section_loss": 0.2, "stirrup_loss": 0.1}]}
    u1, steel = 1400 + 4 * math.pi * D, 1.5 * 12 * math.pi * 16 / 150 * 300 / V_RDC
    assert effective_perimeter(tables=corrosion) == pytest.approx(u1 * 0.8 ** (1 / 3))
    reinforced = effective_perimeter(tables=corrosion, reinforcement=LINKS)
    assert reinforced == pytest.approx(0.75 * u1 * 0.8 ** (1 / 3) + 0.9 * steel)


def test_a_load_test_raises_its_beta():
    test = {"members": ["P"], "action": "use", "load_factor": 2.5, "status": "survived"}
    forces = {"floor": {"V_kn": 220, "M_knm": 5}, "use": {"V_kn": 200, "M_knm": 10}}
    (result,) = verify(slab(forces, {"load_tests": [test]})).load_tests
    assert result.beta_after > result.beta_required > result.beta_before


def test_with_no_new_information_phase_3_agrees_with_phase_1():
    generator = np.random.default_rng(0)
    for position in ("interior", "edge", "corner") * 2:
        V, M, lateral = generator.uniform((80, -30, -20), (200, 30, 20))
        each = {"V_kn": V, "M_knm": M, "M_lateral_knm": lateral}
        keys = {"position": position} | ({"reinforcement": LINKS} if V > 140 else {})
        found = verify(slab({"floor": each, "use": each}, **keys))
        (check,) = found.checks
        assert check.verdict == check.phase1.verdict
        assert found.trace(check)[-1].value == pytest.approx(check.phase1.utilisation)


@pytest.mark.parametrize("position", ["edge", "corner"])
def test_a_given_moment_that_the_slab_cannot_pass_is_a_doubt(position):
    """Eqs. 6.44 and 6.46 do not read an inward moment. The limit is that of EN 1992-1-1 I.1.2(5)."""
    limit_knm = 0.17 * (700 if position == "edge" else 500) * D**2 * 25 / 1e6
    for ratio, verdict in ((0.99, "adequate"), (1.01, "undetermined")):
        building = slab({"V_kn": 50, "M_knm": ratio * limit_knm / 1.35}, position=position)
        result = assess(building, last_phase=1, options=False)
        assert result.verdict == verdict
    (doubt,) = result.doubts
    assert (doubt.kind, doubt.figures) == ("slab-edge-moment", {"P": pytest.approx(1.01)})


def test_v_min_does_not_pass_a_support_whose_top_bars_cannot_carry_it():
    """Johansen's fan, 2π·(m + m′)."""

    def assessed(loss):
        tables = {"corrosion": [{"members": ["P"], "section_loss": loss}]}
        return assess(slab({"V_kn": 200}, tables), last_phase=1, options=False)

    assert assessed(0.5).verdict == "adequate"
    fan_kn = 4 * math.pi * 0.001 * 500 / 1.15 * 0.9 * D**2 / 1e3
    (doubt,) = assessed(0.9).doubts
    assert (doubt.kind, doubt.figures) == ("slab-top-bars", {"P": pytest.approx(270 / fan_kn)})
    assert assessed(1.0).verdict == "undetermined"


def test_a_support_with_no_moment_is_warned_of():
    assert any(
        "No moment is given at P" in note.en for note in assess(slab({"V_kn": 100}), last_phase=1).warnings
    )
    assert effective_perimeter(approximate_beta=True) == pytest.approx((1400 + 4 * math.pi * D) / 1.15)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"rho_percent": [0.009, 0.01]}, "a percentage, not a ratio"),
        ({"d_mm": 0.2}, "another unit"),
        ({"diameter_mm": 300, "column_mm": [300, 300]}, "either `column_mm"),
        ({"concrete": "steel"}, "there is no concrete 'steel'"),
        ({"overhang_mm": [100, 0]}, "no edge"),
        ({"openings": [{"centre_mm": [100, 0], "size_mm": [300, 300]}]}, "overlaps the column"),
        ({"reinforcement": LINKS | {"perimeters": 1}}, "two perimeters"),
    ],
)
def test_bad_input_is_refused(keys, cause):
    with pytest.raises(InputError, match=cause):
        effective_perimeter(**keys)


@pytest.mark.parametrize("position", ["interior", "edge", "corner"])
@pytest.mark.parametrize("M_knm", [150, -150])
def test_a_moment_with_next_to_no_reaction_takes_the_worse_sense(position, M_knm):
    """Each sense by itself is from 6.4.3 short of an eccentricity of 10 m, less its reaction's share."""

    def utilisation(V_kn):
        found = verify(slab({"V_kn": V_kn, "M_knm": M_knm}, position=position), last_phase=1)
        (check,) = found.checks
        assert found.trace(check)[-1].value == pytest.approx(check.phase1.utilisation, rel=1e-3)
        return check.phase1.utilisation

    worse = max(2 * utilisation(sense * 16) - utilisation(sense * 32) for sense in (1, -1))
    assert [utilisation(V_kn) for V_kn in (-0.001, 0.001)] == pytest.approx([worse, worse], rel=1e-3)


@pytest.mark.parametrize(
    ("position", "rho_percent", "floor", "wind", "least_beta"),
    [
        ("corner", 0.9, (92, -14), (-59, 42), 2.125),
        ("edge", 0.7, (92, -35), (-64, 98), 1.721),
        ("edge", 1.7, (70, 1), (-46, 59), 2.061),
    ],
)
def test_a_support_fails_where_the_wind_cancels_its_reaction(position, rho_percent, floor, wind, least_beta):
    """The expected β is the distance that differential evolution finds on the limit state."""
    forces = {"floor": floor, "wind": wind}
    building = slab(
        {name: {"V_kn": V, "M_knm": M} for name, (V, M) in forces.items()},
        {"actions": {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}}},
        position=position,
        rho_percent=rho_percent,
    )
    (check,) = verify(building, confirm=False).checks
    assert (check.verdict, check.phase3.least_beta) == ("inadequate", pytest.approx(least_beta, abs=0.01))


def test_a_support_fails_where_the_wind_reverses_its_reaction_and_both_moments():
    """The expected β is the distance that differential evolution finds on the limit state."""
    forces = {"floor": (90, -96, 234), "wind": (-111, 50, -159)}
    building = slab(
        {
            name: dict(zip(("V_kn", "M_knm", "M_lateral_knm"), own, strict=True))
            for name, own in forces.items()
        },
        {"actions": {"floor": {"kind": "permanent"}, "wind": {"kind": "wind"}}},
        rho_percent=1.65,
    )
    (check,) = verify(building, confirm=False).checks
    assert check.phase3.least_beta == pytest.approx(3.55, abs=0.01)

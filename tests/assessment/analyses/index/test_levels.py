"""Each level on small buildings, against the formulas of HOKYO and JBDPA worked by hand."""

from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assessment.analyses.index import seismic_index
from assessment.analyses.nonlinear import pushover
from assessment.building import parse_building
from assessment.core.errors import InputError
from assessment.modes import SectionCapacity

BRACE = {
    "kind": "brace",
    "area_mm2": 4563,
    "radius_of_gyration_mm": 78.8,
    "buckling_length_mm": 4104,
    "angle_deg": 39.3,
    "fy_mpa": 320,
}
AT = 3 * 201.0619
"""Three bars of 16 mm."""


def section(h=400, bars="3Ø16", spacing=100, **keys):
    return {
        "b_mm": 400,
        "h_mm": h,
        "concrete": "concrete",
        "steel": "steel",
        "bars": [{"bars": bars, "depth_mm": 50}, {"bars": bars, "depth_mm": h - 50}],
        "stirrups": {"diameter_mm": 8, "spacing_mm": spacing},
        **keys,
    }


def building(index, sections=None, **tables):
    return parse_building(
        {
            "name": "Test",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": 20},
                "steel": {"kind": "rebar", "fyk_mpa": 400},
            },
            "actions": {"dead": {"kind": "permanent"}},
            "sections": {"column": section(), "beam": section(700, "5Ø25")} | (sections or {}),
            "index": {
                key: value
                for key, value in ({"Iso": 1.0, "SD": 1.0, "T": 1.0} | index).items()
                if value is not None
            },
            **tables,
        }
    )


def one_storey(sections=None, index=None, **contents):
    storeys = [{"storey": 1, "direction": way, "weight_above_kn": 1000, **contents} for way in "xy"]
    return seismic_index(
        building({"storey_count": 1, "column_mechanism": True, "storeys": storeys} | (index or {}), sections)
    )


def column(height_m, N_kn=-400, **keys):
    return {"section": "column", "clear_height_m": height_m, "N_kn": N_kn, **keys}


def groups(*pairs, **keys):
    return [{"strength_kn": strength, "F": F, **keys} for strength, F in pairs]


def frames(**keys):
    portal = {
        "name": "F",
        "lines_m": {"A": 0, "B": 5},
        "levels_m": [3.35],
        "self_weight": False,
        "columns": [{"section": "column"}],
        "beams": [{"section": "beam"}],
        "loads": [{"action": "dead", "P_kn": 400}],
    }
    return [portal | keys]


def Mu(N_kn, at=AT):
    return (0.8 * at * 400 * 400 + 0.5 * 1e3 * N_kn * 400 * (1 - 1e3 * N_kn / (400 * 400 * 20))) / 1e6


def Qsu(N_kn, h0_mm, spacing=100, at=AT):
    concrete = 0.053 * (100 * at / 400**2) ** 0.23 * (18 + 20) / (min(max(h0_mm / 2 / 350, 1), 3) + 0.12)
    return (concrete + 0.85 * sqrt(100.531 / (400 * spacing) * 400) + 0.1 * N_kn / 160) * 400 * 320 / 1e3


def energy_F(mu):
    return sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu))


def test_a_column_that_yields_in_bending():
    member = one_storey(columns=[column(1.8, count=3)]).storeys[0].members[0]
    Qmu = 2 * Mu(400) / 1.8
    assert (member.mode, member.Qsu_kn) == ("bending", pytest.approx(Qsu(400, 1800), rel=1e-5))
    assert member.strength_kn == pytest.approx(3 * Qmu, rel=1e-5)
    assert pytest.approx(energy_F(1 + 10 * (Qsu(400, 1800) / Qmu - 1)), rel=1e-4) == member.F


def test_a_column_that_fails_in_shear():
    """At h0/D = 2.5 it would yield halfway between drifts of 1/250 and 1/150."""
    member = one_storey(columns=[column(1.0)]).storeys[0].members[0]
    drift = (Qsu(400, 1000) / (2 * Mu(400) / 1.0) - 0.3) / 0.7 * (1 / 250 + 1 / 150) / 2
    assert (member.mode, member.strength_kn) == ("shear", pytest.approx(Qsu(400, 1000), rel=1e-5))
    assert pytest.approx(1 + 0.27 * (drift - 1 / 250) / (1 / 150 - 1 / 250), rel=1e-4) == member.F


@pytest.mark.parametrize(
    ("changes", "height_m", "N_kn", "F"),
    [
        ({}, 0.8, -400, 0.8),
        ({}, 4, -400, 3.2),
        ({"spacing": 130}, 4, -400, energy_F(150 / 50)),
        ({"bars": "4Ø25"}, 6, -400, 1.0),
        ({}, 4, -1200, energy_F(150 / 30 * (30 / 250) ** 0.5)),
        ({}, 4, -1600, 1.0),
        ({}, 4, -4000, 0.8),
    ],
    ids=["short", "ductile", "buckling bars", "heavy steel", "compressed", "very compressed", "crushed"],
)
def test_the_caps_on_a_columns_ductility(changes, height_m, N_kn, F):
    result = one_storey({"column": section(**changes)}, columns=[column(height_m, N_kn)])
    assert pytest.approx(F) == result.storeys[0].F


@pytest.mark.parametrize("N_kn", [0, 400, 1200])
def test_the_unverified_moment_formula_is_near_strain_compatibility(N_kn):
    member = one_storey(columns=[column(3, -N_kn)]).storeys[0].members[0]
    exact = SectionCapacity(building({}), "column").moment_knm(-N_kn)
    assert member.Qmu_kn * 3 / 2 == pytest.approx(exact, rel=0.10)


def test_members_that_have_not_yielded_give_only_a_part():
    """α is 0.51 at F = 0.8 and 0.72 at F = 1 for columns, and 0.65 at F = 0.8 for walls."""
    brittle = one_storey(groups=groups((100, 0.8), (200, 2.0)) + groups((300, 1.0), kind="walls")).storeys[0]
    assert pytest.approx((0.1 + 0.51 * 0.2 + 0.65 * 0.3, 0.8)) == (brittle.C, brittle.F)
    assert pytest.approx(0.1 + 0.72 * 0.2) == one_storey(groups=groups((100, 1.0), (200, 2.0))).storeys[0].E0


def test_groups_of_unequal_ductility_combine_only_if_the_first_are_not_vital():
    pairs = ((400, 1.27), (200, 2.0), (150, 3.0))
    redundant, vital = (one_storey(groups=groups(*pairs, vital=flag)).storeys[0] for flag in (False, True))
    assert redundant.E0 == vital.E0 == pytest.approx(0.75 * 1.27)
    pairs = ((500, 1.0), (20, 2.0), (200, 3.2))
    redundant, vital = (one_storey(groups=groups(*pairs, vital=flag)).storeys[0] for flag in (False, True))
    assert pytest.approx(sqrt((0.5 + 0.72 * 0.02) ** 2 + 0.64**2)) == redundant.E0
    assert pytest.approx(0.5 + 0.72 * 0.22) == vital.E0


def test_the_first_level():
    wall = {"concrete": "concrete", "thickness_mm": 150, "length_m": 2, "boundary_columns": 2}
    columns, first = [column(2.4), column(2.5)], {"level": "first"}
    assert pytest.approx(0.16 * (1 + 0.7)) == one_storey(index=first, columns=columns).storeys[0].E0
    assert (
        pytest.approx(0.9 + 0.7 * 0.272)
        == one_storey(index=first, columns=columns, walls=[wall]).storeys[0].E0
    )
    short = one_storey(index=first, columns=[*columns, column(0.8)], walls=[wall]).storeys[0]
    assert pytest.approx(0.8 * (0.24 + 0.7 * 0.9 + 0.5 * 0.272)) == short.E0
    spare = one_storey(index=first, columns=[*columns, column(0.8, vital=False)], walls=[wall]).storeys[0]
    assert pytest.approx(0.9 + 0.7 * 0.272) == spare.E0


def test_every_unverified_constant_can_be_replaced():
    index = {"level": "first", "constants": {"tau_column_mpa": 0.5}}
    assert pytest.approx(0.08) == one_storey(index=index, columns=[column(2)]).storeys[0].C


def test_irregularity_and_age():
    index = {"SD": None, "T": None, "irregularity": {"plan": "c", "soft_storey": "b"}, "age_years": 35}
    storey = one_storey(index=index, groups=groups((500, 2.0))).storeys[0]
    assert storey.Is == pytest.approx(1.0 * (1 - 0.2 * 0.5) * 0.9 * 0.8)
    assert one_storey(index=index, groups=groups((500, 2.0)), SD=0.5).storeys[0].Is == pytest.approx(0.4)


@pytest.mark.parametrize(
    ("site", "Iso"),
    [
        ({"zone": 1, "soil": "S3", "occupancy": "special", "height_m": 10}, 1.44),
        (
            {"zone": 2, "soil": "S1", "occupancy": "normal", "height_m": 16},
            0.75 * (0.3 / (0.073 * 8)) ** (2 / 3),
        ),
        ({"zone": 1, "soil": "S1", "occupancy": "essential", "Co": 2}, 1.2),
    ],
)
def test_iso_from_ntds_94(site, Iso):
    result = one_storey(index={"Iso": None, "site": site}, groups=groups((500, 2.0)))
    assert result.Iso == pytest.approx(Iso)
    assert any("NTDS 94" in note.en and "unverified" in note.en for note in result.warnings)


@pytest.mark.parametrize(
    ("index", "words"),
    [
        ({"SD": None}, "SD is not given"),
        ({"T": None}, "T is not given"),
        ({"column_mechanism": None}, "column mechanism is not confirmed"),
        ({"column_mechanism": False}, "does not hold"),
        ({"storey_count": 2}, "2x and 2y are not evaluated"),
        ({"storey_count": 7}, "up to six storeys"),
    ],
)
def test_a_pass_outside_the_methods_limits_is_not_adequate(index, words):
    assert one_storey(groups=groups((500, 2.0))).verdict == "adequate"
    result = one_storey(index=index, groups=groups((500, 2.0)))
    assert (result.verdict, words in result.headline.en) == ("undetermined", True)


def test_braces_cannot_count_on_more_ductility_than_vital_columns_have():
    result = one_storey(index={"strengthening": {"x": BRACE}, "Iso": 2.0}, groups=groups((200, 1.0)))
    storey = result.storeys[0]
    assert (storey.F_strengthened, storey.additional_strength_kn) == pytest.approx((1.0, 1800))
    assert storey.elements_needed == 2  # each gives 0.72 of its 2,144 kN at that drift
    assert any("vital members fail before" in note.en for note in result.warnings)


@given(
    pairs=st.lists(
        st.tuples(st.floats(10, 500), st.sampled_from([0.8, 1.0, 1.1, 1.27, 2.0, 3.2])),
        min_size=1,
        max_size=5,
    ),
    vital=st.booleans(),
    Iso=st.floats(0.2, 4),
)
def test_the_braces_needed_are_enough_and_one_fewer_is_not(pairs, vital, Iso):
    def rated(**placed):
        index = {"Iso": Iso, "strengthening": {"x": BRACE | {"area_mm2": 500} | placed}}
        return one_storey(index=index, groups=groups(*pairs, vital=vital)).storeys[0]

    storey = rated()
    assert storey.Is_after >= Iso * (1 - 1e-6)
    assert storey.elements_needed == 0 or rated(placed=[storey.elements_needed - 1]).Is_after < Iso


def test_a_frame_gives_what_its_columns_give_one_by_one():
    storey = seismic_index(building({}, frames=frames())).storeys[0]
    assert (storey.weight_above_kn, storey.C) == pytest.approx((800, 2 * 2 * Mu(400) / 3 / 800), rel=1e-5)
    beam = SectionCapacity(building({}), "beam").moment_knm()
    assert storey.mechanism_ratio == pytest.approx(Mu(400) / beam, rel=1e-5)


def test_a_pinned_foot_halves_a_column():
    pinned = frames(columns=[{"section": "column", "hinges": "start"}])
    assert (
        pytest.approx(2 * Mu(400) / 3 / 800, rel=1e-5)
        == seismic_index(building({}, frames=pinned)).storeys[0].C
    )


def test_a_column_that_passes_a_level_counts_in_both_storeys_with_its_whole_height():
    tall = frames(
        lines_m={"A": 0, "B": 5, "C": 10},
        levels_m=[3.35, 6.35],
        beams=[{"section": "beam", "levels": 2}, {"section": "beam", "bays": "AB"}],
    )
    lower, upper = (each.members for each in seismic_index(building({"level": "first"}, frames=tall)).storeys)
    assert [each.name for each in lower] == ["A1", "B1", "C2"]
    assert [each.strength_kn for each in upper] == pytest.approx([160, 160, 0.7 * 160])


def test_weak_beams_are_outside_the_second_level():
    result = seismic_index(building({"Iso": 0.1}, {"beam": section(300, "2Ø12")}, frames=frames()))
    assert result.storeys[0].mechanism_ratio > 1.2
    assert "does not hold in storeys 1x" in result.headline.en


def test_a_parapet_makes_a_column_brittle_in_either_table():
    by_index = building({"clear_heights_m": {"A*": 0.7}}, frames=frames())
    by_detailing = building(
        {}, frames=frames(), detailing={"zone": 4, "members": [{"members": "A1", "clear_length_m": 0.7}]}
    )
    for each in (by_index, by_detailing):
        assert seismic_index(each).storeys[0].F == 0.8
    spared = building({"clear_heights_m": {"A*": 0.7}, "redundant": "A1"}, frames=frames())
    assert seismic_index(spared).storeys[0].F > 2


def test_the_detailed_level_takes_the_pushovers_storey():
    portal = building(
        {"level": "detailed", "constants": {"F_max": 50}}, frames=frames(), pushover={"p_delta": False}
    )
    storey, pushed = seismic_index(portal).storeys[0], pushover(portal).pushes[0].storeys[0]
    assert storey.Is == pytest.approx(pushed.shear_kn / 800 * pushed.ultimate_drift_m / pushed.yield_drift_m)
    assert (storey.is_lower_bound, storey.failure_mode) == (False, "column bending")
    # The same mechanism as the second level's, with median strengths for characteristic ones.
    assert 1 < storey.C / seismic_index(portal, level="second").storeys[0].C < 1.25


@pytest.mark.parametrize(
    ("index", "words"),
    [
        ({"Iso": None}, "give `Iso`"),
        ({"storey_count": None}, "index.storey_count: missing"),
        ({"age_years": 30}, "give `T` or `age_years`"),
        ({"constants": {"tau_colum_mpa": 1}}, "did you mean 'tau_column_mpa'"),
        ({"SD": None, "irregularity": {"soft": "c"}}, "did you mean 'soft_storey'"),
        ({"level": "detailed"}, "needs `[[frames]]`"),
        ({"storeys": [{"storey": 2, "direction": "x", "weight_above_kn": 9}]}, "the building has 1 storeys"),
        ({"storeys": [{"storey": 1, "direction": "x"}]}, "weight_above_kn: missing"),
        ({"storeys": [{"storey": 1, "direction": "x", "weight_above_kn": 9}]}, "has nothing that resists"),
        ({"storeys": [{"storey": 1, "direction": "x"}] * 2}, "given twice"),
        ({"storeys": [{"storey": 1, "direction": "x", "columns": [column(3, 400)]}]}, "positive in tension"),
        ({"strengthening": {"x": BRACE | {"buckling_length_mm": 4.1}}}, "another unit"),
    ],
)
def test_bad_input_names_its_place_and_cause(index, words):
    with pytest.raises(InputError) as error:
        one_storey(index=index, groups=groups((500, 2.0)))
    assert words in str(error.value)

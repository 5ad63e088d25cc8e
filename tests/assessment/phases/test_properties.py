"""Identities of the method, which hold for any section (docs/method.md)."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from assessment import open_executor
from assessment.phases import running, verify


@st.composite
def members(draw):
    b, h = draw(st.floats(200, 700)), draw(st.floats(250, 800))
    top, bottom = (draw(st.floats(0.002, 0.02)) * b * h for _ in range(2))
    section = {
        "b_mm": b,
        "h_mm": h,
        "bars": [{"area_mm2": top, "depth_mm": 40}, {"area_mm2": bottom, "depth_mm": h - 40}],
        "stirrups": {"diameter_mm": 8, "spacing_mm": 200, "legs": 2},
    }
    squash = draw(st.sampled_from([0, 0, 0.05, 0.15])) * b * h * 25e-3
    forces = {
        action: {
            "N_kn": -squash * draw(st.floats(0.2, 1)),
            "M_knm": bottom * h * 400e-6 * draw(st.floats(low, 0.35)),
            "V_kn": b * h * 1e-3 * draw(st.floats(0.05, 0.35)),
        }
        for action, low in (("floor", 0.05), ("use", -0.2))
    }
    return {"forces": forces, "section": section, "kind": "column" if squash else "beam"}


@settings(max_examples=15)
@given(members())
def test_with_no_new_information_the_three_phases_agree(one_member, member):
    for check in verify(one_member(**member)).checks:
        assume(abs(check.phase1.utilisation - 1) > 1e-3)
        assert check.phase2.utilisation == check.phase1.utilisation
        assert (check.phase3.beta >= check.phase3.beta_admissible) == (check.phase1.utilisation <= 1)
        assert (check.verdict == "adequate") == (check.phase1.utilisation <= 1)


@pytest.mark.parametrize("utilisation", [0.9995, 1.0005])
def test_they_agree_a_hair_from_the_limit(one_member, utilisation):
    def check(scale):
        return verify(one_member({"floor": {"M_knm": 60 * scale}, "use": {"M_knm": 40 * scale}})).checks[0]

    result = check(utilisation / check(1).phase1.utilisation)
    assert result.verdict == ("adequate" if utilisation < 1 else "inadequate")


@settings(max_examples=5)
@given(members())
def test_the_order_of_the_actions_changes_nothing(one_member, member):
    reordered = member | {"forces": dict(reversed(member["forces"].items()))}
    pairs = zip(
        *(verify(one_member(**each), confirm=False).checks for each in (member, reordered)), strict=True
    )
    for one, other in pairs:
        assert one.phase1.utilisation == pytest.approx(other.phase1.utilisation)
        assert one.phase3.beta == pytest.approx(other.phase3.beta, abs=0.005)


def test_three_variable_actions_each_lead_in_turn(one_member):
    forces = {"use": {"M_knm": 20}, "wind": {"M_knm": 50}, "snow": {"M_knm": 10}}
    check = verify(one_member(forces)).checks[0]
    # DB-SE eq. 4.3 by hand, wind leading: 1.5·(50 + 0.7·20 + 0.5·10).
    assert check.phase1.forces["M_knm"] == pytest.approx(103.5)
    assert check.phase3.case.en == "use (accompanying) + wind + snow (accompanying)"


def test_a_seed_repeats_exactly(one_member):
    building = one_member({"floor": {"M_knm": 60}, "use": {"M_knm": 40}})
    first, again, other = (verify(building, seed=seed).checks[0].phase3 for seed in (1, 1, 2))
    assert first == again
    assert first.simulation.beta != other.simulation.beta


def test_workers_give_the_same_checks(one_member, monkeypatch):
    monkeypatch.setattr(running, "BATCH_CHECKS", 2)
    monkeypatch.setattr(running, "_WORTH_SHARING", 0)
    members = [{"id": f"M{n}", "section": "main", "forces": {"floor": {"M_knm": 30 * n}}} for n in range(5)]
    building = one_member({"floor": {}}, members=members)
    with open_executor(workers=2) as executor:
        assert verify(building, executor=executor).checks == verify(building).checks

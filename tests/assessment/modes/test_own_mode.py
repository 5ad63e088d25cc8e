"""A failure mode that fiable does not ship is one addition: this module, and its entry in the registry."""

import csv
import json
import pickle
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from assessment import InputError, assess, check_building, example_path, size_retrofit, write_report
from assessment.building.sections import Section
from assessment.core.resources import data_folder
from assessment.core.wording import formula
from assessment.demand.element import Element, ElementKind
from assessment.demand.element_sources import ELEMENTS
from assessment.demand.loaded_elements import LoadedElement
from assessment.evaluation.behaviour import _not_pushed
from assessment.evidence import models
from assessment.modes import MODES, FailureMode, Resistance, failure_mode
from assessment.modes.resistance import by_name
from assessment.phases import verify
from assessment.phases.groups import check_groups


class Twisting(Resistance):
    """A made-up rule: T_R = f_c·A_c times 10 mm."""

    clause = "Made-up rule 1"

    def __init__(self, stack, section_of_row, places, terms):
        super().__init__(stack, section_of_row)

    def _failure(self, rows, forces, batch):
        area, _, strength = self._stack.concrete_of(batch)
        return np.abs(by_name(forces)["T_knm"]) / (strength * area * 10), np.zeros(len(rows), dtype=bool)


def is_beam(place):
    return place.kind == "beam"


TWISTING = FailureMode(
    name="twisting",
    title=formula("wringing"),
    resistance=Twisting,
    forces={"T_knm": 1.0},
    resistance_model="theta_R_shear",
    is_brittle=True,
    remedies={"beam": formula("a closed wrap")},
    applies_at=is_beam,
)
T_RD_KNM = 25 / 1.5 * 300 * 500 * 10 / 1e6


@pytest.fixture(autouse=True)
def registered():
    MODES.append(TWISTING)
    yield
    MODES.remove(TWISTING)


def twisted(one_member, floor, use):
    return one_member({"floor": {"M_knm": 20, "T_knm": floor}, "use": {"M_knm": 10, "T_knm": use}})


def own_checks(building, **options):
    return [check for check in verify(building, **options).checks if check.mode == "twisting"]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("torque", "verdict"), [(5, "adequate"), (15, "inadequate")])
def test_it_gets_its_three_phases(one_member, sign, torque, verdict):
    (check,) = own_checks(twisted(one_member, sign * torque, sign * torque))
    # DB-SE eq. 4.3.
    assert check.phase1.forces["T_knm"] == pytest.approx(sign * torque * (1.35 + 1.5))
    assert check.phase1.utilisation == pytest.approx(torque * (1.35 + 1.5) / T_RD_KNM)
    assert (check.phase2.verdict, check.phase3.verdict) == (verdict, verdict)
    assert check.phase3.alpha["concrete"] > 0.1 > abs(check.phase3.alpha["steel"])
    assert (check.resistance_model, check.ductile, check.clause) == ("theta_R_shear", False, "Made-up rule 1")


def test_its_earthquake_takes_the_brittle_q(one_member):
    forces = {"floor": {"M_knm": 20, "T_knm": 2}, "quake": {"T_knm": 3}}
    building = one_member(forces, earthquake={"q_ductile": 3, "q_brittle": 1.5})
    (check,) = own_checks(building, situations=["seismic"], last_phase=1)
    assert check.phase1.forces["T_knm"] == pytest.approx(2 + 3 * 3 / 1.5)


def test_a_pushover_that_does_not_model_it_earns_it_nothing(one_member):
    checks = verify(twisted(one_member, 5, 5), last_phase=1).checks
    curve = SimpleNamespace(hinges=None, directions=())
    assert {check.mode for check in checks} - {check.mode for check in _not_pushed(checks, curve)} == {
        "bending",
        "shear",
    }


def test_it_is_checked_only_where_it_applies(one_member):
    assert not own_checks(one_member({"floor": {"N_kn": -100, "T_knm": 5}}, kind="column"), last_phase=1)


def test_it_reaches_workers(one_member):
    found = verify(twisted(one_member, 5, 5), last_phase=1)
    groups = pickle.loads(pickle.dumps(list(check_groups(found.basis, found.demand))))
    assert [group.mode for group in groups] == ["bending", "shear", "torsion", "twisting"]


def test_it_gets_its_json_and_its_rows_in_the_report(one_member, tmp_path):
    write_report(assess(twisted(one_member, 15, 15)), tmp_path, language="en", tables=True)
    result = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert result["verdict"] == "inadequate"
    assert [check["mode"] for check in result["checks"] if check["verdict"] == "inadequate"] == [
        "torsion",
        "twisting",
    ]
    page = " ".join((tmp_path / "report.html").read_text(encoding="utf-8").split())
    for words in (
        "M1, wringing",
        "wringing (Made-up rule 1)",
        "a closed wrap",
        "T (kN·m)",
        "T<sub>Rd</sub>",
        f"= {T_RD_KNM:.1f} kN·m",
    ):
        assert words in page
    with (tmp_path / "checks.csv").open(encoding="utf-8-sig") as table:
        torques = {row["mode"]: float(row["T_knm"]) for row in csv.DictReader(table)}
    assert torques["twisting"] == pytest.approx(15 * (1.35 + 1.5))


def test_an_unknown_mode_is_an_error():
    with pytest.raises(InputError, match=r"'sheer' is no failure mode; the modes are bending, .*twisting"):
        failure_mode("sheer")
    with pytest.raises(InputError, match="no failure mode"):
        size_retrofit(example_path("thesis-retrofit"), mode="sheer")


@pytest.mark.parametrize(("forces", "cause"), [({"T": 1.0}, "the forces are"), ({"T_knm": 0.0}, "a weight")])
def test_a_mode_must_resist_a_known_force(forces, cause):
    with pytest.raises(ValueError, match=cause):
        replace(TWISTING, forces=forces)


# A mode on an element of its own: the corbel that bears each beam.

CORBEL = ElementKind(
    name="corbel",
    title=formula("corbel"),
    plural=formula("corbels"),
    remedy=formula("a steel bracket"),
    places={"tie": formula("top tie")},
)
TIE = Section(
    b_mm=300, h_mm=200, concrete="concrete", steel="steel", bars=[{"area_mm2": 400, "depth_mm": 40}]
)
TIE_ROW = '\n[rows.theta_R_tie]\ndistribution = "lognormal"\nbias = 1.1\ncov = 0.12\nsource = "Made up"\n'
F_RD_KN = 400 * 400 / 1.15 / 1e3


def corbels(building, members, notes):
    """The tie takes half of the beam's shear, and the beam's torque over a lever of 0.25 m."""
    for place in members.places:
        forces = {
            action: {
                "V_kn": effects[:, 1, place.stations][:, :1],
                "T_knm": members.with_torque_row().effects[action][:, 5, place.stations][:, :1],
            }
            for action, effects in members.effects.items()
        }
        element = Element(
            kind=CORBEL, section=TIE, details=0.25, description=formula("a stub"), hosts=(place.member,)
        )
        name = f"{place.member}/{place.name}"
        yield LoadedElement(id=name, place="tie", element=element, forces=forces, frame=place.frame)


class Tie(Resistance):
    clause = "Made-up rule 2"

    def __init__(self, stack, section_of_row, places, terms):
        super().__init__(stack, section_of_row)
        self._lever_mm = np.array([1e3 * place.element.details for place in places])

    def _failure(self, rows, forces, batch):
        named, area = by_name(forces), self._stack.layers.draw(batch)[0].sum(axis=0)
        pull = np.abs(named["V_kn"]) / 2 + np.abs(named["T_knm"]) / self._lever_mm[rows]
        return pull / (area * batch.design("steel")), np.zeros(len(rows), dtype=bool)


TYING = FailureMode(
    name="tying",
    title=formula("tie force"),
    resistance=Tie,
    forces={"V_kn": 1.0, "T_knm": 8.0},
    resistance_model="theta_R_tie",
    is_brittle=True,
    element=CORBEL,
)


@pytest.fixture
def on_corbels(one_member, monkeypatch, tmp_path):
    """Registers the element and its mode, and adds its row to the shipped model set."""
    (tmp_path / "models").mkdir()
    shipped = (data_folder() / "models" / "eurocode.toml").read_text(encoding="utf-8")
    (tmp_path / "stored.toml").write_text(shipped, encoding="utf-8")
    (tmp_path / "models" / "eurocode.toml").write_text(shipped + TIE_ROW, encoding="utf-8")
    monkeypatch.setattr(models, "data_folder", lambda: tmp_path)
    monkeypatch.setitem(ELEMENTS, CORBEL, corbels)
    MODES.append(TYING)

    def build(V_kn, T_knm=0.0, **tables):
        forces = {"V_kn": V_kn, "T_knm": T_knm}
        stirrups = {"stirrups": {"diameter_mm": 12, "spacing_mm": 100}}
        return one_member({"floor": forces, "use": forces}, section=stirrups, **tables)

    yield build
    MODES.remove(TYING)


def tie_check(building, **options):
    (check,) = [check for check in verify(building, **options).checks if check.member == "M1/section"]
    return check


@pytest.mark.parametrize(("V_kn", "verdict"), [(40, "adequate"), (130, "inadequate")])
def test_an_element_gets_the_three_phases_of_its_own_mode_alone(on_corbels, V_kn, verdict):
    check = tie_check(on_corbels(V_kn, T_knm=2))
    assert (check.mode, check.place, check.resistance_model) == ("tying", "tie", "theta_R_tie")
    # DB-SE eq. 4.3.
    assert check.phase1.utilisation == pytest.approx((1.35 + 1.5) * (V_kn / 2 + 2 / 0.25) / F_RD_KN)
    assert (check.phase2.verdict, check.phase3.verdict) == (verdict, verdict)


def test_an_elements_kind_may_ask_for_the_modes_of_members(on_corbels, monkeypatch, tmp_path):
    monkeypatch.setitem(globals(), "CORBEL", replace(CORBEL, member_modes=("bending", "shear")))
    result = assess(on_corbels(100))
    own = [check.mode for check in result.verification.checks if check.member == "M1/section"]
    assert own == ["bending", "shear", "tying"]
    write_report(result, tmp_path / "out", language="en")


def test_an_element_corrodes_with_its_member(on_corbels):
    corroded = on_corbels(40, corrosion=[{"members": ["M1"], "section_loss": 0.2}])
    check = tie_check(corroded)
    assert check.phase1.utilisation == pytest.approx((1.35 + 1.5) * 20 / (0.8 * F_RD_KN))
    assert check.phase3.alpha["geometry_section_loss"] < 0


def test_a_load_test_of_its_member_counts_for_an_element(on_corbels):
    test = {"members": ["M1"], "action": "use", "load_factor": 2.2, "status": "survived"}
    found = verify(on_corbels(110, load_tests=[test]))
    (result,) = [each for each in found.load_tests if each.mode == "tying"]
    assert result.beta_after > result.beta_before + 0.3


def test_an_element_gets_its_json_and_its_rows_in_the_report(on_corbels, tmp_path):
    building = on_corbels(130, corrosion=[{"members": ["M1"], "rate_ua_cm2": 0.1, "bar_diameter_mm": 16}])
    assert check_building(building).members == 2
    write_report(assess(building), tmp_path / "out", language="en", tables=True)
    result = json.loads((tmp_path / "out" / "result.json").read_text(encoding="utf-8"))
    failing = [(each["member"], each["mode"]) for each in result["checks"] if each["verdict"] != "adequate"]
    assert (result["verdict"], failing) == ("inadequate", [("M1/section", "tying")])
    page = " ".join((tmp_path / "out" / "report.html").read_text(encoding="utf-8").split())
    for words in (
        "1 beam and 1 corbel",
        "M1/section, top tie, tie force",
        "a stub",
        "a steel bracket",
        "θ<sub>R</sub>, tie force",
    ):
        assert words in page


def test_the_elements_of_a_frame_take_its_patterns_and_join_its_system(on_corbels, one_frame, tmp_path):
    loads = [{"action": action, "q_kn_m": 10} for action in ("floor", "use")]
    result = assess(one_frame([0, 5, 10], loads))
    ties = [check for check in result.verification.checks if check.mode == "tying"]
    # Two equal spans: the end reaction is 3qL/8 with both loaded, and 7qL/16 with one.
    reaction = 50 * (1.35 * 3 / 8 + 1.5 * 7 / 16)
    assert ties[0].phase1.utilisation == pytest.approx(reaction / 2 / F_RD_KN)
    (system,) = result.verification.systems
    assert system.beta <= min(check.phase3.beta for check in ties) + 0.05
    write_report(result, tmp_path / "out", language="en")


def test_a_model_set_that_lacks_the_row_takes_the_shipped_one_and_says_so(on_corbels, tmp_path):
    result = assess(on_corbels(40, evaluation={"model_set": str(tmp_path / "stored.toml")}))
    assert result.verification.basis.models.rows["theta_R_tie"].bias == 1.1
    assert any("lacks θ_R, " in note.en for note in result.assumptions)


def test_a_mode_with_no_remedy_still_gets_its_report(one_member):
    (place,) = verify(twisted(one_member, 15, 15), last_phase=1).demand.places
    assert replace(TWISTING, remedies={}).remedy(place).en == "strengthening"


def test_an_element_that_no_mode_checks_is_not_claimed(one_member, monkeypatch):
    monkeypatch.setitem(ELEMENTS, CORBEL, corbels)
    result = assess(twisted(one_member, 1, 1), last_phase=1, options=False)
    assert "corbel" not in result.headline.en
    assert "M1/section: no failure mode applies." in [note.en for note in result.not_checked]


def test_an_element_takes_the_worst_corrosion_of_its_hosts(on_corbels, monkeypatch):
    element = Element(kind=CORBEL, section=TIE, details=0.25, hosts=("A", "B"))
    shared = LoadedElement(id="M1/section", element=element, forces={"floor": {"V_kn": 40}})
    monkeypatch.setitem(ELEMENTS, CORBEL, lambda *_: [shared])
    forces = {"floor": {"M_knm": 1}, "use": {"M_knm": 1}}
    members = [{"id": name, "section": "main", "forces": forces} for name in "AB"]
    corrosion = [{"members": ["A"], "section_loss": 0.02}, {"members": ["B"], "section_loss": 0.4}]
    check = tie_check(on_corbels(0, members=members, corrosion=corrosion), last_phase=1)
    assert check.phase1.utilisation == pytest.approx(1.35 * 20 / (0.6 * F_RD_KN))


def test_one_row_of_forces_cannot_stand_for_every_arrangement(on_corbels, monkeypatch):
    flat = LoadedElement(id="C", element=Element(kind=CORBEL, section=TIE), forces={"use": {"V_kn": [40]}})
    monkeypatch.setitem(ELEMENTS, CORBEL, lambda *_: [flat])
    with pytest.raises(ValueError, match="a number or"):
        verify(on_corbels(40), last_phase=1)

"""A structural model that fiable does not ship is one addition: its table, and its source of effects."""

import json

import numpy as np
import pytest

from assessment import InputError, assess, check_building, parse_building, write_report
from assessment.building import model
from assessment.building.structural import StructuralModel
from assessment.core.wording import formula
from assessment.demand import Demand, Place
from assessment.demand.arrangements import AS_GIVEN
from assessment.demand.effects import COMPONENTS
from assessment.demand.source import EffectSource
from assessment.demand.sources import SOURCES


class Bracket(StructuralModel):
    """A cantilever with loads on its tip."""

    id: str
    section: str
    length_m: float
    tip_kn: dict[str, float]
    kind: str = "beam"

    @property
    def sections(self):
        return (self.section,) * 3

    def listed_members(self):
        return [self]

    def with_sections(self, sections):
        return self.model_copy(update={"section": sections.get(self.id, self.sections)[1]})


class WithBracket(model.Building):
    bracket: Bracket | None = None


class Statics(EffectSource):
    key = "bracket"
    title = formula("the bracket")

    def parts(self, notes):
        own = self.building.bracket
        unit = {"V_kn": 1.0, "M_knm": -own.length_m}
        forces = np.array([unit.get(name, 0.0) for name in COMPONENTS])[None, :, None]
        root = Place(member=own.id, name="start", section=own.section, kind="beam", stations=slice(0, 1))
        return [
            Demand(
                places=(root,),
                x_m=np.zeros(1),
                effects={action: P * forces for action, P in own.tip_kn.items()},
                arrangements=dict.fromkeys(own.tip_kn, (AS_GIVEN,)),
            )
        ]


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(model, "Building", WithBracket)
    SOURCES.append(Statics)
    yield
    SOURCES[:] = [each for each in SOURCES if each is not Statics]


ACTIONS = {"floor": {"kind": "self-weight"}, "use": {"kind": "imposed", "category": "A"}}
PORTAL = {
    "name": "P",
    "lines_m": {"A": 0, "B": 4},
    "levels_m": [3],
    "columns": [{"section": "S"}],
    "beams": [{"section": "S"}],
    "loads": [{"action": "wind", "lines": "A", "H_kn": 1}],
}


def with_bracket(tip_kn=10, **tables):
    bars = [{"bars": "3Ø16", "depth_mm": depth} for depth in (40, 460)]
    section = {"b_mm": 300, "h_mm": 500, "concrete": "concrete", "steel": "steel", "bars": bars}
    return parse_building(
        {
            "name": "Bracket",
            "materials": {
                "concrete": {"kind": "concrete", "fck_mpa": 25},
                "steel": {"kind": "rebar", "fyk_mpa": 500},
            },
            "actions": ACTIONS,
            "sections": {"S": section | {"stirrups": {"diameter_mm": 8, "spacing_mm": 150}}},
            "bracket": {"id": "K", "section": "S", "length_m": 2, "tip_kn": {"floor": tip_kn, "use": tip_kn}},
        }
        | tables
    )


def bending(result):
    return next(check for check in result.verification.checks if check.mode == "bending")


@pytest.mark.parametrize(("tip_kn", "verdict"), [(10, "adequate"), (30, "inadequate")])
def test_it_gets_its_phases_json_and_report(tip_kn, verdict, tmp_path):
    result = assess(with_bracket(tip_kn), options=False)
    check = bending(result)
    # Statics, and DB-SE eq. 4.3.
    assert check.phase1.forces["M_knm"] == pytest.approx(-2 * tip_kn * (1.35 + 1.5))
    assert (check.phase2.verdict, check.phase3.verdict) == (verdict, verdict)
    write_report(result, tmp_path, language="en")
    stored = json.loads((tmp_path / "result.json").read_text(encoding="utf-8"))
    assert (stored["verdict"], {check["member"] for check in stored["checks"]}) == (verdict, {"K"})
    page = " ".join((tmp_path / "report.html").read_text(encoding="utf-8").split())
    assert "The verdict covers the bracket." in page
    assert "Forces come from the analysis of the bracket." in page


def test_corrosion_and_a_retrofit_find_its_members():
    def utilisation(**tables):
        return bending(assess(with_bracket(**tables), last_phase=1, options=False)).phase1.utilisation

    jacket = {"kind": "jacket", "members": ["K"], "thickness_mm": 80, "concrete": "concrete"}
    jacket |= {"steel": "steel", "bars": "4Ø20", "stirrups": "Ø8/150"}
    corrosion = {"members": ["K"], "section_loss": 0.2}
    assert utilisation(retrofit=[jacket]) < utilisation() < utilisation(corrosion=[corrosion])


def test_what_cannot_read_it_is_listed_by_name():
    building = with_bracket(frames=[PORTAL], actions=ACTIONS | {"wind": {"kind": "wind"}})
    left_out = {note.en for note in assess(building, last_phase=1, options=False).not_checked}
    assert left_out >= {
        "Stability, for the bracket.",
        "Serviceability, for the bracket.",
        "Wind from the other side, for the bracket.",
        "The action wind on the bracket.",
    }


def test_no_heavier_load_is_admitted_until_its_source_vouches_for_it():
    assert assess(with_bracket(5), last_phase=1).measures.imposed_load.factor == pytest.approx(1)


def test_a_model_with_no_source_is_refused():
    SOURCES.remove(Statics)
    with pytest.raises(InputError, match="no source of effects"):
        check_building(with_bracket())


def test_a_member_with_no_forces_is_refused(monkeypatch):
    monkeypatch.setattr(Statics, "parts", lambda self, notes: [])
    beside = {"id": "M", "section": "S", "forces": {"floor": {"M_knm": 1}}}
    with pytest.raises(InputError, match="no forces were found for K"):
        assess(with_bracket(900, members=[beside]), last_phase=1)


def test_effects_under_an_action_that_the_file_lacks_are_refused():
    bracket = {"id": "K", "section": "S", "length_m": 2, "tip_kn": {"floor": 5, "uso": 500}}
    with pytest.raises(InputError, match="there is no action 'uso'"):
        assess(with_bracket(bracket=bracket), last_phase=1)

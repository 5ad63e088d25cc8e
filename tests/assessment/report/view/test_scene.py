"""What is drawn. Expected values are read off the files by eye."""

import json

import pytest

from assessment import example_path, load_building
from assessment.core.errors import InputError
from assessment.jobs.viewing import Watcher
from assessment.report.view.drawing import scene_of


@pytest.fixture
def file(tmp_path, two_bays):
    (path := tmp_path / "building.toml").write_text(two_bays, encoding="utf-8")
    return path


def test_a_structure_has_its_members_floors_supports_and_loads(file):
    scene = scene_of(load_building(file))
    assert (len(scene.members), len(scene.floors), len(scene.supports)) == (12 + 14, 4, 6)
    beam = next(member for member in scene.members if member.id == "B1-C1.1")
    assert (beam.start, beam.end) == ((4, 0, 3), (10, 0, 3))
    assert [(load.action, load.to_m, load.kn_m) for load in beam.loads] == [("constructor", 6, (7.5, 7.5))]
    # DB-SE-AE Table 3.1 gives dwellings 2 kN/m².
    assert scene.floors[0].loads_kn_m2 == {"constructor": 4, "use": 2}
    assert {support.kind for support in scene.supports} == {"fixed"}


def test_a_frame_along_y_stands_at_its_x_with_its_loads(one_frame):
    loads = [
        {"action": "floor", "q_kn_m": [10, 20], "from_m": 1, "to_m": 4},
        {"action": "floor", "P_kn": 30, "x_m": 2},
        {"action": "floor", "lines": "A", "H_kn": -5},
    ]
    scene = scene_of(one_frame([0, 5], loads, columns=[{"section": "main"}], direction="y", position_m=7))
    (beam,) = (member for member in scene.members if member.kind == "beam")
    assert (beam.start[:2], beam.end[:2]) == ((7, 0), (7, 5))
    assert [(load.from_m, load.to_m, load.kn_m) for load in beam.loads] == [(1, 4, (10, 20))]
    assert [(load.at[:2], load.value, load.towards) for load in scene.point_loads] == [
        ((7, 2), 30, (0, 0, -1)),
        ((7, 0), -5, (0, 1, 0)),
    ]


def test_frames_with_no_position_stand_apart_and_say_so(one_frame):
    building = one_frame([0, 5], [{"action": "floor", "q_kn_m": 10}], columns=[{"section": "main"}])
    (frame,) = building.frames
    across = frame.model_copy(update={"name": "G", "prefix": "G", "direction": "y"})
    scene = scene_of(building.model_copy(update={"frames": (frame, across)}))
    assert len({support.at for support in scene.supports}) == 4
    assert "the place in plan is arbitrary" in scene.remarks[0].en


def test_a_mechanism_is_drawn_though_it_cannot_be_assessed(file, fiable, two_bays):
    loose = 'columns = [{ section = "__proto__", hinges = "both" }]'
    file.write_text(two_bays.replace('columns = [{ section = "__proto__" }]', loose), encoding="utf-8")
    assert fiable("check", file).status == 2
    run = fiable("view", file, "--json")
    assert json.loads(run.out) == {
        "format": 1,
        "files": [str(file.with_name("building-view.html"))],
        "members": 26,
    }


def test_the_page_never_replaces_its_file(file, fiable, two_bays):
    for watch in ([], ["--watch"]):
        assert "would be overwritten" in fiable("view", file, "--out", file, *watch).err
    assert file.read_text(encoding="utf-8") == two_bays


def test_members_with_given_forces_are_listed(fiable, tmp_path):
    assert fiable("view", example_path("beam"), "--out", tmp_path / "page.html", "--lang", "es").status == 0
    (member,) = load_building(example_path("beam")).members
    assert f'"id":"{member.id}"' in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_watching_draws_once_for_each_change_and_outlives_an_error(file, two_bays):
    told = []
    watcher = Watcher(file, file.with_name("page.html"), "en", told.append)
    for text in ("format = ", two_bays, None, two_bays.replace("C = 10", "C = -1.0"), two_bays + "\n"):
        if text is not None:
            file.write_text(text, encoding="utf-8")
        watcher.look()
    assert [isinstance(each, InputError) for each in told] == [True, False, True, False]


def test_an_interrupted_watch_leaves_an_ordinary_page(file, fiable, monkeypatch):
    def interrupt(_seconds):
        raise KeyboardInterrupt

    monkeypatch.setattr("assessment.jobs.viewing.time.sleep", interrupt)
    fiable("view", file, "--watch")
    assert sorted(path.name for path in file.parent.iterdir()) == ["building-view.html", "building.toml"]
    assert '"beacon"' not in file.with_name("building-view.html").read_text(encoding="utf-8")

import pickle

import numpy as np
import pytest

from assessment.building import parse_building
from assessment.core.errors import InputError
from assessment.demand import action_effects
from assessment.phases import verify

OWN = "member,action,x_m,N_kn,V_kn,M_knm\n"
SAP = (
    "TABLE:  Element Forces - Frames\n"
    "Frame,Station,OutputCase,CaseType,StepType,StepNum,P,V2,V3,T,M2,M3\n"
    "Text,m,Text,Text,Text,Unitless,KN,KN,KN,KN-m,KN-m,KN-m\n"
)
# 10 kN/m on 4 m, simply supported.
BEAM = "B,floor,0,0,20,0\nB,floor,4,0,-20,0\n"
SAP_BEAM = "B,0,floor,LinStatic,,,0,-20,0,0,0,0\nB,4,floor,LinStatic,,,0,20,0,0,0,0\n"
QUAKE = {"quake": {"kind": "seismic"}}


@pytest.fixture
def imported(thesis, tmp_path):
    def build(text, *, members=({"id": "B"},), actions=None, **tables):
        (tmp_path / "forces.csv").write_text(text, encoding="utf-8")
        content = {key: thesis[key] for key in ("name", "materials", "sections")} | {
            "actions": {"floor": {"kind": "permanent"}} | (actions or {}),
            "members": [{"section": "column"} | member for member in members],
            "tables": {"forces": "forces.csv"} | tables,
        }
        return action_effects(parse_building(content, tmp_path / "building.toml"))

    return build


def constant(case, kind="LinStatic", step=",", P=0, M2=0, M3=0):
    return "".join(f"B,{x},{case},{kind},{step},{P},0,0,0,{M2},{M3}\n" for x in (0, 4))


def test_frame_aa_from_its_force_table_matches_the_built_in_frame(frame_aa, cases):
    def of_members(building, **options):
        """A table has no joints to check, and no model to redistribute."""
        return [c.elastic or c for c in verify(building, **options).checks if c.mode in ("bending", "shear")]

    frame_aa["earthquake"]["levels_m"] = frame_aa["frames"][0]["levels_m"]
    built_in = parse_building(frame_aa)
    members = [
        {"id": m.id, "kind": m.kind, "section": m.sections[1], "support_section": m.sections[0]}
        for m in built_in.frames[0].layout().members
    ]
    tables = {"forces": cases / "frame-aa-forces.csv"}
    from_table = parse_building(frame_aa | {"frames": [], "members": members, "tables": tables})
    ours, theirs = (
        {(c.member, c.place, c.mode, c.situation): c for c in of_members(building, last_phase=1)}
        for building in (built_in, from_table)
    )
    assert list(ours) == list(theirs)
    for key, check in ours.items():
        assert theirs[key].phase1.utilisation == pytest.approx(
            check.phase1.utilisation, rel=2e-3, abs=2e-4
        ), key
    ours, theirs = (of_members(b, members=["CD2", "A1"], confirm=False) for b in (built_in, from_table))
    assert [c.verdict for c in theirs] == [c.verdict for c in ours]
    assert [c.phase3.beta for c in theirs] == pytest.approx([c.phase3.beta for c in ours], abs=0.01)


def test_a_peak_between_stations_is_found(imported):
    """Simply supported under a triangular load: qL²/(9√3), from the two ends alone."""
    demand = imported(OWN + "B,floor,0,0,10,0\nB,floor,6,0,-20,0\n")
    assert demand.effects["floor"][0, 2].max() == pytest.approx(10 * 36 / (9 * 3**0.5), rel=1e-3)
    assert pickle.loads(pickle.dumps(demand)).places == demand.places


def test_both_sides_of_a_point_load_are_kept(imported):
    rows = "B,floor,0,0,10,0\nB,floor,3,0,10,30\nB,floor,3,0,-30,30\nB,floor,4,0,-30,0\n"
    demand = imported(OWN + rows)
    span = demand.effects["floor"][0, :, demand.places[1].stations]
    assert (span[2].max(), span[1].min(), span[1].max()) == pytest.approx((30, -30, 10))


def test_units_come_from_the_table(imported):
    units = SAP.replace("Text,m,", "Text,cm,").replace("KN-m", "Kgf-cm").replace("KN", "Tonf")
    rows = "B,0,floor,LinStatic,,,-1,-2,0,0,0,0\nB,400,floor,LinStatic,,,-1,-2,0,0,0,800000\n"
    demand = imported(units + rows)
    assert demand.x_m[-1] == 4
    assert demand.effects["floor"][0, :3, -1] == pytest.approx(9.80665 * np.array([-1, 2, 8]))
    bare = "Frame,Station,OutputCase,P,V2,M3\nB,0,floor,0,0,5000\n"
    with pytest.raises(InputError, match="'Station': has no unit"):
        imported(bare)
    demand = imported(bare, units={"force": "kN", "length": "mm"})
    assert (demand.effects["floor"][0, 2, 0], demand.places[0].name) == (5, "section")


def test_an_etabs_workbook_with_beams_columns_and_other_sheets(imported, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active.append(["ProgramName", "Version"])
    book.active.append(["ETABS", 21])
    for kind, rows in (
        ("Beam", [["Story1", "B1", 7, 200, 0, -18, -9], ["Story1", "B1", 7, 3800, 0, 18, -9]]),
        ("Column", [[f"Story{n}", "C1", n, x, -300 / n, 0, 4] for n in (1, 2) for x in (0, 2700)]),
    ):
        sheet = book.create_sheet(f"Element Forces - {kind}s")
        sheet.append([f"TABLE:  Element Forces - {kind}s"])
        sheet.append(
            ["Story", kind, "Unique Name", "Output Case", "Station", "P", "V2", "M3", "Elem Station"]
        )
        sheet.append([None, None, None, None, "mm", "kN", "kN", "kN-m", "mm"])
        for row in rows:
            sheet.append([*row[:3], "Dead", *row[3:], 0])
    book.save(tmp_path / "etabs.xlsx")
    tables = {"forces": "etabs.xlsx", "cases": {"Dead": "floor"}}
    members = [{"id": "Story1/B1"}, {"id": "1", "kind": "column"}]
    demand = imported("", members=members, **tables)
    assert demand.effects["floor"][0, 2].max() == pytest.approx(-9 + 10 * 3.6**2 / 8)
    assert [place.length_m for place in demand.places] == [4.0] * 3 + [2.7] * 2
    assert demand.places[-1].buckling_length_m == 2.7
    assert demand.effects["floor"][0, 0, -1] == -300
    assert "nothing claims: Story2/C1" in demand.warnings[0].en
    with pytest.raises(InputError, match="is in a table of columns"):
        imported("", members=[{"id": "Story1/C1"}], **tables)


def test_what_nothing_claims_is_reported(imported):
    rows = SAP_BEAM + SAP_BEAM.replace("B,", "X9,") + constant("WALLS") + constant("ULS", "Combination")
    demand = imported(SAP + rows)
    assert "no action claims: WALLS." in demand.unresolved[0].en
    assert "nothing claims: X9" in demand.warnings[0].en
    demand = imported(SAP + rows, ignore_cases="WALL*", ignore_members=["X9"])
    assert demand.unresolved == demand.warnings == ()
    assert any("X9" in text.en for text in demand.not_checked)
    assert any("not used: WALLS, ULS" in text.en for text in demand.assumptions)


def test_a_response_spectrum_acts_with_every_sign_of_n_and_of_each_moment(imported):
    rows = constant("EX", "LinRespSpec", "Max,", 100, 2, 50) + constant(
        "EY", "LinRespSpec", "Max,", 10, 40, 0
    )
    cases = {name: {"action": "quake", "direction": name[1].lower()} for name in ("EX", "EY")}
    effects = imported(SAP + SAP_BEAM + rows, actions=QUAKE, cases=cases).effects["quake"]
    found = {tuple(row) for row in effects[:, [0, 2, 4], 0].round(9).tolist()}
    assert len(found) == 16
    assert {tuple(map(abs, row)) for row in found} == {(103, 50, 14), (40, 15, 40.6)}


def test_the_steps_of_a_load_case_are_alternatives(imported):
    rows = constant("wind", step="Step By Step,1", M3=5) + constant("wind", step="Step By Step,2", M3=-8)
    demand = imported(SAP + SAP_BEAM + rows, actions={"wind": {"kind": "wind"}})
    assert demand.effects["wind"][:, 2, 0].tolist() == [5, -8]


def test_signs_are_tested_against_statics(imported):
    fixed = "B,floor,0,0,{V},{M}\nB,floor,2,0,0,{half}\nB,floor,5,0,{other},{far}\n"
    right = imported(OWN + fixed.format(V=20, M=-10, half=10, other=-30, far=-35)).effects["floor"]
    other_shear = OWN + fixed.format(V=-20, M=-10, half=10, other=30, far=-35)
    assert imported(other_shear).effects["floor"] == pytest.approx(right)
    hogging_positive = OWN + fixed.format(V=20, M=10, half=-10, other=-30, far=35)
    with pytest.raises(InputError, match="reverse_signs"):
        imported(hogging_positive)
    assert imported(hogging_positive, reverse_signs=["M"]).effects["floor"] == pytest.approx(right)
    assert (
        "bend upwards" in imported(OWN + fixed.format(V=-20, M=10, half=-10, other=30, far=35)).warnings[0].en
    )
    column = OWN + "B,floor,0,{N},0,0\nB,floor,3,{N},0,0\n"
    assert (
        "in tension" in imported(column.format(N=500), members=[{"id": "B", "kind": "column"}]).warnings[0].en
    )
    assert "no `kind`" in imported(column.format(N=-500)).warnings[0].en


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (OWN + BEAM, {"members": [{"id": "b"}]}, "has no row in the table of forces; did you mean 'B'"),
        (OWN + BEAM, {"cases": {"flor": "floor"}}, "no such load case; did you mean 'floor'"),
        (OWN + BEAM, {"members": [{"id": "B", "length_m": 3}]}, "the table has forces at 4 m"),
        (OWN + BEAM.replace("floor", "DEAD"), {}, "no load case is given to an action; the table has DEAD"),
        (OWN + BEAM + BEAM.replace("20", "25"), {}, "row 5: an earlier row has other forces"),
        (OWN + BEAM.replace(",4,", ",4000,"), {}, "row 3, 'x_m': 4000 m is outside"),
        (OWN + BEAM.replace("-20", ""), {}, "row 3, 'V_kn': is empty"),
        (OWN + BEAM.replace("\nB", "\n"), {}, "row 3, 'member': is empty"),
        (OWN.replace("V_kn", "Q_kn") + BEAM, {}, "no column is headed 'V'"),
        (OWN.replace("M_knm", "M_kn") + BEAM, {}, "cannot be converted to kNm"),
        (OWN.replace("\n", ",Mz_knm\n") + BEAM.replace("\n", ",9\n"), {}, "looks like a force"),
        (OWN + BEAM + "B,quake,0,0,1,1\n", {"actions": QUAKE}, "rows of 'quake' run from 0 to 0 m"),
        (
            OWN + BEAM + BEAM.replace("B,", "C,") + BEAM.replace("floor", "quake"),
            {"actions": QUAKE, "members": [{"id": "B"}, {"id": "C"}]},
            "member 'C' has no row for 'quake'",
        ),
        (SAP + constant("floor", step="Max,", M3=5) + constant("floor", step="Min,"), {}, "is an envelope"),
        (SAP + constant("floor", "LinRespSpec", "Max,"), {}, "only a seismic action"),
        (
            SAP + SAP_BEAM + constant("E+", M3=5) + constant("E-", M3=-5),
            {"actions": QUAKE, "cases": {"E+": "quake", "E-": "quake"}},
            "they could cancel",
        ),
        (
            SAP + SAP_BEAM + constant("E+", M3=5) + constant("E-", M3=-5),
            {
                "actions": QUAKE,
                "cases": {name: {"action": "quake", "direction": "x"} for name in ("E+", "E-")},
            },
            "they could cancel",
        ),
        (
            SAP + SAP_BEAM + constant("W+", M3=5) + constant("W-", M3=-5),
            {"actions": {"wind": {"kind": "wind"}}, "cases": {"W+": "wind", "W-": "wind"}},
            "they could cancel",
        ),
    ],
)
def test_a_table_that_could_be_misread_is_refused(imported, text, options, message):
    with pytest.raises(InputError, match=message):
        imported(text, **options)


@pytest.fixture
def scheduled(thesis, tmp_path):
    def build(sections, members="id,kind,section\nB,beam,s\n"):
        for name, text in (("sections", sections), ("members", members), ("forces", OWN + BEAM)):
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        tables = {name: f"{name}.csv" for name in ("sections", "members", "forces")}
        content = {"name": "T", "materials": thesis["materials"], "tables": tables}
        return parse_building(content, tmp_path / "building.toml")

    return build


SECTIONS = (
    "name,b_mm,h_mm,concrete,steel,edge_mm,top_bars,bottom_bars\ns,300,500,concrete,steel,40,2Ø12,3Ø20\n"
)


def test_members_and_sections_come_from_tables_in_their_own_units(scheduled):
    building = scheduled(
        "Sección;b (cm);h (cm);Hormigón;Acero;edge (cm);top bars;bottom area (cm2);stirrup diameter (mm);"
        "stirrup spacing (cm);legs;Notas\ns;30;50;concrete;steel;4,5;2Ø12;9,42;8;15;4;x\n",
        "Elemento;Tipo;Sección;Longitud (cm)\n=1+1;Pilar;s;305\n",
    )
    section, (member,) = building.sections["s"], building.members
    assert (section.b_mm, section.h_mm, section.stirrups.spacing_mm, section.stirrups.legs) == (
        300,
        500,
        150,
        4,
    )
    assert [(round(layer.area_mm2), layer.depth_mm) for layer in section.bars] == [(226, 45), (942, 455)]
    assert (member.id, member.kind, member.length_m) == ("=1+1", "column", 3.05)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([SECTIONS.replace("300", "0.3")], r"sections.csv: row 2: b_mm: 0.3 is outside"),
        ([SECTIONS.replace("b_mm", "b")], "'b': needs a unit"),
        ([SECTIONS.replace("bottom_bars", "botom_bars")], "unknown heading; did you mean 'bottom_bars'"),
        ([SECTIONS.replace(",40,", ",,")], "row 2: has bars, so it needs `edge_mm`"),
        ([SECTIONS.replace("500,concrete", "500,concret")], "row 2: there is no material 'concret'"),
        ([SECTIONS + SECTIONS.split("\n")[1]], "row 3: there is already a section 's'"),
        ([SECTIONS, "id,kind,section\nB,beam,z\n"], r"members.csv: row 2: there is no section 'z'"),
        ([SECTIONS, "id,section\nB,s\n"], "no column is headed 'kind'"),
        ([SECTIONS, "id,kind,section\nB,wall,s\n"], "row 2: kind: should be 'beam' or 'column'"),
    ],
)
def test_a_wrong_row_names_its_file_and_its_number(scheduled, files, message):
    with pytest.raises(InputError, match=message):
        scheduled(*files)


def test_the_earthquake_meets_the_imposed_load_of_every_span_where_no_case_is_the_full_one(thesis, tmp_path):
    rows = (
        "A,odd,0,0,0,30\nA,even,0,0,0,0\nA,quake,0,0,0,1\nB,odd,0,0,0,0\nB,even,0,0,0,20\nB,quake,0,0,0,1\n"
    )
    (tmp_path / "forces.csv").write_text(OWN + rows)
    cases = {name: {"action": "use", "case": name} for name in ("odd", "even")}
    content = {key: thesis[key] for key in ("name", "materials", "sections")} | {
        "actions": {"use": {"kind": "imposed", "category": "A"}} | QUAKE,
        "members": [{"id": name, "section": "column"} for name in "AB"],
        "tables": {"forces": "forces.csv", "cases": cases},
    }
    checks = verify(parse_building(content, tmp_path / "b.toml"), last_phase=1, situations=["seismic"]).checks
    # Eq. 4.5, with ψ2 = 0.3.
    assert [c.phase1.forces["M_knm"] for c in checks if c.mode == "bending"] == pytest.approx([10, 7])

"""What the report says. Expected numbers are those of the worked example in docs/method.md."""

import re
from dataclasses import replace

import pytest

from assessment.building import parse_building
from assessment.core.labels import labelled
from assessment.core.wording import say
from assessment.evaluation import assess
from assessment.phases.results import ReliabilityCheck
from assessment.report import document as model
from assessment.report.chapters.worked_phases import phase_results
from assessment.report.findings import Findings

D7 = [
    "objetivos de la evaluación",
    "descripción del edificio y de sus elementos estructurales; síntomas y lesiones",
    "recopilación de información y adquisición de datos",
    "documentación recopilada y analizada",
    "objetivos y planificación",
    "realización de inspecciones, catas y ensayos",
    "resultados",
    "análisis",
    "verificación",
    "diagnóstico",
    "opciones de intervención",
    "recomendaciones",
]
OWN_TEXT = {
    "1": "objectives",
    "2": "description",
    "2.1": "damage",
    "3": "information",
    "4": "documents",
    "5": "planning",
    "6": "inspections",
    "7": "results",
    "8": "analysis",
    "9": "verification",
    "10": "diagnosis",
    "11": "options",
    "12": "recommendations",
}
MOMENTS = {"self_weight": -13.07, "floor": -80.65, "use": -26.88}


def member(name="CD2", scale=1.0, **more):
    forces = {action: {"M_knm": scale * moment} for action, moment in MOMENTS.items()}
    return {"id": name, "section": "support", "forces": forces, **more}


def banner(reading):
    return reading.under("10").of(model.Banner)[0]


def test_the_headings_are_the_twelve_of_d7_in_its_order(assessed_beam, read_report):
    headings = read_report(assessed_beam).of(model.Heading)
    assert [one.title.es.lower() for one in headings if one.number.isdigit()] == D7


def test_it_opens_with_the_verdict_and_gives_the_governing_members(assessed_beam, read_report):
    reading = read_report(assessed_beam)
    assert (banner(reading).headline.en, banner(reading).tone) == ("Structural safety is adequate", "good")
    assert reading.blocks.index(reading.of(model.Banner)[0]) < reading.blocks.index(model.Contents())
    (row,) = reading.rows("The worst members")
    assert (row["E_d/R_d phase 1"], row["E_d/R_d phase 2"], row["β"], row["β_req"]) == (
        "1.04",
        "0.96",
        "4.26",
        "4.18",
    )
    assert (row["Result"], row["Since"]) == ("adequate", "phase 2")


def test_a_heading_has_the_engineers_words_and_those_without_are_listed_once(assess_beam, read_report):
    written = read_report(assess_beam(last_phase=1, report={key: f"My {key}." for key in OWN_TEXT.values()}))
    blank = read_report(assess_beam(last_phase=1, report={"objectives": " "}))
    for number, key in OWN_TEXT.items():
        assert written.under(number).blocks[1].words.en == f"My {key}."
    assert blank.text.count("has added no text") == 1
    assert "no text to sections 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 and 12." in blank.text
    assert "no account of symptoms or damage" in blank.text
    assert "has added no text" not in written.text


def test_a_governing_check_is_followed_from_its_inputs_to_its_clause(assessed_beam, read_report):
    sheet = read_report(assessed_beam).under("I.1")
    rows = {row["Action"]: row for row in sheet.rows("Characteristic effects")}
    assert (rows["floor"]["Factor"], rows["floor"]["M (kN·m)"]) == ("1.35", "−80.65")
    assert rows["Design effects"]["M (kN·m)"] == "−166.84"
    for expected in (
        "700 × 300",
        "1860 mm² at 30",
        "f_k = 22.0 MPa",
        "Anejo 19",
        "M_Rd = 159.7",
        "γ = 1.302",
    ):
        assert expected in sheet.text


def test_the_particularised_factors_stand_beside_the_codes(assessed_beam, read_report):
    rows = read_report(assessed_beam).rows("Partial factors")
    assert [row["Phase 2: particularised"] for row in rows] == ["1.302", "1.150", "1.350", "1.208", "1.423"]


def test_the_lesson_of_the_worked_example_is_to_weigh_the_floor_and_not_to_drill(assess_beam, read_report):
    materials = {"concrete": {"kind": "concrete", "fck_mpa": 25}, "steel": {"kind": "rebar", "fyk_mpa": 400}}
    actions = {
        "self_weight": {"kind": "self-weight"},
        "floor": {"kind": "permanent"},
        "use": {"kind": "imposed", "category": "A"},
    }
    reading = read_report(assess_beam(materials=materials, actions=actions, evaluation={}))
    (row,) = reading.rows("What α² says")
    assert re.match(r"\D*floor\D*\(14%\)", row["Worth measuring"])  # 0.373²
    assert "concrete" in row["Tests would add little"]
    assert banner(reading).tone == "bad"


def test_phases_that_disagree_are_pointed_out(assess_beam, read_report):
    reading = read_report(assess_beam(members=[member(scale=1.04)]))
    (row,) = reading.rows("The worst members")
    assert (row["E_d/R_d phase 2"], row["β"], row["Result"]) == ("0.99", "4.01", "inadequate")
    assert "phases disagree" in reading.under("10").text


def test_a_margin_on_the_imposed_load_is_not_a_permit(assessed_beam, read_report):
    options = read_report(assessed_beam).under("11").text
    assert f"up to {assessed_beam.measures.imposed_load.factor:.0%}" in options
    assert "does not permit a heavier use" in options


def test_a_mode_with_no_force_is_not_said_to_pass(assessed_beam, read_report):
    rows = read_report(assessed_beam).rows("Number of checks")
    assert {row["Mode"]: row["Result"] for row in rows} == {"bending": "adequate", "shear": "no demand"}


def test_every_reservation_is_printed(assessed_thesis, read_report):
    """In the body, so that it is still there when the annexes are left out."""
    labels = assessed_thesis.building.labels
    for language in ("en", "es"):
        text = read_report(assessed_thesis, language, annexes=False).text
        for kind in ("caveats", "assumptions", "choices", "other_warnings", "not_checked"):
            notes = getattr(assessed_thesis, kind)
            assert notes
            assert all(say(labelled(note, labels), language).replace("\u00a0", " ") in text for note in notes)
        assert assessed_thesis.doubts
        for doubt in assessed_thesis.doubts:
            for note in (doubt.finding, doubt.remedy):
                assert say(labelled(note, labels), language).replace("\u00a0", " ") in text


def test_the_earthquake_does_not_hide_a_failure_under_gravity(one_member, read_report):
    building = one_member({"floor": {"M_knm": 120}, "quake": {"M_knm": 400}})
    reading = read_report(assess(building, options=False))
    for situation in ("persistent", "seismic"):
        assert reading.rows(f"The worst members in the {situation}")[0]["Result"] == "inadequate"


def test_a_ductile_worst_check_does_not_hide_a_brittle_failure(assessed_thesis, read_report):
    rows = read_report(assessed_thesis).rows("each member in the seismic")
    brittle = {
        c.member for c in assessed_thesis.checks if c.event and c.verdict == "inadequate" and not c.ductile
    }
    assert brittle
    assert {row["Failure"] for row in rows} == {"ductile", "brittle"}
    assert {
        row["Member"] for row in rows if (row["Result"], row["Failure"]) == ("inadequate", "brittle")
    } == brittle


def test_every_check_is_listed_and_every_link_has_its_target(assessed_thesis, read_report):
    reading = read_report(assessed_thesis)
    assert sum(len(table.rows) for table in reading.under("II").of(model.Table)[1:]) == len(
        assessed_thesis.checks
    )
    links = {
        cell.link for table in reading.of(model.Table) for row in table.cells() for cell in row if cell.link
    }
    anchors = [heading.anchor for heading in reading.of(model.Heading)]
    assert links
    assert links <= set(anchors)
    assert len(set(anchors)) == len(anchors)


def test_spanish_numbers_have_a_decimal_comma(assessed_thesis, read_report):
    for table in read_report(assessed_thesis, "es").of(model.Table):
        for row in table.cells():
            for cell, is_number in zip(row, table.numeric_columns(), strict=True):
                assert not (is_number and "." in say(cell.words, "es")), table.caption


@pytest.mark.parametrize("last_phase", [1, 2])
def test_an_early_stop_is_never_a_plain_pass(assess_beam, read_report, last_phase):
    reading = read_report(assess_beam(last_phase=last_phase, members=[member(scale=0.9), member("B", 0.5)]))
    assert "not confirmed" in banner(reading).headline.en
    assert banner(reading).tone == "warning"
    assert "β" not in reading.rows("The worst members")[0]
    assert "β_req" not in reading.text
    assert "needs no intervention" not in reading.text
    assert len(reading.drawn("The worst members").axes) == 1


def test_an_undetermined_check_has_no_number_and_no_pass(assessed_beam, read_report):
    unknown = ReliabilityCheck(verdict="undetermined", status="not converged", alpha={}, design_point={})
    first, *others = assessed_beam.checks
    checks = (replace(first, verdict="undetermined", phase3=unknown), *others)
    verification = replace(assessed_beam.verification, checks=checks)
    reading = read_report(replace(assessed_beam, verdict="undetermined", verification=verification))
    assert banner(reading).headline.en == "Structural safety is undetermined"
    (row,) = reading.rows("The worst members")
    assert (row["β"], row["Result"]) == ("—", "undetermined")
    assert "cannot be taken as adequate" in reading.under("10").text
    assert "No trustworthy β" in reading.under("I.1").text
    assert "needs no intervention" not in reading.text


def test_a_section_with_no_resistance_reads_right(assess_beam, read_report):
    plain = {"b_mm": 300, "h_mm": 300, "concrete": "concrete", "bars": []}
    reading = read_report(assess_beam(sections={"support": plain}, members=[member(), member("B", 0)]))
    row, unloaded = reading.rows("The worst members")
    assert (row["E_d/R_d phase 1"], row["β"], row["Result"]) == ("∞", "—", "inadequate")
    assert unloaded["Result"] == "no demand"
    assert "Safeguards" in reading.under("11").text
    assert reading.drawn("N–M").axes
    assert reading.drawn("The worst members.").axes


@pytest.mark.parametrize(("inspected", "words"), [(True, "qualitative"), (False, "undetermined")])
def test_with_nothing_to_calculate_the_qualitative_route_is_reported(read_report, inspected, words):
    conditions = dict.fromkeys(
        [
            "built_to_the_rules_of_its_time",
            "long_use_without_damage",
            "load_path_verified",
            "durability_adequate",
            "no_past_increase_of_actions",
            "no_future_increase_of_actions",
            "no_past_harm_to_durability",
            "no_future_harm_to_durability",
        ],
        True,
    )
    tables = {"name": "Old house", "qualitative": conditions | {"inspection_shows_no_damage": inspected}}
    reading = read_report(assess(parse_building(tables)))
    assert words in banner(reading).headline.en
    assert banner(reading).tone == "warning"
    assert sum(row["Met"] == "yes" for row in reading.rows("Conditions of D.6")) == 8 + inspected
    assert [one.number for one in reading.of(model.Heading) if one.number.isdigit()] == [
        str(n) for n in range(1, 13)
    ]
    assert not reading.of(model.Figure)


def test_corrosion_and_a_load_test_are_reported(assess_beam, read_report):
    assessment = assess_beam(
        options=True,
        evaluation={"remaining_life_years": 4},
        members=[member(), member("B")],
        corrosion=[{"members": ["CD2"], "rate_ua_cm2": 10, "bar_diameter_mm": 16}],
        load_tests=[{"members": ["B"], "action": "use", "load_factor": 2.0, "status": "planned"}],
    )
    reading, (history,) = read_report(assessment), assessment.histories
    assert (
        reading.rows("corroding members")[0]["Falls below β_req"]
        == f"in year {history.year_below_required:g}"
    )
    assert list(reading.drawn("β over the remaining life").axes[0].lines[0].get_ydata()) == list(
        history.betas
    )
    (test,) = reading.rows("each load test")
    assert (test["Test"], test["Load"]) == ("planned", "2 × use")
    assert float(test["β after"]) >= float(test["β before"])
    assert "decides nothing" in reading.text
    assert "stop the corrosion" in reading.under("11").text


def test_surveyed_dimensions_are_reported(assess_beam, read_report):
    bars = [{"area_mm2": 1860, "depth_mm": 30}]
    section = {"b_mm": 700, "h_mm": 300, "concrete": "concrete", "steel": "steel", "bars": bars}
    measured = {"h_mm": [284, 285, 286]}
    reading = read_report(assess_beam(last_phase=1, sections={"support": section | {"measured": measured}}))
    assert reading.rows("Sections as surveyed")[0]["Change from the drawings"] == "−5.0%"
    assert "surveyed dimensions" in reading.under("I.1").text


def test_a_retrofit_is_a_condition_of_the_verdict_and_todays_danger_is_still_told(assess_beam, read_report):
    sizes = {"b_mm": 900, "h_mm": 500, "bars": "12Ø20", "edge_mm": 40}
    stirrups = {"diameter_mm": 8, "spacing_mm": 150}
    jacket = {
        "kind": "jacket",
        "members": ["CD2"],
        "concrete": "concrete",
        "steel": "steel",
        "stirrups": stirrups,
    } | sizes
    reading = read_report(assess_beam(members=[member(scale=1.6, kind="column")], retrofit=[jacket]))
    assert banner(reading).headline.en == "Structural safety is adequate, with the proposed retrofit"
    assert banner(reading).tone == "warning"
    assert "jacket around 700 × 300" in reading.under("2").text
    assert "until the retrofit is built" in reading.under("11").text
    assert "needs no intervention" not in reading.text


def test_the_other_analyses_have_their_chapters_and_a_word_in_the_diagnosis(assessed_thesis, read_report):
    reading = read_report(assessed_thesis)
    assert {"Stability", "Serviceability"} <= {one.title.en for one in reading.under("9").of(model.Heading)}
    assert assessed_thesis.stability.verdict == "adequate"
    # Its equilibrium was checked with seismic forces that an open doubt concerns.
    assert re.search(r"In doubt: [^.]*stability", reading.under("10").text)
    assert "But in an earthquake this may change with what is in doubt: " in reading.under("9").text
    assert reading.under("III").drawn("before and after the tests").axes


def test_the_report_of_a_large_building_stops_growing(assess_beam, read_report):
    def of(count):
        return read_report(
            assess_beam(last_phase=1, members=[member(f"B{n:04}", 0.5 + n / count) for n in range(count)])
        )

    smaller, larger = of(400), of(2000)
    assert len(larger.text) < 1.05 * len(smaller.text)
    assert larger.rows("The worst members")[0]["Member"] == "B1999"
    assert "Of 4,000 checks" in larger.under("II").text


def test_the_choices_have_the_sense_of_punching_only_where_it_is_checked(cases, assessed_beam, read_report):
    """The weight is the manual's, in docs/slabs.md."""
    slab = assess(cases / "floors" / "car-park.toml", last_phase=1, options=False)
    assert "k_e = 1 − (10 m)/e" in read_report(slab).under("8").text
    assert not any("punching" in choice.en for choice in assessed_beam.choices)


def test_the_combination_of_phase_2_has_the_brittle_factor_on_the_earthquake(assessed_thesis):
    """It is the ductile q over the brittle one, as in the table of effects above it."""
    ((event, seismic),) = assessed_thesis.verification.demand.seismic.items()
    check = next(one for one in assessed_thesis.verification.checks if one.event and one.mode == "shear")
    _, (_, second), *_ = phase_results(Findings(assessed_thesis), check).pairs
    assert seismic.q_ductile > seismic.q_brittle
    assert f"{seismic.q_ductile / seismic.q_brittle:.3g}·{event}" in second.en

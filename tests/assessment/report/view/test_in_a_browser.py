"""The view in Chromium. What it shows is compared with the file, and with the assessment's own checks."""

import pytest
from playwright.sync_api import expect

from assessment import assess, write_report
from assessment.jobs.viewing import Watcher, write_view

WEAK_BEAM = "B1-C1.1"
WEAK_SECTION = "<img src=x onerror=alert(1)>"
FAILING, SECOND_SECTION = "#b3261e", "#e69f00"
PATIENCE_MS = 30_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def file(tmp_path_factory, two_bays):
    (path := tmp_path_factory.mktemp("view") / "building.toml").write_text(two_bays, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def assessed(file):
    result = assess(file, options=False)
    return result, write_report(result, file.parent / "report", language="es")[0]


def picture(tab):
    return tab.locator(".explorer > canvas").evaluate("canvas => canvas.toDataURL()")


def click_in_plan(tab, x_m, y_m):
    """The plan of 10 by 4 m is centred, with a margin of 62 px."""
    box = tab.locator(".explorer > canvas").bounding_box()
    scale = min((box["width"] - 124) / 10, (box["height"] - 124) / 4)
    at = {"x": box["width"] / 2 + (x_m - 5) * scale, "y": box["height"] / 2 - (y_m - 2) * scale}
    tab.locator(".explorer > canvas").click(position=at)


def test_a_click_in_plan_reads_what_is_there_and_names_stay_text(tab, file):
    write_view(file, page := file.with_name("page.html"), "en")
    tab.goto(page.as_uri())
    tab.select_option("[name=level]", "1")
    tab.select_option("[name=loads]", "constructor")
    for (x_m, y_m), title, fact in [
        ((7, 0), f"{WEAK_BEAM} · beam", f"{WEAK_SECTION}: 300 × 300 mm"),
        ((7, 0), f"{WEAK_BEAM} · beam", "7.5 kN/m"),
        ((4, 4), "B2.1 · column", "__proto__: 400 × 400 mm"),
        ((2, 1), "A1:B2.1 · floor", "16.00 m²"),
    ]:
        click_in_plan(tab, x_m, y_m)
        expect(tab.locator(".chosen h4")).to_have_text(title)
        expect(tab.locator(".chosen")).to_contain_text(fact)
    assert tab.title() == "</title></script><script>alert(1)</script>"
    assert tab.locator(".explorer img").count() == 0


def test_the_report_turns_filters_and_shows_a_members_own_checks(tab, assessed):
    result, report = assessed
    tab.goto(report.as_uri())
    before = picture(tab)
    tab.locator(".explorer > canvas").drag_to(
        tab.locator(".explorer > canvas"), target_position={"x": 9, "y": 9}
    )
    tab.wait_for_timeout(300)
    assert picture(tab) != before

    tab.check("[name=onlyWeak]")
    failing = {check.member for check in result.verification.checks if check.verdict == "inadequate"}
    rows = tab.locator(".list button").filter(has_text="no cumple")
    assert WEAK_BEAM in failing == set(rows.locator("b").all_inner_texts())

    tab.fill(".explorer [type=search]", WEAK_BEAM.lower())
    tab.click(".list button")
    own = [check for check in result.verification.checks if check.member == WEAK_BEAM]
    shown = tab.locator(".checks tbody td:nth-child(3)").all_inner_texts()
    assert sorted(float(cell.replace(",", ".")) for cell in shown) == pytest.approx(
        sorted(check.phase1.utilisation for check in own), abs=0.0051
    )

    tab.emulate_media(media="print")
    expect(tab.locator(".controls")).to_be_hidden()
    expect(tab.locator(".explorer > canvas")).to_be_visible()


def count_of(tab, colour):
    """How many of the drawing's pixels have this colour."""
    count = """(canvas, colour) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const wanted = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
        let found = 0;
        for (let at = 0; at < data.length; at += 4) found += wanted.every((part, n) => part === data[at + n]);
        return found;
    }"""
    return tab.locator(".explorer > canvas").evaluate(count, colour)


def test_a_beam_that_passes_does_not_hide_the_failing_one_below_it(tab, assessed):
    tab.goto(assessed[1].as_uri())
    tab.click("[name=plan]")
    assert count_of(tab, FAILING) > 1000
    tab.fill(".explorer [type=search]", "A1")
    expect(tab.locator(".key")).to_contain_text("Filtro: A1")


def test_a_wrong_section_over_the_supports_shows_in_the_drawing(tab, tmp_path, two_bays):
    text = two_bays.replace(f'section = "{WEAK_SECTION}",', f'support_section = "{WEAK_SECTION}",')
    (file := tmp_path / "building.toml").write_text(text, encoding="utf-8")
    write_view(file, page := tmp_path / "page.html", "en")
    tab.goto(page.as_uri())
    tab.select_option("[name=level]", "1")
    expect(tab.locator(".key")).to_contain_text(WEAK_SECTION)
    assert count_of(tab, SECOND_SECTION) > 1000
    click_in_plan(tab, 4, 4)
    expect(tab.locator(".chosen")).to_contain_text("Top face towards−x")


def test_a_watched_page_follows_the_file_and_keeps_what_was_chosen(tab, tmp_path, two_bays):
    (file := tmp_path / "building.toml").write_text(two_bays, encoding="utf-8")
    watcher = Watcher(file, tmp_path / "my page #1.html", "en", lambda _outcome: None)
    watcher.look()
    tab.goto(watcher.page.as_uri())
    tab.fill(".explorer [type=search]", WEAK_BEAM)
    tab.click(".list button")

    file.write_text(two_bays.replace("C = 10", "C = -1.0"), encoding="utf-8")
    watcher.look()
    expect(tab.locator(".stale")).to_contain_text("`x_m` must increase")
    expect(tab.locator(".chosen")).to_contain_text("6.00 m")

    file.write_text(two_bays.replace("C = 10", "C = 11.25"), encoding="utf-8")
    watcher.look()
    expect(tab.locator(".chosen")).to_contain_text("7.25 m")
    expect(tab.locator(".stale")).to_be_hidden()

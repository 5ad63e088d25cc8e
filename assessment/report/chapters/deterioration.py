"""Reliability as corrosion advances (DB-SE D.4), and after a load that was survived."""

import math
import statistics
from collections.abc import Sequence

from assessment.building.deterioration import Attack
from assessment.core.digits import NO_VALUE
from assessment.core.text import Words
from assessment.core.wording import formula, join, names, number, phrase, tr
from assessment.decisions.measures import BetaHistory
from assessment.phases.results import LoadTestResult
from assessment.report import palette, terms
from assessment.report.cells import beta_words, check_name, probability_words
from assessment.report.document import ROWS_SHOWN, Block, Cell, Figure, Paragraph, Section, Table
from assessment.report.figures import Canvas
from assessment.report.findings import Findings

_CURVES = 5
_NEVER_YEARS = 200
_FACES = {
    "all": tr("all", context="bars"),
    "top": tr("top", context="bars"),
    "bottom": tr("bottom", context="bars"),
}
_STATUSES = {"survived": tr("survived"), "planned": tr("planned")}


def corrosion(findings: Findings) -> list[Block]:
    """What the file gives, and when corrosion starts at each face."""
    attacks = [(entry, *pair) for entry in findings.building.corrosion for pair in entry.attacks.items()]
    has_depths = any(attack.fronts_mm for *_, attack in attacks)
    rows: list[list[Words]] = [
        [
            names(entry.members),
            _FACES[face],
            *(
                [
                    _mean_mm(attack.cover_mm),
                    _mean_mm(attack.carbonation_mm),
                    _mean_mm(attack.chloride_depth_mm),
                ]
                * has_depths
            ),
            number(attack.section_loss, ".1%"),
            number(entry.stirrup_loss, ".1%"),
            _current(attack),
            _start(attack.start_years(entry.age_years)) if attack.current_ua_cm2 else NO_VALUE,
        ]
        for entry, face, attack in attacks[:ROWS_SHOWN]
    ]
    header = [
        terms.MEMBERS,
        tr("Bars"),
        *([tr("Cover (mm)"), tr("Carbonation (mm)"), tr("Chlorides (mm)")] * has_depths),
        tr("Loss of bar area"),
        tr("Loss of stirrup area"),
        formula("i~corr~ (µA/cm²)"),
        tr("Starts in (years)"),
    ]
    notes = [
        tr("Where the stirrups' loss is not given, they are taken to have lost at least as much as the bars.")
    ]
    notes += [tr("Depths are the means of the readings. A negative start is in the past.")] * has_depths
    caption = tr("Corrosion of the reinforcement (D.4).")
    return [Table(caption, header, rows, note=join(notes, " "), total=len(attacks))] if rows else []


def _mean_mm(readings: Sequence[float] | None) -> Words:
    return number(statistics.fmean(readings), ".0f") if readings else NO_VALUE


def _current(attack: Attack) -> Words:
    if attack.rate_ua_cm2 is None and attack.exposure is not None:
        return formula("{current:.2g} ({exposure})", current=attack.current_ua_cm2, exposure=attack.exposure)
    return number(attack.rate_ua_cm2, "g")


def _start(years: float) -> Words:
    return number(years, ".3g") if years < _NEVER_YEARS else formula("> {years}", years=_NEVER_YEARS)


def histories(findings: Findings) -> list[Block]:
    ranked = sorted(findings.assessment.histories, key=_soonest)
    if not ranked:
        return []
    opening = phrase(
        "For each corroding member, β of its worst check is given as if its life ended in each year, with "
        "the steel that would then remain. Both β and β~req~ jump where another check becomes the worst."
    )
    header = [
        terms.MEMBER,
        phrase("β in year {year:.3g}", year=ranked[0].years[0]),
        terms.BETA_REQUIRED,
        phrase("β in year {year:.3g}", year=ranked[0].years[-1]),
        terms.BETA_REQUIRED,
        phrase("Falls below β~req~"),
    ]
    rows: list[list[Words | Cell]] = [
        [one.member, *_against_required(one, 0), *_against_required(one, -1), _end(one)]
        for one in ranked[:ROWS_SHOWN]
    ]
    caption = tr("Reliability of the corroding members (D.4).")
    blocks: list[Block] = [
        Paragraph(opening),
        _figure(ranked[:_CURVES]),
        Table(caption, header, rows, total=len(ranked)),
    ]
    return [Section(tr("Corrosion over time"), blocks)]


def _against_required(history: BetaHistory, at: int) -> tuple[Words, Words]:
    return beta_words(history.betas[at]), number(history.required[at])


def _soonest(history: BetaHistory) -> tuple[float, float]:
    year, last = history.year_below_required, history.betas[-1]
    return math.inf if year is None else year, -math.inf if last is None else last


def _end(history: BetaHistory) -> Cell:
    year = history.year_below_required
    if year is None:
        return Cell(tr("not in the remaining life"), "good")
    if year == 0:
        return Cell(tr("already"), "bad")
    return Cell(phrase("in year {year:g}", year=year), "bad")


def _figure(shown: Sequence[BetaHistory]) -> Figure:
    def draw(canvas: Canvas) -> None:
        axes = canvas.axes(tr("Years from now"), "β")
        for history, colour in zip(shown, palette.SERIES, strict=False):
            betas, required = (
                [math.nan if beta is None else beta for beta in values]
                for values in (history.betas, history.required)
            )
            axes.plot(
                history.years,
                betas,
                "o-",
                color=colour,
                markersize=2.5,
                label=canvas.say(history.member, 30),
            )
            axes.plot(history.years, required, "--", color=colour, linewidth=0.9)
            if history.year_below_required:
                axes.axvline(history.year_below_required, color=colour, linestyle=":", linewidth=0.9)
        axes.plot([], [], "--", color=palette.MUTED, linewidth=0.9, label=canvas.say(tr("required")))
        axes.set_xlim(0, None)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))

    caption = tr(
        "β over the remaining life. A dotted line marks the year in which a member ceases to be adequate."
    )
    return Figure(caption, draw, width_cm=15, height_cm=6.2)


def load_tests(findings: Findings) -> list[Block]:
    results = sorted(findings.verification.load_tests, key=lambda test: test.beta_before - test.beta_required)
    if not results:
        return []
    opening = phrase(
        "A member that has borne a known load cannot be weaker than that load, and its β rises accordingly. "
        "The test has a risk of its own: P~f~ is the probability that the member fails under it."
    )
    header = [
        terms.CHECK,
        tr("Test"),
        tr("Load"),
        phrase("P~f~ in the test"),
        tr("β before"),
        tr("β after"),
        terms.BETA_REQUIRED,
    ]
    note = tr("A planned test decides nothing: its β is the one that would follow if the member survived.")
    table = Table(
        tr("β before and after each load test."),
        header,
        [_test_row(test) for test in results[:ROWS_SHOWN]],
        note=note if any(test.status == "planned" for test in results) else None,
        total=len(results),
    )
    return [Section(tr("Load tests"), [Paragraph(opening), table])]


def _test_row(test: LoadTestResult) -> list[Words | Cell]:
    def judged(beta: float | None) -> Cell:
        is_short = beta is not None and beta < test.beta_required
        return Cell(beta_words(beta, test.beta_required), "bad" if is_short else "plain")

    return [
        check_name(test),
        _STATUSES[test.status],
        formula("{factor:g} × {action}", factor=test.load_factor, action=test.action),
        probability_words(test.pf_during_test),
        judged(test.beta_before),
        judged(test.beta_after),
        number(test.beta_required),
    ]

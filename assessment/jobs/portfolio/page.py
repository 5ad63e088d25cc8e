"""A portfolio's one table and one page."""

from dataclasses import fields

from assessment.core.borrowed import text_of
from assessment.core.digits import NO_VALUE
from assessment.core.languages import Language
from assessment.core.text import Words
from assessment.core.wording import formula, join, number, phrase, tr
from assessment.files.output import strict_json
from assessment.jobs.portfolio.ranking import Entry, Portfolio
from assessment.report import palette, terms
from assessment.report.document import Banner, Block, Cell, Document, Figure, Note, Paragraph, Section, Table
from assessment.report.figures import Canvas
from assessment.report.html import render_html
from assessment.report.page import listed
from assessment.report.tables import Sheet, csv_bytes

_ROWS_SHOWN = 2000
_BARS = 25
_LABEL_LETTERS = 40
_FILE = tr("File")
_BUILDING = tr("Building")
_SHORTFALL = tr("β shortfall")


def report_folder(file: str) -> str:
    return f"reports/{file}"


def portfolio_files(
    portfolio: Portfolio, title: str, language: Language, has_reports: bool
) -> dict[str, str | bytes]:
    header = [field.name for field in fields(Entry)]
    rows = [
        [" ".join(row[key]) if key == "caveats" else row[key] for key in header]
        for row in portfolio.to_dict()["buildings"]
    ]
    document = Document(title, _blocks(portfolio, has_reports), kind=tr("Portfolio of buildings"))
    return {
        "portfolio.html": render_html(document, language),
        "portfolio.csv": csv_bytes(Sheet("portfolio", header, rows)),
        "portfolio.json": strict_json(portfolio),
    }


def _blocks(portfolio: Portfolio, has_reports: bool) -> list[Block]:
    counts = portfolio.counts
    assessed = [entry for entry in portfolio.buildings if entry.verdict != "error"]
    unproven = len(portfolio.buildings) - counts["adequate"]
    blocks: list[Block] = [
        Banner(
            phrase(
                "{count} of {total} not shown to be adequate", count=unproven, total=len(portfolio.buildings)
            ),
            phrase(
                "Inadequate: {inadequate}. Undetermined: {undetermined}. Adequate: {adequate}. Not "
                "assessed, for an error: {error}.",
                **counts,
            ),
            "bad" if counts["inadequate"] else "warning" if unproven else "good",
        ),
        Paragraph(_WITH_REPORTS if has_reports else _WITHOUT_REPORTS),
    ]
    if portfolio.last_phase < 3:
        blocks.append(Note(_UNCONFIRMED))
    blocks += _by_beta(assessed) + _by_index(assessed)
    if errors := [
        (entry.file, text_of(entry.error or "")) for entry in portfolio.buildings if entry.verdict == "error"
    ]:
        table = Table(
            tr("Files with an error"),
            [_FILE, tr("Cause")],
            errors,
            limit=_ROWS_SHOWN,
        )
        blocks.append(Section(tr("Not assessed"), [table]))
    caveats = [
        formula("{file}: {caveats}", file=entry.file, caveats=join(entry.caveats, " "))
        for entry in assessed
        if entry.caveats
    ]
    blocks += listed(tr("Caveats on the data"), caveats)
    return blocks + listed(tr("Files that are not buildings"), portfolio.skipped)


def _by_beta(entries: list[Entry]) -> list[Block]:
    if not entries:
        return []
    header: list[Words] = [
        "",
        _BUILDING,
        terms.RESULT,
        _SHORTFALL,
        "β",
        tr("Worst check"),
        tr("Members not adequate"),
    ]
    rows: list[list[Words | Cell]] = [
        [
            number(entry.rank, "d"),
            _label(entry),
            terms.verdict_cell(entry.verdict),
            number(entry.beta_shortfall),
            number(entry.beta),
            join([entry.member, terms.mode_name(entry.mode), terms.SITUATIONS[entry.situation]])
            if entry.member and entry.mode and entry.situation
            else NO_VALUE,
            f"{entry.members_not_adequate} / {entry.members}",
        ]
        for entry in entries[:_ROWS_SHOWN]
    ]
    caption = tr("The required β less the β of each building's worst check (DB-SE D.5.2.3)")
    blocks: list[Block] = [Table(caption, header, rows, limit=_ROWS_SHOWN, total=len(entries))]
    if bars := [entry for entry in entries if entry.beta_shortfall is not None][:_BARS]:

        def draw(canvas: Canvas) -> None:
            axes = canvas.axes(_SHORTFALL, "")
            colours = [palette.TONE_INK[terms.VERDICT_TONES[entry.verdict]] for entry in bars]
            axes.barh(range(len(bars)), [entry.beta_shortfall for entry in bars], color=colours)
            axes.set_yticks(range(len(bars)), [canvas.say(entry.file[-_LABEL_LETTERS:]) for entry in bars])
            axes.axvline(0, color=palette.INK, linewidth=0.8)
            axes.invert_yaxis()

        blocks.insert(
            0,
            Figure(
                tr("The buildings that fall shortest"),
                draw,
                height_cm=2.5 + 0.45 * len(bars),
            ),
        )
    return [Section(tr("By β shortfall"), blocks)]


def _by_index(entries: list[Entry]) -> list[Block]:
    indexed = sorted(
        (entry for entry in entries if entry.index_rank), key=lambda entry: entry.index_rank or 0
    )
    rows: list[list[Words | Cell]] = [
        [
            number(entry.index_rank, "d"),
            _label(entry),
            Cell(number(entry.is_over_iso), "bad" if (entry.is_over_iso or 0) < 1 else "plain"),
        ]
        for entry in indexed
    ]
    caption = tr("The least Is/Iso of any storey, where the file asks for the seismic index")
    table = Table(caption, ["", _BUILDING, "Is/Iso"], rows, limit=_ROWS_SHOWN)
    return [Section(tr("By seismic index"), [table])] if rows else []


def _label(entry: Entry) -> Words:
    label = formula("{name} ({file})", name=text_of(entry.name or ""), file=entry.file)
    if entry.verdict_before_retrofit is None:
        return label
    today = terms.VERDICTS[entry.verdict_before_retrofit]
    return phrase("{label}, with its retrofit built. Today: {today}", label=label, today=today)


_WITH_REPORTS = tr(
    "A ranking says where to look first. Each building's own report, in the folder “reports”, lists its "
    "assumptions and what was not checked."
)
_WITHOUT_REPORTS = tr(
    "A ranking says where to look first. Assess a building by itself for its assumptions and what was not "
    "checked."
)
_UNCONFIRMED = tr("Unconfirmed: phase 3 was not run, so the order is by utilisation.")

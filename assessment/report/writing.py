"""The files that an assessment leaves behind."""

from collections.abc import Collection
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from assessment.core.errors import InputError
from assessment.core.languages import LANGUAGES, Language
from assessment.core.progress import DRAWING, STORING, Progress, reported, unreported, within
from assessment.core.wording import either, phrase
from assessment.files.inputs import inputs_of
from assessment.files.output import Content
from assessment.files.runs import write_run

if TYPE_CHECKING:
    from assessment.evaluation.result import Assessment

_WORDED = 0.4
"""For the progress: the part of the report's time before its figures are drawn."""


def write_report(
    assessment: "Assessment",
    folder: str | PathLike[str],
    *,
    language: Language = "en",
    docx: bool = False,
    tables: bool = False,
    annexes: bool | Collection[str] = True,
    progress: Progress | None = None,
) -> list[Path]:
    """Write `report.html` and `result.json` in `folder`, and return the paths of all that was written.

    `docx` adds `report.docx`; `tables` adds `tables.xlsx` and one CSV file for each of its sheets. Either
    every file is written or none is. The files of an earlier run go, unless they were edited, and an output
    that would replace an input raises `InputError`.

    `annexes` says which annexes the report keeps: all, none, or a list of their names, which are "worked",
    "checks", "data", "analysis", "results", "further" and "file".

    `assessment` is what `assess` gave. `language` is "en" or "es". `progress` is called with what is being
    done and the fraction of it, from 0 to 1, that is finished.
    """
    contents = report_files(
        assessment, language, docx=docx, tables=tables, annexes=annexes, progress=progress or unreported
    )
    return write_run(Path(folder), contents, inputs_of(assessment.building))


def report_files(
    assessment: "Assessment",
    language: Language,
    *,
    docx: bool = False,
    tables: bool = False,
    annexes: bool | Collection[str] = True,
    progress: Progress = unreported,
) -> dict[str, Content]:
    """The files of `write_report` by name, the page first."""
    # Imported here, so that a verb that writes one chapter does not load every other.
    from assessment.report.html import render_html
    from assessment.report.outline import report_document

    if language not in LANGUAGES:
        cause = phrase(
            "should be {languages}, not {language}",
            languages=either(map(repr, LANGUAGES)),
            language=repr(language),
        )
        raise InputError(cause, "language")
    progress(DRAWING, 0.0)
    document = report_document(assessment, annexes)
    progress(DRAWING, _WORDED)
    contents: dict[str, Content] = {
        "report.html": render_html(document, language, within(progress, _WORDED, 1.0)),
        "result.json": reported(assessment.json_chunks(), len(assessment.checks), STORING, progress),
    }
    if docx:
        from assessment.report.word import render_word

        contents["report.docx"] = render_word(document, language)
    if tables:
        from assessment.report.sheets import result_sheets
        from assessment.report.tables import csv_bytes, xlsx_bytes

        sheets = result_sheets(assessment, language)
        contents["tables.xlsx"] = xlsx_bytes(sheets)
        contents |= {f"{sheet.name}.csv": csv_bytes(sheet) for sheet in sheets}
    return contents

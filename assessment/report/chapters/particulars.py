"""The building's year, codes and cadastral reference, and the engineer's photographs."""

from assessment.building.particulars import Photograph
from assessment.core.text import Words
from assessment.core.wording import formula, join, tr
from assessment.files.pictures import read_picture
from assessment.report.document import Block, Facts, Photo, Photographs
from assessment.report.findings import Findings


def particulars(findings: Findings) -> list[Block]:
    """Those that the file gives."""
    own = findings.building.report
    pairs: list[tuple[Words, Words | None]] = [
        (tr("Address"), own.address),
        (tr("Cadastral reference"), own.cadastral_reference),
        (tr("Year of construction"), str(own.year_built) if own.year_built else None),
        (tr("Codes of construction"), join(own.construction_codes, "; ") if own.construction_codes else None),
    ]
    given = [(label, value) for label, value in pairs if value is not None]
    return [Facts(given)] if given else []


def photographs(findings: Findings, heading: str) -> list[Block]:
    """Those of one heading, which is named by its key in `[report]`."""
    photos = [_photo(each) for each in findings.building.report.photographs if each.heading == heading]
    return [Photographs(photos)] if photos else []


def _photo(photograph: Photograph) -> Photo:
    caption = photograph.caption
    if photograph.member is not None:
        caption = formula("{member}: {caption}", member=photograph.member, caption=caption)
    picture = read_picture(photograph.file)
    return Photo(caption, picture.content, picture.media_type, picture.width_px, picture.height_px)

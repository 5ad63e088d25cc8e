"""The view as a block of the report, and as a page of its own."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from assessment.building import Building
from assessment.core.languages import Language
from assessment.core.wording import tr
from assessment.report.document import Block, Document, Explorer, Note
from assessment.report.findings import Findings
from assessment.report.html import render_html
from assessment.report.view.data import view_data
from assessment.report.view.drawing import scene_of


def explorer(findings: Findings) -> list[Block]:
    """The building coloured by result, or nothing where the file gives no member a place."""
    scene = scene_of(findings.building)
    if not (scene.members and findings.ranked):
        return []
    caption = tr("The structure, coloured by the result of its checks of strength.")
    return [Explorer(caption, partial(view_data, findings.building, scene, findings=findings))]


def view_page(building: Building, language: Language, *, watch: Mapping[str, str] | None = None) -> str:
    """`watch` names the script that says when to reload, and this drawing's stamp."""

    def data(language: Language) -> dict[str, Any]:
        return view_data(building, scene_of(building), language) | ({"watch": watch} if watch else {})

    caption = tr("The model as the file describes it. Nothing has been calculated or checked.")
    blocks: list[Block] = [*map(Note, building.caveats), Explorer(caption, data, is_alone=True)]
    return render_html(Document(building.title, blocks, kind=tr("Structural model")), language)

"""How to get from SAP2000 or ETABS a file that can be read."""

import re
from pathlib import Path

from assessment.core.errors import InputError
from assessment.core.text import Text
from assessment.core.wording import join, phrase, tr
from assessment.files.source import read_bytes

EXPORT_STEPS = join(
    [
        tr("To export from ETABS or SAP2000:"),
        tr("1. Run the analysis, and open Display > Show Tables."),
        phrase(
            "2. Tick {beams} and {columns} (ETABS), or {frames} (SAP2000).",
            beams=Text.verbatim('"Element Forces - Beams"'),
            columns=Text.verbatim('"- Columns"'),
            frames=Text.verbatim('"Element Forces - Frames"'),
        ),
        tr(
            '3. For the members and their lengths, also tick "Frame Assignments - Summary" and '
            '"Frame Section Property Definitions" (ETABS), or "Connectivity - Frame", "Joint Coordinates", '
            '"Frame Section Assignments" and "Frame Section Properties" (SAP2000).'
        ),
        tr('4. Under "Select Load Cases" choose every load case, and under "Select Combos" none.'),
        tr("5. Export the tables to Excel, and name that workbook in `tables.forces`."),
    ],
    "\n  ",
)
_MODEL_OF = tr("a model file of {program}")

_MODEL_FILES = {
    **dict.fromkeys((".e2k", ".$et", ".edb", ".ebk"), _MODEL_OF.format(program="ETABS")),
    **dict.fromkeys((".s2k", ".$2k", ".sdb", ".sbk"), _MODEL_OF.format(program="SAP2000")),
    **dict.fromkeys((".mdb", ".accdb"), tr("an Access database")),
}
_MODEL_TEXTS = {
    _MODEL_OF.format(program="ETABS (.e2k)"): re.compile(
        rb"^\$ (PROGRAM INFORMATION|STORIES - IN SEQ)", re.MULTILINE
    ),
    _MODEL_OF.format(program="SAP2000 (.s2k)"): re.compile(rb'^TABLE: +"[^"\n]+"\s+\w+=\S', re.MULTILINE),
}
_BYTES_SEARCHED = 4096


def refuse_model_file(file: Path) -> None:
    """By its suffix, or by its first lines if it was renamed."""
    what = _MODEL_FILES.get(file.suffix.lower())
    if what is None:
        start = read_bytes(file)[:_BYTES_SEARCHED].replace(b"\0", b"")
        what = next((name for name, pattern in _MODEL_TEXTS.items() if pattern.search(start)), None)
    if what is not None:
        cause = phrase(
            "is {what}, and this format is not read. {export_steps}", what=what, export_steps=EXPORT_STEPS
        )
        raise InputError(cause, file=file)

"""The file's particulars for the report, tried before any calculation so that a fault costs no time."""

from assessment.building import Building
from assessment.building.particulars import cadastral_warnings
from assessment.core.text import Text
from assessment.core.wording import names, phrase
from assessment.files.pictures import read_picture


def check_particulars(building: Building) -> list[Text]:
    """A photograph that cannot be read raises `InputError`. What may be mistyped gives a warning."""
    for photograph in building.report.photographs:
        read_picture(photograph.file)
    return [*cadastral_warnings(building.report.cadastral_reference), *_unused_labels(building)]


def _unused_labels(building: Building) -> list[Text]:
    known = {building.name, *building.actions, *building.materials, *building.sections, *building.slabs}
    known |= {*building.zones, *(frame.name for frame in building.frames)}
    known |= {body.name for body in building.equilibrium}
    # Quoted here, so that the report does not put their labels in their place.
    unused = [f"“{name}”" for name in building.labels if name not in known]
    if not unused:
        return []
    return [phrase("Nothing in the file has these names of [labels]: {names}.", names=names(unused))]

"""The words that every chapter shares, so that one thing has one name."""

from assessment.core.text import Text
from assessment.core.wording import formula, tr
from assessment.demand.element_sources import ELEMENTS
from assessment.evaluation.model_names import ACTION_KINDS as ACTION_KINDS
from assessment.evaluation.model_names import MATERIAL_KINDS as MATERIAL_KINDS
from assessment.modes import failure_mode
from assessment.report.document import Cell, Tone

MEMBER = tr("Member")
MEMBERS = tr("Members")
CHECK = tr("Check")
PLACE = tr("Place")
SECTION = tr("Section")
FRAME = tr("Frame")
MODE = tr("Mode")
SITUATION = tr("Situation")
ACTION = tr("Action")
CLAUSE = tr("Clause")
RESULT = tr("Result")
FAILURE = tr("Failure")
UTILISATION = tr("Utilisation")
BETA_REQUIRED = formula("β~req~")

LOADS_IN_DETAIL = tr("Loads in detail")

YES_NO = {True: tr("yes"), False: tr("no")}
DUCTILITY = {True: tr("ductile"), False: tr("brittle")}
KINDS = {"beam": tr("beam"), "column": tr("column", context="member")}
SITUATIONS = {
    "persistent": tr("persistent"),
    "accidental": tr("accidental"),
    "seismic": tr("seismic"),
}
PLACES = {
    "start": tr("start"),
    "span": tr("span"),
    "end": tr("end"),
    "section": tr("section"),
}
VERDICTS = {
    "adequate": tr("adequate"),
    "inadequate": tr("inadequate"),
    "undetermined": tr("undetermined"),
}
VERDICT_TONES: dict[str, Tone] = {"adequate": "good", "inadequate": "bad", "undetermined": "warning"}
IN_DOUBT = Cell(tr("in doubt"), "warning")


def place_name(name: str) -> Text:
    """Of a place in a member, or in an element of any kind."""
    return next((kind.places[name] for kind in ELEMENTS if name in kind.places), None) or PLACES[name]


def mode_name(mode: str) -> Text:
    return failure_mode(mode).title


def verdict_cell(verdict: str) -> Cell:
    return Cell(VERDICTS[verdict], VERDICT_TONES[verdict])

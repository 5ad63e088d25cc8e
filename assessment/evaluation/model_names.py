"""The rows of a model set, and the shipped set itself, by the names that a reader knows."""

from assessment.core.text import Text, Words
from assessment.core.wording import formula, phrase, tr
from assessment.modes import MODES

MATERIAL_KINDS = {
    "concrete": tr("concrete"),
    "rebar": tr("reinforcement"),
    "steel": tr("rolled steel"),
    "cfrp": tr("CFRP"),
}
ACTION_KINDS = {
    "self-weight": tr("self weight"),
    "permanent": tr("permanent load"),
    "earth-pressure": tr("earth pressure"),
    "water": tr("water pressure"),
    "imposed": tr("imposed load"),
    "snow": tr("snow"),
    "wind": tr("wind"),
    "prestress": tr("prestress"),
    "temperature": tr("temperature"),
    "variable-ground": tr("variable ground action"),
    "accidental": tr("accidental", context="of an action"),
    "seismic": tr("earthquake"),
}
_ROWS: dict[str, Text] = {
    **MATERIAL_KINDS,
    **ACTION_KINDS,
    "theta_E": phrase("θ~E~, action effects"),
    "theta_R_compression": phrase("θ~R~, compression"),
    "theta_R_corroded_bending": tr("model of corroded bars"),
    "theta_R_corroded_shear": tr("model of corroded stirrups"),
}
_SHIPPED_SET = tr("Eurocode calibration models")


def model_name(row: str) -> Text:
    """A θ_R takes the name of the first mode that reads it, and a θ_Q that of its action."""
    if row in _ROWS:
        return _ROWS[row]
    if row.startswith("theta_Q_"):
        return formula("θ~Q~, {action}", action=ACTION_KINDS[row.removeprefix("theta_Q_")])
    titles = (
        mode.other_models.get(row, mode.title)
        for mode in MODES
        if row in (mode.resistance_model, mode.compressed_model, *mode.other_models)
    )
    return formula("θ~R~, {mode}", mode=next(titles, row.removeprefix("theta_R_")))


def set_name(name: str) -> Words:
    return _SHIPPED_SET if name == _SHIPPED_SET.en else name

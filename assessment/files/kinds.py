"""Telling the kinds of TOML file apart, by the tables that only one of them has."""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Any

from assessment.core.wording import tr


class Kind(Enum):
    BUILDING = auto()
    PROBLEM = auto()
    CALIBRATION = auto()
    MODEL_SET = auto()


KIND_NAMES = {
    Kind.BUILDING: tr("a building, for `fiable assess`"),
    Kind.PROBLEM: tr("a reliability problem, for `fiable analyse`"),
    Kind.CALIBRATION: tr("a calibration, for `fiable calibrate`"),
    Kind.MODEL_SET: tr("a model set, for a building's `evaluation.model_set`"),
}


def kind_of(tables: Mapping[str, Any]) -> Kind | None:
    """None where the file has the marks of no kind, or of several."""
    is_calibration = bool({"target_beta", "factors", "design", "groups"} & tables.keys())
    marks = {
        Kind.BUILDING: {"materials", "frames"},
        Kind.CALIBRATION if is_calibration else Kind.PROBLEM: {"variables", "groups"},
        Kind.MODEL_SET: {"rows"},
    }
    found = [kind for kind, keys in marks.items() if keys & tables.keys()]
    return found[0] if len(found) == 1 else None

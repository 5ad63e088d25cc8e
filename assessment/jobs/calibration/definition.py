"""A calibration file, read into the arguments of `reliability.calibration.calibrate`."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from assessment.core.borrowed import text_of
from assessment.core.errors import InputError, words_of
from assessment.core.text import Text
from assessment.core.wording import phrase, tr
from assessment.files.kinds import Kind
from assessment.files.toml import load_toml, suggestion
from assessment.jobs.calibration.groups import build_groups, combinations
from assessment.jobs.calibration.schema import CalibrationFile, FactorRow
from reliability.arrays import Array
from reliability.calibration import Factor, Group
from reliability.calibration.model import FormatError
from reliability.errors import ModelError

_FILE_KEYS = {
    "equation": "design.equation",
    "g": "limit_state.g",
    "parameter_range": "design",
    "aliases": "factors",
    "dependence": "correlations",
    "weights": "weight",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Definition:
    file: Path
    """The path of the calibration file."""
    name: Text
    """The calibration's name, or else the file's."""
    caveats: tuple[Text, ...]
    """What the file wants every reader of the result to know."""
    groups: tuple[Group, ...]
    """The groups of members that the factors must serve."""
    factors: Mapping[str, Factor]
    """The partial factors, by name."""
    options: Mapping[str, Any]
    """`target_beta`, `measure` and `shortfall_weight`, as `calibrate` and `sweep` take them."""
    rounding: float
    """The step to which the calibrated factors are rounded."""
    sweep: Mapping[str, Array]
    """The values to try for each factor that is swept."""
    load_ratio: str | None
    """The number of the members that the report draws β against."""
    tables: CalibrationFile
    """The file, as it was validated."""


def load_calibration(path: str | PathLike[str]) -> Definition:
    file = Path(path)
    tables = load_toml(file, CalibrationFile, Kind.CALIBRATION)
    with faults_placed(tables, file):
        groups = tuple(build_groups(tables))
        for name, axis in tables.sweep.items():
            if axis.weights is not None:
                raise InputError(tr("a sweep has no weights"), f"sweep.{name}")
        return Definition(
            file=file,
            name=tables.name or Text.verbatim(file.stem),
            caveats=tables.caveats,
            groups=groups,
            factors={name: _factor(name, row) for name, row in tables.factors.items()},
            options={"target_beta": tables.target_beta, **tables.objective.model_dump(exclude={"rounding"})},
            rounding=tables.objective.rounding,
            sweep={name: axis.array() for name, axis in tables.sweep.items()},
            load_ratio=_load_ratio(tables.load_ratio, groups),
            tables=tables,
        )


@contextmanager
def faults_placed(tables: CalibrationFile, file: Path) -> Iterator[None]:
    """Turn the calibration's complaints about its arguments into ones about the file's keys."""
    try:
        yield
    except FormatError as error:
        keys = re.sub(r"^\w+", lambda word: _FILE_KEYS.get(word[0], word[0]), error.part)
        concerned = [one for one in combinations(tables) if one.name == error.group]
        raise InputError(
            text_of(error.cause), concerned[0].place(keys) if concerned else keys, file
        ) from None
    except ModelError as error:
        raise InputError(words_of(error), file=file) from None
    except InputError as error:
        raise error.in_file(file) from None


def _factor(name: str, row: FactorRow) -> Factor:
    try:
        return Factor(
            row.value,
            free=row.free,
            lower=0.0 if row.lower is None else row.lower,
            upper=math.inf if row.upper is None else row.upper,
        )
    except ModelError as error:
        raise InputError(words_of(error), f"factors.{name}") from None


def _load_ratio(named: str | None, groups: Sequence[Group]) -> str | None:
    """As named, or else the first of the numbers that take the most values."""
    distinct: dict[str, int] = {}
    for group in groups:
        for name, values in group.members.items():
            distinct[name] = max(distinct.get(name, 0), np.unique(values).size)
    if named is None:
        return max(distinct, key=distinct.__getitem__, default=None)
    if named not in distinct:
        raise InputError(
            phrase(
                "'{name}' is not a number of the members; {hint}",
                name=named,
                hint=suggestion(named, distinct),
            ),
            "load_ratio",
        )
    return named

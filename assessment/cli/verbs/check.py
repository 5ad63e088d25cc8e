"""`fiable check` and `fiable schema`."""

import json
from enum import StrEnum
from typing import Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    print_json,
    print_notes,
    tell,
)
from assessment.cli.tables_read import print_tables_read
from assessment.core.wording import tr


def check(
    file: FileArgument,
    as_json: JsonOption = False,
) -> None:
    """Validate a building file and its tables, without assessing it."""
    from assessment.building import load_building
    from assessment.evaluation import check_building

    building = load_building(file)
    summary = check_building(building)
    if as_json:
        print_json(summary)
        return
    valid = tr("{file} is valid: {name}. Members: {members:,}. Checks: {checks:,}.")
    tell(valid.format(file=str(file), name=building.title, members=summary.members, checks=summary.checks))
    print_tables_read(summary.tables)
    print_notes(tr("Warning"), summary.warnings)


class FileKind(StrEnum):
    BUILDING = "building"
    PROBLEM = "problem"
    CALIBRATION = "calibration"
    MODELS = "models"


def schema(
    kind: Annotated[FileKind, typer.Argument(metavar="KIND", help="The kind of file.")] = FileKind.BUILDING,
) -> None:
    """Print the JSON Schema of the building file, or of another kind of file, for editors."""
    from assessment.building import Building
    from assessment.evidence.models import ModelSet
    from assessment.files.json_schema import file_schema
    from assessment.files.toml import Schema
    from assessment.jobs.analysis.problem_file import ProblemFile
    from assessment.jobs.calibration.schema import CalibrationFile

    models: dict[str, type[Schema]] = {
        "building": Building,
        "problem": ProblemFile,
        "calibration": CalibrationFile,
        "models": ModelSet,
    }
    print(json.dumps(file_schema(models[kind]), indent=1))


def register(app: typer.Typer) -> None:
    app.command()(check)
    app.command()(schema)

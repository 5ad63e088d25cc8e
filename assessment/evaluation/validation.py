"""Validating a building file, and the files that it names, without verifying any member."""

from dataclasses import dataclass
from typing import Any

from assessment.analyses.admissible import check_uses
from assessment.building import Building, Source, as_building
from assessment.core.doubts import answered, still_open
from assessment.core.errors import InputError
from assessment.core.outcome import Noted
from assessment.core.wording import tr
from assessment.decisions.retrofit.layer import apply_retrofit, as_it_stands
from assessment.demand import Demand, action_effects
from assessment.evaluation.particulars import check_particulars
from assessment.evaluation.rehearsal import rehearse_parts
from assessment.evaluation.tables_read import tables_read
from assessment.evidence.basis import Basis, establish_basis
from assessment.files.output import plain
from assessment.files.tables import TableRecord
from assessment.files.toml import FORMAT
from assessment.phases.groups import check_groups
from assessment.phases.screening import screen
from assessment.phases.situations import design_situations

NOTHING_TO_ASSESS = tr("has nothing to assess: give `structure`, `members`, `frames` or `qualitative`")


@dataclass(frozen=True, kw_only=True)
class FileSummary(Noted):
    """What `check_building` finds in a valid file.

    Its `warnings` are the open doubts and the warnings that are known before the phases run.
    """

    name: str
    """The building's name."""
    members: int
    """How many members would be checked."""
    checks: int
    """How many checks an assessment would make."""
    tables: tuple[TableRecord, ...] = ()
    """How each table that the file names was read."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "valid": True,
            **vars(self),
            **self.notes_to_dict(),
            "tables": plain(self.tables),
        }


def check_building(source: Building | Source) -> FileSummary:
    """Refuse whatever `assess` would: read every file, solve the frames, and run the further analyses.

    `source` is a building file, or what `load_building` read from one. A fault in it raises `InputError`.
    """
    building = loaded = as_building(source)
    try:
        mistyped = check_particulars(building)
        if building.retrofit:
            _prepared(as_it_stands(building))
            building = apply_retrofit(building)
        basis, demand, checks = _prepared(building)
        if not checks and not any(
            (
                building.qualitative,
                building.pushover,
                building.index,
                building.detailing,
                building.equilibrium,
                building.footings,
            )
        ):
            raise InputError(NOTHING_TO_ASSESS)
        check_uses(building)
        rehearse_parts(loaded, basis, demand)
        doubts = answered([*demand.doubts, *screen(basis, demand)], building.justified)
        tables = tables_read(basis, demand)
    except InputError as error:
        raise error.in_file(building.file) from None
    return FileSummary(
        name=building.name,
        members=len({place.member for place in demand.all_places}),
        checks=checks,
        tables=tables,
        warnings=(
            *(doubt.sentence for doubt in still_open(doubts)),
            *demand.warnings,
            *basis.warnings,
            *mistyped,
        ),
    )


def _prepared(building: Building) -> tuple[Basis, Demand, int]:
    """What the phases start from, and the number of their checks."""
    basis, demand = establish_basis(building), action_effects(building)
    kinds = [situation.kind for situation in design_situations(building)]
    groups = check_groups(basis, demand)
    checks = sum(len(group) for group in groups for kind in kinds if kind in group.failure_mode.situations)
    return basis, demand, checks

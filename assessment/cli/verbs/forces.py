"""`fiable forces`: the forces, periods and reactions of a building's analysis."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from assessment.cli.console import (
    FileArgument,
    JsonOption,
    figure,
    print_json,
    print_reservations,
    print_table,
    tell,
)
from assessment.cli.language import use_labels
from assessment.core.text import Words
from assessment.core.wording import join, phrase, tr

if TYPE_CHECKING:
    from assessment.jobs.forces import Forces, LoadCase

_PERIODS_SHOWN = 6


def register(app: typer.Typer) -> None:
    app.command()(forces)


def forces(
    file: FileArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help="Write the forces as .csv or .xlsx, for `tables.forces`."),
    ] = None,
    members: Annotated[
        Path | None,
        typer.Option(metavar="TABLE", help="Write the list of members too, for `tables.members`."),
    ] = None,
    patterns: Annotated[
        bool, typer.Option("--patterns", help="Give each pattern of an imposed load as a load case too.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Give the forces, periods and reactions of a structure or of frames, without assessing them."""
    from assessment.core.errors import InputError
    from assessment.files.output import write_files
    from assessment.jobs import force_tables
    from assessment.jobs.forces import building_forces

    if out is not None and members is not None and out.resolve() == members.resolve():
        raise InputError(tr("--out and --members name the same file"), file=out)
    sheets = {out: force_tables.force_sheet, members: force_tables.member_sheet}
    wanted = {path: sheet for path, sheet in sheets.items() if path is not None}
    for path in wanted:
        force_tables.require_table_name(path)
    result = building_forces(file, patterns=patterns)
    write_files({path: force_tables.table_bytes(sheet(result), path) for path, sheet in wanted.items()})
    if as_json:
        print_json(result)
        return
    use_labels(result.building.labels)
    tell(phrase("{name}: {n:,} members.", name=result.building.title, n=len(result.members)), "")
    _print_cases(result)
    _print_earthquake(result)
    print_reservations(result.building.caveats, result, None)
    if wanted:
        tell("", phrase("Written: {files}", files=join(map(str, wanted))))
    if out is not None:
        tell(tr("To read it back:"), "", force_tables.tables_entry(result, out, members))


def _print_cases(result: "Forces") -> None:
    import numpy as np

    rows = []
    for case in result.cases:
        blocks = [block for block in result.blocks if block.case == case]
        # Magnitudes do not add up, so an earthquake has its base shear instead.
        reactions = (
            [np.nan] * 3
            if case.direction
            else np.vstack([block.reactions for block in blocks]).sum(axis=0)[:3]
        )
        greatest = np.max([np.abs(block.forces[:3]).max(axis=1) for block in blocks], axis=0)
        rows.append(
            [
                _case_name(case),
                *(figure(round(value, 1) + 0.0, ",.1f") for value in (*reactions, *greatest)),
            ]
        )
    reactions_heads = [phrase("Reactions {axis} (kN)", axis=axis) for axis in "xyz"]
    print_table([tr("Load case"), *reactions_heads, tr("Greatest N (kN)"), "V (kN)", "M (kNm)"], rows)
    print()


def _case_name(case: "LoadCase") -> Words:
    detail = case.direction or (case.arrangement if case.name != case.action else None)
    return join([case.action, detail]) if detail else case.action


def _print_earthquake(result: "Forces") -> None:
    if quake := result.earthquake:
        periods = join((figure(period, ".3f") for period in quake["periods_s"][:_PERIODS_SHOWN]), "; ")
        shears = join(
            (
                phrase("{kn:,.1f} kN along {axis}", kn=kn, axis=axis)
                for axis, kn in quake["base_shear_kn"].items()
                if kn
            ),
            "; ",
        )
        weight = tr("Seismic weight: {kn:,.1f} kN. Base shear: {shears}.")
        tell(phrase("Periods (s): {periods}.", periods=periods))
        tell(weight.format(kn=quake["seismic_weight_kn"], shears=shears), "")
